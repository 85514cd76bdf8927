"""The confidence limits of Dmitrienko et al. (2009), section 2.6.11. Table 2.3 is among the reference cases."""

import math
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from scipy import stats

import alphalock
from alphalock.stats.evidence import Estimate, Evidence
from tests.support.documents import column, ids, parsed, strategy_of
from tests.support.naive_procedures import subsets
from tests.support.random_procedures import random_weights


def evaluate_estimates(strategy, estimates, **row):
    names = parsed(strategy).setting.ids
    rows = [
        {"hypothesis": name, "estimate": value, "se": 1, **row} for name, value in zip(names, estimates, strict=False)
    ]
    rest = [{"hypothesis": name, "p": 0.001} for name in names[len(estimates) :]]
    return alphalock.evaluate(strategy, {"results": rows + rest})


def naive_fallback_limits(estimates, rejected, weights, alpha=0.025):
    """The chapter's formula over every subset J. `spare` is its alpha*."""
    everyone = range(len(weights))
    kept = [i for i in everyone if not rejected[i]]

    def level(i, subset):
        return alpha * sum(weights[max((j + 1 for j in subset if j < i), default=0) : i + 1])

    def spare(subset):
        unused = alpha * sum(weights) - sum(level(j, subset) for j in subset)
        return unused / (len(weights) - len(subset)) if unused > 1e-15 else 0

    return [
        max(0, estimates[i] - stats.norm.isf(min(map(spare, subsets(kept)), default=alpha * weights[i])))
        if rejected[i]
        else estimates[i] - stats.norm.isf(level(i, kept))
        for i in everyone
    ]


def test_fallback_limits_are_the_least_over_all_sets_of_hypotheses_not_rejected():
    random, sharper = Random(1), 0
    for _ in range(120):
        size = random.randint(1, 5)
        weights = random.choice([[f"1/{size}"] * size, random_weights(random, size)])
        estimates = [random.choice([1.5, 2.4, 3, 5]) for _ in range(size)]
        result = evaluate_estimates(strategy_of({"type": "fallback", "weights": weights}, size), estimates)
        rejected = column(result, "rejected")
        expected = naive_fallback_limits(estimates, rejected, [float(Fraction(weight)) for weight in weights])
        assert [-math.inf if limit is None else limit for limit in column(result, "lower")] == pytest.approx(expected)
        assert result["warnings"] == []
        sharper += not all(rejected) and max(expected) > 0
    assert sharper > 20


@pytest.mark.parametrize("kind", ["bonferroni", "holm", "fixed_sequence", "fallback", "sidak"])
@pytest.mark.parametrize("effects", [(0, 0, 0), (4, 4, 4), (1, 6, 6), (-0.5, 3, 1)], ids=str)
def test_the_limits_cover_all_effects_together(kind, effects):
    alpha, trials = 0.2, 700
    procedure, misses = parsed(strategy_of({"type": kind}, 3, alpha)).procedure, 0
    draws = np.random.default_rng(2).normal(effects, size=(trials, 3))
    for drawn, p in zip(draws.tolist(), stats.norm.sf(draws).tolist(), strict=True):
        estimates = {position: Estimate(value, 1) for position, value in enumerate(drawn)}
        verdicts = procedure.test(Evidence(p_values=tuple(p), estimates=estimates)).verdicts
        misses += any(verdict.limits.lower >= effect for verdict, effect in zip(verdicts, effects, strict=True))
    assert 0 < misses / trials <= alpha + 3 * math.sqrt(alpha * (1 - alpha) / trials)


@pytest.mark.parametrize(("kind", "level"), [("bonferroni", 0.025), ("sidak", 1 - math.sqrt(0.95))])
def test_single_step_limits_are_two_sided_where_the_strategy_is(kind, level):
    result = evaluate_estimates(strategy_of({"type": kind}, 2, 0.05, sides=2), [3, -1], df=12)
    half_width = stats.t.isf(level / 2, 12)
    assert column(result, "lower") == pytest.approx([3 - half_width, -1 - half_width])
    assert column(result, "upper") == pytest.approx([3 + half_width, -1 + half_width])
    assert result["warnings"] == []


def test_a_weight_of_0_gives_no_bonferroni_limit():
    result = evaluate_estimates(strategy_of({"type": "bonferroni", "weights": [1, 0]}, 2), [3, 9])
    assert column(result, "lower") == [pytest.approx(3 - stats.norm.isf(0.025)), None]


def test_a_fixed_sequence_gives_no_limit_after_its_first_failure():
    result = evaluate_estimates(strategy_of({"type": "fixed_sequence"}, 3), [3, 1, 5])
    assert column(result, "lower") == [0, pytest.approx(1 - stats.norm.isf(0.025)), None]


def test_a_completed_fixed_sequence_moves_every_margin_by_the_least_reach():
    hypotheses = [{"id": "A", "null_value": -1}, {"id": "B", "scale": "ratio", "alternative": "less"}]
    result = evaluate_estimates(strategy_of({"type": "fixed_sequence"}, hypotheses), [4, math.exp(-2.5)])
    reach = 2.5 - stats.norm.isf(0.025)
    assert column(result, "lower") == [pytest.approx(-1 + reach), None]
    assert column(result, "upper") == [None, pytest.approx(math.exp(-reach))]


def test_a_completed_fixed_sequence_shows_only_the_null_value_while_an_estimate_is_missing():
    assert column(evaluate_estimates(strategy_of({"type": "fixed_sequence"}, 2), [9]), "lower") == [0, None]


@pytest.mark.parametrize(("kind", "sides"), [("holm", 2), ("fallback", 2), ("hochberg", 1), ("hommel", 1)])
def test_the_result_says_so_where_there_are_no_limits(kind, sides):
    result = evaluate_estimates(strategy_of({"type": kind}, ids(2), sides=sides), [3, 1])
    assert column(result, "lower") == [None, None]
    assert [warning[:30] for warning in result["warnings"]] == ["No confidence limits are given"]
