"""Boxes, and the few SVG elements that drawings need.

Styles are attributes and nothing has an id, so that word processors show a drawing as browsers do, and a page can
hold many. Classes only say what a part is.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from alphalock.reports.drawing.text import Font, printable

LINE, ACCENT, TINT = "#46505e", "#14603f", "#dff1e6"
ARROWHEAD = 9

_FONTS = "Arial, Helvetica, Liberation Sans, sans-serif"
_THIN_LINE: dict[str, str | float | None] = {"fill": "none", "stroke": LINE, "stroke_width": 1.3}
_MARGIN = 10
_BASELINE = 0.35  # Of the font's size, below the middle of a line.


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: complex, size: complex = 0j) -> "Box":
        start, end = centre - size / 2, centre + size / 2
        return cls(start.real, start.imag, end.real, end.imag)

    @classmethod
    def holding(cls, boxes: Iterable["Box"]) -> "Box":
        lefts, tops, rights, bottoms = zip(*((box.left, box.top, box.right, box.bottom) for box in boxes), strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    @property
    def size(self) -> complex:
        return complex(self.right - self.left, self.bottom - self.top)

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.top + self.bottom) / 2

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)


@dataclass(frozen=True)
class Drawing:
    bounds: Box
    markup: str

    @classmethod
    def of(cls, parts: Sequence["Drawing"], role: str | None = None) -> "Drawing":
        """The parts where they are, later ones on top."""
        markup = "\n".join(part.markup for part in parts)
        return cls(Box.holding(part.bounds for part in parts), element("g", markup, class_=role) if role else markup)

    @classmethod
    def stacked(cls, parts: Iterable["Drawing"], gap: float, *, centred: bool = True) -> "Drawing":
        """The parts one below the other."""
        placed, top = [], 0.0
        for part in parts:
            placed.append(
                part.centred_on(complex(0 if centred else part.bounds.centre.real, top + part.bounds.size.imag / 2))
            )
            top += part.bounds.size.imag + gap
        return cls.of(placed)

    def centred_on(self, centre: complex) -> "Drawing":
        markup = element("g", self.markup, transform=f"translate({point(centre - self.bounds.centre)})")
        return Drawing(Box.around(centre, self.bounds.size), markup)

    def document(self, title: str, description: str) -> str:
        """A whole SVG image, with a title and a description for screen readers."""
        frame = self.bounds.grown(_MARGIN)
        width, height = math.ceil(frame.size.real), math.ceil(frame.size.imag)
        parts = [
            element("title", escape(printable(title))),
            element("desc", escape(printable(description))),
            element("rect", width=width, height=height, fill="white"),
            self.centred_on(complex(width, height) / 2).markup,
        ]
        return element(
            "svg",
            "\n" + "\n".join(parts) + "\n",
            xmlns="http://www.w3.org/2000/svg",
            role="img",
            width=width,
            height=height,
            viewBox=f"0 0 {width} {height}",
            font_family=_FONTS,
        )


def element(name: str, content: str = "", **attributes: str | float | None) -> str:
    """`content` is markup. An attribute is written with underscores for hyphens, and None leaves it out."""
    written = "".join(_attribute(key, value) for key, value in attributes.items() if value is not None)
    return f"<{name}{written}>{content}</{name}>" if content else f"<{name}{written}/>"


def _attribute(key: str, value: str | float) -> str:
    return f' {key.rstrip("_").replace("_", "-")}="{escape(value) if isinstance(value, str) else _number(value)}"'


def point(at: complex) -> str:
    return f"{_number(at.real)} {_number(at.imag)}"


def _number(value: float) -> str:
    return f"{round(round(value, 6), 1) + 0.0:g}"  # Rounded twice, so that a last bit cannot tip a tie.


def rectangle(box: Box, **style: str | float | None) -> Drawing:
    size = box.size
    return Drawing(box, element("rect", "", x=box.left, y=box.top, width=size.real, height=size.imag, **style))


def line_of_text(text: str, font: Font, at: complex, anchor: str = "middle") -> Drawing:
    """`at` is halfway up the line, at its 'start', 'middle' or 'end'."""
    size = complex(font.width(text), font.line_height)
    markup = element(
        "text",
        escape(printable(text)),
        x=at.real,
        y=at.imag + _BASELINE * font.size,
        font_size=font.size,
        font_weight="bold" if font.bold else None,
        text_anchor=anchor,
        fill=font.colour,
    )
    return Drawing(Box.around(at + {"start": 0.5, "middle": 0, "end": -0.5}[anchor] * size.real, size), markup)


def text_block(lines: Sequence[tuple[str, Font]], at: complex = 0j, anchor: str = "middle") -> Drawing:
    """`at` is halfway up the block."""
    top, parts = -sum(font.line_height for _, font in lines) / 2, []
    for text, font in lines:
        parts.append(line_of_text(text, font, at + 1j * (top + font.line_height / 2), anchor))
        top += font.line_height
    return Drawing.of(parts)


def paragraph(text: str, font: Font, width: float) -> Drawing:
    return text_block([(line, font) for line in font.wrap(text, width)])


def stroke(points: Sequence[complex], *, curved: bool = False, **style: str | float | None) -> Drawing:
    """Straight lines through the points, or the quadratic curve that three of them control."""
    first, *others = map(point, points)
    path = f"M{first} {'Q' if curved else 'L'}{' '.join(others)}"
    if curved:
        points = [on_curve(points, step / 16) for step in range(17)]
    return Drawing(Box.holding(map(Box.around, points)), element("path", "", d=path, **(_THIN_LINE | style)))


def on_curve(controls: Sequence[complex], t: float, u: float | None = None) -> complex:
    """The point at `t` of a quadratic curve; with `u`, the control point of its part from `t` to `u`."""
    start, control, end = controls
    u = t if u is None else u
    return (1 - t) * (1 - u) * start + (t + u - 2 * t * u) * control + t * u * end


def arrowhead(tip: complex, heading: complex, colour: str = LINE) -> Drawing:
    back = heading / abs(heading) * ARROWHEAD
    return stroke(
        [tip, tip - back * (1 + 0.38j), tip - back * (1 - 0.38j)], fill=colour, stroke=None, stroke_width=None
    )


def arrow(points: Sequence[complex], *, curved: bool = False, dashed: bool = False) -> Drawing:
    """A stroke that ends under its head."""
    *before, tip = points
    heading = (tip - before[-1]) / abs(tip - before[-1])
    shaft = stroke([*before, tip - heading * ARROWHEAD / 2], curved=curved, stroke_dasharray="5 3" if dashed else None)
    return Drawing.of([shaft, arrowhead(tip, heading)])
