"""Any correlation, by Genz's (1992) separation of variables on fixed Sobol points.

P(some statistic passes its critical value) is the sum over k of P(k passes) P(none before k passes | k passes). The
first factor is known exactly, so a tiny probability keeps its leading digits. A large one is better taken as
1 - P(none passes), a single integral. Points are added where they lower the error most.
"""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from alphalock.stats.arrays import Floats
from alphalock.stats.numerics.joint import sobol
from alphalock.stats.numerics.joint.scale import log_shrinkage

FIRST_POINTS = 64
SECONDS_PER_VARIABLE = 4e-8
_SECONDS_PER_BOUND = 4e-9
_STANDARD_ERRORS = 4.0
_LARGE = 0.2
_NO_VARIANCE = 1e-11
_TINY = 1e-305


@dataclass(frozen=True)
class _Variable:
    """One independent normal variable Y. Each bound reads |Y + slopes · earlier variables| <= limit * S.

    One-sided, the first `uppers` bounds hold from above only, and the others from below only.
    """

    slopes: Floats
    limits: Floats
    uppers: int


def _separate(correlation: Floats, critical: Floats, sides: int, last_passes: bool) -> list[_Variable]:
    """A Cholesky factor with the tightest bound first (Genz and Bretz 2009, section 4.1.3).

    A statistic that has no variance left bounds the last variable that it depends on, so the matrix may be singular.
    """
    size = len(critical)
    left, factor, mean = correlation.copy(), np.zeros((size, size)), np.zeros(size)
    waiting = np.ones(size, dtype=bool)
    variables: list[_Variable] = []
    while waiting.any():
        passes, number = last_passes and not variables, len(variables)
        room = (critical - (mean if sides == 1 else np.abs(mean))) / np.sqrt(np.maximum(left.diagonal(), _NO_VARIANCE))
        pivot = size - 1 if passes else int(np.where(waiting, room, np.inf).argmin())
        factor[:, number] = column = left[pivot] * waiting / math.sqrt(left[pivot, pivot])
        left -= column[:, None] * column
        settled = np.flatnonzero(waiting & (left.diagonal() <= _NO_VARIANCE))
        waiting[settled] = False
        bounding = settled[settled != pivot] if passes else settled
        variables.append(_variable(factor[bounding, : number + 1], critical[bounding]))
        towards = 1 if sides == 1 or passes else np.sign(mean[pivot])
        mean += column * (_mean_beyond(room[pivot]) if passes else -towards * _mean_beyond(-room[pivot]))
    return variables


def _variable(rows: Floats, critical: Floats) -> _Variable:
    if len(rows) == 1 and rows[0, -1] > 0:
        return _Variable(rows[:, :-1] / rows[0, -1], critical[:, None] / rows[0, -1], 1)
    order = np.argsort(-rows[:, -1], kind="stable")
    own = rows[order, -1:]
    return _Variable(rows[order, :-1] / own, critical[order, None] / np.abs(own), int((own > 0).sum()))


def _mean_beyond(bound: float) -> float:
    """E(Y | Y > bound) for a standard normal Y."""
    return math.sqrt(2 / math.pi) / float(special.erfcx(bound / math.sqrt(2)))


