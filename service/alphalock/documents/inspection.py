"""The findings on a strategy, as JSON."""

from marshmallow import fields

from alphalock.documents.fields import Choice, Document
from alphalock.documents.json_text import JsonObject
from alphalock.documents.strategy import Strategy
from alphalock.stats.procedures.base import Severity


class FindingSchema(Document):
    code = fields.String(required=True)
    severity = Choice(Severity, "A critical finding must be acknowledged in the lock.", required=True)
    detail = fields.String(required=True)


def findings_document(strategy: Strategy) -> list[JsonObject]:
    findings = strategy.procedure.findings()
    return [
        {"code": finding.code, "severity": finding.severity.value, "detail": finding.detail} for finding in findings
    ]
