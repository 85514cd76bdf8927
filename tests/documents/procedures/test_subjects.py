"""Strategies on subject data: their canonical form, their refusals at drafting, and their place in a study."""

import random

import pytest

from alphalock.documents.procedures import SCHEMAS
from tests.support.documents import column, parsed, refusal
from tests.support.subjects import (
    COVARIATES,
    adjusted,
    against_control,
    all_pairs,
    linear_model,
    resampling,
    shuffled,
    trial,
)

ONE, TWO = against_control("AB"), against_control("ABC")
MANY = against_control("AB", [f"y{number}" for number in range(1_000)])
TRIANGLES = [pair for block in range(9) for pair in all_pairs([f"{block}{arm}" for arm in "ABC"])]


@pytest.mark.parametrize(
    ("kind", "digest"),
    [
        ("linear_model", "4dedc480f512c1a7239c55374657f774980d0e087c46172b41288f5b2e331824"),
        ("resampling", "f12dfab5295c9b671f5729ad834637898053d53679b2b5a4975ee50b1f79b925"),
    ],
)
def test_the_hash_of_the_example_never_changes(kind, digest):
    strategy = parsed(SCHEMAS[kind].example["strategy"])
    assert strategy.hash == parsed(strategy.document).hash == f"sha256:{digest}"


def test_spellings_share_a_hash_and_any_change_of_meaning_changes_it():
    def digest(contrast=None, **fields):
        fields = {"method": "bootstrap", "covariates": COVARIATES} | fields
        return parsed(resampling([("y", contrast or {"A": -0.5, "B": 0.5})], **fields)).hash

    spelt = {"covariates": COVARIATES[::-1], "missing": "refuse", "adjustment": "step_down", "resamples": 2e3}
    assert digest({"C": 0, "B": "1/2", "A": "-2/4"}, **spelt) == digest()
    changes = [
        {"contrast": {"A": -1, "B": 1}},
        {"method": "parametric"},
        {"covariates": []},
        {"covariates": [each | {"type": "numeric"} for each in COVARIATES]},
        {"missing": "complete_cases"},
        {"adjustment": "single_step"},
        {"resamples": 2_001},
        {"seed": 0},
        {"group": "treatment"},
    ]
    assert len({digest(), *(digest(**change) for change in changes)}) == len(changes) + 1


@pytest.mark.parametrize(
    ("strategy", "at", "cause"),
    [
        (linear_model([("y", {"A": 0})]), "procedure/comparisons/H1/contrast", "all 0"),
        (linear_model([("y", {"A": 1, "B": 1})]), "procedure/comparisons/H1/contrast", "sum to 2"),
        (linear_model([("y", {"A": -1, **dict.fromkeys("BCD", 0.3333)})]), "procedure/comparisons/H1/contrast", "1/3"),
        (linear_model([("y", {"A": "1e300", "B": "-1e300"})]), "procedure/comparisons/H1/contrast", "Rescale"),
        (linear_model([("y", {" ": 1, "B": -1})]), "procedure/comparisons/H1/contrast", "blank"),
        (linear_model(against_control("AB", "uv")), "procedure/comparisons", "use 'resampling'"),
        (linear_model(against_control("AB", ["arm"])), "procedure/comparisons/H1/response", "is the group too"),
        (linear_model(ONE, covariates=COVARIATES * 2), "procedure/covariates", "'age' is a covariate already"),
        (linear_model(ONE, covariates=[{"name": "age"}]), "procedure/covariates/0/type", "required"),
        (linear_model(ONE, hypotheses={0: {"scale": "ratio"}}), "hypotheses/0/scale", "logarithm"),
        (linear_model(ONE) | {"hypotheses": ["H1", "H2"]}, "procedure/comparisons", "no comparison for H2"),
        (linear_model(TWO) | {"hypotheses": ["H1"]}, "procedure/comparisons/H2", "not one of the hypotheses"),
        (linear_model(TWO, "shaffer_royen"), "sides", "equalities"),
        (
            linear_model(TWO, "shaffer_royen", sides=2, hypotheses={1: {"null_value": 1}}),
            "hypotheses/1/null_value",
            "margins",
        ),
        (linear_model(all_pairs("ABCDEFGHI"), "shaffer_royen", sides=2), "procedure/comparisons", "limit of 28"),
        (linear_model(TRIANGLES, "shaffer_royen", sides=2), "procedure/comparisons", "limit of 5,000"),
        (
            resampling(against_control([str(arm) for arm in range(65)]), "bootstrap"),
            "procedure/comparisons",
            "65 groups",
        ),
        (resampling(TWO, "permutation"), "procedure/comparisons", "exactly two groups"),
        (resampling(ONE, "permutation", covariates=COVARIATES), "procedure/covariates", "no covariates"),
        (resampling(ONE, "permutation", hypotheses={0: {"null_value": -1}}), "hypotheses/0/null_value", "no effect"),
        (resampling(ONE, "bootstrap", statistic="fisher"), "procedure/statistic", "'permutation'"),
        (resampling(ONE, "bootstrap", adjustment="shaffer_royen"), "procedure/adjustment", "not one of"),
        (resampling(ONE, "bootstrap", 10**7 + 1), "procedure/resamples", "10,000,000"),
        (resampling(MANY, "bootstrap", 10**7), "procedure/resamples", "resamples times data"),
    ],
)
def test_what_the_strategy_alone_shows_is_refused_at_drafting(strategy, at, cause):
    problem = refusal(strategy)
    assert problem.pointer == f"/strategy/{at}"
    assert cause in problem.detail


