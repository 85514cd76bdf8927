from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from alphalock.reports.contents import MOST_IN_FULL
from alphalock.reports.page import time_shown
from alphalock.reports.study import study_report
from alphalock.reports.timeline import sentence
from alphalock.trail import entries
from alphalock.trail.verdict import Stamp
from tests.support.pages import Page
from tests.support.rich_study import REPEAT_REASON, SOURCE, UNBLINDING_REASON, analysis_in
from tests.support.studies import DUMMY, REAL, Study, graph, tamper


@pytest.fixture
def page(views):
    return Page(study_report(views.analyst))


def test_the_first_screen_answers_the_five_questions(views, page):
    locked, unblinded, prespecified, rejected, verifies = page.glance.values()
    ids, state = views.ids, views.analyst.state
    assert f"Locked by Trial statistician at {time_shown(state.locks[1].at.time)} Before unblinding" in locked
    assert "“main”, version 2 (primary): Graphical procedure, 4 hypotheses, one-sided α = 0.025." in locked
    assert locked.endswith("After final unblinding")
    assert unblinded == f"Final: {time_shown(state.blind.final)}, as declared by Trial statistician."
    assert f"Analysis {ids.final}, final, of “main”, version 2: Pre-specified Confirmatory Redone later" in prespecified
    assert "Post hoc Not confirmatory Also on record: 1 dry run and 1 refused analysis." in prespecified
    assert f"Analysis {ids.final}. Rejected: PFS and OS. Not rejected: ORR and QoL." in rejected
    assert f"Analysis {ids.post_hoc} (not confirmatory)." in rejected
    assert verifies.startswith("Yes")


def test_an_amendment_shows_its_reason_differences_and_signatures(views, page):
    text = page.section("Strategy “main”, version 2").text
    assert "Scientific advice asked for more weight on survival." in text
    for change in ("Weight of OS 1/2 4/5", "Edge from PFS to ORR none 1/2", "Null value of QoL -4 -5"):
        assert change in text
    signed = views.analyst.versions[1].signatures[1]
    assert f"Approved by Head of biostatistics (Sponsor) at {time_shown(signed.time)}" in text


def test_an_amendment_is_compared_with_the_last_lock_and_not_with_a_draft(study, view_of):
    study.locked(graph(0.5))
    study.draft(graph(0.6), reason="A first idea.")
    study.locked(graph(0.7))
    assert "Weight of H1 1/2 7/10" in Page(study_report(view_of(study))).text


def test_nothing_that_was_locked_drafted_repeated_or_refused_is_left_out(page):
    assert "Never analysed" in page.section("Strategy “sensitivity”").text
    assert "“abandoned”, version 1" in page.section("Drafts that were never locked").text
    assert REPEAT_REASON in page.section("Analyses").text
    assert "There is no result for QoL." in page.section("Refused analyses").text


def test_the_timeline_has_every_entry_in_order(views, page):
    rows = (
        f"{entry.index} {time_shown(entry.time)} {entry.actor.name} {sentence(entry.event)}"
        for entry in views.analyst.entries
    )
    assert page.section("Timeline").text.endswith(" ".join(rows))


def test_each_kind_of_entry_has_a_sentence_of_its_own(views):
    member = views.analyst.entries[0].actor
    rarer = [
        entries.MemberChanged(member, ()),
        entries.PasswordReset(member),
        entries.TokenIssued(member, "token"),
        entries.AnalysisViewed((3, 4)),
        entries.StudyReleased("Reported."),
        entries.StudyExported("digest"),
        entries.KeyRotated("key", "note"),
    ]
    events = {type(event): event for event in [*(entry.event for entry in views.analyst.entries), *rarer]}
    assert events.keys() == set(entries._EVENTS.values())
    assert [kind for kind, event in events.items() if kind.type in sentence(event)] == []


def test_a_blinded_member_is_told_what_is_withheld_and_learns_nothing_of_it(views, page):
    blinded = Page(study_report(views.auditor))
    assert blinded.glance["What was rejected?"].count("Withheld") == 3
    assert "Damaged" not in blinded.text
    secrets = [UNBLINDING_REASON, SOURCE, REPEAT_REASON, "0.6437", "no result for QoL", "Rejected:", "1 warning"]
    assert [secret for secret in secrets if secret in page.html] == secrets
    assert [secret for secret in secrets if secret in blinded.html] == []
    assert not any("rejected" in node.classes for diagram in blinded.diagrams for node in diagram.nodes)


