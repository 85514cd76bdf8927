"""The graphical procedure with weighted Bonferroni tests (Bretz et al. 2009). It never builds the closure."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction

from alphalock.stats.closure.closed_test import ClosedTest
from alphalock.stats.closure.schemes import GraphScheme
from alphalock.stats.evidence import Evidence
from alphalock.stats.limits import NO_TWO_SIDED_LIMITS, shortcut_limits
from alphalock.stats.numerics.graph import Graph
from alphalock.stats.outcome import Intersection, Outcome, Step, Verdict
from alphalock.stats.picture import Picture
from alphalock.stats.procedures.base import ANY_DEPENDENCE, Finding, Procedure
from alphalock.stats.procedures.graph_decider import graph_decider, graph_effort
from alphalock.stats.procedures.graph_design import GraphDesign, Stage
from alphalock.stats.simulation import Decider, Effort, Scale
from alphalock.stats.wording import compared, figure


@dataclass(frozen=True)
class _Turn:
    """A hypothesis's turn in algorithm 2, with the stages before and after its removal."""

    hypothesis: int
    adjusted_p: Fraction
    before: Stage
    after: Stage


@dataclass(frozen=True)
class BonferroniGraph(Procedure):
    type = "graph"
    title = "Graphical procedure"
    summary = "Each hypothesis starts with a share of alpha, and a rejected one passes its level along its edges."
    source = "Bretz, Maurer, Brannath and Posch (2009), Statistics in Medicine 28, 586-604"
    most_hypotheses = 100

    design: GraphDesign

    def test(self, evidence: Evidence) -> Outcome:
        setting, p = self.setting, [float(value) for value in evidence.p_values]
        turns = list(self._turns(evidence))
        adjusted = {turn.hypothesis: turn.adjusted_p for turn in turns}
        rejections = {turn.hypothesis: turn for turn in turns if setting.rejects(turn.adjusted_p)}
        first = self.design.start
        last = turns[len(rejections) - 1].after if rejections else first
        all_first = [first.levels[position] for position in range(setting.size)]
        limits = shortcut_limits(setting, evidence.estimates, all_first, last.levels) if setting.sides == 1 else {}

        def verdict(position: int) -> Verdict:
            stage = rejections[position].before if position in rejections else last
            return Verdict(
                p=p[position],
                adjusted_p=adjusted.get(position, 1.0),
                explanation=self._explanation(position, p[position], stage, position in rejections),
                level=stage.levels[position],
                estimate=evidence.estimates.get(position),
                limits=limits.get(position),
            )

        verdicts = tuple(verdict(position) for position in range(setting.size))
        steps = [self._rejection(turn, p[position]) for position, turn in rejections.items()]
        return Outcome(
            setting,
            verdicts,
            steps=(*steps, *self._stop(last)),
            global_p=turns[0].adjusted_p if turns else 1.0,
            warnings=(NO_TWO_SIDED_LIMITS,) if evidence.estimates and not limits else (),
        )

    def _turns(self, evidence: Evidence) -> Iterator[_Turn]:
        """Algorithm 2: remove the hypothesis with the least p / weight, until none has weight or that ratio is 1."""
        ratios = [value.as_integer_ratio() for value in evidence.p_values]
        stage, adjusted = self.design.start, Fraction(0)
        while least := _least_ratio(stage.graph, ratios, self.design.by_id):
            position, ratio = least
            adjusted = max(adjusted, ratio)
            if adjusted >= 1:
                return
            after = self.design.after(stage, position)
            yield _Turn(position, adjusted, stage, after)
            stage = after

    def _explanation(self, position: int, p: float, stage: Stage, rejected: bool) -> str:
        name = self.setting.ids[position]
        if not stage.graph.weights.numerator(position):
            return f"{name} is not rejected: no part of alpha reached it."
        comparison = compared(p, stage.levels[position], rejected)
        if rejected:
            return f"{name} is rejected: {comparison}, its level {stage.moment}."
        return f"{name} is not rejected: {comparison}, its level {stage.moment}."

    def _rejection(self, turn: _Turn, p: float) -> Step:
        name, level = self.setting.ids[turn.hypothesis], turn.before.levels[turn.hypothesis]
        passed_on = self.design.passed_on(turn.before, turn.hypothesis)
        return Step(
            hypotheses=(name,),
            rejected=True,
            text=f"{name} is rejected with {compared(p, level, True)}. {passing_text(passed_on)}",
            p=p,
            level=level,
            passed_on=passed_on,
            graph=turn.after.graph,
        )

    def _stop(self, last: Stage) -> list[Step]:
        if not last.levels:
            return []
        text = f"Testing stops: {self.setting.named(last.levels)} cannot be rejected at the levels reached."
        return [Step(tuple(self.setting.ids[position] for position in last.levels), rejected=False, text=text)]

    def assumptions(self) -> tuple[str, ...]:
        return (ANY_DEPENDENCE,)

    def describe(self) -> tuple[str, ...]:
        rule = (
            "The hypotheses are tested by a graphical procedure with weighted Bonferroni tests (Bretz et al. 2009). "
            "A hypothesis is rejected when its p-value is at most its current level. Its level is then passed on "
            "along its edges, the graph is updated by algorithm 1 of that paper, and testing goes on until no "
            "further hypothesis can be rejected. The result does not depend on the order of rejection."
        )
        return (rule, *self.design.describe())

    def own_findings(self) -> tuple[Finding, ...]:
        return self.design.findings()

    def pictures(self, removed: Set[int] = frozenset()) -> tuple[Picture, ...]:
        return (self.design.picture(removed),)

    def intersections(self) -> Sequence[Intersection]:
        return ClosedTest(self.setting, GraphScheme.of(self.design)).intersections()

    def decider(self, scale: Scale) -> Decider:
        return graph_decider(self.design.graph, self.setting.float_alpha, scale)

    def effort(self) -> Effort:
        return graph_effort(self.design.graph)


def passing_text(passed_on: Mapping[str, float]) -> str:
    if not passed_on:
        return "No level is passed on."
    return f"It passes on {', '.join(f'{figure(level)} to {name}' for name, level in passed_on.items())}."


def _least_ratio(graph: Graph, p: Sequence[tuple[int, int]], order: Sequence[int]) -> tuple[int, Fraction] | None:
    """The first hypothesis in `order` with the least p / weight. Crosswise products spare the cost of fractions."""
    best, top, bottom = None, 1, 0
    for position in order:
        if weight := graph.weights.numerator(position):
            numerator, denominator = p[position]
            if numerator * bottom < top * denominator * weight:
                best, top, bottom = position, numerator, denominator * weight
    return None if best is None else (best, Fraction(top * graph.weights.total, bottom))
