"""The classical and gatekeeping procedures against their definitions, and their simulations against their tests."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest

from alphalock.stats.simulation import Scale
from tests.support.documents import column, evaluate_p, parsed, strategy_of
from tests.support.naive_procedures import rejected_by
from tests.support.random_procedures import ALPHA, TYPES, all_pairs, random_p_values, random_strategy

HAIR = Fraction(1, 10**9)


def cases(kind, count):
    random = Random(kind)
    for _ in range(count * (5 if kind == "gatekeeping" else 1)):
        size = random.randint(1, 8 if kind == "gatekeeping" else 6)
        yield random_strategy(random, kind, size), random_p_values(random, size)


def positions(flags):
    return {position for position, flag in enumerate(flags) if flag}


@pytest.mark.parametrize("kind", TYPES)
def test_decisions_are_those_of_the_definition_also_at_ties(kind):
    for strategy, p in cases(kind, 80):
        expected = rejected_by(strategy["procedure"], list(map(Fraction, p)), ALPHA)
        result = evaluate_p(strategy, p)
        assert positions(column(result, "rejected")) == expected, (strategy, p)
        assert positions(" is rejected" in text[:20] for text in column(result, "explanation")) == expected


@pytest.mark.parametrize("kind", TYPES)
def test_an_adjusted_p_value_is_the_least_alpha_that_rejects(kind):
    for strategy, p in cases(kind, 20):
        exact = list(map(Fraction, p))
        for position, adjusted in enumerate(column(evaluate_p(strategy, p), "adjusted_p")):
            below, above = (Fraction(f"{adjusted:.12f}") + hair for hair in (-HAIR, HAIR))
            assert below <= 0 or position not in rejected_by(strategy["procedure"], exact, below), (strategy, p)
            assert above >= 1 or position in rejected_by(strategy["procedure"], exact, above), (strategy, p)


@pytest.mark.parametrize(
    "kind", [kind for kind in TYPES if kind not in ("gatekeeping", "intersection_union", "reverse_fixed_sequence")]
)
def test_a_hypothesis_is_rejected_exactly_when_it_meets_its_level(kind):
    for strategy, p in cases(kind, 30):
        for verdict in evaluate_p(strategy, p)["hypotheses"]:
            level = verdict.get("level")
            assert level is None or verdict["rejected"] == (level > 0 and verdict["p"] <= level), (strategy, p)


@pytest.mark.parametrize("kind", TYPES)
def test_a_simulation_decides_each_trial_as_the_definition_does(kind):
    generator = np.random.default_rng(1)
    for strategy, p in cases(kind, 12):
        scale, scores = Scale(strategy["sides"]), np.abs(generator.normal(2.2, 0.8, (len(p), 12)))
        decided = parsed(strategy).procedure.decider(scale)(scores)
        for found, trial in zip(decided.T, scale.p_values(scores).T, strict=True):
            assert positions(found) == rejected_by(strategy["procedure"], list(map(Fraction, trial)), ALPHA), strategy


@pytest.mark.parametrize(
    "chain",
    [
        ["bonferroni", "holm", "hochberg", "hommel"],
        ["hochberg", "rom"],
        ["bonferroni", "sidak", "holm_sidak"],
        ["bonferroni", "fallback"],
        ["holm", *({"type": "shaffer", "method": method, "contrasts": all_pairs(4)} for method in (1, 2))],
    ],
)
def test_each_procedure_rejects_at_least_what_the_one_before_it_does(chain):
    random = Random(1)
    strategies = [strategy_of({"type": each} if isinstance(each, str) else each, 6, sides=2) for each in chain]
    for _ in range(20):
        p = random_p_values(random, 6)
        adjusted = [column(evaluate_p(strategy, p), "adjusted_p") for strategy in strategies]
        assert np.diff(adjusted, axis=0).max() <= 1e-15, p
