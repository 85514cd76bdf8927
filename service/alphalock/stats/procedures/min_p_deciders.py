"""The single-step and step-down parametric tests, on many simulated trials at once."""

import numpy as np

from alphalock.stats.arrays import Booleans, Floats
from alphalock.stats.numerics.joint.law import ROUGH
from alphalock.stats.numerics.joint.levels import solving_seconds
from alphalock.stats.numerics.weight_table import membership
from alphalock.stats.procedures.min_p import SECONDS_FOR_LEVELS, MinP
from alphalock.stats.simulation import Decider, Effort, Scale, shortcut_decider, step_down_decider

_MOST_TABLE_HYPOTHESES = 12
_SECONDS_FOR_TABLE = 20.0
_INTEGRALS_PER_TRIAL = 3


def single_step(tests: MinP, scale: Scale) -> Decider:
    critical = scale.critical(tests.first_levels())[:, None]
    return lambda scores: scores >= critical


def step_down(tests: MinP, scale: Scale) -> Decider:
    """Levels are solved once for each number of hypotheses left, or for each set of them while the sets are few."""
    size = tests.setting.size
    if _exchangeable(tests):
        return step_down_decider(scale.critical(tests.levels(np.tri(size, dtype=bool))[::-1, 0]))
    if size <= _MOST_TABLE_HYPOTHESES:
        return shortcut_decider(scale.critical(tests.levels(membership(size).T, _SECONDS_FOR_TABLE).T))
    return _trial_by_trial(tests, scale)


def single_step_effort(tests: MinP) -> Effort:
    return Effort(_solving(tests, np.ones((1, tests.setting.size)), SECONDS_FOR_LEVELS), 2e-9 * tests.setting.size)


def step_down_effort(tests: MinP) -> Effort:
    size = tests.setting.size
    if _exchangeable(tests):
        return Effort(_solving(tests, np.tri(size), SECONDS_FOR_LEVELS), Effort.of_sorting(size).trial)
    if size <= _MOST_TABLE_HYPOTHESES:
        return Effort.of_shortcut(size, _solving(tests, membership(size).T.astype(np.float64), _SECONDS_FOR_TABLE))
    return Effort(single_step_effort(tests).setup, _INTEGRALS_PER_TRIAL * tests.law.cost(np.ones((1, size))))


def _exchangeable(tests: MinP) -> bool:
    return len(set(tests.weights)) == 1 and tests.law.common_correlation is not None


def _solving(tests: MinP, members: Floats, most_seconds: float) -> float:
    return solving_seconds(tests.law.cost(members), most_seconds, by_quadrature=tests.law.loadings is not None)


def _trial_by_trial(tests: MinP, scale: Scale) -> Decider:
    """An integral is taken only where neither the first step's levels nor Bonferroni's bounds settle a step."""
    weights, level = tests.relative_weights, tests.level
    first = scale.critical(tests.first_levels())[:, None]

    def decide(scores: Floats) -> Booleans:
        rejected = scores >= first
        ratios = np.divide(scale.p_values(scores).T, weights, out=np.full(scores.T.shape, np.inf), where=weights > 0)
        trials = np.flatnonzero(rejected.any(axis=0))
        while len(trials := trials[(~rejected[weights > 0][:, trials]).any(axis=0)]):
            live = ~rejected[:, trials].T
            waiting = np.where(live, ratios[trials], np.inf)
            thresholds = waiting.min(axis=1, keepdims=True) * weights * live
            passed = thresholds.sum(axis=1) <= level
            unsettled = np.flatnonzero(~passed & (thresholds.max(axis=1) <= level))
            passed[unsettled] = tests.law.union(thresholds[unsettled], ROUGH, level).values <= level
            trials = trials[passed]
            rejected[waiting.argmin(axis=1)[passed], trials] = True
        return rejected

    return decide
