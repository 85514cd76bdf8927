"""A strategy as SVG, fit for a protocol."""

from collections.abc import Sequence, Set
from dataclasses import dataclass

from alphalock.documents.strategy import Strategy
from alphalock.reports.drawing.families import families_drawing, families_in_words
from alphalock.reports.drawing.graph import edges_in_words, graph_drawing
from alphalock.reports.drawing.nodes import Mark, Node
from alphalock.reports.drawing.svg import Drawing, paragraph
from alphalock.reports.drawing.text import HEADING, NOTE
from alphalock.reports.plan_text import significance_level
from alphalock.stats.errors import InvalidInput, pointer, procedure_pointer
from alphalock.stats.evidence import Evidence
from alphalock.stats.picture import FamilyPicture, GraphPicture, Picture
from alphalock.stats.procedures.base import Procedure

MOST_DRAWN_HYPOTHESES = 100

_LEAST_TEXT_WIDTH = 400


@dataclass(frozen=True)
class _Panel:
    drawing: Drawing
    words: str


def diagram_svg(strategy: Strategy, evidence: Evidence | None = None) -> str:
    """With evidence, the rejected hypotheses are marked, and the graph that is left follows below."""
    procedure, setting = strategy.procedure, strategy.setting
    planned = _planned(procedure)
    if evidence is None:
        return planned_svg(procedure)
    rejected = {position for position, is_rejected in enumerate(procedure.test(evidence).rejected) if is_rejected}
    outcome = f"Rejected: {setting.named(sorted(rejected))}" if rejected else "No hypothesis is rejected"
    panels = [_heading(outcome), *_panels(procedure, planned, planned, rejected, Mark.REJECTED)]
    if left := graphs_left(procedure, rejected):
        panels += [_heading("The graph that is left"), *_panels(procedure, left, planned, rejected, Mark.REMOVED)]
    return _image(procedure.title, panels, _legend(procedure, planned))


def planned_svg(procedure: Procedure, rejected: Set[int] = frozenset()) -> str:
    """The strategy as it was planned, with these hypotheses marked."""
    planned = _planned(procedure)
    panels = _panels(procedure, planned, planned, rejected, Mark.REJECTED)
    return _image(procedure.title, panels, _legend(procedure, planned))


def remaining_svg(procedure: Procedure, rejected: Set[int]) -> str | None:
    """The graph after these rejections, if there is one."""
    planned = _planned(procedure)
    if left := graphs_left(procedure, rejected):
        title = f"The graph after the rejection of {procedure.setting.named(sorted(rejected))}"
        return _image(title, _panels(procedure, left, planned, rejected, Mark.REMOVED))
    return None


def graphs_left(procedure: Procedure, rejected: Set[int]) -> tuple[Picture, ...]:
    """Nothing where all or none are rejected, or where rejections do not change the picture."""
    if not 0 < len(rejected) < procedure.setting.size:
        return ()
    left = procedure.pictures(frozenset(rejected))
    changed = left != procedure.pictures() and all(isinstance(picture, GraphPicture) for picture in left)
    return left if changed else ()


def _planned(procedure: Procedure) -> tuple[Picture, ...]:
    remedy = "/v1/inspect words any strategy for the analysis plan."
    if (size := procedure.setting.size) > MOST_DRAWN_HYPOTHESES:
        detail = f"{size:,} hypotheses are beyond the limit of {MOST_DRAWN_HYPOTHESES} for a diagram. {remedy}"
        raise InvalidInput.beyond_limit(pointer("strategy", "hypotheses"), detail)
    if pictures := procedure.pictures():
        return pictures
    detail = f"This '{procedure.type}' strategy has no diagram: graphs and gatekeeping families have one. {remedy}"
    raise InvalidInput.at(procedure_pointer("type"), detail, "not_supported")


def _panels(
    procedure: Procedure, pictures: Sequence[Picture], planned: Sequence[Picture], rejected: Set[int], mark: Mark
) -> list[_Panel]:
    panels = []
    for picture, first in zip(pictures, planned, strict=True):
        nodes = _nodes(procedure, picture, rejected, mark)
        if isinstance(picture, FamilyPicture):
            drawing, words = families_drawing(nodes, picture), families_in_words(nodes, picture)
        else:
            assert isinstance(first, GraphPicture), "a graph stays a graph"
            drawing, words = graph_drawing(nodes, picture, first), edges_in_words(nodes, picture)
            panels += [_heading(picture.title)] if picture.title else []
        panels.append(_Panel(drawing, " ".join([*(node.in_words() for node in nodes), *words])))
    return panels


def _nodes(procedure: Procedure, picture: Picture, rejected: Set[int], mark: Mark) -> list[Node]:
    if isinstance(picture, FamilyPicture):
        weights = dict(pair for tier in picture.tiers for pair in zip(tier.members, tier.weights, strict=True))
    else:
        weights = dict(enumerate(picture.weights))
    return [
        Node(hypothesis, weights[position], mark if position in rejected else Mark.NONE)
        for position, hypothesis in enumerate(procedure.setting.hypotheses)
    ]


def _heading(text: str) -> _Panel:
    return _Panel(paragraph(text, HEADING, _LEAST_TEXT_WIDTH), f"{text}.")


def _legend(procedure: Procedure, pictures: Sequence[Picture]) -> str:
    graphs = [picture for picture in pictures if isinstance(picture, GraphPicture)]
    edges = [edge for graph in graphs for row in graph.transitions for edge in row.values()]
    sentences = [f"{procedure.title}, {significance_level(procedure.setting)}."]
    if not graphs:
        sentences.append("A weight is a share of its family's level.")
    if any(edge.degree for edge in edges):
        sentences.append("ε is infinitesimal.")
    return " ".join(sentences)


def _image(title: str, panels: Sequence[_Panel], legend: str | None = None) -> str:
    drawing = Drawing.stacked([panel.drawing for panel in panels], 18)
    words = [panel.words for panel in panels]
    if legend:
        width = max(drawing.bounds.size.real, _LEAST_TEXT_WIDTH)
        drawing, words = Drawing.stacked([drawing, paragraph(legend, NOTE, width)], 16), [legend, *words]
    return drawing.document(title, " ".join(words))
