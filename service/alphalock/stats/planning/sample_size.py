"""The smallest size that brings a criterion to its target power.

A size is that of the control group. All sizes share their random numbers, so power is a smooth function of the size.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from alphalock.stats.correlation import Correlation
from alphalock.stats.planning.performance import Figure, Measure
from alphalock.stats.planning.power import Counter, Plan, Simulated
from alphalock.stats.planning.scenario import Scenario

LEAST_SIZE = 2

_RUNGS_A_ROUND = 4
_CURVE = (0.5, 0.6, 0.7, 0.8, 0.9, 1.1, 1.2, 1.3, 1.4, 1.5)
_LIKELY_POINTS = 32


@dataclass(frozen=True)
class Arm:
    """A group that is compared with the control, and its subjects for each one of the control's."""

    ratio: Fraction
    hypotheses: tuple[int, ...]

    def size(self, control: int) -> int:
        return math.ceil(self.ratio * control)


@dataclass(frozen=True)
class Search:
    """`size` is None where the target is out of reach. `shown` is that size, or else the one that came nearest."""

    size: int | None
    shown: int
    simulated: Simulated
    curve: Mapping[int, Figure]


@dataclass(frozen=True)
class SampleSizePlan(Plan):
    """Without a `measure`, the power is that of the simulator's one criterion."""

    effects: tuple[float, ...]
    arms: tuple[Arm, ...]
    correlation: Correlation
    uses_t: bool
    measure: Measure | None
    target: float
    most_size: int

    def total(self, size: int) -> int:
        return size + sum(arm.size(size) for arm in self.arms)

    def scenario(self, point: int) -> Scenario:
        """The mean of a difference of two group means, over its standard error. The variance is pooled over all."""
        errors = {
            position: math.sqrt(1 / point + 1 / arm.size(point)) for arm in self.arms for position in arm.hypotheses
        }
        means = tuple(effect / errors[position] for position, effect in enumerate(self.effects))
        return Scenario(means, self.correlation, self.total(point) - len(self.arms) - 1 if self.uses_t else None)

    @property
    def likely_points(self) -> range:
        return range(LEAST_SIZE, LEAST_SIZE + _LIKELY_POINTS)

    def solve(self, counter: Counter) -> Search:
        tried: dict[int, Simulated] = {}
        while sizes := self._next_sizes({size: self._power(found).value for size, found in tried.items()}):
            tried.update(zip(sizes, self.simulate(sizes, counter), strict=True))
        powers = {size: self._power(tried[size]) for size in sorted(tried)}
        least = self._least({size: power.value for size, power in powers.items()})
        if least is None:
            nearest = max(powers, key=lambda size: powers[size].value)
            return Search(None, nearest, tried[nearest], powers)
        return Search(least, least, tried[least], {size: powers[size] for size in self._around(least)})

    def _power(self, simulated: Simulated) -> Figure:
        return simulated.final.measures[self.measure] if self.measure else simulated.final.successes[0]

    def _least(self, powers: Mapping[int, float]) -> int | None:
        return min((size for size, power in powers.items() if power >= self.target), default=None)

    def _next_sizes(self, powers: Mapping[int, float]) -> tuple[int, ...]:
        """Doubles until the target is reached, halves the last gap, and then fills in the curve."""

        def new(sizes: Iterable[int]) -> tuple[int, ...]:
            return tuple(size for size in sizes if size not in powers)

        least = self._least(powers)
        if least is None:
            return new(self._ladder())[:_RUNGS_A_ROUND] or new(self._near_peak(powers))
        below = max((size for size in powers if size < least), default=least)
        return new([(below + least) // 2]) or new(self._around(least))

    def _ladder(self) -> list[int]:
        return [*(1 << power for power in range(1, (self.most_size - 1).bit_length())), self.most_size]

    def _near_peak(self, powers: Mapping[int, float]) -> list[int]:
        """Power can fall again, as for `H1 & !H2`, so its peak may lie between two rungs."""
        peak = max(self._ladder(), key=powers.__getitem__)
        return self._within(peak * factor for factor in np.geomspace(0.5, 2, 17).tolist())

    def _around(self, size: int) -> list[int]:
        return self._within([size - 1, size, size + 1, *(size * factor for factor in _CURVE)])

    def _within(self, sizes: Iterable[float]) -> list[int]:
        return sorted({min(max(round(size), LEAST_SIZE), self.most_size) for size in sizes})
