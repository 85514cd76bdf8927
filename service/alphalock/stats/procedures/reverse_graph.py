"""The reverse graphical procedure (Gou 2020): a step-up test, which is to a graph what Hochberg's is to Holm's.

Step s tests each hypothesis at its least weight among the intersections of s hypotheses. Steps count from 0 here.
"""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from alphalock.stats.arrays import Booleans, Floats, Integers
from alphalock.stats.closure.closed_test import MOST_HYPOTHESES, ClosedTest
from alphalock.stats.closure.explanation import intersection_name
from alphalock.stats.closure.groups import partition
from alphalock.stats.closure.lattice import ROUNDING
from alphalock.stats.closure.rational import LEAST_P, RationalTests
from alphalock.stats.closure.schemes import GraphScheme
from alphalock.stats.evidence import Evidence
from alphalock.stats.outcome import Intersection, Outcome, Step, Verdict
from alphalock.stats.picture import Picture
from alphalock.stats.procedures.base import Finding, Procedure, Severity
from alphalock.stats.procedures.graph_design import GraphDesign
from alphalock.stats.procedures.reverse_conditions import failing_subgraph
from alphalock.stats.simulation import Decider, Effort, Scale
from alphalock.stats.wording import compared

_NO_LIMITS = "No confidence limits are given: AlphaLock has none that agree with the decisions of a step-up test."
_ONE = Fraction(1)


@dataclass(frozen=True)
class _Round:
    """A step, the hypotheses still under test, and those of them that miss their level."""

    step: int
    live: tuple[int, ...]
    missing: tuple[int, ...]


