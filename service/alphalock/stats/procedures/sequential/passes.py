"""The graph, run once at each look. A result crosses exactly when its repeated p-value is at most its level."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from alphalock.stats.procedures.graph_design import GraphDesign, Stage
from alphalock.stats.procedures.sequential.course import Analysis, Trial


class Needed(NamedTuple):
    """The least alpha at which something happens, and whether it comes from a numerical bound."""

    alpha: Fraction
    integrated: bool = False


NEVER = Needed(Fraction(1))


@dataclass(frozen=True)
class Rejection:
    """`analysis` is the result that crossed. It can be older than `look`, at which the level arrived."""

    hypothesis: int
    look: int
    analysis: Analysis
    before: Stage
    after: Stage


@dataclass(frozen=True)
class Passes:
    design: GraphDesign
    trial: Trial
    look_back: bool

    def looks(self) -> list[int]:
        """The looks that brought a result."""
        return sorted({analysis.look for course in self.trial.courses for analysis in course.analyses})

    def rejections(self) -> Iterator[Rejection]:
        """At the strategy's alpha, each look goes on from the graph that the one before left."""
        stage = self.design.start
        for look in self.looks():
            deciding = self._deciding(look)
            while needed := self._needed(stage, deciding):
                position = min(needed, key=needed.__getitem__)
                if not self.design.setting.rejects(needed[position].alpha):
                    break
                before, stage = stage, self.design.after(stage, position)
                yield Rejection(position, look, deciding[position], before, stage)

    def adjusted_p(self) -> Mapping[int, Needed]:
        """The least alpha that rejects by now, for the hypotheses where that is below 1."""
        adjusted: Mapping[int, Needed] = {}
        for look in self.looks()[-1:] if self.look_back else self.looks():
            adjusted = dict(self._sweep(self._deciding(look), adjusted))
        return adjusted

    def _sweep(self, deciding: Mapping[int, Analysis], earlier: Mapping[int, Needed]) -> Iterator[tuple[int, Needed]]:
        """Algorithm 2 of Bretz et al. (2009), where a hypothesis also falls at the alpha that rejected it earlier."""
        stage, reached = self.design.start, Needed(Fraction(0))
        while True:
            kept = [(needed, position) for position, needed in earlier.items() if position not in stage.removed]
            now = [(needed, position) for position, needed in self._needed(stage, deciding).items()]
            needed, position = min([*kept, *now], default=(NEVER, 0))
            if needed.alpha >= 1:
                return
            stage, reached = self.design.after(stage, position), max(reached, needed)
            yield position, reached

    def _deciding(self, look: int) -> dict[int, Analysis]:
        found = (
            (position, self.trial.courses[position].deciding(look, self.look_back)) for position in self.design.by_id
        )
        return {position: analysis for position, analysis in found if analysis}

    def _needed(self, stage: Stage, deciding: Mapping[int, Analysis]) -> dict[int, Needed]:
        """The alpha at which each hypothesis with a result and a weight crosses."""
        courses, graph = self.trial.courses, stage.graph
        return {
            position: Needed(
                analysis.repeated_p / graph.weight(position), not courses[position].schedule.is_exact(analysis.number)
            )
            for position, analysis in deciding.items()
            if graph.weights.numerator(position)
        }
