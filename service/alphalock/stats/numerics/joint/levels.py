"""The constant that makes weighted thresholds spend a given level (Xi et al. 2017, equations 1, 5 and 6)."""

from collections.abc import Callable, Sequence

import numpy as np

from alphalock.stats.arrays import Floats, Integers
from alphalock.stats.numerics.joint.law import ROUGH, STANDARD, Accuracy, JointLaw, Probabilities

EVALUATIONS = 5
"""A solution costs about this many times `JointLaw.cost`, and one integral at full accuracy."""

_REFINING = 30  # Without a quadrature rule, that last integral costs up to this many rough solutions.
_CLOSE = 1e-7
_MOST_STEPS = 60

Spent = Callable[[Integers, Floats], Probabilities]
"""From some rows and a constant for each, to what they spend."""


def solving_seconds(cost: float, most_refining: float, *, by_quadrature: bool) -> float:
    """About how long `spending_constants` takes for rows of this `JointLaw.cost`."""
    rough = EVALUATIONS * cost
    return rough if by_quadrature else rough + min(_REFINING * rough, most_refining)


def spending_constants(
    groups: Sequence[tuple[JointLaw, Floats]], levels: Floats, rest: Floats | float = 0.0, accuracy: Accuracy = STANDARD
) -> Floats:
    """For each row the x with `x * rest + sum over groups of P(some P_j <= x * weights[row, j]) = level`.

    A group is a law and its weights as (rows, statistics); `rest` is the weight of hypotheses outside the groups. The
    local levels are x times the weights. A row without weight, or without a level, gets 0.
    """
    outside = np.broadcast_to(rest, levels.shape)
    total = outside + sum(weights.sum(axis=1) for _, weights in groups)
    largest = outside + sum(weights.max(axis=1) for _, weights in groups)
    low, high = (np.divide(levels, weight, out=np.zeros(len(levels)), where=total > 0) for weight in (total, largest))

    def spent_with(chosen: Accuracy) -> Spent:
        def spent(rows: Integers, constants: Floats) -> Probabilities:
            parts = [law.union(constants[:, None] * weights[rows], chosen) for law, weights in groups]
            values = np.sum([constants * outside[rows], *(part.values for part in parts)], axis=0)
            return Probabilities(values, np.sum([part.errors for part in parts], axis=0))

        return spent

    constants, slopes = solve(spent_with(ROUGH), levels, low, (low, high))
    rows = np.flatnonzero(low < high)
    if any(law.loadings is None for law, _ in groups) and len(rows):
        constants[rows] *= (levels[rows] / spent_with(accuracy)(rows, constants[rows]).values) ** (1 / slopes[rows])
    return np.clip(constants, low, high)


def solve(spent: Spent, levels: Floats, start: Floats, bracket: tuple[Floats, Floats]) -> tuple[Floats, Floats]:
    """Where increasing functions reach their levels, and their slopes there, both axes being logarithmic.

    On those axes the functions are nearly straight, so secants need about four steps. They never leave the bracket.
    """
    constants, slopes = start.copy(), np.ones(len(start))
    rows = np.flatnonzero(bracket[0] < bracket[1])
    low, high, here = np.log(bracket[0][rows]), np.log(bracket[1][rows]), np.log(start[rows])
    before = missed_before = np.full(len(rows), np.nan)
    for step in range(_MOST_STEPS):
        if not len(rows):
            break
        found = spent(rows, np.exp(here))
        missed = np.log(found.values / levels[rows])
        low, high = np.where(missed < 0, here, low), np.where(missed > 0, here, high)
        with np.errstate(divide="ignore", invalid="ignore"):
            secants = (missed - missed_before) / (here - before)
        slopes[rows] = np.where(secants > 0, secants, slopes[rows])
        after = np.clip(here - missed / slopes[rows], low, high)
        constants[rows] = np.exp(after)
        going = (np.abs(missed) > np.maximum(_CLOSE, found.errors / found.values)) & (after != here)
        after = np.where((after == before) | (step > 8 and step % 2 == 0), (low + high) / 2, after)
        rows, low, high, before, missed_before, here = (part[going] for part in (rows, low, high, here, missed, after))
    return constants, slopes
