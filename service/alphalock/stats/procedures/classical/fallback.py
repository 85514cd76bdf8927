"""The fallback procedure (section 2.6.4): a chain with weights, told in the order of its hypotheses."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

import numpy as np

from alphalock.stats.arrays import Booleans, Floats
from alphalock.stats.evidence import Evidence
from alphalock.stats.limits import one_sided_limits, reach_at_level
from alphalock.stats.numerics.graph import Transitions
from alphalock.stats.outcome import Limits, Outcome, Step, Verdict
from alphalock.stats.procedures.base import Finding
from alphalock.stats.procedures.classical.named_graphs import NamedGraph, chain, in_sequence, stepwise_limits
from alphalock.stats.procedures.classical.ranking import CHAPTER, MOST_STEPS, decision, joint_step
from alphalock.stats.procedures.graph import passing_text
from alphalock.stats.simulation import Decider, Scale
from alphalock.stats.wording import compared


@dataclass(frozen=True)
class Fallback(NamedGraph):
    type = "fallback"
    title = "Fallback procedure"
    summary = "The hypotheses are tested in their order, each at its own share of alpha plus a rejected forerunner's."
    source = f"Wiens (2003); {CHAPTER} 2.6.4"

    def transitions(self) -> Transitions:
        return chain(self.setting)

    def decide(self, evidence: Evidence) -> Outcome:
        setting, adjusted = self.setting, _adjusted(evidence.p_values, self.shares)
        verdicts, inherited = [], Fraction(0)
        for position, (p, share) in enumerate(zip(evidence.p.tolist(), self.shares, strict=True)):
            held, rejected = share + inherited, setting.rejects(adjusted[position])
            level = float(held * setting.alpha)
            origin = f" plus that of {setting.ids[position - 1]}" if inherited else ""
            reason = f"{compared(p, level, rejected)}, its own level{origin}" if held else "no part of alpha reached it"
            explanation = f"{decision(setting.ids[position], rejected)}: {reason}."
            verdicts.append(Verdict(p, adjusted[position], explanation, level, evidence.estimates.get(position)))
            inherited = held if rejected else Fraction(0)
        return Outcome(setting, tuple(verdicts), tuple(self._steps(verdicts)), global_p=min(adjusted))

    def _steps(self, verdicts: Sequence[Verdict]) -> Iterator[Step]:
        setting = self.setting
        rejected = [setting.rejects(verdict.adjusted_p) for verdict in verdicts]
        stage = self.graph.design.start if self.is_graphed else None
        for position, verdict in enumerate(verdicts[:MOST_STEPS]):
            step = Step((setting.ids[position],), rejected[position], verdict.explanation, verdict.p, verdict.level)
            if step.rejected:
                passed_on = dict.fromkeys(setting.ids[position + 1 : position + 2], verdict.level or 0.0)
                stage = stage and self.graph.design.after(stage, position)
                text = f"{step.text} {passing_text(passed_on)}"
                step = replace(step, text=text, passed_on=passed_on, graph=stage.graph if stage else None)
            yield step
        later = sorted(range(MOST_STEPS, setting.size), key=rejected.__getitem__, reverse=True)
        for decided, group in groupby(later, rejected.__getitem__):
            positions = list(group)
            text = f"Further on, this {'rejects' if decided else 'does not reject'} {setting.named(positions)}."
            yield joint_step(setting, positions, decided, text)

    def limits(self, evidence: Evidence, outcome: Outcome) -> Mapping[int, Limits]:
        """Section 2.6.11: the level that an intersection leaves unused goes to the others in equal parts.

        Among the intersections of hypotheses not rejected, the last such hypothesis alone leaves each other one least.
        """
        setting, shares, rejected = self.setting, self.shares, outcome.rejected
        limits = stepwise_limits(evidence, outcome, shares)
        last = max((position for position in range(setting.size) if not rejected[position]), default=setting.size)
        if unused := sum(shares[last + 1 :]):
            level = float(setting.alpha * unused / (setting.size - 1))  # The chapter's alpha*.
            for position in (position for position in evidence.estimates if rejected[position]):
                hypothesis = setting.hypotheses[position]
                reach = reach_at_level(hypothesis, evidence.estimates[position], level)
                limits[position] = one_sided_limits(hypothesis, max(0.0, reach))
        return limits

    def describe(self) -> tuple[str, ...]:
        rule = (
            f"The hypotheses are tested by the fallback procedure (Wiens 2003), in sequence: "
            f"{in_sequence(self.setting)}. Each is tested at its weight times alpha, plus the level of the one before "
            "it if that was rejected. Testing goes on after a hypothesis that is not rejected."
        )
        return rule, self.weights_in_words()

    def own_findings(self) -> tuple[Finding, ...]:
        """The graph's, but for those on its edges, which are not the author's to change."""
        found = self.graph.own_findings() if self.weights else ()
        return tuple(finding for finding in found if finding.code in ("alpha_unused", "never_rejected"))

    def decider(self, scale: Scale) -> Decider:
        """`critical[j][k]` is j's critical score after a run of k rejections."""
        levels = np.array([float(share * self.setting.alpha) for share in self.shares])
        critical = [scale.critical(levels[position::-1].cumsum()) for position in range(len(levels))]

        def decide(scores: Floats) -> Booleans:
            rejected, run = np.empty(scores.shape, dtype=np.bool_), np.zeros(scores.shape[1], dtype=np.intp)
            for position, after_run in enumerate(critical):
                rejected[position] = scores[position] >= after_run.take(run)
                run = (run + 1) * rejected[position]
            return rejected

        return decide


def _adjusted(p_values: Sequence[Decimal], shares: Sequence[Fraction]) -> list[Fraction]:
    """Algorithm 2 of Bretz et al. (2009) on a chain, where a removal changes one weight: O(m log m) with a heap."""
    size, held = len(shares), list(shares)
    before, after = list(range(-1, size)), list(range(1, size + 1))
    adjusted: dict[int, Fraction] = {}
    heap: list[tuple[float, Fraction, int]] = []

    def offer(position: int) -> None:
        if held[position] and (ratio := Fraction(p_values[position]) / held[position]) < 1:
            heapq.heappush(heap, (float(ratio), ratio, position))  # The float spares most comparisons of fractions.

    for position in range(size):
        offer(position)
    largest = Fraction(0)
    while heap:
        _, ratio, position = heapq.heappop(heap)
        if position in adjusted:
            continue
        adjusted[position] = largest = max(largest, ratio)
        previous, following = before[position], after[position]
        before[following] = previous
        if previous >= 0:
            after[previous] = following
        if following < size:
            held[following] += held[position]
            offer(following)
    return [adjusted.get(position, Fraction(1)) for position in range(size)]
