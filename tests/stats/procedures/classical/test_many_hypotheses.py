"""Without weights, large families take other routes than small ones, to the same result."""

from decimal import Decimal
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from scipy import stats

import alphalock
from alphalock.stats.evidence import Estimate, Evidence
from alphalock.stats.procedures.classical.named_graphs import MOST_GRAPHED
from tests.support.documents import column, evaluate_p, parsed, refusal, strategy_of


@pytest.mark.parametrize("kind", ["bonferroni", "holm", "fixed_sequence", "fallback"])
def test_a_large_family_gets_what_its_graph_would_give(kind):
    size, random = MOST_GRAPHED + 5, Random(kind)
    procedure = parsed(strategy_of({"type": kind}, size)).procedure
    for largest in (5, 30, 300, 300):
        p = tuple(Decimal(random.randint(0, largest)) / 10_000 for _ in range(size))
        evidence = Evidence(p_values=p, estimates={position: Estimate(3, 1) for position in range(size)})
        found, expected = (each.test(evidence).verdicts for each in (procedure, procedure.graph))
        assert [min(verdict.adjusted_p, 1) for verdict in found] == [verdict.adjusted_p for verdict in expected]
        if kind != "fallback":
            assert [verdict.level for verdict in found] == [verdict.level for verdict in expected]
        if kind == "holm":
            assert [verdict.limits for verdict in found] == [verdict.limits for verdict in expected]


def test_hommel_gives_each_hypothesis_its_hardest_intersection_of_any_size():
    """Against a Simes test of each one joined to the largest others, on p-values with many ties."""
    random, size = Random(1), 40
    for largest in (10, 60, 1000):
        p = sorted(Fraction(random.randint(0, largest), 1000) for _ in range(size))
        joined = [[[p[min(j, start)], *p[start + 1 :]] for start in range(size)] for j in range(size)]
        expected = [
            float(max(min(len(each) * value / rank for rank, value in enumerate(each, 1)) for each in own))
            for own in joined
        ]
        assert column(evaluate_p(strategy_of({"type": "hommel"}, size), list(map(float, p))), "adjusted_p") == expected


@pytest.mark.parametrize(("kind", "method"), [("benjamini_hochberg", "bh"), ("benjamini_yekutieli", "by")])
def test_false_discovery_rates_are_scipys(kind, method):
    p = np.random.default_rng(1).random(1_500) ** 4
    adjusted = column(evaluate_p(strategy_of({"type": kind}, len(p)), p.tolist()), "adjusted_p")
    assert adjusted == pytest.approx(stats.false_discovery_control(p, method=method), rel=1e-12, abs=0)


@pytest.mark.parametrize("kind", ["bonferroni", "holm", "fixed_sequence", "fallback", "hochberg", "hommel"])
def test_the_steps_of_a_large_family_are_few_and_account_for_every_hypothesis(kind):
    result = evaluate_p(strategy_of({"type": kind}, 600), [1e-9] * 300 + [0.5] * 300)
    decided = {name: step["rejected"] for step in result["steps"] for name in step["hypotheses"]}
    assert decided == {verdict["id"]: verdict["rejected"] for verdict in result["hypotheses"]}
    assert len(result["steps"]) <= 202


def test_a_hundred_thousand_p_values_are_decided_exactly():
    names = [f"H{number}" for number in range(100_000)]
    p_values = dict.fromkeys(names, 0.5) | {"H7": 2.5e-7, "H8": 2.50003e-7}
    result = alphalock.evaluate(strategy_of({"type": "holm"}, names), {"p_values": p_values})
    assert [verdict["id"] for verdict in result["hypotheses"] if verdict["rejected"]] == ["H7"]


@pytest.mark.parametrize(
    "weights", [[f"1/{1000 + n}" for n in range(100)], [f"0.00{n:035}" for n in range(3**65, 3**65 + 100)]]
)
def test_weights_with_too_many_digits_are_refused_at_the_weights(weights):
    problem = refusal(strategy_of({"type": "holm", "weights": weights}, 100))
    assert (problem.pointer, "digit growth" in problem.detail) == ("/strategy/procedure/weights", True)


@pytest.mark.parametrize(("kind", "most"), [("bonferroni", 100), ("holm", 100), ("fallback", 100), ("hommel", 20)])
def test_unequal_weights_have_a_limit_that_equal_ones_do_not(kind, most):
    problem = refusal(strategy_of({"type": kind, "weights": {"H1": 1}}, most + 1))
    assert problem.pointer == "/strategy/procedure/weights"
    assert f"limit of {most} " in problem.detail
    assert parsed(strategy_of({"type": kind, "weights": {"H1": 1}}, most)).procedure.weights
    assert not parsed(
        strategy_of({"type": kind, "weights": [f"1/{most + 1}"] * (most + 1)}, most + 1)
    ).procedure.weights
