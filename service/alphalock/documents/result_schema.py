"""The shape of a result, for OpenAPI. Each procedure's schema contributes the fields that it adds."""

from collections.abc import Mapping
from typing import Any

from marshmallow import Schema, fields

from alphalock.documents.fields import EXACT, Choice, Document, Entries, Flag, Id, Items, Part, Raw, Real, Whole
from alphalock.documents.procedures import SCHEMAS
from alphalock.stats.procedures.base import ErrorRate


def _extended(name: str, own: Mapping[str, fields.Field[Any]], additions: str) -> type[Schema]:
    added = {key: field for schema in SCHEMAS.values() for key, field in getattr(schema, additions).items()}
    return type(name, (Document,), {**own, **added})


class GraphStateSchema(Document):
    weights = Entries(Real(), required=True)
    transitions = Entries(Entries(Raw(EXACT)), "Limits as eps goes to 0, or leading terms in eps.", required=True)


class EngineSchema(Document):
    alphalock = fields.String(required=True)
    method = fields.String(required=True)
    numpy = fields.String(required=True)
    scipy = fields.String(required=True)


class FileReadingSchema(Document):
    format = Choice(["text", "json", "xlsx", "xpt", "sas7bdat"], required=True)
    encoding = fields.String()
    delimiter = fields.String()
    decimal_mark = Choice(["point", "comma", "mixed"])
    sheet = fields.String()
    header_row = Whole()
    rows = Whole("Rows that were read as results or subjects.")
    other_rows = Whole("Titles and notes, which were passed over.")
    columns = Entries(fields.String(), "The file's column behind each field.")
    other_columns = Items(fields.String(), "The first 50 columns that were not used.")


_HYPOTHESIS: Mapping[str, fields.Field[Any]] = {
    "id": Id(required=True),
    "label": fields.String(),
    "p": Real("The raw p-value; null for a hypothesis not yet analysed.", required=True, allow_none=True),
    "adjusted_p": Real("The least alpha that rejects.", required=True),
    "rejected": Flag("True exactly when adjusted_p is at most alpha.", required=True),
    "level": Real("The level at which it was rejected or last tested."),
    "explanation": fields.String(required=True),
    "estimate": Real(allow_none=True),
    "se": Real(allow_none=True),
    "lower": Real("Simultaneous confidence limit; null where it is infinite.", allow_none=True),
    "upper": Real("Simultaneous confidence limit; null where it is infinite.", allow_none=True),
    "numerical_error": Real("Estimated error of adjusted_p, where it was integrated or resampled."),
}
_STEP: Mapping[str, fields.Field[Any]] = {
    "hypotheses": Items(Id(), "What was tested.", required=True),
    "rejected": Flag(required=True),
    "text": fields.String(required=True),
    "p": Real(),
    "level": Real(),
    "passed_on": Entries(Real(), "The level that each hypothesis gains."),
    "graph": Part(GraphStateSchema, "The graph after this step."),
}
_RESULT: Mapping[str, fields.Field[Any]] = {
    "strategy_hash": fields.String(required=True),
    "procedure": Choice(SCHEMAS, required=True),
    "alpha": Real(required=True),
    "sides": Whole(minimum=1, maximum=2, required=True),
    "error_rate": Choice(ErrorRate, required=True),
    "assumptions": Items(fields.String(), required=True),
    "warnings": Items(fields.String(), required=True),
    "global_p": Real("The p-value of the hypothesis that all are true; for intersection_union, that any is."),
    "hypotheses": Items(Part(_extended("VerdictSchema", _HYPOTHESIS, "hypothesis_fields")), required=True),
    "steps": Items(Part(_extended("StepSchema", _STEP, "step_fields")), required=True),
    "file": Part(FileReadingSchema, "How the file was read, where one was sent."),
    "engine": Part(EngineSchema, required=True),
}

ResultSchema = _extended("ResultSchema", _RESULT, "result_fields")
