"""The procedures on offer, as JSON."""

from marshmallow import fields

from alphalock.documents.fields import Choice, Document, Items, Part, Raw, Text, Whole
from alphalock.documents.json_text import JsonObject
from alphalock.documents.procedures import SCHEMAS
from alphalock.documents.procedures.base import ProcedureSchema
from alphalock.documents.strategy import read_strategy
from alphalock.stats.evidence import EvidenceKind
from alphalock.stats.procedures.base import ErrorRate


class OfferSchema(Document):
    type = Choice(SCHEMAS, required=True)
    title = Text(required=True)
    summary = Text(required=True)
    source = Text(required=True)
    takes = Choice(EvidenceKind, "The kind of evidence.", required=True)
    required_fields = Items(Text(), required=True)
    optional_fields = Items(Text(), required=True)
    most_hypotheses = Whole(required=True)
    error_rate = Choice(ErrorRate, "That of the example.", required=True)
    assumptions = Items(fields.String(), "Those of the example.", required=True)
    example = Raw({"type": "object"}, "A request to /v1/evaluate.", required=True)


class ProceduresSchema(Document):
    procedures = Items(Part(OfferSchema), required=True)


def procedures_document() -> JsonObject:
    return {"procedures": [_offer(schema) for schema in SCHEMAS.values()]}


def _offer(schema: ProcedureSchema) -> JsonObject:
    kind, example = schema.procedure, read_strategy(schema.example["strategy"]).procedure
    own = {name: field.required for name, field in schema.fields.items() if name != "type"}
    return {
        "type": kind.type,
        "title": kind.title,
        "summary": kind.summary,
        "source": kind.source,
        "takes": kind.takes.value,
        "required_fields": [name for name, required in own.items() if required],
        "optional_fields": [name for name, required in own.items() if not required],
        "most_hypotheses": kind.most_hypotheses,
        "error_rate": example.error_rate.value,
        "assumptions": list(example.assumptions()),
        "example": schema.example,
    }
