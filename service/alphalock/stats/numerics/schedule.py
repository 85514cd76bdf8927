"""One hypothesis's looks, with the bounds at any level and the repeated p-values (Maurer and Bretz 2013)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import count, pairwise

from alphalock.stats.numerics.sequential_bounds import work_of_bounds, z_bounds
from alphalock.stats.numerics.spending import Spending
from alphalock.stats.numerics.tails import upper_quantile, upper_tail

RELATIVE_ERROR = 1e-8
"""Of a nominal bound or a repeated p-value that is not exact."""

_LEAST_P = 1e-290  # A smaller one counts as this, which errs on the safe side.
_HIGHEST_LEVEL = 1 - 1e-8  # A repeated p-value above it counts as 1.
_ROOT_TOLERANCE = 1e-11
_MOST_SECANTS = 30  # After these, only bisection, which always ends.
_SEARCH_STEPS = 7  # About how many levels are tried for one repeated p-value.


@dataclass(frozen=True, slots=True)
class Bound:
    """A result crosses when its p-value is at most `nominal_p`, or its statistic at least `z`."""

    z: float
    nominal_p: float


@dataclass(frozen=True)
class Schedule:
    """For each analysis in turn, the information, which rises, and the spending time, which never falls."""

    spending: Spending
    information: tuple[float, ...]
    times: tuple[Fraction, ...]

    def bounds(self, level: Fraction) -> list[Bound]:
        bounds = [Bound(z, upper_tail(z, None)) for z in self._z_bounds(float(level), len(self.times))]
        if self._first_share:
            bounds[0] = Bound(bounds[0].z, float(level * self._first_share))
        return bounds

    def spent(self, level: Fraction, analysis: int) -> float:
        """How much of the level is spent up to and including this analysis."""
        share = self.spending.exact_share(self.times[analysis])
        if share is None:
            return math.exp(self.spending.log_spent(float(level), 0, self._spans[analysis][1]))
        return float(level * share)

    def spends_at(self, analysis: int) -> bool:
        start, end = self._spans[analysis]
        return start < end

    def is_exact(self, analysis: int) -> bool:
        return analysis == 0 and self._first_share is not None

    def repeated_p(self, analysis: int, p: Fraction) -> Fraction:
        """The least level at which this p-value crosses the bound of this analysis, or 1 if there is none."""
        if not self.spends_at(analysis):
            return Fraction(1)
        if p in (0, 1):
            return p
        if analysis == 0 and self._first_share:
            return min(p / self._first_share, Fraction(1))
        return max(p, Fraction(self._least_level(analysis, upper_quantile(max(float(p), _LEAST_P), None))))

    def work_of_bounds(self) -> float:
        return work_of_bounds(self.information)

    def work_of_analysis(self) -> float:
        """What all repeated p-values cost."""
        return _SEARCH_STEPS * sum(work_of_bounds(self.information[: last + 1]) for last in range(len(self.times)))

    def _least_level(self, analysis: int, z: float) -> float:
        """Sought on the z scale, where the bound is nearly linear in the level. No bound lies below its level's z."""

        def excess(level_z: float) -> float:
            return self._z_bounds(upper_tail(level_z, None), analysis + 1)[-1] - z

        lowest = upper_quantile(_HIGHEST_LEVEL, None)
        root = _rising_root(excess, lowest, max(lowest, z))
        return 1.0 if root == lowest else upper_tail(root, None)

    def _z_bounds(self, level: float, analyses: int) -> list[float]:
        log_spent = [self.spending.log_spent(level, start, end) for start, end in self._spans[:analyses]]
        return z_bounds(self.information[:analyses], log_spent)

    @cached_property
    def _spans(self) -> list[tuple[float, float]]:
        return list(pairwise([0.0, *map(float, self.times)]))

    @cached_property
    def _first_share(self) -> Fraction | None:
        return self.spending.exact_share(self.times[0]) if self.times else None


def _rising_root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a rising function with a slope of about 1 reaches 0; the nearer end if that lies outside.

    Secants start from `high`, and give way to bisection when they leave the bracket.
    """
    at, value, slope, bracketed = high, function(high), 1.0, False
    if value <= 0:
        return high
    for attempt in count():
        following = at - value / slope if 0 < slope < math.inf and attempt < _MOST_SECANTS else -math.inf
        if not low <= following <= high:
            following = (low + high) / 2 if bracketed else low
        if abs(following - at) < _ROOT_TOLERANCE:
            break
        found = function(following)
        at, value, slope = following, found, (found - value) / (following - at)
        low, high, bracketed = (low, at, bracketed) if value > 0 else (at, high, True)
    return following
