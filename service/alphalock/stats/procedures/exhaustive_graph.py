"""A graph with Bonferroni tests whose weights are always raised to sum to 1 (Xi et al. 2017, section 4.2).

A rejection never raises the total of a graph's weights, and never lowers a remaining one. So the raised weights
still only grow, and the shortcut of the graphical procedure gives the decisions of the full closure.
"""

from collections.abc import Sequence, Set
from dataclasses import dataclass, replace

from alphalock.stats.closure.closed_test import MOST_HYPOTHESES, ClosedTest
from alphalock.stats.closure.schemes import ExhaustiveScheme, GraphScheme
from alphalock.stats.numerics.graph import Graph, Row
from alphalock.stats.outcome import Intersection
from alphalock.stats.picture import GraphPicture
from alphalock.stats.procedures.base import Finding
from alphalock.stats.procedures.closed import EXHAUSTIVE_RULE, unless_exhaustive
from alphalock.stats.procedures.graph import BonferroniGraph
from alphalock.stats.procedures.graph_design import GraphDesign, Stage
from alphalock.stats.simulation import Decider, Effort, Scale


@dataclass(frozen=True)
class ExhaustiveDesign(GraphDesign):
    def _stage(self, removed: frozenset[int], graph: Graph) -> Stage:
        held = {vertex: (weight, 0) for vertex in graph.rows if (weight := graph.weights.numerator(vertex))}
        return super()._stage(removed, replace(graph, weights=Row.scaled(held)))

    def passed_on(self, stage: Stage, rejected: int) -> dict[str, float]:
        before, after = stage.graph, self.after(stage, rejected).graph
        gains = ((target, after.weight(target) - before.weight(target)) for target in after.rows)
        return {self.setting.ids[target]: float(gain * self.setting.alpha) for target, gain in gains if gain}

    def picture(self, removed: Set[int], title: str | None = None) -> GraphPicture:
        raised = self._stage(frozenset(removed), self.graph.without(removed)).graph.all_weights()
        return replace(super().picture(removed, title), weights=raised)


@dataclass(frozen=True)
class ExhaustiveGraph(BonferroniGraph):
    design: ExhaustiveDesign

    def describe(self) -> tuple[str, ...]:
        return (*super().describe(), EXHAUSTIVE_RULE)

    def own_findings(self) -> tuple[Finding, ...]:
        return unless_exhaustive(super().own_findings())

    def intersections(self) -> Sequence[Intersection]:
        return self._closed().intersections()

    def decider(self, scale: Scale) -> Decider:
        return self._closed().decider(scale)

    def effort(self) -> Effort:
        return self._closed().effort()

    def _closed(self) -> ClosedTest:
        if self.setting.size > MOST_HYPOTHESES:
            raise self._lacks(f"is simulated with `exhaustive` up to {MOST_HYPOTHESES} hypotheses. Add edges instead.")
        return ClosedTest(self.setting, ExhaustiveScheme(GraphScheme.of(self.design)))
