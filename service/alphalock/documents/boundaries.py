"""The table of bounds that a protocol prints for a group-sequential design."""

from alphalock.documents.fields import Document, Id, Items, Part, Real, Text
from alphalock.documents.json_text import JsonObject
from alphalock.documents.procedures.sequential import BoundSchema
from alphalock.documents.result import plain
from alphalock.documents.strategy import Strategy
from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.procedures.sequential.boundaries import boundaries
from alphalock.stats.procedures.sequential.graph import GroupSequentialGraph


class PlannedBoundSchema(BoundSchema):
    spent = Real("How much of the level is spent up to and including this look.", required=True)


class BoundarySchema(Document):
    weight = Real("The share of alpha.", required=True)
    level = Real(required=True)
    after = Items(Id(), "A smallest set of rejections that brings this level; empty at the start.", required=True)
    looks = Items(Part(PlannedBoundSchema), "The looks at which this hypothesis is analysed.", required=True)


class HypothesisBoundariesSchema(Document):
    id = Id(required=True)
    levels = Items(Part(BoundarySchema), "Every level above 0 that it can come to hold, rising.", required=True)


class BoundariesSchema(Document):
    strategy_hash = Text(required=True)
    alpha = Real(required=True)
    hypotheses = Items(Part(HypothesisBoundariesSchema), required=True)


def boundaries_document(strategy: Strategy) -> JsonObject:
    procedure, setting = strategy.procedure, strategy.setting
    if not isinstance(procedure, GroupSequentialGraph):
        raise InvalidInput.at(
            procedure_pointer("type"),
            f"The procedure '{procedure.type}' has no looks, and so no bounds. Use '{GroupSequentialGraph.type}'.",
            "not_supported",
        )
    listing = zip(setting.ids, boundaries(procedure.design, procedure.plan), strict=True)
    hypotheses = [{"id": name, "levels": plain(levels)} for name, levels in listing]
    return {"strategy_hash": strategy.hash, "alpha": setting.float_alpha, "hypotheses": hypotheses}
