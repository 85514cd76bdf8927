import math
from random import Random

import numpy as np
import pytest

from alphalock import InvalidInput, evaluate
from alphalock.documents.boundaries import boundaries_document
from alphalock.stats.simulation import Scale
from tests.support.documents import column, parsed
from tests.support.sequential import design, looks, naive_graph, naive_removal, random_design, spending


def reachable(weights, edges, after=frozenset()):
    """Each set of rejections that can come about, with the weights that it leaves."""
    found = {after: weights}
    for name in [name for name, weight in weights.items() if weight]:
        found |= reachable(*naive_removal(weights, edges, name), after | {name})
    return found


@pytest.mark.parametrize("seed", range(15))
def test_the_table_has_exactly_the_levels_that_rejections_can_bring(seed):
    strategy = random_design(Random(seed), size=5, look_count=2)
    stages = reachable(*naive_graph(strategy))
    for hypothesis in boundaries_document(parsed(strategy))["hypotheses"]:
        name, levels = hypothesis["id"], hypothesis["levels"]
        expected = sorted({weights.get(name, 0) for weights in stages.values()} - {0})
        assert [level["weight"] for level in levels] == pytest.approx(expected, rel=1e-14)
        assert [stages[frozenset(level["after"])][name] for level in levels] == expected
        assert all(level["looks"][-1]["spent"] == level["level"] for level in levels)


def test_equal_levels_are_listed_once_and_plainly_even_for_sixteen_hypotheses():
    levels = boundaries_document(parsed(design(*[spending(1, 2)] * 16)))["hypotheses"][0]["levels"]
    assert [level["weight"] for level in levels] == [1 / left for left in range(16, 0, -1)]


@pytest.mark.parametrize(
    ("strategy", "words"),
    [(design(*[spending(1, 2)] * 17), "limit of 16"), (random_design(Random(1), 14, 3), "limit on levels")],
)
def test_too_many_levels_are_refused(strategy, words):
    with pytest.raises(InvalidInput, match=words):
        boundaries_document(parsed(strategy))


@pytest.mark.parametrize(("seed", "size"), [*((seed, 4) for seed in range(10)), (10, 9)])
def test_a_simulated_trial_is_decided_as_its_analysis(seed, size):
    strategy = random_design(Random(seed), size, look_count=3)
    plans = strategy["procedure"]["spending"]
    scores = np.random.default_rng(seed).normal(2.5, 0.7, (3, size, 12))
    p = Scale().p_values(scores).tolist()
    for trial, decided in enumerate(parsed(strategy).procedure.decider(Scale())(scores).T.tolist()):
        rows = {
            name: [
                amount and (amount, p[look][position][trial]) for look, amount in enumerate(plan["planned_information"])
            ]
            for position, (name, plan) in enumerate(plans.items())
        }
        assert [look or 0 for look in column(evaluate(strategy, looks(**rows)), "rejected_at")] == decided


@pytest.mark.parametrize("look_back", [False, True])
@pytest.mark.parametrize("correlation", [-0.4, 0, 0.8])
@pytest.mark.parametrize("drifts", [(0, 0, 0), (2.5, 0, 0), (2.5, 2.5, 0), (9, 9, 0)])
def test_the_familywise_error_is_controlled_when_alpha_is_passed_on_between_looks(drifts, correlation, look_back):
    """A drift of 2.5 a look brings rejections at every look, so the true hypotheses gain their level on the way."""
    trials, pocock = 100_000, spending(1, 2, 3, function="pocock")
    strategy = design(pocock, spending(1, 2, 3, function="power", parameter=2), spending(1, 2, 3), look_back=look_back)
    factor = np.linalg.cholesky(correlation + (1 - correlation) * np.eye(3))
    increments = factor @ np.random.default_rng(1).standard_normal((3, 3, trials)) + np.array(drifts)[:, None]
    scores = increments.cumsum(axis=0) / np.sqrt([1, 2, 3])[:, None, None]
    rejected_at = parsed(strategy).procedure.decider(Scale())(scores)
    error, margin = rejected_at[np.array(drifts) == 0].any(axis=0).mean(), 3 * math.sqrt(0.025 * 0.975 / trials)
    assert 0.025 / 3 + margin < error < 0.025 + margin
    if drifts[0] == 9:  # The last hypothesis holds all of alpha from the first look on, and must use it up.
        assert error > 0.025 - margin
    elif drifts[0]:
        assert np.bincount(rejected_at[0])[1:].min() > trials / 20
