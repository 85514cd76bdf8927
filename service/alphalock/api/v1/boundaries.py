"""The bounds of a group-sequential design."""

from alphalock.api.call import Call
from alphalock.api.routes import Routes
from alphalock.api.v1.evaluation import StrategyRequestSchema
from alphalock.documents.boundaries import BoundariesSchema, boundaries_document
from alphalock.documents.json_text import JsonObject
from alphalock.documents.procedures.sequential import GroupSequentialGraphSchema
from alphalock.documents.strategy import read_strategy

routes = Routes("Boundaries", "Plan interim analyses. Nothing here is recorded.")


@routes.post(
    "/v1/boundaries",
    body=StrategyRequestSchema,
    returns=BoundariesSchema,
    example={"strategy": GroupSequentialGraphSchema.example["strategy"]},
)
def list_boundaries(call: Call) -> JsonObject:
    """List a group-sequential design's bounds

    The table that a protocol prints: each hypothesis's z and nominal p bounds, at the planned information, for every
    level that it can come to hold.
    """
    return boundaries_document(read_strategy(call.fields()["strategy"]))
