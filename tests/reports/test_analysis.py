import copy
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

import alphalock
from alphalock.documents.procedures import SCHEMAS
from alphalock.reports.analysis import analysis_report
from tests.support.documents import evaluate_p, parsed, strategy_of
from tests.support.pages import Page
from tests.support.rich_study import REPEAT_REASON, SOURCE, analysis_in
from tests.support.studies import looks, sequential


def page_of(view, index, **changes):
    return Page(analysis_report(view, replace(analysis_in(view, index), **changes)))


def page_with(views, strategy, result):
    """The final analysis, had it been this one."""
    canonical = parsed(strategy).canonical
    view = replace(views.analyst, versions=tuple(replace(each, canonical=canonical) for each in views.analyst.versions))
    return page_of(view, views.ids.final, result=result)


@pytest.fixture
def page(views):
    return page_of(views.analyst, views.ids.final)


def test_the_first_screen_is_about_this_analysis_and_tells_of_its_repeat(views, page):
    locked, _, prespecified, rejected, _ = page.glance.values()
    assert analysis_in(views.analyst, views.ids.final).lock.strategy_hash in locked
    assert prespecified.startswith("Yes. Pre-specified Confirmatory")
    assert f"Later, analysis {views.ids.repeat} repeated this one." in prespecified
    assert rejected == "Rejected: PFS and OS. Not rejected: ORR and QoL."
    assert set(page.values("href")) <= {f"#{name}" for name in page.values("id")}


def test_a_post_hoc_analysis_says_why_it_is_not_confirmatory(views):
    answer = page_of(views.analyst, views.ids.post_hoc).glance["Was this analysis pre-specified?"]
    assert answer.startswith("No. Post hoc Not confirmatory The strategy was locked after the final unblinding.")
    assert "because it is not pre-specified and its strategy is supportive." in answer


def test_a_standing_that_worsened_shows_what_it_was(study, view_of):
    analysis = study.analyse(study.locked())
    study.unblind(occurred_at=(datetime.now(UTC) - timedelta(days=1)).isoformat())
    answer = page_of(view_of(study), analysis["id"]).glance["Was this analysis pre-specified?"]
    assert answer.startswith("No. Post hoc")
    assert "When it was recorded, it stood as “Pre-specified”" in answer


def test_the_graph_is_shown_after_each_rejection(page):
    first, second, _ = page.section("Steps").diagrams
    # Bretz et al. (2009), algorithm 1: PFS gives 1/10 each to OS and ORR; then all of OS's 9/10 goes to ORR.
    assert [node.lines[-1] for node in first.nodes] == ["rejected", "weight 9/10", "weight 1/10", "weight 0"]
    assert [node.lines[-1] for node in second.nodes] == ["rejected", "rejected", "weight 1", "weight 0"]


def test_the_steps_of_a_closed_test_are_intersections_and_have_no_graph_each(views):
    example = SCHEMAS["entangled_graph"].example
    steps = page_with(views, example["strategy"], alphalock.evaluate(**example)).section("Steps").text
    assert "The graph after step" not in steps
    assert "The graph after all rejections." in steps


def test_the_limits_are_plotted_with_their_confidence(page):
    section = page.section("Confidence limits")
    assert "97.5% confidence" in section.text
    assert "0.0913 (at least −0.008658)" in section.diagrams[0].texts  # 0.0913 - 1.959964 * 0.051


def test_the_recorded_result_is_shown_even_where_computing_again_would_give_another(views):
    result = copy.deepcopy(analysis_in(views.analyst, views.ids.final).result)
    result["hypotheses"][3] |= {"adjusted_p": 0.01357, "rejected": True}
    page = page_of(views.analyst, views.ids.final, result=result)
    assert page.glance["What was rejected?"] == "Rejected: PFS, OS and QoL. Not rejected: ORR."
    assert "0.01357 Rejected" in page.text


def test_no_record_of_another_analysis_is_shown(page):
    assert SOURCE in page.text
    assert [text for text in (REPEAT_REASON, "no result for QoL", "Rejected: PFS. ") if text in page.text] == []


def test_a_blinded_member_sees_the_strategy_but_no_result(views):
    page = page_of(views.auditor, views.ids.final)
    assert page.glance["What was rejected?"].startswith("Withheld")
    assert [diagram.node("PFS").lines[-1] for diagram in page.diagrams] == ["weight 1/5"]
    assert [text for text in (SOURCE, "0.6437", "Decisions at") if text in page.html] == []


def test_a_result_is_shown_without_its_strategy_and_a_strategy_without_its_result(views):
    view = views.analyst
    for versions in ((), tuple(replace(each, canonical=None) for each in view.versions)):
        page = page_of(replace(view, versions=versions), views.ids.final)
        assert "The strategy cannot be shown" in page.text
        assert "ORR 0.0913 0.051 −0.008658" in page.text
    assert "damaged or missing" in page_of(view, views.ids.final, result=None).glance["What was rejected?"]


@pytest.mark.parametrize("kind", SCHEMAS)
def test_every_procedure_has_its_reasoning_shown(views, kind):
    example = SCHEMAS[kind].example
    result = alphalock.evaluate(**example)
    text = page_with(views, example["strategy"], result).text
    sentences = [row["explanation"] for row in result["hypotheses"]] + [step["text"] for step in result["steps"]]
    assert [sentence for sentence in sentences + result["warnings"] if sentence not in text] == []


def test_fields_that_no_report_knows_are_shown_by_their_shape(views):
    result = copy.deepcopy(analysis_in(views.analyst, views.ids.final).result)
    result |= {"rows_left_out": 1234, "sites": [{"name": "North", "open": True}], "file": {"delimiter": "semicolon"}}
    result["hypotheses"][0] |= {"visits": [{"week": 12, "means": {"placebo": 0.5}}], "blocked_by": ["OS", "ORR"]}
    result |= {"group_sizes": {"DRUG_A": 7, "p": 8}}
    result["steps"][0] |= {"gain_factor": 0.25}
    text = page_of(views.analyst, views.ids.final, result=result).text
    for shown in (
        "Rows left out 1,234",
        "Group sizes DRUG_A = 7, p = 8",
        "Sites Name Open North yes",
        "How the file was read Delimiter semicolon",
        "Visits Hypothesis Week Means PFS 12 placebo = 0.5",
        "PFS 0.6437 0.11 OS, ORR",
        "(Gain factor: 0.25)",
    ):
        assert shown in text


def test_a_corrected_look_is_marked_on_both_analyses(study, view_of):
    version = study.locked(sequential())
    first = study.analyse(version, looks((0.00001, 0.4)), "interim")
    second = study.analyse(version, looks((0.000002, 0.4), (0.2, 0.3)), "interim", reason="A late event.")
    view = view_of(study)
    assert f"Later, analysis {second['id']} corrected an earlier look." in page_of(view, first["id"]).text
    text = page_of(view, second["id"]).text
    assert all(shown in text for shown in ("It is a correction", "Rejected at look 1", "Nominal bound for p"))


def test_a_huge_result_gives_a_report_of_bounded_size(views):
    strategy = strategy_of({"type": "holm"}, 5_000)
    page = page_with(views, strategy, evaluate_p(strategy, [0.5] * 4_000 + [1e-9] * 1_000))
    assert "Of 5,000 hypotheses, 1,000 were rejected." in page.text
    assert page.section("Result").text.count(" Rejected ") == 200
    assert len(page.html) < 250_000
