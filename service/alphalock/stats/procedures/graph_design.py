"""A graph as its author drew it: its stages, its wording, its picture and its flaws. All graph procedures share it."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.numerics.graph import LEAK, Graph, Transitions
from alphalock.stats.numerics.polynomial import ONE, Polynomial
from alphalock.stats.numerics.reach import reaches
from alphalock.stats.picture import GraphPicture
from alphalock.stats.procedures.base import Finding, Severity
from alphalock.stats.setting import Setting
from alphalock.stats.wording import figure, share

_Value = TypeVar("_Value")

MOST_REMEMBERED_SIZE = 8  # All 256 stages of such a graph take under 1 MB.
_MOST_WORK = 100**3 * 2_000**2  # Hypotheses cubed times digits squared.


@dataclass(frozen=True)
class Stage:
    """The graph after some rejections, the levels of the hypotheses left, and that moment in words."""

    removed: frozenset[int]
    graph: Graph
    levels: Mapping[int, float]
    moment: str


@dataclass(frozen=True)
class GraphDesign:
    setting: Setting
    weights: tuple[Fraction, ...]
    transitions: Transitions
    _stages: dict[frozenset[int], Stage] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        size, digits = self.setting.size, self.graph.digits()
        if self._work > _MOST_WORK:
            raise InvalidInput.beyond_limit(
                procedure_pointer("transitions"),
                f"Exact arithmetic on this graph would grow to about {digits:,} digits, and the limit on digit growth "
                f"for {size} hypotheses is {int((_MOST_WORK / size**3) ** 0.5):,}. Write the edges with fewer digits, "
                "as simple fractions, or with eps for a very small edge.",
            )

    @cached_property
    def graph(self) -> Graph:
        return Graph.of(self.weights, self.transitions)

    @cached_property
    def by_id(self) -> tuple[int, ...]:
        """The order that breaks ties, so that the order of `hypotheses` changes nothing."""
        return tuple(sorted(range(self.setting.size), key=self.setting.ids.__getitem__))

    @cached_property
    def start(self) -> Stage:
        return self._stage(frozenset(), self.graph)

    def after(self, stage: Stage, rejected: int) -> Stage:
        removed = stage.removed | {rejected}
        following = self._stages.get(removed) or self._stage(removed, stage.graph.without([rejected]))
        if self.setting.size <= MOST_REMEMBERED_SIZE:
            self._stages[removed] = following
        return following

    def _stage(self, removed: frozenset[int], graph: Graph) -> Stage:
        top, bottom = self.setting.alpha.numerator, self.setting.alpha.denominator * graph.weights.total
        levels = {position: graph.weights.numerator(position) * top / bottom for position in graph.rows}
        moment = f"after the rejection of {self.setting.named(sorted(removed))}" if removed else "at the start"
        return Stage(removed, graph, levels, moment)

    def passed_on(self, stage: Stage, rejected: int) -> dict[str, float]:
        """The level that each hypothesis gains when this one is rejected."""
        graph, alpha = stage.graph, self.setting.alpha
        row = graph.rows[rejected]
        top = alpha.numerator * graph.weights.numerator(rejected)
        bottom = alpha.denominator * graph.weights.total * row.total
        gains = ((target, row.numerator(target)) for target in graph.rows)
        return {self.setting.ids[target]: top * gain / bottom for target, gain in gains if gain}

    def picture(self, removed: Set[int], title: str | None = None) -> GraphPicture:
        graph = self.graph.without(removed)

        def edges(source: int) -> Mapping[int, Polynomial]:
            if source in removed:
                return {}
            untouched = graph.rows[source] is self.graph.rows[source]
            return self.transitions[source] if untouched else graph.rows[source].edges()

        return GraphPicture(graph.all_weights(), tuple(edges(source) for source in range(graph.size)), title)

    def describe(self) -> tuple[str, ...]:
        """The weights and edges in words."""
        ids, alpha = self.setting.ids, self.setting.alpha
        weights = {position: weight for position, weight in enumerate(self.weights) if weight}
        holders = [
            f"{self._each(alike)} has weight {_worded(Polynomial.of(weight))} (level {figure(weight * alpha)})"
            for weight, alike in _by_value(weights).items()
        ]
        start = f"At the start, {'; '.join(holders)}." if holders else "At the start, no hypothesis has any weight."
        if holders and len(weights) < len(ids):
            start += " Every other hypothesis has weight 0."
        edges = [self._row_in_words(source) for source in range(len(ids))]
        if any(edge.degree for row in self.transitions for edge in row.values()):
            edges.append(
                "An edge in ε is infinitesimal: it carries a level only once no larger edge is left to take it."
            )
        return start, " ".join(edges)

    def _row_in_words(self, source: int) -> str:
        parts = [
            f"{'its whole level' if edge == ONE else _worded(edge) + ' of its level'} to {self._each(alike, source)}"
            for edge, alike in _by_value(self.transitions[source]).items()
        ]
        return f"{self.setting.ids[source]} passes {'; '.join(parts) or 'nothing on'}."

    def _each(self, positions: Sequence[int], source: int | None = None) -> str:
        """Never cut short, since a plan must determine the strategy."""
        *others, last = (self.setting.ids[position] for position in positions)
        if not others:
            return last
        if len(positions) == self.setting.size - (source is not None):
            return "each hypothesis" if source is None else "each other hypothesis"
        return f"each of {', '.join(others)} and {last}"

    def findings(self) -> tuple[Finding, ...]:
        return (*unused_alpha(sum(self.weights, Fraction(0))), *self._shortfalls())

    def _shortfalls(self) -> Iterator[Finding]:
        """Section 3.3: no edge can improve a graph in which each hypothesis, left alone, holds all the weight."""
        reached, named = reaches(self.graph), self.setting.named
        if never := [position for position, reach in reached.items() if not reach.some]:
            detail = f"{named(never)} can never be rejected: no weight arrives there. Add a weight or an edge."
            yield Finding("never_rejected", Severity.WARNING, detail)
        short = [position for position, reach in reached.items() if not reach.whole]
        leaking = [position for position, row in self.graph.rows.items() if LEAK in row.terms and position not in never]
        if losing := [position for position in leaking if set(short) - {position}]:
            detail = f"The edges from {named(losing)} sum to less than 1, so weight can be lost on rejection."
            yield Finding("weight_lost", Severity.WARNING, detail)
        if short:
            detail = (
                f"Even with all others rejected, not all weight reaches {named(short)}{self._at_most(short[0])}. "
                "An added edge in that direction, in eps where a row already sums to 1, would improve the graph at "
                "no cost."
            )
            yield Finding("graph_improvable", Severity.NOTE, detail)

    def _at_most(self, position: int) -> str:
        """An example in brackets, unless it takes long to work out."""
        if self._work > _MOST_WORK // 100:
            return ""
        largest = self.graph.within([position]).weight(position)
        return f" ({self.setting.ids[position]} holds at most {share(largest)} of alpha)"

    @property
    def _work(self) -> int:
        return self.setting.size**3 * self.graph.digits() ** 2


def unused_alpha(total_weight: Fraction) -> tuple[Finding, ...]:
    if total_weight == 1:
        return ()
    detail = f"The weights sum to {_worded(Polynomial.of(total_weight))}, so part of alpha is never used."
    return (Finding("alpha_unused", Severity.WARNING, detail),)


def _by_value(values: Mapping[int, _Value]) -> dict[_Value, list[int]]:
    """The positions that hold each value, in their order."""
    alike: dict[_Value, list[int]] = {}
    for position in sorted(values):
        alike.setdefault(values[position], []).append(position)
    return alike


def _worded(edge: Polynomial) -> str:
    """Exact, since a plan must determine the strategy."""
    text = str(edge).replace("*eps", "·ε").replace("eps", "ε")
    return f"({text})" if sum(map(bool, edge.coefficients)) > 1 else text
