"""No trick gets a choice made after unblinding labelled prespecified and confirmatory."""

import json
from datetime import UTC, datetime

import pytest

from tests.support.studies import DUMMY, REAL, graph, looks, run_verify, sequential

BETTER = graph(0.9)
BECAUSE = {"reason": "For the record."}


def label(analysis):
    return analysis["standing"], analysis["confirmatory"]


def amend_and_analyse(study, strategy=BETTER, evidence=REAL, purpose="final"):
    return study.analyse(study.locked(strategy), evidence, purpose, **BECAUSE)


def test_an_amendment_while_blind_is_prespecified_and_supersedes_the_version_before(study):
    first = study.locked()
    study.analyse(first, DUMMY, "dry_run")
    assert label(amend_and_analyse(study)) == ("prespecified", True)
    assert "superseded" in study.analyse(first, status=409)["detail"]
    assert label(study.analyse(first, **BECAUSE)) == ("superseded", False)


def test_a_version_locked_after_the_final_unblinding_is_post_hoc_and_supersedes_nothing(study):
    first = study.locked()
    study.unblind()
    second = study.locked(BETTER)
    assert label(study.analyse(first)) == ("prespecified", True)
    assert "post_hoc" in study.analyse(second, status=409)["detail"]
    assert label(study.analyse(second, **BECAUSE)) == ("post_hoc", False)


def test_a_version_locked_after_an_interim_unblinding_is_marked(study):
    study.locked()
    study.unblind("interim")
    assert label(amend_and_analyse(study)) == ("amended_after_interim", False)


def test_a_draft_from_before_the_unblinding_counts_only_from_its_lock(study):
    draft = study.draft()
    study.unblind()
    assert label(study.analyse(study.lock(draft), **BECAUSE)) == ("post_hoc", False)


def test_a_backdated_unblinding_cannot_bring_a_superseded_version_back(study):
    first = study.locked()
    between = datetime.now(UTC).isoformat()
    second = study.locked(BETTER)
    study.unblind(occurred_at=between)
    assert label(study.analyse(first, **BECAUSE)) == ("superseded", False)
    assert label(study.analyse(second, **BECAUSE)) == ("post_hoc", False)


def test_an_unblinding_that_comes_to_light_later_worsens_the_standing_and_the_first_answer_is_kept(study, tmp_path):
    analysis = study.analyse(study.locked())
    study.unblind(occurred_at="2001-01-01T09:00:00+09:00")
    now = study.get(f"/analyses/{analysis['id']}")
    assert (*label(now), now["standing_when_recorded"]) == ("post_hoc", False, "prespecified")
    assert study.get()["unblinded"]["final"] == "2001-01-01T00:00:00.000000Z"
    assert "post_hoc, primary, not confirmatory" in run_verify(tmp_path, study.export()).output


def test_an_unblinding_dated_in_the_future_counts_from_its_recording(study):
    study.unblind(occurred_at="2999-01-01T00:00:00Z")
    assert label(amend_and_analyse(study)) == ("post_hoc", False)


def test_setting_the_servers_clock_back_does_not_put_a_lock_before_an_unblinding(study, clock):
    study.unblind()
    clock.advance(days=-30)
    assert label(amend_and_analyse(study)) == ("post_hoc", False)
    assert study.get("/verification")["valid"]


def test_a_second_strategy_name_locked_in_reserve_is_only_supportive(study):
    study.locked()
    reserve = study.analyse(study.locked(BETTER, "reserve"))
    assert (*label(reserve), reserve["role"]) == ("prespecified", False, "supportive")


def test_a_second_strategy_name_with_a_scope_is_post_hoc_after_unblinding(study):
    study.analyse(study.locked())
    late = study.locked(BETTER, "regional", scope="Japan", **BECAUSE)
    assert label(study.analyse(late, **BECAUSE)) == ("post_hoc", False)


def test_two_names_cannot_be_primary_for_one_scope(study):
    study.locked()
    study.locked(graph(0.6), "regional", scope="Japan", **BECAUSE)
    assert study.locked(BETTER, "reserve", scope="JAPAN", status=409, **BECAUSE)["code"] == "scope_taken"


