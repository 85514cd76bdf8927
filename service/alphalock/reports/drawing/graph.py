"""A graph of hypotheses, drawn."""

import itertools
from collections.abc import Iterator, Sequence

from alphalock.reports.drawing.arrangement import Arrangement, arrangements, ring
from alphalock.reports.drawing.nodes import Node, common_size
from alphalock.reports.drawing.routing import Edge, Route, routes
from alphalock.reports.drawing.svg import Box, Drawing, arrow, line_of_text, rectangle
from alphalock.reports.drawing.text import NOTE, Font
from alphalock.reports.numbers import short_edge
from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.numerics.polynomial import Polynomial
from alphalock.stats.picture import GraphPicture

ALWAYS_DRAWN = 12  # Hypotheses, with whatever edges.
MOST_EDGES = ALWAYS_DRAWN * (ALWAYS_DRAWN - 1)
MOST_EDGES_IN_ALL = 3 * MOST_EDGES
WIDEST = 1_500  # Pixels, for a graph of more hypotheses.

_LABEL = Font(12)
_LABEL_PADDING = 4
_GAP = 50 + 76j  # Between boxes; the widest label is added across.
_ROOMS = (1, 1.2, 1.45, 1.7)
_GROWTH = 1.12
_CROWDED = 3.2  # Edges for each hypothesis.
_CROWDED_NOTE = "Each share stands on its edge, in the half nearer the start."


def check_edges(pictures: Sequence[GraphPicture]) -> None:
    counts = [sum(map(len, picture.transitions)) for picture in pictures]
    if max(counts, default=0) > MOST_EDGES or sum(counts) > MOST_EDGES_IN_ALL:
        raise _too_large(
            f"{sum(counts):,} edges are beyond the limit for a diagram: {MOST_EDGES} in one graph, and "
            f"{MOST_EDGES_IN_ALL} in all."
        )


def graph_drawing(nodes: Sequence[Node], picture: GraphPicture, planned: GraphPicture) -> Drawing:
    """The hypotheses stand where they do in the `planned` graph, unless that leaves no room for the new edges."""
    rows = picture.transitions
    shares = {
        Edge(source, target, _label_size(share), source in rows[target]): share
        for source, row in enumerate(rows)
        for target, share in sorted(row.items())
    }
    size = common_size(nodes)
    pitch = size + _GAP + max((edge.label_size.real for edge in shares), default=0)
    for arrangement, room, crowded in _attempts(planned, len(shares)):
        boxes = _boxes(arrangement, pitch * room, size)
        if len(nodes) > ALWAYS_DRAWN and Box.holding(boxes).size.real > WIDEST:
            continue
        if (found := routes(boxes, list(shares), crowded=crowded)) is not None:
            drawing = _drawn(nodes, boxes, list(zip(found, shares.values(), strict=True)))
            return Drawing.stacked([drawing, line_of_text(_CROWDED_NOTE, NOTE, 0j)], 16) if crowded else drawing
    raise _too_large(
        f"Beyond {ALWAYS_DRAWN} hypotheses, a diagram is limited to a width of {WIDEST:,} pixels, and this graph "
        "would not be legible in that."
    )


def edges_in_words(nodes: Sequence[Node], picture: GraphPicture) -> Iterator[str]:
    for node, row in zip(nodes, picture.transitions, strict=True):
        shares = [f"{short_edge(share)} to {nodes[target].hypothesis.id}" for target, share in sorted(row.items())]
        if shares:
            yield f"Edges from {node.hypothesis.id}: {', '.join(shares)}."


def _attempts(planned: GraphPicture, edge_count: int) -> Iterator[tuple[Arrangement, float, bool]]:
    """An arrangement, the room between its boxes, and whether to accept crowding; the best first."""
    size = len(planned.weights)
    best = arrangements(planned)[:2]
    if edge_count <= _CROWDED * size:
        yield from itertools.product(best, _ROOMS, [False])
    if size > ALWAYS_DRAWN:
        yield from itertools.product(best, _ROOMS, [True])
        return
    for step in itertools.count():  # A ring that is wide enough holds any graph.
        yield ring(size), _ROOMS[1] * _GROWTH**step, True


def _boxes(arrangement: Arrangement, pitch: complex, size: complex) -> list[Box]:
    across, down = pitch.real, pitch.imag
    if arrangement.is_ring:
        down = max(down, 0.85 * across)
    return [Box.around(complex(round(at.real * across), round(at.imag * down)), size) for at in arrangement.spots]


def _label_size(share: Polynomial) -> complex:
    return complex(_LABEL.width(short_edge(share)) + _LABEL_PADDING, _LABEL.line_height)


def _drawn(nodes: Sequence[Node], boxes: Sequence[Box], edges: Sequence[tuple[Route, Polynomial]]) -> Drawing:
    arrows = [
        Drawing.of([arrow(route.curve, curved=True, dashed=not share.constant)], "edge") for route, share in edges
    ]
    labels = [
        Drawing.of(
            [rectangle(route.label, rx=4, fill="white"), line_of_text(short_edge(share), _LABEL, route.label.centre)],
            "edge-label",
        )
        for route, share in edges
    ]
    return Drawing.of([*arrows, *labels, *(node.drawn(box) for node, box in zip(nodes, boxes, strict=True))])


def _too_large(detail: str) -> InvalidInput:
    remedy = "Use the wording from /v1/inspect instead."
    return InvalidInput.beyond_limit(procedure_pointer(), f"{detail} {remedy}")
