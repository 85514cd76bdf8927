"""What the routes of a study have in common."""

from collections.abc import Callable
from typing import TypeVar

from flask import Response

from alphalock.api.call import Call
from alphalock.api.idempotency import once
from alphalock.api.responses import json_response
from alphalock.api.study_documents import with_receipt
from alphalock.documents.fields import Text
from alphalock.documents.json_text import JsonObject
from alphalock.documents.procedures import SCHEMAS
from alphalock.documents.strategy import read_strategy
from alphalock.trail.entries import MemberRole
from alphalock.workflows.idempotency import Keep
from alphalock.workflows.reading import Reader
from alphalock.workflows.recording import Recorded, member_head

STUDY = "/v1/studies/<study>"
EXAMPLE = SCHEMAS["graph"].example
EXAMPLE_HASH = read_strategy(EXAMPLE["strategy"]).hash

Value = TypeVar("Value")


def hash_field() -> Text:
    """Text that is no hash is not refused here, but as the wrong hash, by whoever knows the right one."""
    return Text("`sha256:` and 64 hex digits, as the draft gave it.", required=True)


def reader_for(call: Call, study: str) -> Reader:
    return Reader.open(call.service, call.user, study)


def require(call: Call, study: str, role: MemberRole) -> None:
    """Before the body is read, and before an earlier reply is repeated."""
    member_head(call.service, call.user, study, role)


def created(
    call: Call, work: Callable[[Keep[Recorded[Value]]], Recorded[Value]], document: Callable[[Value], JsonObject]
) -> Response:
    """Record something once, and answer with it and its receipt."""
    return once(call, work, lambda made: json_response(with_receipt(document(made.value), made.receipt), 201))
