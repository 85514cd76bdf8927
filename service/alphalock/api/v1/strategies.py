"""A study's strategies: their versions, signatures and locks."""

from decimal import Decimal

from flask import Response
from marshmallow import fields, validate

from alphalock.api.call import Call
from alphalock.api.paging import page_document, page_schema
from alphalock.api.routes import Routes
from alphalock.api.schemas import Verbatim
from alphalock.api.study_calls import EXAMPLE, EXAMPLE_HASH, STUDY, created, hash_field, reader_for, require
from alphalock.api.study_documents import event_document, version_document, version_summary
from alphalock.api.study_schemas import LockSchema, SignatureSchema, VersionSchema, VersionSummarySchema
from alphalock.documents.fields import Choice, Document, Items, Part, Text
from alphalock.documents.json_text import Json, JsonObject
from alphalock.documents.strategy import StrategySchema, read_strategy
from alphalock.store.paging import page_among
from alphalock.trail.entries import Meaning, MemberRole, PlanDocument, StrategyDrafted
from alphalock.workflows import strategies
from alphalock.workflows.errors import NotFound
from alphalock.workflows.passwords import MAX_PASSWORD_LENGTH
from alphalock.workflows.strategies import LockRequest, VersionId

routes = Routes("Strategies", "Authors draft, sign and lock a study's strategies. A version never changes.")

VERSION = f"{STUDY}/strategies/<name>/versions/<int:version>"


class NewVersionSchema(Document):
    name = Text("The same name again makes the next version.", max_length=64, required=True)
    strategy = Verbatim(StrategySchema, required=True)
    reason = Text("Needed once a version of this name is locked. Every member reads it.", allow_none=True)


class NewSignatureSchema(Document):
    meaning = Choice(Meaning, required=True)
    password = fields.String(required=True, validate=validate.Length(max=MAX_PASSWORD_LENGTH))


class _PlanVersion(Text):
    """Plans are often numbered, so a number is taken as it is written."""

    def read(self, value: Json) -> str:
        return super().read(str(value) if type(value) in (int, Decimal) else value)


class PlanDocumentSchema(Document):
    title = Text(required=True)
    version = _PlanVersion(max_length=64, required=True)
    sha256 = Text(
        required=True,
        validate=validate.Regexp("^(sha256:)?[0-9a-fA-F]{64}$", error="Give the file's SHA-256 as 64 hex digits."),
    )


class NewLockSchema(Document):
    strategy_hash = hash_field()
    reason = Text("Every member reads it.", allow_none=True)
    document = Part(PlanDocumentSchema, "The analysis plan that this strategy belongs to.")
    scope = Text(
        "With a reason, it makes a further name primary, as for a region with its own plan.",
        max_length=200,
        allow_none=True,
    )
    acknowledge = Items(Text(max_length=64), "The codes of the critical findings that you accept.", most=100)


@routes.post(
    f"{STUDY}/strategies",
    body=NewVersionSchema,
    returns=VersionSchema,
    status=201,
    refusals=[403, 409],
    recording=True,
    example={"name": "primary", "strategy": EXAMPLE["strategy"]},
)
def draft_version(call: Call, study: str) -> Response:
    """Draft a version

    For authors.
    """
    require(call, study, MemberRole.AUTHOR)
    given = call.fields()
    facts = given["name"], read_strategy(given["strategy"]), given.get("reason")
    return created(call, lambda keep: strategies.draft(call.service, call.user, study, *facts, keep), version_document)


@routes.get(f"{STUDY}/strategies", returns=page_schema("strategies", VersionSummarySchema), paged=True, refusals=[409])
def list_strategies(call: Call, study: str) -> JsonObject:
    """List every version of every strategy"""
    reader = reader_for(call, study)
    page = reader.page(StrategyDrafted, call.wanted_page(int))
    return page_document("strategies", page.map(lambda entry: version_summary(entry, reader.head.state)))


@routes.get(f"{STUDY}/strategies/<name>", returns=VersionSchema, refusals=[409])
def show_latest_version(call: Call, study: str, name: str) -> JsonObject:
    """Show a strategy's latest version, locked or not"""
    return show_version(call, study, name, strategies.count_versions(reader_for(call, study).head.state, name))


@routes.get(
    f"{STUDY}/strategies/<name>/versions", returns=page_schema("versions", VersionSchema), paged=True, refusals=[409]
)
def list_versions(call: Call, study: str, name: str) -> JsonObject:
    """List a strategy's versions"""
    count = strategies.count_versions(reader_for(call, study).head.state, name)
    page = page_among(range(1, count + 1), call.wanted_page(int))
    return page_document("versions", page.map(lambda version: show_version(call, study, name, version)))


@routes.get(VERSION, returns=VersionSchema, refusals=[409])
def show_version(call: Call, study: str, name: str, version: int) -> JsonObject:
    """Show a version

    With its signatures, its lock, and its differences from the version before.
    """
    return version_document(strategies.show_version(call.service, call.user, VersionId(study, name, version)))


@routes.post(
    f"{VERSION}/signatures",
    body=NewSignatureSchema,
    returns=SignatureSchema,
    status=201,
    refusals=[403, 409],
    recording=True,
    example={"meaning": "approved", "password": "use a long phrase of your own"},
)
def sign_version(call: Call, study: str, name: str, version: int) -> Response:
    """Sign a version

    For authors, with their own password. The signature is bound to the version's hash.
    """
    require(call, study, MemberRole.AUTHOR)
    given = call.fields()
    facts = VersionId(study, name, version), given["meaning"], given["password"]
    return created(call, lambda keep: strategies.sign(call.service, call.user, *facts, keep), event_document)


@routes.get(f"{VERSION}/signatures", returns=page_schema("signatures", SignatureSchema), paged=True, refusals=[409])
def list_signatures(call: Call, study: str, name: str, version: int) -> JsonObject:
    """List a version's signatures"""
    view = strategies.show_version(call.service, call.user, VersionId(study, name, version))
    signatures = {entry.index: event_document(entry) for entry in view.signatures}
    return page_document("signatures", page_among(signatures, call.wanted_page(int)).map(signatures.__getitem__))


@routes.post(
    f"{VERSION}/lock",
    body=NewLockSchema,
    returns=VersionSchema,
    status=201,
    refusals=[403, 409],
    recording=True,
    example={"strategy_hash": EXAMPLE_HASH},
)
def lock_version(call: Call, study: str, name: str, version: int) -> Response:
    """Lock a version

    For authors. File the receipt with the analysis plan. It is refused with 409 if the hash differs, a later version
    is locked, approvals are missing, or a critical finding is not acknowledged.
    """
    require(call, study, MemberRole.AUTHOR)
    given = call.fields()
    if "document" in given:
        given["document"] = PlanDocument(**given["document"])
    facts = VersionId(study, name, version), LockRequest(**given)
    return created(call, lambda keep: strategies.lock(call.service, call.user, *facts, keep), version_document)


@routes.get(f"{VERSION}/lock", returns=LockSchema, refusals=[409])
def show_lock(call: Call, study: str, name: str, version: int) -> JsonObject:
    """Show a version's lock"""
    locked = strategies.show_version(call.service, call.user, VersionId(study, name, version)).locked
    if locked is None:
        raise NotFound("This version is a draft. An author can lock it.", code="not_locked")
    return event_document(locked)
