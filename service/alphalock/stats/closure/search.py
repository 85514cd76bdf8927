"""Adjusted p-values: for each hypothesis, the largest local p-value of an intersection that contains it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from alphalock.stats.arrays import Booleans, Floats, Integers
from alphalock.stats.closure.lattice import ROUNDING, least_of_members, mask_of, maxima, peaks
from alphalock.stats.closure.pools import Pool
from alphalock.stats.closure.rational import RationalTests
from alphalock.stats.numerics.joint.law import STANDARD
from alphalock.stats.setting import Setting

_LEAST_BATCH = 64  # A call for integrals costs as much as dozens of rows.
_LARGEST_BATCH = 1 << 15
_MOST_REFINEMENTS = 6


@dataclass(frozen=True)
class Tested:
    """An intersection with its local p-value, which is a fraction unless it was integrated."""

    mask: int
    p: Fraction | float


@dataclass(frozen=True)
class Found:
    """For each hypothesis its deciding intersection and, where there were integrals, the error of that p-value."""

    deciding: tuple[Tested, ...]
    errors: tuple[float | None, ...]
    overall: Tested
    unexplained: int
    """The intersection of the hypotheses that are not rejected, if it is rejected itself; else 0."""


class _Integrals:
    """What is known of each local p-value. It starts at the Bonferroni bound, and is integrated only if it matters."""

    def __init__(self, tests: RationalTests, pools: Sequence[Pool], bounds: Floats) -> None:
        self._tests, self._pools, self._bounds = tests, pools, bounds
        least = [pool.least_p_values(tests.table, tests.float_p) for pool in pools]
        self._gainful = [floor < bounds * (1 - ROUNDING) for floor in least]
        self._settled = ~np.any(self._gainful, axis=0)
        self.values, self.upper = bounds.copy(), bounds.copy()
        self.lower = np.where(self._settled, bounds, np.min(least, axis=0))

    def find_maxima(self) -> None:
        self._screen()
        for _ in range(_MOST_REFINEMENTS):
            if not self.settle([*peaks(self.upper), len(self.upper) - 1]):
                break

    def _screen(self) -> None:
        """Visits intersections in falling order of their bound, and skips those that can raise no maximum.

        Each round also takes every hypothesis's first intersection, so that all maxima rise early.
        """
        masks = np.flatnonzero(~self._settled)
        masks = masks[np.argsort(-self._bounds[masks], kind="stable")]
        count = 1
        while True:
            floors = least_of_members(maxima(self.lower))
            masks = masks[self._bounds[masks] >= floors[masks] * (1 - 4 * ROUNDING)]
            if not len(masks):
                return
            chosen = np.arange(len(masks)) < count
            chosen[[(masks >> position & 1).argmax() for position in range(len(self._tests.p))]] = True
            self._integrate(masks[chosen], precisely=False)
            masks, count = masks[~chosen], min(max(_LEAST_BATCH, 2 * count), _LARGEST_BATCH)

    def settle(self, masks: Sequence[int]) -> bool:
        """Integrates these to full precision. Says whether any needed it."""
        wanted = np.array(sorted({mask for mask in masks if not self._settled[mask]}), dtype=np.int64)
        if len(wanted):
            self._integrate(wanted, precisely=True)
        return bool(len(wanted))

    def _integrate(self, masks: Integers, *, precisely: bool) -> None:
        tests, alpha = self._tests, float(self._tests.alpha)
        values, lower, upper = (self._bounds[masks] for _ in range(3))
        for pool, gainful in zip(self._pools, self._gainful, strict=True):
            if len(own := np.flatnonzero(gainful[masks])):
                found = pool.p_values(tests.table, masks[own], tests.float_p, alpha if precisely else None)
                values[own] = np.minimum(values[own], found.values)
                lower[own] = np.minimum(lower[own], found.values - found.errors)
                upper[own] = np.minimum(upper[own], found.values + found.errors)
        self.values[masks], self.lower[masks], self.upper[masks] = values, lower, upper
        errors = np.maximum(upper - values, values - lower)
        enough = (errors <= STANDARD.allowed(values)) & (errors <= np.abs(values - alpha))
        self._settled[masks] = precisely | enough

    def improved(self, masks: Integers | int) -> Booleans:
        """Whether an integral, and no fraction, gives the local p-value."""
        return np.asarray(self.values[masks] < self._bounds[masks] * (1 - ROUNDING))

    def errors(self, adjusted: Floats) -> tuple[float, ...]:
        errors = np.maximum(maxima(self.upper) - adjusted, adjusted - maxima(self.lower))
        return tuple(np.where(errors > 4 * ROUNDING * adjusted, errors, 0).tolist())


def search(setting: Setting, tests: RationalTests, pools: Sequence[Pool]) -> Found:
    values, full = tests.local_p_values(), (1 << setting.size) - 1
    integrals = _Integrals(tests, pools, values) if pools else None
    if integrals:
        integrals.find_maxima()
        values = integrals.values

    def tested(mask: int) -> Tested:
        exact = tests.local_p(mask)
        is_integrated = integrals and integrals.improved(mask) and float(values[mask]) < exact
        return Tested(mask, float(values[mask]) if is_integrated else exact)

    highest = sorted({*peaks(values), full})
    tests.foresee(highest)
    examined = [tested(mask) for mask in highest]
    doubtful = np.flatnonzero(values >= setting.float_alpha * (1 - ROUNDING))
    if integrals:
        integrated = doubtful[integrals.improved(doubtful)]
        doubtful = np.setdiff1d(doubtful, integrated[values[integrated] <= setting.float_alpha], assume_unique=True)
    examined += map(tested, tests.blockers(doubtful, full & ~_blocked(setting, examined)))
    deciding = tuple(_deciding(setting, position, examined) for position in range(setting.size))
    blocked = _blocked(setting, examined)
    if integrals:
        integrals.settle([blocked])
    errors = integrals.errors(np.array([float(one.p) for one in deciding])) if integrals else (None,) * setting.size
    return Found(deciding, errors, tested(full), blocked if blocked and setting.rejects(tested(blocked).p) else 0)


def _blocked(setting: Setting, examined: Sequence[Tested]) -> int:
    retained = [one.mask for one in examined if not setting.rejects(one.p)]
    return mask_of(position for position in range(setting.size) if any(mask >> position & 1 for mask in retained))


def _deciding(setting: Setting, position: int, examined: Sequence[Tested]) -> Tested:
    containing = (one for one in examined if one.mask >> position & 1)
    return max(containing, key=lambda one: (not setting.rejects(one.p), one.p, -one.mask.bit_count()))
