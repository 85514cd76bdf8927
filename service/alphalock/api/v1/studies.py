"""Studies and their members."""

from flask import Response

from alphalock.api.call import Call
from alphalock.api.paging import page_document, page_schema
from alphalock.api.routes import Routes
from alphalock.api.study_calls import STUDY, created, reader_for, require
from alphalock.api.study_documents import study_document, with_receipt
from alphalock.api.study_schemas import MemberSchema, StudySchema
from alphalock.documents.fields import Choice, Document, Items, Text, Whole
from alphalock.documents.json_text import JsonObject
from alphalock.store.paging import page_among
from alphalock.trail.codec import to_json
from alphalock.trail.entries import MemberRole
from alphalock.workflows import studies
from alphalock.workflows.recording import STUDY_ID_PATTERN

routes = Routes("Studies", "A study has members with roles, and a signed trail. Nothing in it is edited or deleted.")

MEMBER = f"{STUDY}/members/<user>"


class NewStudySchema(Document):
    id = Text(max_length=64, required=True, metadata={"pattern": f"^{STUDY_ID_PATTERN}$"})
    title = Text(required=True)
    required_approvals = Whole(
        "How many different people must sign a version as approved before it is locked.",
        maximum=studies.MAX_APPROVALS,
        load_default=0,
    )


class RolesSchema(Document):
    roles = Items(Choice(MemberRole), least=1, most=len(MemberRole), required=True)


@routes.post(
    "/v1/studies",
    body=NewStudySchema,
    returns=StudySchema,
    status=201,
    refusals=[409],
    recording=True,
    example={"id": "ONC-301", "title": "A phase 3 trial in advanced disease"},
)
def create_study(call: Call) -> Response:
    """Create a study

    You become its manager, author and analyst.
    """
    given = call.fields()
    facts = given["id"], given["title"], given["required_approvals"]
    return created(call, lambda keep: studies.create_study(call.service, call.user, *facts, keep), study_document)


@routes.get("/v1/studies", returns=page_schema("studies", StudySchema), paged=True)
def list_studies(call: Call) -> JsonObject:
    """List your studies"""
    page = studies.list_studies(call.service, call.user, call.wanted_page(str))
    return page_document("studies", page.map(study_document))


@routes.get(STUDY, returns=StudySchema, refusals=[409])
def show_study(call: Call, study: str) -> JsonObject:
    """Show a study"""
    return study_document(reader_for(call, study).head.state)


@routes.get(f"{STUDY}/members", returns=page_schema("members", MemberSchema), paged=True, refusals=[409])
def list_members(call: Call, study: str) -> JsonObject:
    """List the members"""
    members = reader_for(call, study).head.state.members
    page = page_among(members, call.wanted_page(str))
    return page_document("members", page.map(lambda user_id: to_json(members[user_id])))


@routes.get(MEMBER, returns=MemberSchema, refusals=[409])
def show_member(call: Call, study: str, user: str) -> JsonObject:
    """Show a member"""
    document: JsonObject = to_json(studies.find_member(reader_for(call, study).head.state, user))
    return document


@routes.put(MEMBER, body=RolesSchema, returns=MemberSchema, refusals=[403, 409], example={"roles": ["auditor"]})
def set_member(call: Call, study: str, user: str) -> JsonObject:
    """Set a member's roles

    For managers. They cannot make themselves an analyst once the study is unblinded, or leave it without a manager.
    """
    require(call, study, MemberRole.MANAGER)
    changed = studies.set_member(call.service, call.user, study, user, call.fields()["roles"])
    return with_receipt(to_json(changed.value), changed.receipt)


@routes.delete(MEMBER, returns=MemberSchema, refusals=[403, 409])
def remove_member(call: Call, study: str, user: str) -> JsonObject:
    """Remove a member

    For managers. What the member did stays on the trail.
    """
    changed = studies.set_member(call.service, call.user, study, user, ())
    return with_receipt(to_json(changed.value), changed.receipt)
