"""The levels of the step-up test for equally correlated statistics (Dunnett and Tamhane 1992).

The i-th largest p-value has the level a_i. Given a_1 = alpha to a_(i-1), it is the one at which a test of i true
hypotheses rejects some of them with probability alpha.
"""

import math

import numpy as np

from alphalock.stats.arrays import Floats, Integers
from alphalock.stats.numerics.joint.law import LEAST_THRESHOLD, JointLaw, Probabilities
from alphalock.stats.numerics.joint.levels import solve
from alphalock.stats.numerics.joint.one_factor import excess_nodes
from alphalock.stats.numerics.joint.scale import scale_nodes

STEP_UP_ERROR = 1e-9
"""Bounds the relative error of a level, and of the least alpha that rejects."""

_LARGEST_ALPHA = 1 - 1e-9
_TINY = 1e-305


def step_up_levels(law: JointLaw, alphas: Floats) -> Floats:
    """a_1 to a_m, a row for each alpha. The law has one common correlation, at least 0."""
    if law.size == 1 or law.common_correlation == 1:
        return np.repeat(alphas[:, None], law.size, axis=1)
    levels = alphas[:, None] / np.arange(1, law.size + 1)
    if (usual := alphas >= LEAST_THRESHOLD).any():
        levels[usual] = _Recursion(law, alphas[usual]).levels()
    return levels


def least_alphas(law: JointLaw, falling: Floats) -> Floats:
    """For the i-th largest p-value, the alpha at which a_i equals it. Infinite where the largest p-value is less."""
    high = np.where(falling > 0, min(falling[0], _LARGEST_ALPHA), 0)

    def level(rows: Integers, alphas: Floats) -> Probabilities:
        return Probabilities(step_up_levels(law, alphas)[np.arange(len(rows)), rows], np.zeros(len(rows)))

    start = np.minimum(falling * np.arange(1, law.size + 1), high)
    alphas = solve(level, falling, start, (falling, high))[0]
    return np.where((alphas < high * (1 - 1e-13)) | (falling == 0), alphas, np.inf)


class _Recursion:
    """Given the factor and the denominator, the statistics are independent, with the chance q_i of passing a_i.

    Then P(a test of i rejects) is the sum over k < i of C(i, k) P(a test of k does not) q_(k+1)^(i-k).
    """

    def __init__(self, law: JointLaw, alphas: Floats) -> None:
        self._law, self._alphas = law, alphas
        first = law.critical(alphas)
        self._scales, self._weights = scale_nodes(first, law.df, law.size)
        critical = np.repeat((first[:, None] * self._scales).reshape(-1, 1), law.size, axis=1)
        loadings = np.full(critical.shape, math.sqrt(law.common_correlation or 0))
        self._nodes, self._loading = excess_nodes(critical, loadings, law.sides), loadings[:, 0]

    def levels(self) -> Floats:
        levels, chances = [self._alphas], [self._chance(self._alphas)]
        retained = [np.ones_like(chances[0]), 1 - chances[0]]
        for size in range(2, self._law.size + 1):
            earlier = sum(math.comb(size, k) * retained[k] * chances[k] ** (size - k) for k in range(size - 1))
            last = size * retained[-1]
            levels.append(self._level(last, self._mean(chances[0] - earlier), levels[-1]))
            chances.append(self._chance(levels[-1]))
            retained.append(1 - earlier - last * chances[-1])
        return np.stack(levels, axis=1)

    def _level(self, last: Floats, unspent: Floats, before: Floats) -> Floats:
        """The level, at most the one before, at which the sum's last term spends what the others leave of alpha."""

        def spent(rows: Integers, tried: Floats) -> Probabilities:
            levels = before.copy()
            levels[rows] = tried
            return Probabilities(self._mean(last * self._chance(levels))[rows], np.zeros(len(rows)))

        return solve(spent, unspent, before, (before / 100, before))[0]

    def _chance(self, levels: Floats) -> Floats:
        critical = self._law.critical(levels)[:, None] * self._scales
        return self._nodes.chance(critical.ravel(), self._loading, self._law.sides)

    def _mean(self, integrand: Floats) -> Floats:
        normal = self._nodes.integrate(integrand, self._scales.size).reshape(self._scales.shape)
        mean: Floats = np.maximum((normal * self._weights).sum(axis=1), _TINY)
        return mean
