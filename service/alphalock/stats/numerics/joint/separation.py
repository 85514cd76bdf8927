"""Bounds on correlated normal statistics, rewritten as bounds on independent variables, one after another.

This is a Cholesky factor that takes the tightest bound first, for many integrals at once. A statistic that has no
variance left bounds the last variable that it depends on, so the matrix may be singular.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from alphalock.stats.arrays import Booleans, Floats, Integers

_NO_VARIANCE = 1e-11


@dataclass(frozen=True)
class Variable:
    """A standard normal variable Y of each integral, with bounds `lower * S <= Y + slopes · earlier <= upper * S`.

    The axes are integrals, bounds and earlier variables. Unused bounds are infinite, and `lower` is None if all are.
    """

    counts: Integers
    slopes: Floats
    lower: Floats | None
    upper: Floats

    def interval(self, chosen: Integers, earlier: Floats, scales: Floats) -> tuple[Floats | None, Floats]:
        """Where Y keeps its bounds, as (integrals, points), given the earlier variables and S."""
        used = max(self.counts[chosen].max(), 1)
        shifts = np.einsum("ibv,vip->bip", self.slopes[chosen, :used], earlier)

        def ends(limits: Floats, tightest: np.ufunc) -> Floats:
            each = limits[chosen, :used].T[:, :, None] * scales - shifts
            end: Floats = each[0] if used == 1 else tightest.reduce(each)
            return end

        return None if self.lower is None else ends(self.lower, np.maximum), ends(self.upper, np.minimum)


def separate(
    correlation: Floats, critical: Floats, sides: int, members: Booleans, passing: Integers | None
) -> tuple[list[Variable], Integers]:
    """The variables, and how many of them each integral has. Its statistic in `passing` comes first, unbounded."""
    rows, waiting, ranks = np.arange(len(members)), members.copy(), np.zeros(len(members), dtype=np.int64)
    factor = np.zeros((members.sum(axis=1).max(), *members.shape))
    mean, variance = np.zeros(members.shape), np.ones(members.shape)
    variables: list[Variable] = []
    while (active := waiting.any(axis=1)).any():
        number, passes = len(variables), passing is not None and not variables
        room = np.where(waiting, critical - (mean if sides == 1 else np.abs(mean)), np.inf) / np.sqrt(variance)
        pivot = rows, passing if passing is not None and passes else room.argmin(axis=1)
        explained = np.einsum("vis,vi->is", factor[:number], factor[:number, *pivot])
        factor[number] = column = (correlation[pivot[1]] - explained) * waiting / np.sqrt(variance[pivot])[:, None]
        variance = np.maximum(variance - column**2, _NO_VARIANCE)
        settled = waiting & (variance <= _NO_VARIANCE)
        waiting &= ~settled
        waiting[pivot], settled[pivot] = False, active & (not passes)
        variables.append(_variable(factor[: number + 1], critical, settled, sides))
        side = 1 if passes else -1 if sides == 1 else -np.sign(mean[pivot])
        mean += column * (side * _mean_beyond(room[pivot] if passes else -room[pivot]))[:, None]
        ranks += active
    return variables, ranks


def _variable(factor: Floats, critical: Floats, settled: Booleans, sides: int) -> Variable:
    """The variable of the factor's last column, bounded by the statistics that it settles."""
    counts = settled.sum(axis=1)
    rows, statistics = np.nonzero(settled)
    places, shape = (rows, settled.cumsum(axis=1)[rows, statistics] - 1), (len(counts), max(counts.max(), 1))
    coefficients = factor[:, rows, statistics]
    own = coefficients[-1]
    slopes, lower, upper = np.zeros((*shape, len(factor) - 1)), np.full(shape, -np.inf), np.full(shape, np.inf)
    slopes[places] = (coefficients[:-1] / own).T
    limits = critical[rows, statistics] / np.abs(own)
    upper[places] = np.where((own > 0) | (sides == 2), limits, np.inf)
    lower[places] = np.where((own < 0) | (sides == 2), -limits, -np.inf)
    return Variable(counts, slopes, lower if sides == 2 or (own < 0).any() else None, upper)


def _mean_beyond(bound: Floats) -> Floats:
    """E(Y | Y > bound) for a standard normal Y."""
    mean: Floats = math.sqrt(2 / math.pi) / special.erfcx(np.minimum(bound, 40) / math.sqrt(2))
    return mean
