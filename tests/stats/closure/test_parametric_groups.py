"""Parametric groups (Xi et al. 2017), against closures in which every intersection is integrated."""

import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import alphalock
from alphalock.stats.numerics.joint.law import Accuracy, JointLaw
from tests.support.closures import (
    decimals,
    exhausted,
    group,
    holm_graph,
    intersections,
    naive_closure,
    naive_local_p,
    random_scheme,
    sequence_graph,
    union_probability,
    with_groups,
)
from tests.support.documents import column, evaluate_p, ids, parsed, refusal, strategy_of

GENERAL = [[1, 0.5, -0.2, 0.3], [0.5, 1, 0.1, 0.6], [-0.2, 0.1, 1, 0.4], [0.3, 0.6, 0.4, 1]]


def dunnett(size, hypotheses=None, **law):
    return strategy_of(holm_graph(size, groups=[group(range(size), "parametric", **law)]), hypotheses or size)


def codes(strategy):
    return [finding.code for finding in parsed(strategy).procedure.findings()]


@pytest.mark.parametrize("kind", ["graph", "entangled_graph", "closure"])
@pytest.mark.parametrize("seed", range(8))
def test_skipping_integrals_changes_no_adjusted_p_value(kind, seed):
    rng = random.Random(seed)
    procedure, scheme = random_scheme(rng, 5, kind)
    order, common, exhaustive = rng.sample(range(5), 5), seed % 2 == 1, seed % 3 == 0
    other = rng.choice([("parametric", 0.9), ("bonferroni" if common else "simes", None)])
    groups = [(order[:3], "parametric", 0.6), (order[3:], *other)]
    strategy = with_groups(procedure, 5, groups, calibration="common" if common else "per_group", exhaustive=exhaustive)
    p, scheme = [Fraction(rng.randint(1, 300), 10_000) for _ in range(5)], exhausted(scheme) if exhaustive else scheme
    result, everyone = evaluate_p(strategy, decimals(p)), tuple(range(5))
    assert column(result, "adjusted_p") == pytest.approx(
        list(map(float, naive_closure(scheme, p, groups, common))), abs=1e-9
    )
    assert result["global_p"] == pytest.approx(
        float(naive_local_p(scheme[everyone], everyone, p, groups, common)), abs=1e-9
    )
    assert max(column(result, "numerical_error")) <= 1e-9


def test_a_general_correlation_stays_within_its_stated_error():
    p, law = np.array([0.004, 0.009, 0.011, 0.02]), JointLaw(np.array(GENERAL, dtype=float))
    every = np.array([[p[list(members)].min() * (j in members) for j in range(4)] for members in intersections(4)])
    local = law.union(every, Accuracy(tolerance=1e-7)).values
    result = evaluate_p(dunnett(4, correlation=GENERAL), p.tolist())
    for j, hypothesis in enumerate(result["hypotheses"]):
        assert abs(hypothesis["adjusted_p"] - local[every[:, j] > 0].max()) <= hypothesis["numerical_error"] + 1e-7
        assert hypothesis["numerical_error"] <= 5e-6


def test_most_integrals_of_a_closure_are_skipped(monkeypatch):
    union, rows = JointLaw.union, []
    monkeypatch.setattr(
        JointLaw, "union", lambda law, given, *more: rows.append(len(given)) or union(law, given, *more)
    )
    evaluate_p(dunnett(12, correlation=0.5), np.geomspace(0.0002, 0.05, 12).tolist())
    assert 0 < sum(rows) < 4_095 / 10


def test_an_error_that_spans_alpha_is_refined():
    strategy = dunnett(4, correlation=GENERAL)
    level = parsed(strategy).procedure.intersections()[0].levels[0]
    usual, near = (evaluate_p(strategy, [p, 0.5, 0.5, 0.5])["hypotheses"][0] for p in (level * 0.9, level))
    assert near["numerical_error"] < max(abs(near["adjusted_p"] - 0.025), usual["numerical_error"] / 10)


def test_where_one_member_holds_the_weight_a_tie_is_exact():
    strategy = strategy_of(sequence_graph(3, groups=[group(range(3), "parametric", correlation=0.5)]), 3)
    result = evaluate_p(strategy, [0.025, 0.025, Decimal("0.025000000000000000000001")])
    assert column(result, "rejected") == [True, True, False]
    assert (column(result, "numerical_error"), result["warnings"]) == ([0, 0, 0], [])