def test_thirds_written_in_floating_point_are_a_contrast():
    data = trial(1, [5] * 4, range(4))
    rounded, exact = (linear_model([("y", {"A": -1, **dict.fromkeys("BCD", third)})]) for third in (1 / 3, "1/3"))
    assert adjusted(rounded, data) == pytest.approx(adjusted(exact, data), rel=1e-12)


@pytest.mark.parametrize(
    ("resamples", "code", "words"),
    [
        (38, "few_resamples", "nothing can be"),
        (39, "few_resamples", "4,000"),
        (10**7, "subjects_limited", "at most 981"),
    ],
)
def test_findings_say_what_the_number_of_resamples_rules_out(resamples, code, words):
    finding = parsed(resampling(ONE, "permutation", resamples)).procedure.findings()[0]
    assert finding.code == code
    assert words in finding.detail


def test_the_plan_names_all_that_the_strategy_fixes():
    strategy = resampling(TWO, "bootstrap", 12_345, seed=987, covariates=COVARIATES, missing="complete_cases")
    text = " ".join(parsed(strategy).procedure.describe())
    assert all(part in text for part in ("12,345", "987", "'site' (categorical)", "H2: C - A, in 'y'", "left out"))


@pytest.mark.parametrize("strategy", [linear_model(TWO, covariates=COVARIATES), resampling(TWO, "bootstrap")])
def test_a_study_replays_subject_data_and_tells_dummy_codes_from_a_peek(study, strategy):
    real = trial(1, (9, 8, 10), (0, 0.5, 2))
    first = study.locked(strategy)
    study.analyse(first, {"data": real | {"arm": random.Random(1).sample(real["arm"], 27)}}, "dry_run")
    second = study.locked(strategy | {"alpha": 0.02}, reason="After the dummy codes.")
    study.analyse(second, {"data": shuffled(real)}, "dry_run")
    third = study.locked(strategy | {"alpha": 0.05}, reason="After the real codes.")
    late, early = (study.analyse(each, {"data": real}, reason="Final.") for each in (third, second))
    assert (late["standing"], early["standing"]) == ("post_hoc", "superseded")
    assert column(late["result"], "adjusted_p") == adjusted(strategy, real)
    assert study.post(f"/analyses/{late['id']}/replays", status=200)["reproduced"]
    assert "Rows left out" in study.text(f"/analyses/{late['id']}", "text/html")
