"""The Hommel procedure (section 2.6.8): the closure of Simes tests."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from alphalock.stats.closure.closed_test import MOST_HYPOTHESES, ClosedTest
from alphalock.stats.closure.groups import Group, LocalTest
from alphalock.stats.closure.schemes import ProportionalScheme
from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.hommel import hardest_intersections, hommel_rejections, simes_of_largest
from alphalock.stats.outcome import Intersection, Outcome, Step, Verdict
from alphalock.stats.procedures.classical.named_graphs import WeightedProcedure
from alphalock.stats.procedures.classical.ranking import CHAPTER, decision, rising
from alphalock.stats.procedures.classical.step_up import SIMES_DEPENDENCE
from alphalock.stats.simulation import Decider, Effort, Scale
from alphalock.stats.wording import compared, figure

_MOST_NAMED = 8


@dataclass(frozen=True)
class Hommel(WeightedProcedure):
    type = "hommel"
    title = "Hommel procedure"
    summary = "A hypothesis is rejected when the Simes test rejects every intersection that holds it."
    source = f"Hommel (1988); {CHAPTER} 2.6.8"
    most_weighted = MOST_HYPOTHESES

    @property
    def _closed(self) -> ClosedTest:
        everyone = Group(tuple(range(self.setting.size)), LocalTest.SIMES)
        return ClosedTest(self.setting, ProportionalScheme(self.shares), (everyone,))

    def test(self, evidence: Evidence) -> Outcome:
        if self.weights:
            return self._closed.test(evidence)
        setting, p, order = self.setting, evidence.p.tolist(), rising(self.setting, evidence.p_values)
        ranked = [evidence.p_values[position] for position in order]
        simes = simes_of_largest(ranked)
        standing = sum(not setting.rejects(value) for value in simes)
        level, verdicts = float(setting.alpha / max(standing, 1)), {}
        for rank, (size, adjusted) in enumerate(hardest_intersections(ranked, simes)):
            position, explanation = order[rank], self._explanation(order, rank, size, adjusted)
            verdicts[position] = Verdict(p[position], adjusted, explanation, level, evidence.estimates.get(position))
        in_order = tuple(verdicts[position] for position in range(setting.size))
        count = sum(setting.rejects(verdict.adjusted_p) for verdict in in_order)
        return Outcome(setting, in_order, tuple(self._steps(order, simes, standing, count)), global_p=simes[-1])

    def _explanation(self, order: Sequence[int], rank: int, size: int, adjusted: Fraction) -> str:
        setting, rejected = self.setting, self.setting.rejects(adjusted)
        if size > _MOST_NAMED:
            hardest = f"its intersection with the {size - 1:,} others that have the largest p-values"
        else:
            members = sorted([order[min(rank, len(order) - size)], *order[len(order) - size + 1 :]])
            hardest = f"the intersection of {setting.named(members)}" if size > 1 else "its own test"
        comparison = compared(float(adjusted), setting.float_alpha, rejected)
        if rejected:
            reason = f"so is every intersection that holds it, the hardest being {hardest}, with {comparison}"
        else:
            reason = f"{hardest} blocks it, with {comparison}"
        return f"{decision(setting.ids[order[rank]], rejected)}: {reason}."

    def _steps(self, order: Sequence[int], simes: Sequence[Fraction], standing: int, count: int) -> Iterator[Step]:
        """`standing` is the size of the largest intersection that is not rejected."""
        setting, names = self.setting, [self.setting.ids[position] for position in order]
        level = float(setting.alpha / max(standing, 1))
        if standing:
            local_p = float(simes[standing - 1])
            text = (
                f"The largest set that the Simes test does not reject is {setting.named(order[-standing:])}, with "
                f"{compared(local_p, setting.float_alpha, False)}. So each hypothesis is tested at alpha / {standing}."
            )
            yield Step(tuple(names[-standing:]), False, text, local_p, setting.float_alpha)
        if count:
            text = f"Rejected with a p-value of at most {figure(level)}: {setting.named(order[:count])}."
            yield Step(tuple(names[:count]), True, text, level=level)
        if count < len(order):
            text = f"Not rejected, with a p-value above {figure(level)}: {setting.named(order[count:])}."
            yield Step(tuple(names[count:]), False, text, level=level)

    def assumptions(self) -> tuple[str, ...]:
        return (SIMES_DEPENDENCE,)

    def describe(self) -> tuple[str, ...]:
        rule = (
            "The hypotheses are tested by the Hommel (1988) procedure: a hypothesis is rejected when the Simes test "
            "rejects every intersection that holds it. In each intersection, the members share all the weight in "
            "proportion to their own."
        )
        return rule, self.weights_in_words()

    def intersections(self) -> Sequence[Intersection]:
        return self._closed.intersections()

    def decider(self, scale: Scale) -> Decider:
        if self.weights:
            return self._closed.decider(scale)
        ranks, alpha = np.arange(1, self.setting.size + 1)[:, None], self.setting.float_alpha
        critical = {size: -scale.critical(ranks[:size] * alpha / size) for size in range(1, len(ranks) + 1)}
        return lambda scores: hommel_rejections(-scores, critical.__getitem__)

    def effort(self) -> Effort:
        size = self.setting.size
        return self._closed.effort() if self.weights else Effort(1e-7 * size**2, 5e-8 * size + 5e-10 * size**2)
