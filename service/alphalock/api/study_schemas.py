"""The shapes of what the routes of a study answer, for OpenAPI."""

from collections.abc import Iterable
from typing import Any

from marshmallow import Schema, fields

from alphalock.api.paging import page_schema
from alphalock.api.schemas import ErrorSchema
from alphalock.documents.fields import Choice
from alphalock.documents.result_schema import ResultSchema
from alphalock.trail.entries import Meaning, MemberRole, Purpose, Standing, UnblindingKind
from alphalock.trail.state import StrategyRole


def _about(description: str | None, *, null: bool = False) -> dict[str, Any]:
    return {"required": True, "allow_none": null, "metadata": {"description": description} if description else {}}


def _text(about: str | None = None, *, null: bool = False) -> fields.String:
    return fields.String(**_about(about, null=null))


def _number(about: str | None = None, *, null: bool = False) -> fields.Integer:
    return fields.Integer(**_about(about, null=null))


def _flag(about: str | None = None) -> fields.Boolean:
    return fields.Boolean(**_about(about))


def _time(about: str | None = None, *, null: bool = False) -> fields.DateTime:
    return fields.DateTime(**_about(about, null=null))


def _word_or_null(words: Iterable[str], about: str | None = None) -> fields.String:
    return fields.String(
        required=True, allow_none=True, metadata={"enum": [*map(str, words), None], "description": about}
    )


def _unless_withheld() -> fields.String:
    return fields.String(allow_none=True, metadata={"description": "Absent while it is withheld."})


class ReceiptSchema(Schema):
    """The service's signed word that the trail's first `size` entries have this root. Keep it somewhere else."""

    origin = _text()
    size = _number()
    root = _text("The RFC 6962 root, in base64.")
    checkpoint = _text("A C2SP tlog-checkpoint, as a signed note.")
    verifier_key = _text("The Ed25519 key, as name+id+key.")


class Receipted(Schema):
    receipt = fields.Nested(ReceiptSchema, metadata={"description": "Present if this request recorded an entry."})


class PersonSchema(Schema):
    id = _text()
    name = _text()
    organisation = _text(null=True)
    roles = fields.List(Choice(MemberRole), required=True)


class MemberSchema(PersonSchema, Receipted):
    pass


class UnblindedSchema(Schema):
    interim = _time("The earliest interim unblinding that is known.", null=True)
    final = _time("The earliest time that the final unblinding is known to have happened.", null=True)


class StudySchema(Receipted):
    id = _text()
    title = _text()
    required_approvals = _number()
    created_at = _time()
    members = fields.List(fields.Nested(PersonSchema), required=True)
    unblinded = fields.Nested(UnblindedSchema, required=True)
    released = _flag("Whether everything is open to all members, for good.")


class OnTrail(Receipted):
    id = _number("The index of its entry on the trail.")
    recorded_at = _time()
    recorded_by = fields.Nested(PersonSchema, required=True)


class OfVersion(Schema):
    name = _text()
    version = _number()
    strategy_hash = _text()


class SignatureSchema(OnTrail, OfVersion):
    meaning = Choice(Meaning, required=True)
    password_set_by = _text("Another user than the signer, if an administrator chose the password.")


class LockSchema(OnTrail, OfVersion):
    reason = _text(null=True)
    document = fields.Dict(required=True, allow_none=True)
    scope = _text(null=True)
    acknowledged = fields.List(fields.String(), required=True)


class DifferenceSchema(Schema):
    pointer = _text("A JSON pointer into the canonical strategy.")
    before = fields.Raw(required=True, allow_none=True)
    after = fields.Raw(required=True, allow_none=True)


class VersionSummarySchema(Receipted, OfVersion):
    drafted_at = _time()
    drafted_by = fields.Nested(PersonSchema, required=True)
    locked_at = _time(null=True)
    reason = _text(null=True)
    status = Choice(("draft", "locked"), required=True)
    role = _word_or_null(StrategyRole, "Null until it is locked.")
    scope = _text(null=True)


