"""The box of a hypothesis. All boxes of one picture have the same size."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from alphalock.reports.drawing.svg import ACCENT, LINE, TINT, Box, Drawing, rectangle, text_block
from alphalock.reports.drawing.text import NOTE, Font
from alphalock.reports.numbers import short_share
from alphalock.stats.setting import Hypothesis

_ID, _WEIGHT = Font(14, bold=True), Font(12)
_REJECTED = Font(12, bold=True, colour=ACCENT)
_WIDEST_TEXT = 140
_MOST_LABEL_LINES = 3
_PADDING = 16 + 12j
_LEAST_WIDTH = 88


class Mark(StrEnum):
    """A removed hypothesis is rejected and has left the graph."""

    NONE = "open"
    REJECTED = "rejected"
    REMOVED = "rejected removed"


_STYLES: dict[Mark, dict[str, str | float]] = {
    Mark.NONE: {"fill": "#f3f6fa", "stroke": LINE, "stroke_width": 1.3},
    Mark.REJECTED: {"fill": TINT, "stroke": ACCENT, "stroke_width": 3},
    Mark.REMOVED: {"fill": "white", "stroke": ACCENT, "stroke_width": 1.3, "stroke_dasharray": "2 3"},
}


@dataclass(frozen=True)
class Node:
    hypothesis: Hypothesis
    weight: Fraction
    mark: Mark

    def lines(self) -> list[tuple[str, Font]]:
        label = self.hypothesis.label or ""
        lines = [(line, _ID) for line in _ID.wrap(self.hypothesis.id, _WIDEST_TEXT)]
        lines += [(line, NOTE) for line in NOTE.wrap(label, _WIDEST_TEXT, _MOST_LABEL_LINES)]
        if self.mark is not Mark.REMOVED:
            lines.append((f"weight {short_share(self.weight)}", _WEIGHT))
        if self.mark is not Mark.NONE:
            lines.append(("rejected", _REJECTED))
        return lines

    def in_words(self) -> str:
        weight = [] if self.mark is Mark.REMOVED else [f"has weight {short_share(self.weight)}"]
        rejected = [] if self.mark is Mark.NONE else ["is rejected"]
        return f"{self.hypothesis.id} {' and '.join(weight + rejected)}."

    def drawn(self, box: Box) -> Drawing:
        parts = [rectangle(box, rx=10, **_STYLES[self.mark]), text_block(self.lines(), box.centre)]
        return Drawing.of(parts, f"hypothesis {self.mark}")


def common_size(nodes: Sequence[Node]) -> complex:
    size = Box.holding(text_block(node.lines()).bounds for node in nodes).size + _PADDING
    return complex(round(max(size.real, _LEAST_WIDTH)), round(size.imag))
