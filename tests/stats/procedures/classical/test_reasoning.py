"""What the classical procedures report beside their decisions."""

from fractions import Fraction

import pytest

from tests.support.documents import column, evaluate_p, parsed, strategy_of
from tests.support.random_procedures import all_pairs

SCENARIO_2 = [0.0070, 0.0088, 0.0297, 0.0364]  # Dmitrienko et al. (2009), table 2.1, from the highest dose.


def findings(procedure, hypotheses, **more):
    found = parsed(strategy_of(procedure, hypotheses, **more)).procedure.findings()
    return {finding.code: finding.severity for finding in found}


def test_the_fallback_goes_in_the_order_of_its_hypotheses():
    """The levels are those of the chapter's section 2.6.4, although the last p-value is the smallest."""
    result = evaluate_p(strategy_of({"type": "fallback"}, 4), [0.0043, 0.0071, 0.0152, 0.0001])
    assert [step["hypotheses"] for step in result["steps"]] == [["H1"], ["H2"], ["H3"], ["H4"]]
    assert column(result, "level") == [0.00625, 0.0125, 0.01875, 0.025]
    assert result["steps"][0]["passed_on"] == {"H2": 0.00625}
    assert result["steps"][0]["graph"]["weights"] == {"H2": 0.5, "H3": 0.25, "H4": 0.25}


def test_hommel_names_the_intersection_that_blocks_a_rejection():
    """Section 2.6.8: the three largest p-values stand together, and 0.0264 is in table 2.2."""
    result = evaluate_p(strategy_of({"type": "hommel"}, 4), SCENARIO_2)
    expected = "H2 is not rejected: the intersection of H2, H3 and H4 blocks it, with p = 0.0264 > 0.025."
    assert column(result, "explanation")[1] == expected
    assert column(result, "level") == pytest.approx([0.025 / 3] * 4)


def test_hommel_names_a_large_intersection_by_its_size():
    result = evaluate_p(strategy_of({"type": "hommel"}, 30), [0.001] + [0.9] * 29)
    assert "with the 29 others" in column(result, "explanation")[0]


def test_a_step_up_rejection_above_its_own_critical_value_names_its_cause():
    result = evaluate_p(strategy_of({"type": "hochberg"}, 3), [0.012, 0.0125, 0.3])
    assert "follows from the rejection of H2 with p = 0.0125 ≤ 0.0125" in column(result, "explanation")[0]


def test_shaffers_second_step_among_five_groups_divides_by_six():
    """Section 2.6.2."""
    strategy = strategy_of({"type": "shaffer", "method": 1, "contrasts": all_pairs(5)}, 10, 0.06, sides=2)
    assert column(evaluate_p(strategy, [0.006, 0.01] + [0.5] * 8), "level")[:2] == [0.006, 0.01]


def test_holms_graph_shares_a_level_in_proportion_to_the_weights():
    procedure = parsed(strategy_of({"type": "holm", "weights": [0.5, 0.3, 0.2]}, 3)).procedure
    assert procedure.pictures({0})[0].weights == (0, Fraction(3, 5), Fraction(2, 5))
    assert procedure.intersections()[1].weights == pytest.approx((5 / 8, 3 / 8))


@pytest.mark.parametrize("kind", ["bonferroni", "holm", "fallback", "hommel"])
def test_weights_that_waste_alpha_or_a_hypothesis_are_findings(kind):
    found = findings({"type": kind, "weights": [0, 0.5, 0.25]}, 3)
    assert (found["alpha_unused"], found["never_rejected"]) == ("warning", "warning")
    assert "warning" not in findings({"type": kind}, 3).values()


def test_a_fallback_hypothesis_without_weight_can_still_inherit():
    assert findings({"type": "fallback", "weights": [1, 0]}, 2) == {}


RATIO = {"scale": "ratio", "alternative": "less"}


@pytest.mark.parametrize(
    ("hypotheses", "sides", "shown"),
    [
        (["A", {"id": "B", "null_value": -1}], 1, True),
        ([{"id": "A", **RATIO}, {"id": "B", **RATIO, "null_value": 1.3}], 1, True),
        (["A", "B"], 1, False),
        (["A", {"id": "B", "null_value": -1}], 2, False),
        (["A", {"id": "B", **RATIO, "null_value": 1.3}], 1, False),
        (["A", {"id": "B", "null_value": -1}, {"id": "C", "null_value": -1}], 1, False),
    ],
)
def test_a_reverse_sequence_is_critical_unless_its_margins_show_the_nesting(hypotheses, sides, shown):
    found = findings({"type": "reverse_fixed_sequence"}, hypotheses, sides=sides)
    assert found.get("nesting_not_shown") == (None if shown else "critical")


def test_a_reverse_sequence_warns_of_p_values_that_nesting_cannot_give():
    strategy = strategy_of({"type": "reverse_fixed_sequence"}, 2)
    assert "rises along the sequence, at H2" in evaluate_p(strategy, [0.01, 0.2])["warnings"][0]
    assert evaluate_p(strategy, [0.2, 0.01])["warnings"] == []


def test_shaffer_points_out_odd_coefficients_and_idle_logic():
    contrasts = {"H1": {"A": 1, "B": 1}, "H2": {"A": 1, "C": -1}}
    found = findings({"type": "shaffer", "method": 1, "contrasts": contrasts}, 2, sides=2)
    assert {"not_a_contrast", "no_logical_relations"} <= set(found)


@pytest.mark.parametrize(
    ("procedure", "rate"),
    [
        ({"type": "simes"}, "weak_familywise"),
        ({"type": "benjamini_hochberg"}, "false_discovery_rate"),
        ({"type": "benjamini_yekutieli"}, "false_discovery_rate"),
        ({"type": "lehmann_romano", "k": 2}, "k_familywise"),
        ({"type": "lehmann_romano", "fdp": 0.1}, "false_discovery_proportion"),
    ],
)
def test_exploratory_procedures_state_their_error_rate(procedure, rate):
    result = evaluate_p(strategy_of(procedure, 4), SCENARIO_2)
    assert result["error_rate"] == rate
    assert ("global_p" in result) == (procedure["type"] == "simes")