class VersionSchema(VersionSummarySchema):
    strategy = fields.Dict(**_about("The canonical strategy."))
    differences = fields.List(fields.Nested(DifferenceSchema), **_about("From the version before."))
    signatures = fields.List(fields.Nested(SignatureSchema), required=True)
    lock = fields.Nested(LockSchema, required=True, allow_none=True)


class Withholdable(OnTrail):
    withheld = _flag("True if what could unblind you is left out.")
    reason = _unless_withheld()


class UnblindingSchema(Withholdable):
    kind = Choice(UnblindingKind, required=True)
    occurred_at = _time(null=True)
    as_of = _time("The earlier of `occurred_at` and `recorded_at`.")


class MomentSchema(Schema):
    index = _number()
    time = _time()


class Sent(Withholdable):
    source = _unless_withheld()
    unblinds = _word_or_null(UnblindingKind, "The unblinding that it counts as.")
    complete = _flag("Whether it covers every last planned look.")
    first_sent = fields.Nested(MomentSchema, **_about("The entry that had this evidence first.", null=True))
    looks_first_sent = fields.Nested(MomentSchema, **_about("The first that had an earlier look of it.", null=True))


class AnalysisSummarySchema(Sent, OfVersion):
    purpose = Choice(Purpose, required=True)
    standing = Choice(Standing, "As of now. What comes to light later can only worsen it.", required=True)
    standing_when_recorded = Choice(Standing, required=True)
    role = Choice(StrategyRole, required=True)
    scope = _text(null=True)
    confirmatory = _flag("Prespecified, primary, familywise, and final or a planned look.")
    familywise = _flag("Whether the procedure controls the familywise error rate.")
    look = _number("The latest look of a group-sequential strategy.", null=True)
    repeat = _flag("Whether this name had a final analysis before.")
    correction = _flag("Whether it changes a look that was recorded before.")
    released = _flag()


class FileSchema(Schema):
    """The export has its bytes."""

    field = _text()
    name = _text()
    size = _number()


class AnalysisSchema(AnalysisSummarySchema):
    result = fields.Nested(ResultSchema)
    evidence = fields.Dict(allow_none=True, metadata={"description": "As it was sent. Only a GET has it."})
    file = fields.Nested(FileSchema)


class RefusalSchema(Sent):
    purpose = _word_or_null(Purpose, "Null if it could not be made out.")
    strategy_hash = _text("Null unless the study has a strategy of the hash that was sent.", null=True)
    status = fields.Integer()
    code = fields.String()
    detail = fields.String()
    errors = fields.List(fields.Nested(ErrorSchema))


class ReleaseSchema(OnTrail):
    reason = _text()
    analyses = fields.List(fields.Integer(), **_about("Null for everything, for good.", null=True))


class ReplaySchema(Receipted):
    withheld = _flag()
    reproduced = fields.Boolean()
    differences = fields.List(fields.String())


class EntrySchema(Schema):
    """Each type has further fields."""

    class Meta:
        unknown = "include"

    format = _number()
    study = _text()
    index = _number()
    time = _time()
    type = _text()
    actor = fields.Nested(PersonSchema, required=True)
    records = fields.Dict(values=fields.String(), required=True)
    previous = _text("The tree's root before this entry, in base64.")


class StampSchema(Schema):
    entry = _number("It covers the trail through this entry.")
    status = Choice(("stamped", "pending"), required=True)
    time = _time(null=True)


class VerificationSchema(Schema):
    valid = _flag()
    problems = fields.List(fields.String(), required=True)
    size = _number()
    timestamps = fields.List(fields.Nested(StampSchema), required=True)


class AnalysisPageSchema(page_schema("analyses", AnalysisSummarySchema), Receipted):  # type: ignore[misc]
    pass


class RefusalPageSchema(page_schema("refusals", RefusalSchema), Receipted):  # type: ignore[misc]
    pass