@dataclass
class _Term:
    """`share` times the chance that all statistics stay within bounds, or all but one that passes the value `passed`."""

    share: float
    variables: list[_Variable]
    passed: float | None
    df: float | None
    sides: int
    count: int = 0
    sums: Floats = field(default_factory=lambda: np.zeros((2, sobol.SCRAMBLINGS)))

    @property
    def estimates(self) -> Floats:
        """One from each scrambling."""
        estimates: Floats = self.share * (self.sums[0] / self.sums[1])
        return estimates

    @property
    def seconds(self) -> float:
        """The nominal work so far, and so that of doubling the points."""
        bounds = sum(len(variable.limits) for variable in self.variables)
        per_point = (len(self.variables) * SECONDS_PER_VARIABLE + bounds * _SECONDS_PER_BOUND) * (1 + self.sides) / 2
        return self.count * sobol.SCRAMBLINGS * per_point

    def double(self) -> None:
        added = self.count or FIRST_POINTS
        for start in range(self.count, self.count + added, sobol.BLOCK):
            self._add(start, min(added, sobol.BLOCK))
        self.count += added

    def _add(self, start: int, count: int) -> None:
        scale: Floats | float = 1.0 if self.df is None else sobol.scales(start, count, self.df)
        draws = sobol.points(start, count, len(self.variables) + 1)[self.df is not None :]
        weight = np.ones(draws.shape[1])
        if self.passed is None:
            inside = self._inside(draws, scale, 0)
        else:
            if self.df is not None:
                scale = scale * np.exp(log_shrinkage(np.array(self.passed), self.df))
                beyond = self.passed * scale
                weight = special.erfcx(beyond / math.sqrt(2)) if self.passed > 0 else special.ndtr(-beyond)
            draws[0] = -special.ndtri(np.maximum(draws[0] * special.ndtr(-self.passed * scale), _TINY))
            inside = self._inside(draws, scale, 1) * weight
            if len(self.variables[0].limits):
                low, high = self._interval(self.variables[0], draws[:0], scale)
                inside *= (draws[0] <= high) & (low is None or draws[0] >= low)
        self.sums += [part.reshape(-1, count).sum(axis=1) for part in (inside, weight)]

    def _inside(self, draws: Floats, scale: Floats | float, first: int) -> Floats:
        """The product of each variable's chance to keep its bounds. Uniform `draws` are turned into the variables."""
        inside = np.ones(draws.shape[1])
        for number in range(first, len(self.variables)):
            low, high = self._interval(self.variables[number], draws[:number], scale)
            below = 0.0 if low is None else special.ndtr(low)
            chance = special.ndtr(high) if low is None else np.maximum(special.ndtr(high) - below, 0)
            inside *= chance
            if number + 1 < len(self.variables):
                special.ndtri(np.minimum(draws[number] * chance + (below + _TINY), 1 - 2**-53), out=draws[number])
        return inside

    def _interval(self, variable: _Variable, earlier: Floats, scale: Floats | float) -> tuple[Floats | None, Floats]:
        shifts, limits, uppers = (
            np.einsum("bv,vp->bp", variable.slopes, earlier),
            variable.limits * scale,
            variable.uppers,
        )
        if len(shifts) == uppers == 1:
            return None if self.sides == 1 else -limits[0] - shifts[0], limits[0] - shifts[0]
        if self.sides == 2:
            return -(limits + shifts).min(axis=0), (limits - shifts).min(axis=0)
        high = (limits[:uppers] - shifts[:uppers]).min(axis=0, initial=np.inf)
        return -(limits[uppers:] + shifts[uppers:]).min(axis=0) if uppers < len(shifts) else None, high


@dataclass(frozen=True)
class Sum:
    """A probability as a known part plus integrals, which can be taken on ever more points."""

    known: float
    terms: list[_Term]

    @property
    def value(self) -> float:
        return self.known + float(sum(term.estimates.mean() for term in self.terms))

    @property
    def error(self) -> float:
        """Terms share their points, so their errors may add up. They are not trusted to cancel."""
        estimates = np.array([term.estimates for term in self.terms]) / self.known
        variance = max(estimates.sum(axis=0).var(ddof=1), estimates.var(axis=1, ddof=1).sum())
        return _STANDARD_ERRORS * math.sqrt(variance / sobol.SCRAMBLINGS) * self.known

    @property
    def seconds(self) -> float:
        return sum(term.seconds for term in self.terms)

    def improve(self, seconds: float) -> bool:
        """Doubles the points of the terms that gain most for their work, unless that would pass `seconds` in all."""
        open_terms = [term for term in self.terms if term.count < sobol.MOST_POINTS]
        gains = [float((term.estimates / self.known).var()) / term.seconds for term in open_terms]
        chosen = [term for term, gain in zip(open_terms, gains, strict=True) if gain >= max(gains) / 6]
        if not chosen or self.seconds + sum(term.seconds for term in chosen) > seconds:
            return False
        for term in chosen:
            term.double()
        return True


def first_sum(thresholds: Floats, critical: Floats, correlation: Floats, df: float | None, sides: int) -> Sum:
    """P(some P_j <= thresholds[j]) on the first few points. The thresholds are positive and fall."""

    def term(share: float, size: int, passed: float | None) -> _Term:
        variables = _separate(correlation[:size, :size], critical[:size], sides, passed is not None)
        started = _Term(share, variables, passed, df, sides)
        started.double()
        return started

    by_first_to_pass = [term(thresholds[k], k + 1, critical[k]) for k in range(1, len(thresholds))]
    sums = [Sum(thresholds[0], by_first_to_pass)]
    if sums[0].value > _LARGE:
        sums.append(Sum(1.0, [term(-1.0, len(thresholds), None)]))
    return min(sums, key=lambda candidate: candidate.error * candidate.seconds**0.75)