@dataclass(frozen=True)
class ReverseGraph(Procedure):
    type = "reverse_graph"
    title = "Reverse graphical procedure"
    summary = "A step-up test on a graph: it starts from each hypothesis's largest level and lowers all as some miss."
    source = "Gou (2020), Reverse graphical approaches for multiple test procedures"
    most_hypotheses = MOST_HYPOTHESES

    design: GraphDesign

    @cached_property
    def _scheme(self) -> GraphScheme:
        return GraphScheme.of(self.design)

    @cached_property
    def _least_weights(self) -> list[list[Fraction]]:
        """By step and hypothesis, the weight in the intersection where floats find it least."""
        lightest = _lightest(self._scheme.table())
        exact = self._scheme.several(set(lightest.ravel().tolist()))
        return [[exact[mask][position] for position, mask in enumerate(masks)] for masks in lightest.tolist()]

    def test(self, evidence: Evidence) -> Outcome:
        setting, p = self.setting, [Fraction(value) for value in evidence.p_values]
        weights = self._settled_weights(p)
        ratios = [list(map(_ratio, p, row)) for row in weights]
        # Step s rejects once alpha reaches all but s of its ratios.
        bars = [sorted(row)[setting.size - 1 - step] for step, row in enumerate(ratios)]
        rounds = list(self._rounds(ratios))
        last = {position: one for one in rounds for position in one.live}

        def verdict(position: int) -> Verdict:
            step, rejected = last[position].step, position not in last[position].missing
            level = float(weights[step][position] * setting.alpha)
            return Verdict(
                p=float(p[position]),
                adjusted_p=min(max(row[position], bar) for row, bar in zip(ratios, bars, strict=True)),
                explanation=self._explanation(position, float(p[position]), level, step, rejected),
                level=level,
                estimate=evidence.estimates.get(position),
            )

        warnings = [_NO_LIMITS] * bool(evidence.estimates) + [self._control] * bool(self._failing)
        verdicts = tuple(verdict(position) for position in range(setting.size))
        return Outcome(setting, verdicts, tuple(map(self._step, rounds)), min(bars), tuple(warnings))

    def _settled_weights(self, p: Sequence[Fraction]) -> list[list[Fraction]]:
        """Where a p-value only just meets its level, no weight that floats cannot tell apart may be lower."""
        alpha, size, weights = self.setting.alpha, self.setting.size, [list(row) for row in self._least_weights]
        doubtful = [
            (step, position)
            for step, row in enumerate(weights)
            for position, weight in enumerate(row)
            if weight and _barely_meets(p[position], weight * alpha)
        ]
        table = self._scheme.table() if doubtful else np.empty(0)
        for step, position in doubtful:
            alone = [p[position] if other == position else _ONE for other in range(size)]
            tests = RationalTests(self._scheme, table, partition((), size), alone, alpha)
            near = np.flatnonzero(table[position] * float(alpha) * (1 - ROUNDING) <= tests.float_p[position])
            for mask in tests.blockers(near[np.bitwise_count(near) == step + 1], 1 << position):
                weights[step][position] = tests.weights(mask)[position]
        return weights

    def _rounds(self, ratios: Sequence[Sequence[Fraction]]) -> Iterator[_Round]:
        live = tuple(range(self.setting.size))
        while live:
            step = self.setting.size - len(live)
            missing = tuple(position for position in live if not self.setting.rejects(ratios[step][position]))
            yield _Round(step, live, missing)
            live = tuple(position for position in live if position not in missing) if missing else ()

    def _explanation(self, position: int, p: float, level: float, step: int, rejected: bool) -> str:
        name, where = self.setting.ids[position], _level_in_words(step)
        if rejected:
            return f"{name} is rejected: {compared(p, level, True)}, {where}, and all others left meet theirs."
        if not level:
            return f"{name} is not rejected: {where} is 0."
        return f"{name} is not rejected: {compared(p, level, False)}, {where}."

    def _step(self, one: _Round) -> Step:
        setting = self.setting
        result = (
            f"Retained for missing it: {setting.named(one.missing)}."
            if one.missing
            else "All meet it and are rejected."
        )
        text = f"Step {one.step + 1} tests {setting.named(one.live)}, each at {_level_in_words(one.step)}. {result}"
        return Step(tuple(setting.ids[position] for position in one.missing or one.live), not one.missing, text)

    @cached_property
    def _failing(self) -> int | None:
        return failing_subgraph(self._scheme, self.setting.size)

    @property
    def _control(self) -> str:
        """Which statement of the paper applies."""
        size = self.setting.size
        if self._failing:
            return (
                f"Control of the familywise error rate is not proven: condition 1 of Gou's (2020) proposition "
                f"{2 if size == 3 else 3} fails in {intersection_name(self.setting, self._failing)}. Spread the "
                "weights more evenly, let the heaviest hypothesis pass its level along one edge, or use 'graph'."
            )
        if size <= 2:
            return "The familywise error rate is then controlled exactly (Gou 2020, proposition 1)."
        if size == 3:
            return "The familywise error rate is then controlled exactly: the graph meets Gou's (2020) proposition 2."
        return (
            "The familywise error rate is then controlled up to a term of order alpha cubed: every subgraph meets "
            "condition 1 of Gou's (2020) proposition 3."
        )

    def assumptions(self) -> tuple[str, ...]:
        independence = "The p-values are independent; for dependent ones there is no proof of error control."
        return (independence,) if self._failing else (independence, self._control)

    def own_findings(self) -> tuple[Finding, ...]:
        unproven = (Finding("control_not_proven", Severity.CRITICAL, self._control),) if self._failing else ()
        return (*unproven, *self.design.findings())

    def describe(self) -> tuple[str, ...]:
        rule = (
            "The hypotheses are tested by the reverse graphical procedure (Gou 2020), a step-up test. With s "
            "hypotheses retained so far, none at first, each other one is tested at alpha times its least weight in "
            "any intersection of s + 1 hypotheses. If all meet their levels, all are rejected. Otherwise those that "
            "miss are retained, and the rest are tested again. The weights of an intersection are those of the "
            "following graph once all other hypotheses are removed by algorithm 1 of Bretz et al. (2009)."
        )
        return (rule, *self.design.describe())

    def pictures(self, removed: Set[int] = frozenset()) -> tuple[Picture, ...]:
        """All are rejected at once, so no graph is ever updated."""
        return (self.design.picture(frozenset()),)

    def intersections(self) -> Sequence[Intersection]:
        return ClosedTest(self.setting, self._scheme).intersections()

    def decider(self, scale: Scale) -> Decider:
        critical = scale.critical(np.array(self._least_weights, dtype=np.float64) * self.setting.float_alpha)

        def decide(scores: Floats) -> Booleans:
            rejected = np.zeros(scores.shape, dtype=np.bool_)
            for step, own in enumerate(critical):
                meeting = scores >= own[:, None]
                rejected |= meeting & (meeting.sum(axis=0, dtype=np.int8) >= len(critical) - step)
            return rejected

        return decide

    def effort(self) -> Effort:
        return Effort.of_shortcut(self.setting.size)


def _ratio(p: Fraction, weight: Fraction) -> Fraction:
    return min(p / weight, _ONE) if weight else _ONE


def _barely_meets(p: Fraction, level: Fraction) -> bool:
    return float(level) * (1 - ROUNDING) <= max(float(p), LEAST_P) and p <= level


def _level_in_words(step: int) -> str:
    return f"its least level in an intersection of {step + 1}" if step else "its level on its own"


def _lightest(table: Floats) -> Integers:
    """By step and hypothesis, the intersection of step + 1 hypotheses in which that one weighs least."""
    size, sizes = len(table), np.bitwise_count(np.arange(table.shape[1]))
    lightest = np.empty((size, size), dtype=np.int64)
    for step in range(size):
        masks = np.flatnonzero(sizes == step + 1)
        for position, row in enumerate(table):
            own = masks[masks & 1 << position != 0]
            lightest[step, position] = own[row[own].argmin()]
    return lightest
