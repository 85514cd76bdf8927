"""A question that simulation answers, and the simplest one: power in given scenarios."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from alphalock.stats.arrays import Integers
from alphalock.stats.planning.performance import Performance
from alphalock.stats.planning.scenario import Scenario
from alphalock.stats.planning.simulator import Simulator

Counter = Callable[[tuple[int, ...]], Integers]
"""Runs one round: all trials at each of some points. Where and in which order its blocks run is its own affair."""


@dataclass(frozen=True)
class Simulated:
    """A scenario with the strategy's performance by each look. Without looks there is one."""

    scenario: Scenario
    by_look: tuple[Performance, ...]

    @property
    def final(self) -> Performance:
        return self.by_look[-1]


@dataclass(frozen=True)
class Plan(ABC):
    """Its scenarios are named by whole numbers, the points, so that asking another process for them takes no more."""

    simulator: Simulator

    @abstractmethod
    def scenario(self, point: int) -> Scenario: ...

    @property
    @abstractmethod
    def likely_points(self) -> Sequence[int]:
        """Points that stand for all the work."""

    @cached_property
    def seconds(self) -> float:
        """About how long one core needs."""
        effort = self.simulator.effort([self.scenario(point) for point in self.likely_points])
        return effort.setup + effort.trial * self.simulator.trials.count

    def count(self, points: Sequence[int], blocks: range | None = None) -> Integers:
        chosen = range(self.simulator.trials.blocks) if blocks is None else blocks
        return self.simulator.count([self.scenario(point) for point in points], chosen)

    def simulate(self, points: tuple[int, ...], counter: Counter) -> list[Simulated]:
        return [
            Simulated(scenario, self.simulator.performances(scenario, counts))
            for scenario, counts in zip(map(self.scenario, points), counter(points), strict=True)
        ]


@dataclass(frozen=True)
class PowerPlan(Plan):
    scenarios: tuple[Scenario, ...]

    def scenario(self, point: int) -> Scenario:
        return self.scenarios[point]

    @property
    def likely_points(self) -> tuple[int, ...]:
        return tuple(range(len(self.scenarios)))

    def solve(self, counter: Counter) -> list[Simulated]:
        return self.simulate(self.likely_points, counter)