def test_a_tiny_p_value_keeps_its_digits_and_stays_below_bonferroni():
    adjusted = evaluate_p(dunnett(3, correlation=0.5), [1e-12, 0.5, 0.5])["hypotheses"][0]["adjusted_p"]
    assert 2.999e-12 < adjusted < 3e-12


@pytest.mark.parametrize("common", [False, True])
def test_local_levels_spend_exactly_their_share_of_alpha(common):
    procedure, _ = random_scheme(random.Random(5), 4, "closure")
    groups = [([0, 1, 3], "parametric", 0.7)]
    strategy = with_groups(procedure, 4, groups, calibration="common" if common else "per_group")
    for one in parsed(strategy).procedure.intersections():
        levels, weights = (dict(zip(one.members, part, strict=True)) for part in (one.levels, one.weights))
        alone = levels.pop(2, 0)
        assert alone + union_probability(list(levels.values()), 0.7) == pytest.approx(
            0.025 * sum(one.weights), abs=1e-10
        )
        assert common or alone == pytest.approx(0.025 * weights.get(2, 0))


def test_an_observed_correlation_gives_what_the_same_locked_one_gives():
    p_values = dict(zip(ids(4), [0.004, 0.009, 0.011, 0.02], strict=True))
    locked = alphalock.evaluate(dunnett(4, correlation=GENERAL, df=25), {"p_values": p_values})
    evidence = {"p_values": p_values, "correlation": GENERAL, "df": 25}
    assert alphalock.evaluate(dunnett(4, correlation="observed"), evidence)["hypotheses"] == locked["hypotheses"]


def test_several_observed_groups_need_the_matrix_of_all_hypotheses():
    def strategy(first, second):
        groups = [group([0, 1], "parametric", correlation=first), group([2, 3], "parametric", correlation=second)]
        return strategy_of(holm_graph(4, groups=groups), 4)

    evidence, observed = {"p_values": dict.fromkeys(ids(4), 0.006)}, strategy("observed", "observed")
    found = alphalock.evaluate(observed, evidence | {"correlation": GENERAL})
    assert found["hypotheses"] == alphalock.evaluate(strategy(0.5, 0.4), evidence)["hypotheses"]
    problem = refusal(observed, evidence | {"correlation": [[1, 0.5], [0.5, 1]]})
    assert (problem.pointer, "needs 4 rows" in problem.detail) == ("/evidence/correlation", True)


def test_the_sign_of_a_correlation_is_turned_for_less():
    turned = dunnett(2, ["H1", {"id": "H2", "alternative": "less"}], correlation=-0.5)
    p = [0.013, 0.02]
    assert column(evaluate_p(turned, p), "adjusted_p") == column(
        evaluate_p(dunnett(2, correlation=0.5), p), "adjusted_p"
    )


def test_levels_that_fall_as_a_hypothesis_leaves_are_reported():
    # With H2 gone its weight lies with H4, and H1 no longer gains from their correlation (Xi et al. 2017, table A1).
    transitions = {"H1": {"H3": 1}, "H2": {"H4": 1}, "H3": {"H2": 1}, "H4": {"H1": 1}}
    groups = [group([0, 1], "parametric", correlation=0.5)]
    graph = {"type": "graph", "weights": [0.5, 0.5, 0, 0], "transitions": transitions, "groups": groups}
    (finding,) = [one for one in parsed(strategy_of(graph, 4)).procedure.findings() if one.code == "not_consonant"]
    assert "H1 falls from 0.0134787 in the intersection of H1, H2 and H4 to 0.0125 once H2 is" in finding.detail


@pytest.mark.parametrize("correlation", [0.5, GENERAL])
def test_proportional_weights_are_consonant(correlation):
    assert codes(dunnett(4, correlation=correlation)) == ["dependence_assumed"]  # Xi et al. 2017, section 5.


def test_consonance_is_said_to_be_unchecked_where_the_correlation_is_observed():
    assert "levels_unchecked" in codes(dunnett(3, correlation="observed"))
    with pytest.raises(alphalock.InvalidInput, match="Put in the one that you expect"):
        parsed(dunnett(3, correlation="observed")).procedure.intersections()
