"""Bounds on correlated normal statistics, rewritten as bounds on independent variables, one after another.

This is a Cholesky factor that takes the tightest bound first. A statistic that has no variance left bounds the last
variable that it depends on, so the matrix may be singular.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from alphalock.stats.arrays import Booleans, Floats, Integers

_NO_VARIANCE = 1e-11


@dataclass(frozen=True, slots=True)
class Variable:
    """A standard normal variable Y. Each bound reads |Y + slopes · earlier variables| <= limit * S.

    One-sided, the first `uppers` bounds hold from above only, and the others from below only.
    """

    slopes: Floats
    limits: Floats
    uppers: int

    def interval(self, earlier: Floats, scale: Floats | float, sides: int) -> tuple[Floats | None, Floats]:
        """Where Y keeps its bounds, for each point. None means no lower end."""
        shifts, limits, uppers = np.einsum("bv,vp->bp", self.slopes, earlier), self.limits * scale, self.uppers
        if len(shifts) == uppers == 1:
            return None if sides == 1 else -limits[0] - shifts[0], limits[0] - shifts[0]
        if sides == 2:
            return -(limits + shifts).min(axis=0), (limits - shifts).min(axis=0)
        high = (limits[:uppers] - shifts[:uppers]).min(axis=0, initial=np.inf)
        return -(limits[uppers:] + shifts[uppers:]).min(axis=0) if uppers < len(shifts) else None, high


def separate(
    correlation: Floats, critical: Floats, sides: int, members: Booleans, passing: Integers | None
) -> list[list[Variable]]:
    """The variables for each row of members. A row's statistic in `passing` comes first, and exceeds its bound."""
    rows, waiting = np.arange(len(members)), members.copy()
    factor, mean, variance = np.zeros((*members.shape, len(critical))), np.zeros(members.shape), np.ones(members.shape)
    variables: list[list[Variable]] = [[] for _ in rows]
    for number in range(len(critical)):
        if not waiting.any():
            break
        passes = passing is not None and number == 0
        room = (critical - (mean if sides == 1 else np.abs(mean))) / np.sqrt(variance)
        pivot = passing if passes else np.where(waiting, room, np.inf).argmin(axis=1)
        explained = np.einsum("rsv,rv->rs", factor[:, :, :number], factor[rows, pivot, :number])
        factor[:, :, number] = column = (
            (correlation[pivot] - explained) * waiting / np.sqrt(variance[rows, pivot, None])
        )
        variance = np.maximum(variance - column**2, _NO_VARIANCE)
        settled = waiting & (variance <= _NO_VARIANCE)
        settled[rows, pivot] = waiting[rows, pivot]
        active = np.flatnonzero(settled.any(axis=1))
        waiting &= ~settled
        if passes:
            settled[rows, pivot] = False
        for row, variable in zip(
            active, _variables(factor[active, :, : number + 1], critical, settled[active]), strict=True
        ):
            variables[row].append(variable)
        side = 1 if passes else -1 if sides == 1 else -np.sign(mean[rows, pivot])
        mean += column * (side * _mean_beyond(room[rows, pivot] if passes else -room[rows, pivot]))[:, None]
    return variables


def _variables(factor: Floats, critical: Floats, settled: Booleans) -> list[Variable]:
    """For each row, the variable of the factor's last column, bounded by the statistics that it settles."""
    rows, statistics = np.nonzero(settled)
    upper = factor[rows, statistics, -1] > 0
    order = np.lexsort((~upper, rows))
    bounds = factor[rows[order], statistics[order]]
    slopes, limits = bounds[:, :-1] / bounds[:, -1:], critical[statistics[order], None] / np.abs(bounds[:, -1:])
    ends, uppers = settled.sum(axis=1).cumsum().tolist(), np.bincount(rows[upper], minlength=len(settled)).tolist()
    return [Variable(slopes[a:b], limits[a:b], count) for a, b, count in zip([0, *ends], ends, uppers, strict=False)]


def _mean_beyond(bound: Floats) -> Floats:
    """E(Y | Y > bound) for a standard normal Y."""
    mean: Floats = math.sqrt(2 / math.pi) / special.erfcx(np.minimum(bound, 40) / math.sqrt(2))
    return mean
