"""Hypotheses in their order of testing, each with a critical value, and the ways to go through them."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import accumulate
from typing import Any, ClassVar

import numpy as np

from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.critical_values import CriticalValues
from alphalock.stats.outcome import Outcome, Step, Verdict
from alphalock.stats.procedures.base import ErrorRate, Procedure
from alphalock.stats.setting import Setting
from alphalock.stats.simulation import Decider, Scale, step_down_decider, step_up_decider
from alphalock.stats.wording import compared

CHAPTER = "Dmitrienko et al. (2009), Multiple Testing Problems in Pharmaceutical Statistics, section"
MOST_UNWEIGHTED = 100_000
MOST_STEPS = 100


class Stepping(Enum):
    SINGLE = auto()
    DOWN = auto()
    UP = auto()

    def adjusted(self, least_alphas: Sequence[Any]) -> list[Any]:
        """Adjusted p-values by rank, from the least alpha at which each rank meets its own critical value."""
        if self is Stepping.DOWN:
            return list(accumulate(least_alphas, max))
        return list(accumulate(reversed(least_alphas), min))[::-1] if self is Stepping.UP else list(least_alphas)


def rising(setting: Setting, keys: Sequence[Any]) -> list[int]:
    """Positions by rising key. Ids break ties, so that the order of `hypotheses` changes nothing."""
    by_id = sorted(range(setting.size), key=setting.ids.__getitem__)
    return sorted(by_id, key=keys.__getitem__)


def decision(name: str, rejected: bool) -> str:
    return f"{name} is rejected" if rejected else f"{name} is not rejected"


def abridged(setting: Setting, positions: Sequence[int], step: Callable[[int], Step], rejected: bool) -> list[Step]:
    """A step for each of these hypotheses, which share a decision; but one step for all after the first hundred."""
    steps = [step(position) for position in positions[:MOST_STEPS]]
    if rest := positions[MOST_STEPS:]:
        steps.append(joint_step(setting, rest, rejected, f"The same holds for {setting.named(rest)}."))
    return steps


def joint_step(setting: Setting, positions: Sequence[int], rejected: bool, text: str) -> Step:
    return Step(tuple(setting.ids[position] for position in positions), rejected, text)


@dataclass(frozen=True)
class Ranking:
    """One test. The hypotheses rejected come first in `order`, and `critical` follows that order."""

    setting: Setting
    evidence: Evidence
    order: Sequence[int]
    critical: CriticalValues
    stepping: Stepping

    def outcome(self) -> Outcome:
        setting, order, p = self.setting, self.order, self.evidence.p.tolist()
        ranked = [self.evidence.p_values[position] for position in order]
        adjusted = self.stepping.adjusted(self.critical.least_alphas(ranked, setting.alpha))
        levels, count = self.critical.levels(setting.alpha), sum(map(setting.rejects, adjusted))
        verdicts: dict[int, Verdict] = {}
        for rank, position in enumerate(order):
            deciding = self._deciding(rank, count)
            comparison = compared(p[order[deciding]], levels[deciding], rank < count)
            reason = self._reason(rank, deciding, comparison)
            verdicts[position] = Verdict(
                p=p[position],
                adjusted_p=adjusted[rank],
                explanation=f"{decision(setting.ids[position], rank < count)}: {reason}.",
                level=levels[deciding],
                estimate=self.evidence.estimates.get(position),
            )
        in_order = tuple(verdicts[position] for position in range(setting.size))
        return Outcome(setting, in_order, tuple(self._steps(in_order, count)), global_p=adjusted[0])

    def _deciding(self, rank: int, count: int) -> int:
        """The rank whose test settles this one, when `count` hypotheses are rejected."""
        if self.stepping is Stepping.DOWN:
            return min(rank, count)
        return max(rank, count - 1) if self.stepping is Stepping.UP else rank

    def _reason(self, rank: int, deciding: int, comparison: str) -> str:
        size = self.setting.size
        if self.stepping is Stepping.SINGLE:
            return f"{comparison}, the level of every hypothesis"
        if deciding == rank:
            return f"{comparison}, its level at step {rank + 1 if self.stepping is Stepping.DOWN else size - rank:,}"
        other = self.setting.ids[self.order[deciding]]
        if self.stepping is Stepping.DOWN:
            return f"testing stopped before it, at {other} with {comparison}"
        return f"that follows from the rejection of {other} with {comparison}"

    def _steps(self, verdicts: Sequence[Verdict], count: int) -> list[Step]:
        setting, rejected, kept = self.setting, self.order[:count], self.order[count:]

        def each(positions: Sequence[int], decided: bool) -> list[Step]:
            def step(position: int) -> Step:
                verdict = verdicts[position]
                return Step((setting.ids[position],), decided, verdict.explanation, verdict.p, verdict.level)

            return abridged(setting, positions, step, decided)

        def ending(positions: Sequence[int], decided: bool) -> list[Step]:
            text = f"Testing stops, with the same decision on {setting.named(positions[1:])}."
            following = [joint_step(setting, positions[1:], decided, text)] if len(positions) > 1 else []
            return each(positions[:1], decided) + following

        if self.stepping is Stepping.UP:
            return each(kept[::-1], False) + ending(rejected[::-1], True)
        return each(rejected, True) + (ending if self.stepping is Stepping.DOWN else each)(kept, False)


@dataclass(frozen=True)
class RankedProcedure(Procedure):
    """A procedure that compares the ordered p-values with a critical value for each rank."""

    stepping: ClassVar[Stepping]
    most_hypotheses = MOST_UNWEIGHTED

    @abstractmethod
    def critical_values(self) -> CriticalValues:
        """From the smallest p-value's to the largest's. They never fall."""

    def test(self, evidence: Evidence) -> Outcome:
        order = rising(self.setting, evidence.p_values)
        outcome = Ranking(self.setting, evidence, order, self.critical_values(), self.stepping).outcome()
        return outcome if self.error_rate is ErrorRate.FAMILYWISE else replace(outcome, global_p=None)

    def decider(self, scale: Scale) -> Decider:
        critical = scale.critical(np.array(self.critical_values().levels(self.setting.alpha)))
        if self.stepping is Stepping.SINGLE:
            return lambda scores: scores >= critical[0]
        return (step_down_decider if self.stepping is Stepping.DOWN else step_up_decider)(critical)

    def rule(self, name: str, level: str) -> str:
        """The plan's sentences for a stepwise procedure whose i-th smallest p-value has this level."""
        course = (
            "Starting with the smallest p-value, each hypothesis is rejected while its p-value is at most its "
            "critical value. Testing stops at the first that is not rejected."
            if self.stepping is Stepping.DOWN
            else "Starting with the largest p-value, testing goes on until a p-value is at most its critical value. "
            "That hypothesis is rejected, and so is each one with a smaller p-value."
        )
        return (
            f"The m = {self.setting.size:,} hypotheses are tested by {name}. The critical value of the i-th smallest "
            f"p-value is {level}. {course}"
        )
