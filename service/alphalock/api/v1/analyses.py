"""A study's analyses, recorded and refused."""

from contextlib import suppress
from functools import partial

from flask import Response
from sqlalchemy.orm import Session
from werkzeug.exceptions import HTTPException

from alphalock.api.call import Call
from alphalock.api.idempotency import answered, once, respond_once
from alphalock.api.paging import page_document
from alphalock.api.problems import problem_response
from alphalock.api.responses import JSON, json_response, text_response
from alphalock.api.routes import Routes
from alphalock.api.schemas import Verbatim
from alphalock.api.study_calls import EXAMPLE, EXAMPLE_HASH, STUDY, hash_field, reader_for
from alphalock.api.study_documents import analysis_document, refusal_document, with_receipt
from alphalock.api.study_schemas import AnalysisPageSchema, AnalysisSchema, RefusalPageSchema, ReplaySchema
from alphalock.documents.evidence import EvidenceSchema, Submission
from alphalock.documents.fields import Choice, Document, Text, Whole
from alphalock.documents.json_text import JsonObject, dumps, loads
from alphalock.reports.analysis import analysis_report
from alphalock.reports.tables import result_csv
from alphalock.stats.errors import InvalidInput
from alphalock.store.errors import DatabaseUnavailable
from alphalock.trail.entries import AnalysisRecorded, AnalysisRefused, MemberRole, Purpose
from alphalock.trail.records import Fault, RefusalDetail, Remarks
from alphalock.trail.state import State
from alphalock.trail.views import AnalysisView
from alphalock.workflows import analyses
from alphalock.workflows.audit import study_view
from alphalock.workflows.errors import Refusal
from alphalock.workflows.idempotency import Keep, KeyTaken, keep_nothing
from alphalock.workflows.recording import Recorded, member_head, recent_state, require_role
from alphalock.workflows.refusals import MAX_REMARK_LENGTH, Attempt, record_refusal

routes = Routes(
    "Analyses", "Analysts test evidence under a locked strategy. The trail gives each analysis its standing."
)

ANALYSIS = f"{STUDY}/analyses/<int:analysis>"


class NewAnalysisSchema(Document):
    strategy_hash = hash_field()
    evidence = Verbatim(EvidenceSchema, required=True)
    purpose = Choice(Purpose, "Interim and final unblind the study for good, even if they are refused.", required=True)
    reason = Text("Needed for what was not planned.", max_length=MAX_REMARK_LENGTH, allow_none=True)
    source = Text("The data cut that the evidence comes from.", max_length=MAX_REMARK_LENGTH, allow_none=True)
    name = Text("With `version`, where the study locked this hash twice.", max_length=64)
    version = Whole(minimum=1)


@routes.post(
    f"{STUDY}/analyses",
    body=NewAnalysisSchema,
    returns=AnalysisSchema,
    status=201,
    refusals=[403, 409],
    recording=True,
    records_refusals=True,
    example={"strategy_hash": EXAMPLE_HASH, "evidence": EXAMPLE["evidence"], "purpose": "dry_run"},
)
def record_analysis(call: Call, study: str) -> Response:
    """Record an analysis

    For analysts. A member's refused analysis is on the trail too, and its problem document has a `receipt`.
    """
    state = recent_state(call.service, call.user, study, MemberRole.ANALYST)
    try:
        return respond_once(call, partial(_attempt, call, state), partial(_check_repeat, call, study))
    except (InvalidInput, Refusal) as error:  # The Idempotency-Key itself was refused.
        return _refuse(call, state, error, keep_nothing)


@routes.get(f"{STUDY}/analyses", returns=AnalysisPageSchema, paged=True, refusals=[409])
def list_analyses(call: Call, study: str) -> JsonObject:
    """List the analyses, without their results"""
    reader = reader_for(call, study)
    page = reader.page(AnalysisRecorded, call.wanted_page(int))
    views = page.map(lambda entry: reader.viewer.analysis(entry, with_result=False))
    return with_receipt(page_document("analyses", views.map(analysis_document)), reader.note_reading(page.items))