def test_the_page_needs_nothing_outside_itself_and_every_link_arrives(page):
    assert not {tag for tag, _ in page.tags} & {"script", "link", "img", "iframe", "object", "image", "use"}
    assert "url(" not in page.html
    assert len(ids := page.values("id")) == len(set(ids))
    assert set(page.values("href")) <= {f"#{name}" for name in ids}


def test_what_users_write_stays_text(client_for, view_of):
    text = "<script>x</script>\"'&{{7*7}}"
    study = Study(client_for("writer", name=text, organisation=text), title=f"{text}\u202e")
    strategy = graph(ids=({"id": text, "label": text}, "H2"))
    plan = {"title": text, "version": text, "sha256": "0" * 64}
    study.locked(graph())
    version = study.locked(strategy, reason=text, scope=text, document=plan)
    rows = [{"hypothesis": name, "estimate": estimate, "se": 1} for name, estimate in ((text, 5), ("H2", 1))]
    study.analyse(version, {"results": rows}, source=text, reason=text)
    study.analyse(version, {"p_values": {text * 2: 0.5}}, status=422)
    study.release(reason=text)
    page = Page(study_report(view_of(study)))
    assert "script" not in {tag for tag, _ in page.tags}
    assert f"{text}\ufffd" in page.text
    assert "\u202e" not in page.html


def test_a_new_study_says_that_nothing_has_happened(study, view_of):
    assert list(Page(study_report(view_of(study))).glance.values())[:4] == [
        "No strategy has been locked.",
        "No unblinding is on record.",
        "No interim or final analysis has been recorded.",
        "Nothing so far.",
    ]


def test_real_data_sent_as_a_dry_run_is_named_as_the_unblinding(study, view_of):
    version = study.locked()
    study.analyse(version, REAL, "dry_run")
    final = study.analyse(version, REAL)
    answer = Page(study_report(view_of(study))).glance["When was the study unblinded?"]
    assert answer.endswith(f"when evidence of analysis {final['id']} was first sent.")


def test_timestamps_show_beside_their_locks_also_while_pending(views):
    view, time = views.analyst, datetime(2031, 2, 3, 4, 5, 6, tzinfo=UTC)
    first, second, *_ = (lock.at.index for lock in view.state.locks)
    verdict = replace(view.verdict, stamps=(Stamp(first, time), Stamp(second, None)))
    page = Page(study_report(replace(view, verdict=verdict)))
    assert "Outside timestamp 2031-02-03 04:05:06 UTC" in page.section("Strategy “main”, version 1").text
    assert "Outside timestamp Pending" in page.section("Strategy “main”, version 2").text
    assert "1 timestamp pending" in page.glance["Does the audit trail verify?"]


@pytest.mark.parametrize(
    "statement", ["DELETE FROM records", *(f"DELETE FROM entries WHERE position = {n}" for n in range(6))]
)
def test_a_damaged_study_is_still_shown_under_a_warning(study, service, view_of, statement):
    study.locked(graph(0.4))
    study.analyse(study.locked())
    tamper(service, statement)
    page = Page(study_report(view_of(study)))
    assert "The audit trail does not verify." in page.text
    assert page.glance["Does the audit trail verify?"].startswith("No")
    assert "Withheld" not in page.text


def test_the_confirmatory_analysis_is_on_the_first_screen_however_many_others_there_are(study, view_of):
    main, other = study.locked(), study.locked(graph(0.3), "other")
    for _ in range(MOST_IN_FULL + 2):
        study.analyse(other, DUMMY, reason="Once more.")
    final = study.analyse(main)
    page = Page(study_report(view_of(study)))
    assert f"Analysis {final['id']}. Rejected: H1." in page.glance["What was rejected?"]
    assert page.text.count("Decisions at") == MOST_IN_FULL
    assert page.section("Analyses").text.count("Reason: Once more.") == MOST_IN_FULL + 2


def test_a_further_analysis_adds_only_its_rows(views):
    view = views.analyst

    def size(count):
        analysis = analysis_in(view, views.ids.post_hoc)
        times = (analysis.entry.time + timedelta(seconds=number) for number in range(count))
        added = [replace(analysis.entry, index=1_000 + number, time=time) for number, time in enumerate(times)]
        analyses = (*view.analyses, *(replace(analysis, entry=entry) for entry in added))
        return len(study_report(replace(view, entries=[*view.entries, *added], analyses=analyses)))

    assert size(400) - size(200) < 200 * 1_200
