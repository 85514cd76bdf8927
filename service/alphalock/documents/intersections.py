"""The weights and local levels of every intersection, as JSON."""

from alphalock.documents.fields import Document, Entries, Id, Items, Part, Real, Text
from alphalock.documents.json_text import Json, JsonObject
from alphalock.documents.strategy import declared_size, read_strategy
from alphalock.stats.errors import InvalidInput, pointer
from alphalock.stats.procedures.base import MOST_LISTED_HYPOTHESES


class IntersectionSchema(Document):
    hypotheses = Items(Id(), required=True)
    weights = Entries(Real(), required=True)
    levels = Entries(Real(), "The local level of each member.", required=True)


class IntersectionsSchema(Document):
    strategy_hash = Text(required=True)
    intersections = Items(Part(IntersectionSchema), "In descending binary order: 111, 110, 101, ...", required=True)


def intersections_document(strategy_document: Json) -> JsonObject:
    if (size := declared_size(strategy_document)) > MOST_LISTED_HYPOTHESES:
        raise InvalidInput.beyond_limit(
            pointer("strategy", "hypotheses"),
            f"{size:,} hypotheses are beyond the limit of {MOST_LISTED_HYPOTHESES} for listing every intersection. "
            "An evaluation needs no such list, and its steps show the weights that mattered.",
        )
    strategy = read_strategy(strategy_document)
    ids, listing = strategy.setting.ids, []
    for intersection in strategy.procedure.intersections():
        names = [ids[member] for member in intersection.members]
        weights, levels = (dict(zip(names, part, strict=True)) for part in (intersection.weights, intersection.levels))
        listing.append({"hypotheses": names, "weights": weights, "levels": levels})
    return {"strategy_hash": strategy.hash, "intersections": listing}
