"""Any correlation, by Genz's (1992) separation of variables on fixed Sobol points.

P(some statistic passes its critical value) is the sum over k of P(k passes) P(none before k passes | k passes). The
first factor is known exactly, so a tiny probability keeps its leading digits. A large one is often better taken as
1 - P(none passes), a single integral. Points are added to the terms in which they lower the error most.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from alphalock.stats.arrays import Booleans, Floats, Integers
from alphalock.stats.numerics.joint import sobol
from alphalock.stats.numerics.joint.scale import log_shrinkage
from alphalock.stats.numerics.joint.separation import separate
from alphalock.stats.numerics.joint.tabulated import TABLE_ERROR, normal_chance, normal_quantile

Allowance = Callable[[Floats, Floats], Floats]
"""From values and their errors to the nominal seconds that each row may take in all; 0 once it is good enough."""

_FIRST_POINTS = 64
_STANDARD_ERRORS = 4.0
_RARE_POINTS = 8
_TYPICAL_DENSITY = 0.1
_LARGE = 0.3
_CACHED_POINTS = 2**13
_TINY = 1e-305


@dataclass(frozen=True)
class Rows:
    """Thresholds and critical values as (rows, statistics). Each row has at least two positive thresholds."""

    thresholds: Floats
    critical: Floats
    correlation: Floats
    df: float | None
    sides: int


def integrate(rows: Rows, allowance: Allowance) -> tuple[Floats, Floats]:
    """For each row P(some P_j <= its threshold), and the error of that."""
    by_first = _by_first_to_pass(rows)
    large = np.flatnonzero(rows.thresholds.sum(axis=1) > _LARGE)
    wanted = np.ones(len(rows.thresholds), dtype=bool)
    if not len(large):
        return by_first.refined(wanted, allowance)
    by_none = _Sums(rows, np.ones(len(large)), large, -np.ones(len(large)), rows.thresholds[large] > 0, None)
    better = by_none.inefficiency() < by_first.inefficiency()[large]
    wanted[large[better]] = False
    values, errors = by_first.refined(wanted, allowance)
    values[~wanted], errors[~wanted] = (part[better] for part in by_none.refined(better, allowance))
    return values, errors


def first_seconds(size: int, sides: int) -> float:
    """Nominal seconds for the first points of a row of so many statistics."""
    terms = np.arange(2, size + 1)
    return float((2e-6 * terms + _FIRST_POINTS * _seconds_per_point(terms, terms, sides)).sum())


def _seconds_per_point(variables: Integers, bounds: Integers, sides: int) -> Floats:
    """Nominal seconds for one point in every scrambling."""
    return sobol.SCRAMBLINGS * (variables * (1.4e-8 + 6e-9 * sides) + bounds * (variables * 3e-10 + 2e-9))


def _by_first_to_pass(rows: Rows) -> "_Sums":
    """Statistics take their turns in falling order of their thresholds."""
    order = np.argsort(-rows.thresholds, axis=1, kind="stable")
    falling = np.take_along_axis(rows.thresholds, order, axis=1)
    owners, turns = np.nonzero(falling[:, 1:])
    turns += 1
    members = np.argsort(order, axis=1)[owners] <= turns[:, None]
    return _Sums(rows, falling[:, 0], owners, falling[owners, turns], members, order[owners, turns])


class _Sums:
    """Probabilities, each a known part plus terms, which are integrated on ever more points.

    A term belongs to the row in `owners`. It is its share times the chance that its members keep their bounds, given
    that the one in `passing`, if there are such, exceeds its own.
    """

    def __init__(
        self, rows: Rows, known: Floats, owners: Integers, shares: Floats, members: Booleans, passing: Integers | None
    ) -> None:
        self._df, self._known = rows.df, known
        self._starts = np.flatnonzero(np.diff(owners, prepend=-1))
        self._owners = np.cumsum(np.diff(owners, prepend=owners[0]) > 0)
        self._shares = shares / known[self._owners]  # Squares of the tiniest probabilities themselves would underflow.
        self._sizes = members.sum(axis=1)
        self._passed = None if passing is None else rows.critical[owners, passing]
        self._variables, self._ranks = separate(rows.correlation, rows.critical[owners], rows.sides, members, passing)
        steepness = np.max([np.abs(each.slopes).max(axis=(1, 2), initial=1) for each in self._variables], axis=0)
        self._finest = _TYPICAL_DENSITY / steepness
        self._point_seconds = _seconds_per_point(self._ranks, self._sizes, rows.sides)
        self._counts = np.zeros(len(owners), dtype=np.int64)
        self._inside, self._weight = np.zeros((2, len(owners), sobol.SCRAMBLINGS))
        self._double(np.ones(len(owners), dtype=bool))

    def inefficiency(self) -> Floats:
        """In proportion to the error after a given amount of work."""
        inefficiency: Floats = self._estimate()[1] * self._per_row(self._counts * self._point_seconds) ** 0.75
        return inefficiency

    def refined(self, wanted: Booleans, allowance: Allowance) -> tuple[Floats, Floats]:
        """Doubles the points of the terms that gain most for their work, while the allowance lasts."""
        while True:
            values, errors, variances = self._estimate()
            seconds = self._counts * self._point_seconds
            gains = np.where(self._counts < sobol.MOST_POINTS, variances / seconds, 0)
            chosen = gains > np.maximum.reduceat(gains, self._starts)[self._owners] / 4
            chosen &= (wanted & (self._per_row(seconds * (1 + chosen)) <= allowance(values, errors)))[self._owners]
            if not chosen.any():
                return values, errors
            self._double(chosen)

    def _per_row(self, of_terms: Floats) -> Floats:
        return np.add.reduceat(of_terms, self._starts)

    def _estimate(self) -> tuple[Floats, Floats, Floats]:
        """Each row's value and error, and each term's variance, from the scatter between the scramblings."""
        chances = self._inside / self._weight
        means, points = chances.mean(axis=1), self._counts * sobol.SCRAMBLINGS
        deviations = (chances - means[:, None]) * self._shares[:, None]
        divisor = sobol.SCRAMBLINGS * (sobol.SCRAMBLINGS - 1)
        # A narrow region that no point has met shows no scatter. By the rule of three it may hold 3 / points.
        narrowest = np.minimum(np.minimum(means, 1 - means), self._finest)
        unseen = np.where(narrowest * points < _RARE_POINTS, 3 / _STANDARD_ERRORS / points, 0)
        variances = (deviations**2).sum(axis=1) / divisor + (unseen * self._shares) ** 2
        variance = np.maximum(self._per_row(variances), (self._per_row(deviations) ** 2).sum(axis=1) / divisor)
        errors = _STANDARD_ERRORS * np.sqrt(variance) + TABLE_ERROR * self._per_row(np.abs(self._shares) * self._ranks)
        return self._known * (1 + self._per_row(means * self._shares)), self._known * errors, variances

    def _double(self, chosen: Booleans) -> None:
        for count in sorted(set(self._counts[chosen].tolist()), reverse=True):
            terms = np.flatnonzero(chosen & (self._counts == count))
            terms = terms[np.argsort(-self._ranks[terms], kind="stable")]
            added = count or _FIRST_POINTS
            block = min(added, sobol.BLOCK)
            together = _CACHED_POINTS // (block * sobol.SCRAMBLINGS)
            for first in range(0, len(terms), together):
                for start in range(count, count + added, block):
                    self._add(terms[first : first + together], start, block)
            self._counts[terms] += added

    def _add(self, terms: Integers, start: int, count: int) -> None:
        """Terms come with the most variables first. Uniform draws are turned, one by one, into those variables."""
        ranks = self._ranks[terms].tolist()
        draws = sobol.points(start, count, ranks[0], self._sizes[terms])
        scales = np.ones((len(terms), 1)) * (1.0 if self._df is None else sobol.scales(start, count, self._df))
        weight = np.ones_like(draws[0])
        if self._passed is None:
            inside = weight.copy()
        else:
            passed = self._passed[terms, None]
            if self._df is not None:
                scales *= np.exp(log_shrinkage(passed, self._df))
                beyond = passed * scales  # The weight is P(Z > beyond), over the density that shrinking S has added.
                weight = np.where(passed > 0, special.erfcx(np.abs(beyond) / math.sqrt(2)), normal_chance(-beyond))
            draws[0] = -special.ndtri(np.maximum(draws[0] * special.ndtr(-passed * scales), _TINY))
            inside = weight * self._kept_by_first(terms, draws, scales)
        for number in range(self._passed is not None, ranks[0]):
            live, going_on = sum(rank > number for rank in ranks), sum(rank > number + 1 for rank in ranks)
            low, high = self._variables[number].interval(terms[:live], draws[:number, :live], scales[:live])
            below = np.zeros((live, 1)) if low is None else normal_chance(low)
            chance = normal_chance(high) if low is None else np.maximum(normal_chance(high) - below, 0)
            inside[:live] *= chance
            if going_on:
                draws[number, :going_on] = normal_quantile(
                    draws[number, :going_on] * chance[:going_on] + below[:going_on]
                )
        self._inside[terms] += inside.reshape(len(terms), -1, count).sum(axis=2)
        self._weight[terms] += weight.reshape(len(terms), -1, count).sum(axis=2)

    def _kept_by_first(self, terms: Integers, draws: Floats, scales: Floats) -> Booleans | bool:
        """Statistics that are perfectly correlated with the one that passes bound its variable."""
        if not self._variables[0].counts.any():
            return True
        low, high = self._variables[0].interval(terms, draws[:0], scales)
        kept: Booleans = (draws[0] <= high) & (low is None or draws[0] >= low)
        return kept
