"""Fields and schemas that several routes share."""

from datetime import UTC, datetime
from typing import Any

from marshmallow import Schema, ValidationError, fields

from alphalock.documents.fields import Part


class Verbatim(Part):
    """Described as its schema, but handed on as raw JSON, for the reader of that document to check."""

    def _deserialize(self, value: Any, attr: Any, data: Any, partial: Any = None, **kwargs: Any) -> Any:
        return value


class Time(fields.AwareDateTime):
    """An RFC 3339 time with its offset, loaded as UTC."""

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> datetime:
        try:
            text = value.upper() if isinstance(value, str) else value  # RFC 3339 allows t and z.
            return super()._deserialize(text, attr, data, **kwargs).astimezone(UTC)
        except (ValidationError, OverflowError):
            raise ValidationError("Write a time with its offset, such as 2030-01-31T09:00:00Z.") from None


class ErrorSchema(Schema):
    pointer = fields.String(required=True, metadata={"description": "A JSON pointer into the request."})
    detail = fields.String(required=True, metadata={"description": "What is wrong there, and how to mend it."})


class ProblemSchema(Schema):
    """An RFC 9457 problem document. Programs should go by `code`, which never changes."""

    type = fields.String(required=True)
    title = fields.String(required=True)
    status = fields.Integer(required=True)
    code = fields.String(required=True)
    detail = fields.String(required=True)
    errors = fields.List(fields.Nested(ErrorSchema))
    receipt = fields.Dict(metadata={"description": "Of the entry that records a refused analysis."})