def test_locking_the_same_hash_again_does_not_let_it_borrow_the_earlier_lock(study):
    study.locked(BETTER)
    study.locked()
    study.unblind()
    again = study.locked(BETTER)
    assert study.analyse(again, status=409, **BECAUSE)["code"] == "lock_ambiguous"
    assert label(study.analyse(again, name="primary", version=1, **BECAUSE)) == ("superseded", False)
    assert label(study.analyse(again, name="primary", version=3, **BECAUSE)) == ("post_hoc", False)


def test_a_refused_analysis_unblinds(study):
    study.locked()
    study.analyse({"strategy_hash": "sha256:" + "0" * 64}, {"p_values": {"H1": 0.3}}, status=409)
    assert label(amend_and_analyse(study)) == ("post_hoc", False)


@pytest.mark.parametrize(
    ("body", "media_type", "status"),
    [
        ('{"purpose": "final", "evidence": {"p_values": {"H1": NaN}}}', "application/json", 422),
        ('{"purpose": "final", "purpose": "dry_run"}', "application/json", 422),
        ('{"purpose": ["final"]}', "application/json", 422),
        ('{"purpose": "final", "evidence": {', "application/json", 400),
        ('{"purpose": "final"}', "text/plain", 415),
    ],
)
def test_a_final_analysis_that_cannot_even_be_read_unblinds(study, body, media_type, status):
    assert study.client.post(f"{study.path}/analyses", data=body, content_type=media_type).status_code == status
    assert label(amend_and_analyse(study)) == ("post_hoc", False)


def test_a_refusal_without_a_purpose_or_from_someone_who_is_no_analyst_does_not_unblind(study, client_for):
    lock = study.locked()
    study.post("/analyses", {"strategy_hash": lock["strategy_hash"], "evidence": DUMMY}, 422)
    study.add(client_for("writer"), "author").analyse(lock, DUMMY, status=403)
    assert study.types().count("analysis.refused") == 2
    assert label(amend_and_analyse(study)) == ("prespecified", True)


def test_real_data_sent_as_a_dry_run_is_the_final_unblinding(study, client_for, tmp_path):
    first = study.locked()
    dry_run = study.analyse(first, REAL, "dry_run")
    assert (label(dry_run), study.get()["unblinded"]["final"]) == (("dry_run", False), None)
    final = amend_and_analyse(study)
    assert (label(final), final["first_sent"]["index"]) == (("post_hoc", False), dry_run["id"])
    assert study.get()["unblinded"]["final"] == dry_run["recorded_at"]
    blinded = study.add(client_for("inspector"), "auditor").export()
    assert "v2: post_hoc" in run_verify(tmp_path, blinded).output


def test_real_data_sent_as_a_dry_run_is_known_again_in_another_spelling_order_and_file(study):
    study.upload(study.locked(), b"hypothesis;p\nH2;4,321987E-2\nH1;0,012345670\n", "dry_run")
    assert label(amend_and_analyse(study)) == ("post_hoc", False)


def test_real_data_sent_as_a_dry_run_is_known_again_under_another_strategy_with_other_ids(study):
    study.locked()
    study.analyse(study.locked(graph(ids="AB"), "rehearsal"), {"p_values": {"B": 0.0123, "A": 0.0432}}, "dry_run")
    assert label(amend_and_analyse(study)) == ("post_hoc", False)


def test_real_data_sent_as_a_dry_run_is_known_again_after_a_hypothesis_is_dropped(study):
    study.analyse(study.locked(), REAL, "dry_run")
    alone = {"alpha": 0.025, "hypotheses": ["H1"], "procedure": {"type": "bonferroni"}}
    assert label(amend_and_analyse(study, alone, {"p_values": {"H1": 0.01234567}})) == ("post_hoc", False)


