"""A recorded result, laid out for a report. Nothing is computed again: the strategy only supplies the pictures."""

import heapq
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from alphalock.documents.json_text import Json
from alphalock.reports.diagram import marked_svg, remaining_svg
from alphalock.reports.drawing.forest import Effect, forest_svg
from alphalock.reports.numbers import rounded
from alphalock.reports.particulars import MOST_ROWS, Table, heading, hypothesis_tables, inline, result_tables
from alphalock.reports.plan_text import error_control
from alphalock.stats.errors import InvalidInput, listed
from alphalock.stats.procedures.base import ErrorRate, Procedure
from alphalock.stats.wording import figure, sided

MOST_STEPS = 100
MOST_STEP_GRAPHS = 12
MOST_PLOTTED = 30

_PROGRAMS = {"alphalock": "AlphaLock", "numpy": "NumPy", "scipy": "SciPy"}
# The fields that have a place of their own. Any other is shown by its shape.
_OF_RESULT = {"strategy_hash", "procedure", "alpha", "sides", "error_rate", "assumptions", "warnings", "engine"}
_OF_RESULT |= {"hypotheses", "steps", "global_p"}
_OF_HYPOTHESIS = {"id", "label", "p", "adjusted_p", "rejected", "level", "rejected_at", "explanation", "lower", "upper"}
_OF_STEP = {"hypotheses", "rejected", "text", "p", "level", "passed_on", "graph"}


@dataclass(frozen=True)
class DecisionRow:
    id: str
    label: str | None
    p: str | None
    level: str | None
    adjusted_p: str
    rejected: bool
    rejected_at: int | None
    explanation: str


@dataclass(frozen=True)
class StepRow:
    text: str
    particulars: str
    diagram: str | None


@dataclass(frozen=True)
class ShownResult:
    """`procedure` is None where the strategy's record is damaged."""

    recorded: Mapping[str, Json]
    procedure: Procedure | None

    @property
    def size(self) -> int:
        return len(self.recorded["hypotheses"])

    @cached_property
    def rejected(self) -> list[str]:
        return [row["id"] for row in self.recorded["hypotheses"] if row["rejected"]]

    @property
    def conclusion(self) -> str:
        if not self.rejected:
            return "No null hypothesis was rejected."
        others = [row["id"] for row in self.recorded["hypotheses"] if not row["rejected"]]
        return f"Rejected: {listed(self.rejected)}." + (f" Not rejected: {listed(others)}." if others else "")

    @property
    def level(self) -> str:
        return f"{sided(self.recorded['sides'])} α = {figure(self.recorded['alpha'])}"

    @property
    def error_control(self) -> str:
        return " ".join([error_control(ErrorRate(self.recorded["error_rate"])), *self.recorded["assumptions"]])

    @property
    def engine(self) -> str:
        return ", ".join(f"{_PROGRAMS.get(name, name)} {version}" for name, version in self.recorded["engine"].items())

    @property
    def confidence(self) -> str:
        return f"{rounded(100 * (1 - self.recorded['alpha']), beside=100)}%"

    @cached_property
    def decisions(self) -> list[DecisionRow]:
        return [
            DecisionRow(
                row["id"],
                row.get("label"),
                _rounded_if_given(row["p"], beside=row.get("level")),
                _rounded_if_given(row.get("level"), beside=row["p"]),
                rounded(row["adjusted_p"], beside=self.recorded["alpha"]),
                row["rejected"],
                row.get("rejected_at"),
                row["explanation"],
            )
            for row in self._rows
        ]

    @cached_property
    def diagram(self) -> str | None:
        """The planned strategy with the rejections marked."""
        with suppress(InvalidInput):
            return marked_svg(self.procedure, self._positions(self.rejected)) if self.procedure else None
        return None

    @cached_property
    def steps(self) -> list[StepRow]:
        """A step that recorded a graph is drawn with the hypotheses that this graph no longer has removed."""
        graphs_each = len(self.procedure.pictures()) if self.procedure and self.diagram else None
        rows = []
        for number, step in enumerate(self.recorded["steps"][:MOST_STEPS], 1):
            diagram = None
            if "graph" in step and graphs_each and number * graphs_each <= MOST_STEP_GRAPHS:
                diagram = self._graph_after([name for name in self.rejected if name not in step["graph"]["weights"]])
            added = (f"{heading(name)}: {inline(value)}" for name, value in step.items() if name not in _OF_STEP)
            rows.append(StepRow(step["text"], " · ".join(added), diagram))
        return rows

    @cached_property
    def last_graph(self) -> str | None:
        """The graph after all rejections, unless a step shows it."""
        is_shown = sum(step.diagram is not None for step in self.steps) == len(self.rejected)
        return self._graph_after(self.rejected) if self.diagram and not is_shown else None

    @cached_property
    def effects(self) -> list[Effect]:
        """The estimates with their limits, if the strategy is there to give their scales."""
        if self.procedure is None:
            return []
        setting = self.procedure.setting
        return [
            Effect(
                setting.hypotheses[setting.index[row["id"]]],
                row["estimate"],
                row["lower"],
                row["upper"],
                row["rejected"],
            )
            for row in self._rows
            if row.get("estimate") is not None and "lower" in row
        ]

    @property
    def plot(self) -> str:
        return forest_svg(self.effects[:MOST_PLOTTED], f"Estimates with simultaneous {self.confidence} limits")

    @cached_property
    def tables(self) -> list[Table]:
        """Limits that are not plotted, and all that the procedure adds."""
        is_plotted = 0 < len(self.effects) <= MOST_PLOTTED
        placed = _OF_HYPOTHESIS if is_plotted else _OF_HYPOTHESIS - {"lower", "upper"}
        by_id = {row["id"]: {name: row[name] for name in row if name not in placed} for row in self._rows}
        own = {name: value for name, value in self.recorded.items() if name not in _OF_RESULT}
        return [*hypothesis_tables(by_id), *result_tables(own)]

    @cached_property
    def _rows(self) -> Sequence[Mapping[str, Json]]:
        """All in their order, or the limit's worth with the least adjusted p-values."""
        rows: Sequence[Mapping[str, Json]] = self.recorded["hypotheses"]
        return rows if len(rows) <= MOST_ROWS else heapq.nsmallest(MOST_ROWS, rows, lambda row: row["adjusted_p"])

    def _graph_after(self, rejected: Sequence[str]) -> str | None:
        return remaining_svg(self.procedure, self._positions(rejected)) if self.procedure else None

    def _positions(self, ids: Sequence[str]) -> set[int]:
        return {self.procedure.setting.index[name] for name in ids} if self.procedure else set()


def _rounded_if_given(value: float | None, beside: float | None) -> str | None:
    return None if value is None else rounded(value, beside)
