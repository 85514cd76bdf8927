"""Computations that store nothing."""

from flask import Response
from marshmallow import Schema, fields

from alphalock.api.call import Call
from alphalock.api.responses import text_response
from alphalock.api.routes import Routes
from alphalock.api.schemas import Verbatim
from alphalock.documents.catalogue import ProceduresSchema, procedures_document
from alphalock.documents.evidence import EvidenceSchema, read_evidence
from alphalock.documents.fields import Document
from alphalock.documents.inspection import FindingSchema, findings_document
from alphalock.documents.intersections import IntersectionsSchema, intersections_document
from alphalock.documents.json_text import JsonObject
from alphalock.documents.procedures import SCHEMAS
from alphalock.documents.result import result_document
from alphalock.documents.result_schema import ResultSchema
from alphalock.documents.strategy import StrategySchema, read_strategy
from alphalock.reports.diagram import diagram_svg
from alphalock.reports.plan_text import plan_text

routes = Routes("Evaluation", "Try a strategy out. Nothing here is recorded.")

_GRAPH = SCHEMAS["graph"].example


class StrategyRequestSchema(Document):
    strategy = Verbatim(StrategySchema, required=True)


class EvaluationRequestSchema(StrategyRequestSchema):
    evidence = Verbatim(EvidenceSchema, required=True)


class DiagramRequestSchema(StrategyRequestSchema):
    evidence = Verbatim(EvidenceSchema, "With it, the rejected hypotheses are marked.")


class InspectionSchema(Schema):
    strategy = fields.Nested(StrategySchema, required=True)
    strategy_hash = fields.String(required=True)
    findings = fields.List(fields.Nested(FindingSchema), required=True)
    text = fields.String(required=True, metadata={"description": "The strategy in words, for the analysis plan."})


@routes.post(
    "/v1/evaluate",
    body=EvaluationRequestSchema,
    returns=ResultSchema,
    examples={"graph": _GRAPH} | {kind: schema.example for kind, schema in SCHEMAS.items()},
)
def evaluate(call: Call) -> JsonObject:
    """Test evidence under a strategy

    Says which hypotheses are rejected, and why. The evidence can also be a file, sent as multipart/form-data.
    """
    strategy = read_strategy(call.fields()["strategy"])
    return result_document(strategy, read_evidence(call.submission(), strategy.procedure))


@routes.post(
    "/v1/inspect", body=StrategyRequestSchema, returns=InspectionSchema, example={"strategy": _GRAPH["strategy"]}
)
def inspect(call: Call) -> JsonObject:
    """Check a strategy before locking it

    Gives its canonical form and hash, findings such as a hypothesis that can never be rejected, and its wording for
    the analysis plan.
    """
    strategy = read_strategy(call.fields()["strategy"])
    return {
        "strategy": strategy.document,
        "strategy_hash": strategy.hash,
        "findings": list(findings_document(strategy)),
        "text": plan_text(strategy),
    }


@routes.post(
    "/v1/intersections",
    body=StrategyRequestSchema,
    returns=IntersectionsSchema,
    example={"strategy": _GRAPH["strategy"]},
)
def list_intersections(call: Call) -> JsonObject:
    """List the weights and levels of every intersection hypothesis"""
    return intersections_document(call.fields()["strategy"])


@routes.post("/v1/diagram", body=DiagramRequestSchema, media=["image/svg+xml"], example=_GRAPH)
def draw_diagram(call: Call) -> Response:
    """Draw a strategy as SVG"""
    given = call.fields()
    strategy = read_strategy(given["strategy"])
    evidence = read_evidence(call.submission(), strategy.procedure) if "evidence" in given else None
    return text_response(diagram_svg(strategy, evidence), "image/svg+xml")


@routes.get("/v1/procedures", returns=ProceduresSchema)
def list_procedures(call: Call) -> JsonObject:
    """List the procedures, each with its fields, assumptions, source and an example"""
    return procedures_document()
