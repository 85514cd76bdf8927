"""Estimates with their confidence limits, one to a row."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from alphalock.reports.drawing.svg import (
    ACCENT,
    LINE,
    Box,
    Drawing,
    arrowhead,
    line_of_text,
    rectangle,
    stroke,
    text_block,
)
from alphalock.reports.drawing.text import HEADING, NOTE, Font
from alphalock.reports.numbers import rounded
from alphalock.stats.setting import EffectScale, Hypothesis

_TEXT = Font(12)
_NAME_WIDTH, _PLOT_WIDTH, _SPACE = 130, 340, 16
_ROW = 38
_OVERHANG = 0.12  # Of the span, at each end of an axis.
_MOST_TICKS = 6
_MOST_MAGNIFICATION = 20  # Differences that are smaller than others by this factor get an axis of their own.


@dataclass(frozen=True)
class Effect:
    """An infinite limit is None."""

    hypothesis: Hypothesis
    estimate: float
    lower: float | None
    upper: float | None
    rejected: bool

    @property
    def null_value(self) -> float:
        return float(self.hypothesis.null_value)

    @property
    def values(self) -> list[float]:
        """Those with a place on its axis."""
        given = [value for value in (self.estimate, self.null_value, self.lower, self.upper) if value is not None]
        return [value for value in given if value > 0 or self.hypothesis.scale is EffectScale.DIFFERENCE]

    @property
    def stops_at_null(self) -> bool:
        """A stepwise procedure can reject a null value and yet show no more than that."""
        return self.rejected and self.null_value in (self.lower, self.upper)

    def in_words(self) -> str:
        lower, upper = (None if each is None else rounded(each, self.null_value) for each in (self.lower, self.upper))
        if lower and upper:
            limits = f"{lower} to {upper}"
        elif self.stops_at_null:
            limits = f"above {lower}" if lower else f"below {upper}"
        else:
            limits = f"at least {lower}" if lower else f"at most {upper}" if upper else "no finite limit"
        return f"{rounded(self.estimate)} ({limits})"

    @property
    def decision(self) -> str:
        return "rejected" if self.rejected else "not rejected"


@dataclass(frozen=True)
class _Axis:
    is_logarithmic: bool
    least: float
    greatest: float

    def x(self, value: float) -> float:
        start, end, at = map(math.log if self.is_logarithmic else _halved, (self.least, self.greatest, value))
        share = (at - start) / (end - start) if end > start else 0.5
        return _PLOT_WIDTH * (share + _OVERHANG) / (1 + 2 * _OVERHANG)

    def ticks(self) -> Iterator[float]:
        """Round values whose labels stay apart."""
        taken: list[Box] = []
        for value in self._round_values():
            label = line_of_text(rounded(value), NOTE, self.x(value)).bounds.grown(3)
            is_clear = all(label.right < other.left or other.right < label.left for other in taken)
            if is_clear and 0 <= label.centre.real <= _PLOT_WIDTH:
                taken.append(label)
                yield value

    def _round_values(self) -> list[float]:
        if self.is_logarithmic and self.greatest > 4 * self.least:
            first, last = math.floor(math.log10(self.least)), math.ceil(math.log10(self.greatest))
            leads = (1, 2, 5) if last - first <= 3 else (1,)
            powers = sorted(range(first, last + 1), key=abs)
            values = [float(f"{lead}e{power}") for lead in leads for power in powers]
        else:
            rough = (self.greatest / _MOST_TICKS - self.least / _MOST_TICKS) or abs(self.least) or 1
            power = math.floor(math.log10(rough))
            step = next(step for lead in (1, 2, 5, 10) if (step := float(f"{lead}e{power}")) >= rough)
            values = [step * count for count in range(math.floor(self.least / step), int(self.greatest / step) + 2)]
        return [value for value in values if math.isfinite(value) and (value > 0 or not self.is_logarithmic)]


def forest_svg(effects: Sequence[Effect], title: str) -> str:
    panels = [_panel(group) for group in _by_axis(effects)]
    words = (f"{effect.hypothesis.id}: {effect.in_words()}, {effect.decision}." for effect in effects)
    return Drawing.stacked(panels, 20, centred=False).document(title, " ".join(words))


def _by_axis(effects: Sequence[Effect]) -> list[list[Effect]]:
    sizes = {
        effect: math.log(max(map(abs, effect.values)) or 1, _MOST_MAGNIFICATION)
        for effect in effects
        if effect.hypothesis.scale is EffectScale.DIFFERENCE
    }
    groups = defaultdict(list)
    for effect in effects:
        groups[int(max(sizes.values()) - sizes[effect]) if effect in sizes else None].append(effect)
    return list(groups.values())


def _panel(effects: Sequence[Effect]) -> Drawing:
    scale, values = effects[0].hypothesis.scale, [value for effect in effects for value in effect.values]
    axis = _Axis(scale is EffectScale.RATIO, min(values), max(values))
    bottom = _ROW * len(effects)
    parts = []
    for value in axis.ticks():
        foot = complex(axis.x(value), bottom)
        parts += [stroke([foot.real, foot + 4j], stroke="#d5dae1"), line_of_text(rounded(value), NOTE, foot + 14j)]
    name = "Ratio (logarithmic axis)" if axis.is_logarithmic else "Difference"
    parts.append(stroke([complex(0, bottom), complex(_PLOT_WIDTH, bottom)]))
    parts.append(line_of_text(name, NOTE, complex(_PLOT_WIDTH / 2, bottom + 30)))
    return Drawing.of([*parts, *(_row(effect, axis, _ROW * (row + 0.5) * 1j) for row, effect in enumerate(effects))])


def _row(effect: Effect, axis: _Axis, y: complex) -> Drawing:
    colour = ACCENT if effect.rejected else LINE
    null = axis.x(effect.null_value) + y
    parts = [stroke([null - _ROW / 2 * 1j, null + _ROW / 2 * 1j], stroke_dasharray="3 2")]
    ends = []
    for limit, edge, heading in ((effect.lower, 0, -1), (effect.upper, _PLOT_WIDTH, 1)):
        if limit is not None and limit in effect.values:
            ends.append(end := axis.x(limit) + y)
            parts.append(stroke([end - 6j, end + 6j], stroke=colour, stroke_width=2))
        else:
            ends.append(edge - 4 * heading + y)
            parts.append(arrowhead(edge + y, heading, colour))
    parts.append(stroke(ends, stroke=colour, stroke_width=2))
    if effect.estimate in effect.values:
        square = Box.around(axis.x(effect.estimate) + y, 9 + 9j)
        parts.append(rectangle(square, fill=colour if effect.rejected else "white", stroke=colour, stroke_width=1.5))
    decision = Font(11, bold=True, colour=ACCENT) if effect.rejected else NOTE
    name = [(line, HEADING) for line in HEADING.wrap(effect.hypothesis.id, _NAME_WIDTH, most_lines=2)]
    parts.append(text_block(name, y - _NAME_WIDTH - _SPACE, "start"))
    figures = [(effect.in_words(), _TEXT), (effect.decision, decision)]
    parts.append(text_block(figures, y + _PLOT_WIDTH + _SPACE, "start"))
    return Drawing.of(parts, "effect")


def _halved(value: float) -> float:
    """So that no difference of two floats overflows."""
    return value / 2
