"""The shared deciders, each against a naive twin written from its definition."""

from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from alphalock.stats.simulation import Scale, closure_decider, shortcut_decider, step_down_decider, step_up_decider


def naive_closure(critical, scores):
    size = len(scores)
    subsets = [subset for count in range(size) for subset in combinations(range(size), count + 1)]
    falls = {subset: any(scores[j] >= critical[j, sum(1 << k for k in subset)] for j in subset) for subset in subsets}
    return [all(fallen for subset, fallen in falls.items() if j in subset) for j in range(size)]


def assert_decides_like(decide, naive, scores):
    before = scores.copy()
    assert decide(scores).T.tolist() == [naive(trial) for trial in scores.T]
    assert (scores == before).all()


@pytest.mark.parametrize(("size", "trials"), [(1, 1), (2, 63), (3, 64), (5, 130), (9, 65)])
def test_the_closure_needs_no_consonance(size, trials):
    rng = np.random.default_rng(size)
    critical = rng.choice([0.0, 1.0, 2.0, np.inf], (size, 1 << size), p=[0.5, 0.3, 0.15, 0.05])
    scores = rng.integers(0, 4, (size, trials)).astype(float)
    assert_decides_like(closure_decider(critical), lambda trial: naive_closure(critical, trial), scores)


@pytest.mark.parametrize("size", [1, 4, 8, 9])
def test_the_shortcut_equals_the_closure_where_levels_only_grow(size):
    rng = np.random.default_rng(size)
    weights = rng.random((size, 1)) * (np.arange(1 << size) >> np.arange(size)[:, None] & 1)
    critical = Scale().critical(0.05 * weights / np.maximum(weights.sum(axis=0), 1e-9))
    scores = rng.normal(2.4, 1, (size, 60))
    assert_decides_like(shortcut_decider(critical), lambda trial: naive_closure(critical, trial), scores)


@pytest.mark.parametrize("up", [False, True])
def test_stepwise_deciders_follow_their_definitions_also_with_ties(up):
    critical = np.array([4.0, 3.0, 3.0, 2.0, 1.0])

    def naive(trial):
        order = np.argsort(-trial).tolist()
        passing = [trial[position] >= bound for position, bound in zip(order, critical, strict=True)]
        count = max(rank * ok for rank, ok in enumerate(passing, 1)) if up else [*passing, False].index(False)
        return [position in order[:count] for position in range(5)]

    scores = np.random.default_rng(1).integers(0, 6, (5, 500)).astype(float)
    assert_decides_like((step_up_decider if up else step_down_decider)(critical), naive, scores)


@pytest.mark.parametrize("sides", [1, 2])
@pytest.mark.parametrize("df", [None, 3.0])
def test_a_critical_score_has_its_level_as_p_value(sides, df):
    scale, levels = Scale(sides, df), np.array([[1e-12, 0.025], [0.4, 0.9]])
    law = stats.norm if df is None else stats.t(df)
    np.testing.assert_allclose(scale.critical(levels), law.isf(levels / sides), rtol=1e-9)
    np.testing.assert_allclose(scale.p_values(scale.critical(levels)), levels, rtol=1e-9)
    assert scale.critical(0.0) == np.inf
    assert scale.critical(1e-300) > 30
