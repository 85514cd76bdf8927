"""Unblindings, and the releases that open results to all members."""

from flask import Response

from alphalock.api.call import Call
from alphalock.api.paging import page_document, page_schema
from alphalock.api.routes import Routes
from alphalock.api.schemas import Time
from alphalock.api.study_calls import STUDY, created, reader_for, require
from alphalock.api.study_documents import event_document, unblinding_document
from alphalock.api.study_schemas import ReleaseSchema, UnblindingSchema
from alphalock.documents.fields import Choice, Document, Items, Text, Whole
from alphalock.documents.json_text import JsonObject
from alphalock.trail.entries import MemberRole, StudyReleased, StudyUnblinded, UnblindingKind
from alphalock.workflows.unblinding import MAX_RELEASED_AT_ONCE, release, unblind

routes = Routes("The blind", "Analysts declare unblindings. Until they release it, only they see what could unblind.")


class NewUnblindingSchema(Document):
    kind = Choice(UnblindingKind, required=True)
    reason = Text("Withheld from all but analysts until the study is released.", required=True)
    occurred_at = Time(
        allow_none=True, metadata={"description": "If it happened earlier. A later time than now changes nothing."}
    )


class NewReleaseSchema(Document):
    reason = Text("Every member reads it.", required=True)
    analyses = Items(
        Whole(maximum=10**9),
        "The ids of analyses, recorded or refused. Leave it out to open everything, for good.",
        least=1,
        most=MAX_RELEASED_AT_ONCE,
    )


@routes.post(
    f"{STUDY}/unblindings",
    body=NewUnblindingSchema,
    returns=UnblindingSchema,
    status=201,
    refusals=[403, 409],
    recording=True,
    example={"kind": "final", "reason": "The database is locked."},
)
def declare_unblinding(call: Call, study: str) -> Response:
    """Declare an unblinding

    For analysts. It cannot be undone.
    """
    require(call, study, MemberRole.ANALYST)
    given = call.fields()
    facts = given["kind"], given["reason"], given.get("occurred_at")
    return created(call, lambda keep: unblind(call.service, call.user, study, *facts, keep), unblinding_document)


@routes.get(f"{STUDY}/unblindings", returns=page_schema("unblindings", UnblindingSchema), paged=True, refusals=[409])
def list_unblindings(call: Call, study: str) -> JsonObject:
    """List the declared unblindings

    Analyses unblind too: the study's `unblinded` has the times that count.
    """
    reader = reader_for(call, study)
    page = reader.page(StudyUnblinded, call.wanted_page(int))
    return page_document("unblindings", page.map(reader.viewer.unblinding).map(unblinding_document))


@routes.post(
    f"{STUDY}/releases",
    body=NewReleaseSchema,
    returns=ReleaseSchema,
    status=201,
    refusals=[403, 409],
    recording=True,
    example={"reason": "The final analysis is reported."},
)
def release_results(call: Call, study: str) -> Response:
    """Release results to all members

    For analysts. It cannot be undone.
    """
    require(call, study, MemberRole.ANALYST)
    given = call.fields()
    facts = given["reason"], given.get("analyses")
    return created(call, lambda keep: release(call.service, call.user, study, *facts, keep), event_document)


@routes.get(f"{STUDY}/releases", returns=page_schema("releases", ReleaseSchema), paged=True, refusals=[409])
def list_releases(call: Call, study: str) -> JsonObject:
    """List the releases"""
    page = reader_for(call, study).page(StudyReleased, call.wanted_page(int))
    return page_document("releases", page.map(event_document))
