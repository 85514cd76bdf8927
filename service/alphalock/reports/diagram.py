"""A strategy as SVG, fit for a protocol."""

from collections.abc import Sequence, Set
from contextlib import suppress
from dataclasses import dataclass

from alphalock.documents.strategy import Strategy
from alphalock.reports.drawing.families import families_drawing, families_in_words
from alphalock.reports.drawing.graph import check_edges, edges_in_words, graph_drawing
from alphalock.reports.drawing.nodes import Mark, Node
from alphalock.reports.drawing.svg import Drawing, paragraph
from alphalock.reports.drawing.text import HEADING, NOTE
from alphalock.reports.plan_text import significance_level
from alphalock.stats.errors import InvalidInput, pointer, procedure_pointer
from alphalock.stats.evidence import Evidence
from alphalock.stats.picture import FamilyPicture, GraphPicture, Picture
from alphalock.stats.procedures.base import Procedure

MOST_DRAWN_HYPOTHESES = 100

_LEAST_TEXT_WIDTH = 420
_PANEL_GAP, _TEXT_GAP = 34, 14


@dataclass(frozen=True)
class _Panel:
    """A drawing, and the same in words for a screen reader."""

    drawing: Drawing
    words: str

    @classmethod
    def stacked(cls, panels: Sequence["_Panel"], gap: float = _PANEL_GAP) -> "_Panel":
        return cls(Drawing.stacked([each.drawing for each in panels], gap), " ".join(each.words for each in panels))

    def headed(self, heading: str) -> "_Panel":
        return _Panel.stacked([_Panel(paragraph(heading, HEADING, _LEAST_TEXT_WIDTH), f"{heading}."), self], _TEXT_GAP)

    def explained(self, legend: str) -> "_Panel":
        width = max(self.drawing.bounds.size.real, _LEAST_TEXT_WIDTH)
        return _Panel.stacked([self, _Panel(paragraph(legend, NOTE, width), legend)], _TEXT_GAP)

    def svg(self, title: str) -> str:
        return self.drawing.document(title, self.words)


def diagram_svg(strategy: Strategy, evidence: Evidence | None = None) -> str:
    """With evidence, the rejected hypotheses are marked, and the graph that is left follows below."""
    procedure = strategy.procedure
    if evidence is None:
        return planned_svg(procedure)
    planned = _planned(procedure)
    rejected = {position for position, is_rejected in enumerate(procedure.test(evidence).rejected) if is_rejected}
    outcome = f"Rejected: {strategy.setting.named(sorted(rejected))}" if rejected else "No hypothesis is rejected"
    panel = _panel(procedure, planned, planned, rejected, Mark.REJECTED).headed(outcome)
    if remaining := _remaining(procedure, planned, rejected):
        panel = _Panel.stacked([panel, remaining.headed("After these rejections")])
    return panel.explained(_legend(procedure, planned)).svg(procedure.title)


def planned_svg(procedure: Procedure) -> str:
    planned = _planned(procedure)
    panel = _panel(procedure, planned, planned, frozenset(), Mark.NONE)
    return panel.explained(_legend(procedure, planned)).svg(procedure.title)


def marked_svg(procedure: Procedure, rejected: Set[int]) -> str:
    """The strategy as it was planned, with these hypotheses marked, for a page that has the legend already."""
    planned = _planned(procedure)
    return _panel(procedure, planned, planned, rejected, Mark.REJECTED).svg(f"{procedure.title}, with its rejections")


def remaining_svg(procedure: Procedure, rejected: Set[int]) -> str | None:
    panel = _remaining(procedure, _planned(procedure), rejected)
    title = f"The graph after the rejection of {procedure.setting.named(sorted(rejected))}"
    return panel.svg(title) if panel else None


def _remaining(procedure: Procedure, planned: Sequence[Picture], rejected: Set[int]) -> _Panel | None:
    """None where all or none are rejected, where that changes no graph, or where the graph outgrows a diagram."""
    if 0 < len(rejected) < procedure.setting.size and (left := procedure.pictures(frozenset(rejected))) != planned:
        with suppress(InvalidInput):
            check_edges(_graphs(left))
            return _panel(procedure, left, planned, rejected, Mark.REMOVED)
    return None


def _planned(procedure: Procedure) -> tuple[Picture, ...]:
    remedy = "/v1/inspect words any strategy for the analysis plan."
    if (size := procedure.setting.size) > MOST_DRAWN_HYPOTHESES:
        detail = f"{size:,} hypotheses are beyond the limit of {MOST_DRAWN_HYPOTHESES} for a diagram. {remedy}"
        raise InvalidInput.beyond_limit(pointer("strategy", "hypotheses"), detail)
    if pictures := procedure.pictures():
        check_edges(_graphs(pictures))
        return pictures
    detail = f"This '{procedure.type}' strategy has no diagram: graphs and gatekeeping families have one. {remedy}"
    raise InvalidInput.at(procedure_pointer("type"), detail, "not_supported")


def _panel(
    procedure: Procedure, pictures: Sequence[Picture], planned: Sequence[Picture], rejected: Set[int], mark: Mark
) -> _Panel:
    pairs = zip(pictures, planned, strict=True)
    return _Panel.stacked([_drawn(_nodes(procedure, now, rejected, mark), now, first) for now, first in pairs])


def _drawn(nodes: Sequence[Node], picture: Picture, planned: Picture) -> _Panel:
    sentences = [node.in_words() for node in nodes]
    if isinstance(picture, FamilyPicture):
        return _Panel(families_drawing(nodes, picture), " ".join([*sentences, *families_in_words(nodes, picture)]))
    assert isinstance(planned, GraphPicture), "a graph stays a graph"
    panel = _Panel(graph_drawing(nodes, picture, planned), " ".join([*sentences, *edges_in_words(nodes, picture)]))
    return panel.headed(picture.title) if picture.title else panel


def _nodes(procedure: Procedure, picture: Picture, rejected: Set[int], mark: Mark) -> list[Node]:
    if isinstance(picture, FamilyPicture):
        weights = dict(pair for tier in picture.tiers for pair in zip(tier.members, tier.weights, strict=True))
    else:
        weights = dict(enumerate(picture.weights))
    return [
        Node(hypothesis, weights[position], mark if position in rejected else Mark.NONE)
        for position, hypothesis in enumerate(procedure.setting.hypotheses)
    ]


def _legend(procedure: Procedure, pictures: Sequence[Picture]) -> str:
    graphs = _graphs(pictures)
    edges = [edge for graph in graphs for row in graph.transitions for edge in row.values()]
    sentences = [f"{procedure.title}, {significance_level(procedure.setting)}."]
    if not graphs:
        sentences.append("A weight is a share of its family's level.")
    if any(edge.degree for edge in edges):
        sentences.append("ε is infinitesimal.")
    return " ".join(sentences)


def _graphs(pictures: Sequence[Picture]) -> list[GraphPicture]:
    return [picture for picture in pictures if isinstance(picture, GraphPicture)]
