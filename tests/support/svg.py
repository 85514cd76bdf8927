"""A diagram read back from its SVG, in absolute coordinates. A point is a complex number."""

import re
from dataclasses import dataclass, field
from itertools import combinations
from xml.etree import ElementTree

import numpy as np

_NAMESPACE = "{http://www.w3.org/2000/svg}"


@dataclass(frozen=True)
class Shape:
    """A rectangle with the lines of text in it."""

    start: complex
    end: complex
    lines: tuple[str, ...]
    classes: tuple[str, ...]
    style: tuple[tuple[str, str], ...]

    @property
    def centre(self):
        return (self.start + self.end) / 2

    def overlaps(self, other):
        across = self.start.real < other.end.real and other.start.real < self.end.real
        return across and self.start.imag < other.end.imag and other.start.imag < self.end.imag

    def distance(self, points):
        """From the nearest of these points; 0 if one lies inside."""
        offset, half = np.asarray(points) - self.centre, (self.end - self.start) / 2
        return np.hypot((abs(offset.real) - half.real).clip(0), (abs(offset.imag) - half.imag).clip(0)).min()


@dataclass
class Diagram:
    """`curves` has the points of each edge up to its tip, in the order of `labels`."""

    title: str
    description: str
    size: complex
    texts: list[str]
    nodes: list[Shape] = field(default_factory=list)
    labels: list[Shape] = field(default_factory=list)
    families: list[Shape] = field(default_factory=list)
    curves: list[np.ndarray] = field(default_factory=list)

    def node(self, name):
        return next(node for node in self.nodes if node.lines[0] == name)

    def ends(self, curve):
        """The positions of the nodes at which a curve starts and ends."""
        return tuple(int(np.argmin([node.distance([end]) for node in self.nodes])) for end in curve[[0, -1]])

    def edges(self):
        return {self.ends(curve): label.lines[0] for curve, label in zip(self.curves, self.labels, strict=True)}

    def faults(self):
        """All that would make it hard to read."""
        shapes = self.nodes + self.labels
        found = [f"{a.lines} overlaps {b.lines}" for a, b in combinations(shapes, 2) if a.overlaps(b)]
        by_ends = {self.ends(curve): curve for curve in self.curves}
        for (ends, curve), label in zip(by_ends.items(), self.labels, strict=True):
            for position, node in enumerate(self.nodes):
                if position not in ends and node.distance(curve) < 3:
                    found.append(f"the edge {ends} meets {node.lines}")
                if position in ends and node.distance(curve) > 4:
                    found.append(f"the edge {ends} stops short of {node.lines}")
            if abs(curve - label.centre).min() > 3:
                found.append(f"the label of {ends} is not on it")
            if (back := by_ends.get(ends[::-1])) is not None and abs(curve[::8, None] - back).min() < 4:
                found.append(f"the edge {ends} touches its opposite")
        points = np.concatenate([*self.curves, *([shape.start, shape.end] for shape in shapes)])
        if (
            min(points.real.min(), points.imag.min(), (self.size - points).real.min(), (self.size - points).imag.min())
            < 0
        ):
            found.append("something lies outside the image")
        return found


def read_svg(svg):
    root = ElementTree.fromstring(svg)
    title, description = (root.findtext(_NAMESPACE + name) for name in ("title", "desc"))
    diagram = Diagram(title, description, complex(float(root.get("width")), float(root.get("height"))), _lines(root))
    _collect(root, 0j, diagram)
    return diagram


def _collect(element, origin, diagram):
    origin += sum(_points(element.get("transform", "")))
    classes = tuple(element.get("class", "").split())
    shapes = {"hypothesis": diagram.nodes, "edge-label": diagram.labels, "family": diagram.families}
    if classes and classes[0] in shapes:
        style = dict(element[0].attrib)
        x, y, width, height = (float(style.pop(name)) for name in ("x", "y", "width", "height"))
        start = origin + complex(x, y)
        shape = Shape(start, start + complex(width, height), tuple(_lines(element)), classes, tuple(style.items()))
        shapes[classes[0]].append(shape)
    if classes == ("edge",):
        (start, control, end), (tip, *_) = (_points(path.get("d")) for path in element)
        t = np.linspace(0, 1, 600)
        diagram.curves.append(origin + np.append((1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end, tip))
    for child in element:
        _collect(child, origin, diagram)


def _lines(element):
    return [text.text or "" for text in element.iter(_NAMESPACE + "text")]


def _points(text):
    numbers = [float(number) for number in re.findall(r"-?[0-9.]+", text)]
    return [complex(x, y) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]
