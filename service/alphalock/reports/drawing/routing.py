"""Curves for the edges of a graph, and a place for each one's label.

No curve meets a third box. No label meets a box, an arrowhead or another label. Where that cannot be had, there is
no result, and the caller tries again with more room.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from alphalock.reports.drawing.svg import ARROWHEAD, Box, on_curve

Points = NDArray[np.complex128]
Cells = tuple[NDArray[np.intp], NDArray[np.intp]]

_CELL = 4  # Pixels, as all lengths here.
_STEP = 1.5
_CLEARANCE = 8
_SLIGHT_BENDS = (22, -22, 44, -44)
_BENDS = (0, *_SLIGHT_BENDS, 66, -66, 90, -90, 120, -120, 155, -155, 195, -195)
_BORDER = 340  # Holds the widest bend with the longest label on it.
_BOW = 14  # The least bend of two opposite edges, where there is room.
_LANE = 5  # How far each of two opposite edges keeps to its own side.
_PIXELS_OF_BEND_PER_INKED_STEP = 2.5
_NEIGHBOURS = np.array([complex(x, y) for x in (-_CELL, 0, _CELL) for y in (-_CELL, 0, _CELL)])


@dataclass(frozen=True)
class Edge:
    source: int
    target: int
    label_size: complex
    two_way: bool


@dataclass(frozen=True)
class Route:
    """The three points of a quadratic curve, from one box's rim to the other's."""

    curve: Sequence[complex]
    label: Box


@dataclass(frozen=True)
class _Course:
    bend: int
    curve: Sequence[complex]
    points: Points


def routes(boxes: Sequence[Box], edges: Sequence[Edge], *, crowded: bool) -> list[Route] | None:
    """In a crowded graph, edges are straight where they can be, and may pass under the labels of others."""
    sheet = _Sheet(boxes, crowded)
    courses: dict[Edge, _Course] = {}
    for edge in sorted(edges, key=lambda edge: round(abs(boxes[edge.source].centre - boxes[edge.target].centre))):
        if (course := sheet.draw(edge)) is None:
            return None
        courses[edge] = course
    labels: dict[Edge, Box] = {}
    for edge, course in courses.items():
        if (label := sheet.label(edge, course)) is None:
            return None
        labels[edge] = label
    return [Route(courses[edge].curve, labels[edge]) for edge in edges]


class _Sheet:
    """Squared paper. Each cell knows which box is near, whether a label may cover it, and how many edges pass."""

    def __init__(self, boxes: Sequence[Box], crowded: bool) -> None:
        self._boxes, self._crowded = boxes, crowded
        self._bent: dict[tuple[int, int], int] = {}
        self._frame = Box.holding(boxes).grown(_BORDER)
        shape = math.ceil(self._frame.size.real / _CELL), math.ceil(self._frame.size.imag / _CELL)
        self._near_box = np.full(shape, -1, np.int8)
        self._taken = np.zeros(shape, bool)
        self._ink = np.zeros(shape, np.int16)
        for position, box in enumerate(boxes):
            self._near_box[self._area(box.grown(_CLEARANCE))] = position
            self._taken[self._area(box.grown(1))] = True

    def draw(self, edge: Edge) -> _Course | None:
        """Inks the course with the least bend and the fewest crossings. Bending inwards costs a little more."""
        best, least = None, math.inf
        middle = (self._boxes[edge.source].centre + self._boxes[edge.target].centre) / 2 - self._frame.centre
        for bend in self._bends(edge):
            if abs(bend) >= least or (best and self._crowded):
                break
            course = self._course(edge, bend)
            cells = self._cells(course.points)
            near = self._near_box[cells]
            if ((near < 0) | (near == edge.source) | (near == edge.target)).all():
                inwards = round(abs(on_curve(course.curve, 0.5) - self._frame.centre) - abs(middle)) < 0
                cost = abs(bend) + inwards + _PIXELS_OF_BEND_PER_INKED_STEP * int(self._ink[cells].sum())
                if cost < least:
                    best, least = course, cost
        if best:
            self._bent[edge.source, edge.target] = best.bend
            self._ink[self._beside(best)] += 1
            head = best.points[-round(ARROWHEAD / 2 / _STEP)]
            self._taken[self._area(Box.around(head).grown(ARROWHEAD / 2))] = True
        return best

    def label(self, edge: Edge, course: _Course) -> Box | None:
        """Takes the free place on the course that other edges touch least, and then come near least."""
        own = self._beside(course)
        self._ink[own] -= 1
        boxes = (Box.around(centre, edge.label_size) for centre in self._label_places(course.points))
        free = (box for box in boxes if not self._taken[self._area(box)].any())
        best = min(free, key=lambda box: (self._inked(box), self._inked(box.grown(_CLEARANCE))), default=None)
        if best is None or (self._inked(best) and not self._crowded):
            return None
        self._ink[own] += 1
        self._taken[self._area(best)] = True
        return best

    def _bends(self, edge: Edge) -> Sequence[int]:
        """Each of two opposite edges stays on its own left of the other."""
        if not edge.two_way:
            return _BENDS
        bow, others = (0, _SLIGHT_BENDS) if self._crowded else (_BOW, _BENDS[1:])
        opposite = self._bent.get((edge.target, edge.source), math.inf)
        return [bend for bend in (bow, *others) if bend + opposite >= 2 * bow]

    def _label_places(self, points: Points) -> Iterator[complex]:
        """From the middle outwards. In a crowded graph, a label lies in the half of its edge nearer the source."""
        steps = range(2, 20) if self._crowded else sorted(range(6, 33), key=lambda step: abs(step - 20))
        return (complex(points[len(points) * step // 40]) for step in steps)

    def _course(self, edge: Edge, bend: int) -> _Course:
        source, target = self._boxes[edge.source], self._boxes[edge.target]
        span = target.centre - source.centre
        left = -1j * span / abs(span)
        lane = left * _LANE * edge.two_way
        start, end = source.centre + lane, target.centre + lane
        whole = start, (start + end) / 2 + 2 * bend * left, end
        t = np.linspace(0, 1, round((abs(span) + abs(bend)) / _STEP))
        points = (1 - t) ** 2 * start + 2 * t * (1 - t) * whole[1] + t**2 * end
        first, last = np.flatnonzero(~_within(points, source) & ~_within(points, target.grown(1)))[[0, -1]]
        first -= 1
        curve = complex(points[first]), on_curve(whole, float(t[first]), float(t[last])), complex(points[last])
        return _Course(bend, curve, points[first : last + 1])

    def _inked(self, box: Box) -> int:
        return int(self._ink[self._area(box)].sum())

    def _beside(self, course: _Course) -> Cells:
        return self._cells((course.points[::2, None] + _NEIGHBOURS).ravel())

    def _cells(self, points: Points) -> Cells:
        scaled = (points - complex(self._frame.left, self._frame.top)) / _CELL + (1e-6 + 1e-6j)
        return scaled.real.astype(np.intp), scaled.imag.astype(np.intp)

    def _area(self, box: Box) -> tuple[slice, slice]:
        """Every cell that the box touches."""

        def span(start: float, end: float, origin: float) -> slice:
            return slice(math.floor((start - origin) / _CELL + 1e-6), math.ceil((end - origin) / _CELL - 1e-6))

        return span(box.left, box.right, self._frame.left), span(box.top, box.bottom, self._frame.top)


def _within(points: Points, box: Box) -> NDArray[np.bool_]:
    offset, half = points - box.centre, box.size / 2
    return (abs(offset.real) < half.real) & (abs(offset.imag) < half.imag)
