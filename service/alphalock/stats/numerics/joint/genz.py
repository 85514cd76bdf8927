"""Any correlation, by Genz's (1992) separation of variables on fixed Sobol points.

P(some statistic passes its critical value) is the sum over k of P(k passes) P(none before k passes | k passes). The
first factor is known exactly, so a tiny probability keeps its leading digits. A large one is better taken as
1 - P(none passes), a single integral. Points are added where they lower the error most.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import special

from alphalock.stats.arrays import Floats
from alphalock.stats.numerics.joint import sobol
from alphalock.stats.numerics.joint.scale import log_shrinkage
from alphalock.stats.numerics.joint.separation import Variable, separate
from alphalock.stats.numerics.joint.tabulated import TABLE_ERROR, normal_chance, normal_quantile

_FIRST_POINTS = 64
_STANDARD_ERRORS = 4.0
_LARGE = 0.3
_TINY = 1e-305


def seconds_per_point(variables: int, bounds: int, sides: int) -> float:
    """Nominal seconds for one point in every scrambling."""
    return sobol.SCRAMBLINGS * (variables * (1.4e-8 + 6e-9 * sides) + bounds * (variables * 3e-10 + 2e-9))


def first_seconds(size: int, sides: int) -> float:
    """Nominal seconds for `first_sum`."""
    return sum(1e-4 + 2.5e-5 * k + _FIRST_POINTS * seconds_per_point(k, k, sides) for k in range(2, size + 1))


@dataclass
class _Term:
    """`share` times the chance that the statistics keep their bounds, given that one more exceeds `passed`, if set."""

    share: float
    variables: list[Variable]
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

    @cached_property
    def _seconds_per_point(self) -> float:
        bounds = sum(len(variable.limits) for variable in self.variables)
        return seconds_per_point(len(self.variables), bounds, self.sides)

    @property
    def seconds(self) -> float:
        """The nominal work so far, and so that of doubling the points."""
        return self.count * self._seconds_per_point

    def __post_init__(self) -> None:
        self.double()

    def double(self) -> None:
        added = self.count or _FIRST_POINTS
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
                low, high = self.variables[0].interval(draws[:0], scale, self.sides)
                inside *= (draws[0] <= high) & (low is None or draws[0] >= low)
        self.sums += [part.reshape(-1, count).sum(axis=1) for part in (inside, weight)]

    def _inside(self, draws: Floats, scale: Floats | float, first: int) -> Floats:
        """The product of each variable's chance to keep its bounds. Uniform `draws` are turned into the variables."""
        inside = np.ones(draws.shape[1])
        for number in range(first, len(self.variables)):
            low, high = self.variables[number].interval(draws[:number], scale, self.sides)
            below = 0.0 if low is None else normal_chance(low)
            chance = normal_chance(high) if low is None else np.maximum(normal_chance(high) - below, 0)
            inside *= chance
            if number + 1 < len(self.variables):
                draws[number] = normal_quantile(draws[number] * chance + below)
        return inside


@dataclass(frozen=True)
class Sum:
    """A probability as a known part plus integrals, which can be taken on ever more points."""

    known: float
    terms: list[_Term]

    def estimate(self) -> tuple[float, float]:
        """The value and its error. Terms share their points, so their errors may add up; they are not trusted to cancel."""
        estimates = self._relative_estimates()
        totals = estimates.sum(axis=0)
        variance = max(float(_variances(totals)), float(_variances(estimates).sum()))
        from_tables = TABLE_ERROR * sum(abs(term.share) * len(term.variables) for term in self.terms)
        error = _STANDARD_ERRORS * math.sqrt(variance / sobol.SCRAMBLINGS) * self.known + from_tables
        return self.known * (1 + float(totals.mean())), error

    def _relative_estimates(self) -> Floats:
        """As (terms, scramblings). Squares of the tiniest probabilities themselves would underflow."""
        return np.array([term.estimates for term in self.terms]) / self.known

    @property
    def seconds(self) -> float:
        return sum(term.seconds for term in self.terms)

    def improve(self, seconds: float) -> bool:
        """Doubles the points of the terms that gain most for their work, unless that would pass `seconds` in all."""
        work = [term.seconds if term.count < sobol.MOST_POINTS else math.inf for term in self.terms]
        gains = _variances(self._relative_estimates()) / work
        chosen = [term for term, gain in zip(self.terms, gains, strict=True) if gain > gains.max() / 6]
        if not chosen or self.seconds + sum(term.seconds for term in chosen) > seconds:
            return False
        for term in chosen:
            term.double()
        return True


def first_sum(thresholds: Floats, critical: Floats, correlation: Floats, df: float | None, sides: int) -> Sum:
    """P(some P_j <= thresholds[j]) on the first few points. The thresholds are positive and fall."""
    members = np.tri(len(thresholds), dtype=bool)
    separated = separate(correlation, critical, sides, members[1:], np.arange(1, len(thresholds)))
    shares, passed = thresholds.tolist(), critical.tolist()
    by_first = Sum(shares[0], [_Term(shares[k], each, passed[k], df, sides) for k, each in enumerate(separated, 1)])
    if sum(shares) < _LARGE:
        return by_first
    by_none = Sum(1.0, [_Term(-1.0, separate(correlation, critical, sides, members[-1:], None)[0], None, df, sides)])
    return min(by_first, by_none, key=lambda total: total.estimate()[1] * total.seconds**0.75)


def _variances(estimates: Floats) -> Floats:
    """Across the scramblings."""
    deviations = estimates - estimates.sum(axis=-1, keepdims=True) / sobol.SCRAMBLINGS
    variances: Floats = (deviations * deviations).sum(axis=-1) / (sobol.SCRAMBLINGS - 1)
    return variances