@routes.get(ANALYSIS, returns=AnalysisSchema, media=["text/csv", "text/html"], refusals=[409])
def show_analysis(call: Call, study: str, analysis: int) -> JsonObject | Response:
    """Show an analysis

    As JSON, a table or a report, by `Accept`. An analyst's reading of interim results is on the trail.
    """
    reader = reader_for(call, study)
    entry, media_type = reader.entry(AnalysisRecorded, analysis), call.media_type()
    if media_type == "text/html":
        whole = study_view(call.service, call.user, study, only=analysis)
        view = next(each for each in whole.analyses if each.entry == entry)
        return text_response(analysis_report(whole, view), media_type)
    view, receipt = reader.viewer.analysis(entry), reader.note_reading([entry])
    if media_type != JSON:
        return text_response(result_csv(view), media_type, f"{study}-analysis-{analysis}.csv")
    return with_receipt(analysis_document(view) | _evidence_document(reader.submission(entry)), receipt)


@routes.post(f"{ANALYSIS}/replays", returns=ReplaySchema, refusals=[409], recording=True)
def replay_analysis(call: Call, study: str, analysis: int) -> Response:
    """Compute an analysis again from the stored bytes

    For whoever may read its result. It counts as a reading.
    """
    reader = reader_for(call, study)
    entry = reader.entry(AnalysisRecorded, analysis)
    differences = reader.replay(entry)
    if differences is None:
        return json_response({"withheld": True})
    document = {"withheld": False, "reproduced": not differences, "differences": differences}
    return once(
        call,
        lambda keep: reader.note_reading([entry], keep),
        lambda receipt: json_response(with_receipt(document, receipt)),
    )


@routes.get(f"{STUDY}/refusals", returns=RefusalPageSchema, paged=True, refusals=[409])
def list_refusals(call: Call, study: str) -> JsonObject:
    """List the refused analyses"""
    reader = reader_for(call, study)
    page = reader.page(AnalysisRefused, call.wanted_page(int))
    document = page_document("refusals", page.map(reader.viewer.refusal).map(refusal_document))
    return with_receipt(document, reader.note_reading(page.items))


def _attempt(call: Call, state: State, keep: Keep[Response]) -> Response:
    try:
        require_role(state, call.user, MemberRole.ANALYST)
        call.check_query()
        given = call.fields()
        request = analyses.AnalysisRequest(
            given["strategy_hash"],
            call.submission(),
            given["purpose"],
            Remarks(given.get("reason"), given.get("source")),
            given.get("name"),
            given.get("version"),
        )
        return answered(partial(analyses.record_analysis, call.service, call.user, state, request), _recorded, keep)
    except (KeyTaken, DatabaseUnavailable):
        raise
    except Exception as error:
        return _refuse(call, state, error, keep)


def _refuse(call: Call, state: State, error: Exception, keep: Keep[Response]) -> Response:
    response = problem_response(error)
    problem = loads(response.get_data())
    faults = tuple(Fault(**fault) for fault in problem.get("errors", ()))
    detail = RefusalDetail(problem["status"], problem["code"], problem["detail"], faults)

    def answer(session: Session, refused: Recorded[object]) -> None:
        response.set_data(dumps(with_receipt(problem, refused.receipt)))
        if response.status_code < 500:  # The server's own trouble may pass, so the same key may be tried again.
            keep(session, response)

    record_refusal(call.service, call.user, state, _as_far_as_readable(call), detail, answer)
    return response


def _as_far_as_readable(call: Call) -> Attempt:
    with suppress(InvalidInput, Refusal, HTTPException):
        if isinstance(document := call.document(), dict):
            return Attempt(document, call.submission())
    with suppress(Refusal, HTTPException):
        return Attempt({}, Submission(), call.content())
    return Attempt({}, Submission())


def _check_repeat(call: Call, study: str, status: int) -> None:
    """Any reply but a 403 could unblind, so whoever is no longer an analyst does not get it again."""
    member_head(call.service, call.user, study, None if status == 403 else MemberRole.ANALYST)


def _recorded(recorded: Recorded[AnalysisView]) -> Response:
    entry = recorded.value.entry
    location = {"Location": f"/v1/studies/{entry.study}/analyses/{entry.index}"}
    return json_response(with_receipt(analysis_document(recorded.value), recorded.receipt), 201, location)


def _evidence_document(submission: Submission | None) -> JsonObject:
    if submission is None:
        return {}
    if (upload := submission.upload) is None:
        return {"evidence": submission.document}
    file = {"field": upload.field, "name": upload.filename, "size": len(upload.content)}
    return {"evidence": submission.document, "file": file}