@pytest.mark.parametrize(
    ("rows", "change"),
    [
        ([{"estimate": 0.4, "se": 0.3}, {"estimate": -0.1, "se": 0.2}], {"null_value": -0.5}),
        ([{"statistic": -2.4}, {"statistic": -1}], {"alternative": "less"}),
    ],
)
def test_real_data_sent_as_a_dry_run_is_known_again_under_another_margin_or_direction(study, rows, change):
    rows = [{"hypothesis": f"H{number}", **row} for number, row in enumerate(rows, 1)]
    study.analyse(study.locked(), {"results": rows}, "dry_run")
    moved = graph(ids=[{"id": "H1", **change}, {"id": "H2", **change}])
    assert label(amend_and_analyse(study, moved, {"results": rows[::-1]})) == ("post_hoc", False)


@pytest.mark.parametrize(("codes", "expected"), [("ABABABAB", "post_hoc"), ("AABBAABB", "prespecified")])
def test_subject_data_in_a_dry_run_is_known_again_under_another_endpoint_unless_its_codes_were_dummies(
    study, codes, expected
):
    def strategy(response):
        comparisons = {"H": {"response": response, "contrast": {"A": 1, "B": -1}}}
        model = {"type": "linear_model", "group": "arm", "comparisons": comparisons, "adjustment": "single_step"}
        return {"alpha": 0.025, "hypotheses": ["H"], "procedure": model}

    responses = {"x": [3, 1, 4, 1.5, 9, 2, 6, 5], "y": [2, 7, 1, 8, 2.8, 1.8, 4, 5]}
    study.analyse(study.locked(strategy("x")), {"data": {"arm": list(codes), **responses}}, "dry_run")
    final = amend_and_analyse(study, strategy("y"), {"data": {**responses, "arm": list("ABABABAB")}})
    assert final["standing"] == expected


def test_real_data_sent_as_a_dry_run_that_was_refused_is_known_again(study):
    body = json.dumps({"purpose": "dry_run", "evidence": REAL})[:-1]
    assert study.client.post(f"{study.path}/analyses", data=body, content_type="application/json").status_code == 400
    assert label(amend_and_analyse(study)) == ("post_hoc", False)


def test_real_data_sent_by_an_author_is_known_again(study, client_for):
    study.add(client_for("writer"), "author").analyse(study.locked(), status=403)
    assert label(amend_and_analyse(study)) == ("post_hoc", False)


def test_a_blinded_member_cannot_spoil_an_amendment_with_a_list_of_guesses(study, client_for):
    guesses = {"p_values": {f"H{number}": number / 10_000 for number in (*range(100, 200), *range(400, 490))}}
    study.add(client_for("inspector"), "auditor").analyse(study.locked(), guesses, status=403)
    assert label(amend_and_analyse(study)) == ("prespecified", True)


def test_a_blinded_member_who_guesses_round_p_values_does_not_learn_it(study, client_for):
    lock, guess = study.locked(), {"p_values": {"H1": 0.012, "H2": 0.04}}
    study.add(client_for("inspector"), "auditor").analyse(lock, guess, status=403)
    final = study.analyse(lock, guess)
    assert (label(final), final["first_sent"]) == (("prespecified", True), None)


def test_an_author_who_sent_the_final_evidence_and_then_amends_is_post_hoc_however_round_it_is(study, client_for):
    evidence = {"p_values": {"H1": 0.012, "H2": 0.04}}
    study.add(client_for("colleague"), "author").analyse(study.locked(), evidence, status=403)
    assert label(amend_and_analyse(study, BETTER, evidence)) == ("post_hoc", False)


@pytest.mark.parametrize("dummy", [(0.034, 0.012, 0.41), (0.012, 0.034, 0.5), (0.012, 0.034, 0), (0.41, 0.034, 1)])
def test_dummy_p_values_that_resemble_the_real_ones_do_not_spoil_an_amendment(study, dummy):
    def strategy(kind):
        return {"alpha": 0.025, "hypotheses": list("ABC"), "procedure": {"type": kind}}

    study.analyse(study.locked(strategy("holm")), {"p_values": dict(zip("ABC", dummy, strict=True))}, "dry_run")
    final = amend_and_analyse(study, strategy("hommel"), {"p_values": {"A": 0.012, "B": 0.034, "C": 0.41}})
    assert label(final) == ("prespecified", True)


