import math

import pytest
from scipy import stats

import alphalock
from tests.support.documents import column, refusal, strategy_of

RATIO = {"id": "H1", "scale": "ratio", "alternative": "less", "null_value": 1.3}
PAIR = strategy_of({"type": "holm"}, 2)


def one_row(row, hypothesis="H1", **more):
    return alphalock.evaluate(
        strategy_of({"type": "holm"}, [hypothesis], **more), {"results": [{"hypothesis": "H1", **row}]}
    )


@pytest.mark.parametrize(
    ("row", "hypothesis", "sides", "expected"),
    [
        ({"statistic": 2.1}, "H1", 1, stats.norm.sf(2.1)),
        ({"statistic": 2.1, "df": 7.5}, "H1", 1, stats.t.sf(2.1, 7.5)),
        ({"statistic": -2.1}, "H1", 2, 2 * stats.norm.sf(2.1)),
        ({"statistic": -2.1}, RATIO, 1, stats.norm.sf(2.1)),
        ({"statistic": 20}, "H1", 1, stats.norm.sf(20)),
        ({"estimate": 1, "se": 2}, {"id": "H1", "null_value": -3}, 1, stats.norm.sf(2)),
        ({"estimate": 1.02, "se": 0.07}, RATIO, 1, stats.norm.cdf(math.log(1.02 / 1.3) / 0.07)),
    ],
)
def test_a_p_value_is_derived_as_scipy_stats_does(row, hypothesis, sides, expected):
    assert column(one_row(row, hypothesis, sides=sides), "p") == [pytest.approx(expected, rel=1e-12, abs=0)]


@pytest.mark.parametrize(
    "row",
    [
        {"p": 0.0455, "estimate": 2, "se": 1},
        {"p": 6.3e-5, "estimate": 4, "se": 1},
        {"p": 0.0228, "estimate": -2, "se": 1},
        {"p": 0.0455, "statistic": 2},
        {"p": "<0.0001", "statistic": 2},
        {"statistic": 2, "estimate": -2, "se": 1},
        {"p": 0.01, "estimate": -2},
    ],
)
def test_a_p_value_that_contradicts_its_own_row_earns_a_warning(row):
    assert any("two-sided" in warning for warning in one_row(row)["warnings"])


@pytest.mark.parametrize("p", [0.02, 0.0228, 0.024])
def test_a_rounded_or_nearby_p_value_earns_none(p):
    result = one_row({"p": p, "estimate": 2, "se": 1})
    assert (column(result, "p"), result["warnings"]) == ([p], [])


def test_limits_that_the_decision_does_not_bear_out_are_pointed_out():
    assert any(
        "disagree with the decision" in text for text in one_row({"p": 0.026, "estimate": 2, "se": 1})["warnings"]
    )


def test_a_bound_counts_as_its_largest_value_and_the_result_says_so():
    result = alphalock.evaluate(PAIR, {"p_values": {"H1": "<.0001", "H2": ">0.999"}})
    assert column(result, "p") == [0.0001, 1]
    assert [warning.split(" counts as ")[1] for warning in result["warnings"]] == ["0.0001.", "1."]


def test_a_hypothesis_not_tested_counts_as_1_and_the_result_says_so():
    result = alphalock.evaluate(PAIR, {"p_values": {"H2": 0.02}, "not_tested": ["H1"]})
    assert column(result, "adjusted_p") == [1, 0.04]
    assert "H1" in result["warnings"][0]


def test_a_correlation_that_the_strategy_did_not_ask_for_is_said_to_be_unused():
    assert "not used" in alphalock.evaluate(PAIR, {"p_values": {"H1": 1, "H2": 1}, "correlation": 0.9})["warnings"][0]


def rows(**first):
    return {"results": [{"hypothesis": "H1", **first}, {"hypothesis": "H2", "p": 0.5}]}


@pytest.mark.parametrize(
    ("evidence", "pointer", "words"),
    [
        ({}, "", "p_values or results"),
        ({"p_values": {}, "results": []}, "/results", "either"),
        ({"data": {}}, "/data", "takes"),
        ({"p_values": [0.1, 0.2]}, "/p_values", "not a JSON object"),
        ({"p_values": {"H1": [0.1], "H2": 0.1}}, "/p_values/H1", "auto_unbox"),
        ({"p_values": {"H1": "0.1", "H2": 0.1}}, "/p_values/H1", "is text"),
        ({"p_values": {"H1": "<0", "H2": 0.1}}, "/p_values/H1", "no possible"),
        ({"p_values": {"h1": 0.1, "H2": 0.1}}, "/p_values/h1", "Did you mean 'H1'"),
        ({"p_values": {"H1": 0.1, "H2": 0.1}, "not_tested": ["H1"]}, "/not_tested", "H1"),
        ({"p_values": {"H1": 0.1}, "not_tested": "H2"}, "/not_tested", "not a list"),
        (rows(estimate=1), "/results/0/p", "both estimate and se"),
        (rows(estimate=1, se=0), "/results/0/se", "above 0"),
        (rows(p=0.1, look=2), "/results/0/look", "single analysis"),
        (rows(skipped=True), "/results/0/skipped", "not_tested"),
        (rows(hypothesis="H2", p=0.1), "/results/1/hypothesis", "two results"),
    ],
)
def test_bad_evidence_is_refused_at_its_field_with_the_cause(evidence, pointer, words):
    problem = refusal(PAIR, evidence)
    assert problem.pointer == f"/evidence{pointer}"
    assert words in problem.detail


def test_the_logarithm_of_a_ratio_is_not_taken_for_the_ratio():
    evidence = {"results": [{"hypothesis": "H1", "estimate": -0.3, "se": 0.1}]}
    assert "not its logarithm" in refusal(strategy_of({"type": "holm"}, [RATIO]), evidence).detail


def test_a_procedure_without_limits_says_so_beside_its_other_warnings():
    results = [{"hypothesis": name, "estimate": value, "se": 1} for name, value in (("H1", 3), ("H2", 1))]
    warnings = alphalock.evaluate(strategy_of({"type": "reverse_fixed_sequence"}, 2), {"results": results})["warnings"]
    assert [warning.startswith("No confidence limits") for warning in warnings] == [False, True]