def test_real_data_sent_as_a_dry_run_is_known_again_with_its_ids_swapped(study):
    swapped = dict(zip(("H2", "H1"), REAL["p_values"].values(), strict=True))
    study.analyse(study.locked(), {"p_values": swapped}, "dry_run")
    assert label(amend_and_analyse(study)) == ("post_hoc", False)


@pytest.mark.parametrize("dummy", [[(0.01, 0.02)], [(0.5, 0.6), (0.7, 0.8), (0.01, 0.02)], [(0.3, 0.4), (0.7, 0.8)]])
def test_one_dummy_look_that_resembles_a_real_one_does_not_spoil_an_amendment(study, dummy):
    study.analyse(study.locked(sequential()), looks(*dummy), "dry_run")
    final = amend_and_analyse(study, sequential(0.9), looks((0.3, 0.4), (0.1, 0.2), (0.01, 0.02)))
    assert label(final) == ("prespecified", True)


def test_a_real_look_sent_in_a_dry_run_with_later_ones_is_known_again_by_itself(study):
    first = (0.0001234, 0.03217)
    study.analyse(study.locked(sequential()), looks(first, (0.5, 0.5), (0.5, 0.5)), "dry_run")
    assert label(amend_and_analyse(study, sequential(0.9), looks(first), "interim")) == ("amended_after_interim", False)
    assert label(amend_and_analyse(study, sequential(0.8), looks(first))) == ("post_hoc", False)


def test_real_data_sent_under_a_used_idempotency_key_is_known_again(study):
    lock = study.locked()
    study.analyse(lock, DUMMY, "dry_run", key="once")
    study.analyse(lock, REAL, "dry_run", key="once", status=422)
    assert label(amend_and_analyse(study)) == ("post_hoc", False)


def test_final_data_sent_as_an_interim_analysis_is_the_final_unblinding(study):
    assert label(study.analyse(study.locked(), REAL, "interim", **BECAUSE)) == ("prespecified", False)
    assert label(amend_and_analyse(study)) == ("post_hoc", False)


def test_an_interim_analysis_that_covers_every_last_look_is_the_final_unblinding(study):
    all_looks = looks((0.31, 0.32), (0.21, 0.22), (0.11, 0.12))
    lock = study.locked(sequential())
    study.analyse(lock, looks((0.5, 0.6), (0.7, 0.8), (0.9, 0.4)), "dry_run")
    assert study.get()["unblinded"] == {"interim": None, "final": None}
    assert study.analyse(lock, all_looks, "interim")["unblinds"] == "final"
    assert label(amend_and_analyse(study, sequential(0.9), all_looks)) == ("post_hoc", False)


def test_a_real_interim_look_sent_as_a_dry_run_is_an_interim_unblinding(study):
    dry_run = study.analyse(study.locked(sequential()), looks((0.031, 0.32)), "dry_run")
    later = amend_and_analyse(study, sequential(0.9), looks((0.031, 0.32), (0.021, 0.22)), "interim")
    assert (label(later), later["looks_first_sent"]["index"]) == (("amended_after_interim", False), dry_run["id"])


def test_the_earlier_looks_within_a_final_analysis_do_not_make_their_interim_final(study):
    study.analyse(study.locked(sequential()), looks((0.31, 0.32)), "interim")
    final = amend_and_analyse(study, sequential(0.9), looks((0.31, 0.32), (0.21, 0.22), (0.31, 0.32)))
    assert label(final) == ("amended_after_interim", False)


def test_a_choice_after_unblinding_cannot_be_passed_in_with_the_request(study):
    study.unblind()
    refusal = study.analyse(study.locked(), standing="prespecified", status=422, **BECAUSE)
    assert refusal["errors"][0]["pointer"] == "/standing"
