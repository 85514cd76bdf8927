"""Recording an analysis under a locked strategy."""

from dataclasses import dataclass, field, replace

from alphalock.documents.evidence import Submission, read_evidence
from alphalock.documents.json_text import dumps
from alphalock.documents.result import result_document
from alphalock.documents.strategy import Strategy
from alphalock.stats.errors import listed
from alphalock.trail.entries import AnalysisRecorded, MemberRole, Purpose, Standing
from alphalock.trail.records import EVIDENCE, REMARKS, RESULT, Remarks, salted, salted_value
from alphalock.trail.standing import standing_when_recorded
from alphalock.trail.state import Lock, State
from alphalock.trail.views import AnalysisView
from alphalock.workflows.corrections import is_correction
from alphalock.workflows.errors import Conflict
from alphalock.workflows.first_sent import with_first_sent
from alphalock.workflows.gists import gists_of
from alphalock.workflows.idempotency import Keep, keep_nothing
from alphalock.workflows.recording import Recorded, member_head, recording, require_role
from alphalock.workflows.replays import evidence_record, is_familywise
from alphalock.workflows.service import Service, User
from alphalock.workflows.stamping import try_stamp, want_stamp
from alphalock.workflows.strategies import stored_strategy

_NEEDS_A_REASON = {
    Standing.POST_HOC: "its version was locked after the final unblinding (post_hoc)",
    Standing.SUPERSEDED: "a later version of its strategy was locked in time (superseded)",
    Standing.AMENDED_AFTER_INTERIM: "its version was locked after an interim unblinding (amended_after_interim)",
}


@dataclass(frozen=True)
class AnalysisRequest:
    """`name` and `version` choose among locks of one hash."""

    strategy_hash: str
    submission: Submission
    purpose: Purpose
    remarks: Remarks = field(default_factory=Remarks)
    name: str | None = None
    version: int | None = None


def record_analysis(
    service: Service,
    user: User,
    study: State,
    request: AnalysisRequest,
    keep: Keep[Recorded[AnalysisView]] = keep_nothing,
) -> Recorded[AnalysisView]:
    """`study` may be out of date. If this raises, call `record_refusal`."""
    require_role(study, user, MemberRole.ANALYST)
    try:
        lock = _chosen_lock(study, request)
    except Conflict:
        lock = _chosen_lock(member_head(service, user, study.id).state, request)
    strategy = stored_strategy(service, study.id, lock.strategy_hash)
    evidence = read_evidence(request.submission, strategy.procedure)
    result = result_document(strategy, evidence)
    gists = gists_of(request.submission, strategy, evidence, result)
    records = {EVIDENCE: evidence_record(request.submission), RESULT: salted(RESULT, dumps(result))}
    records |= remarks_record(request.remarks)
    with recording(service, user, study.id, MemberRole.ANALYST, lock) as recorder:
        before, purpose = recorder.state, request.purpose
        _chosen_lock(before, request)  # A second lock of this hash may have come in the meantime.
        event = AnalysisRecorded(
            lock.name,
            lock.version,
            lock.strategy_hash,
            purpose=purpose,
            standing=Standing.DRY_RUN,  # Until it is derived, which takes the rest of the event.
            familywise=is_familywise(strategy),
            look=evidence.latest_look,
            complete=strategy.procedure.completes(evidence),
            repeat=purpose is Purpose.FINAL and lock.name in before.finals,
            correction=purpose is not Purpose.DRY_RUN and is_correction(recorder, lock.name, strategy, evidence),
        )
        event = with_first_sent(recorder, event, gists)
        event = replace(event, standing=standing_when_recorded(event, recorder.roles, recorder.next, lock, before))
        if request.remarks.reason is None:
            _refuse_without_reason(event, strategy)
        entry = recorder.append(event, records, gists[-1])
        stamped = recorder.state.blind != before.blind and want_stamp(recorder)
        view = recorder.viewer(records).analysis(entry, with_result=False)
        recorded = Recorded(replace(view, result=result), recorder.receipt)
        keep(recorder.session, recorded)
    if stamped:
        try_stamp(service, study.id, recorded.receipt)
    return recorded


def remarks_record(remarks: Remarks) -> dict[str, bytes]:
    return {} if remarks == Remarks() else {REMARKS: salted_value(REMARKS, remarks)}


def _chosen_lock(state: State, request: AnalysisRequest) -> Lock:
    of_hash = [lock for lock in state.locks if lock.strategy_hash == request.strategy_hash]
    chosen = [lock for lock in of_hash if request.name in (None, lock.name) and request.version in (None, lock.version)]
    if len(chosen) == 1:
        return chosen[0]
    if not of_hash:
        detail = "This study has locked no strategy of that hash. Send the `strategy_hash` of one of its locks."
        raise Conflict(detail, code="strategy_not_locked")
    where = listed(f"version {lock.version} of {lock.name!r}" for lock in of_hash)
    detail = f"That hash was locked as {where}. Say which you mean, with `name` and `version`."
    raise Conflict(detail, code="lock_ambiguous" if chosen else "strategy_not_locked")


def _refuse_without_reason(event: AnalysisRecorded, strategy: Strategy) -> None:
    unplanned = event.purpose is Purpose.INTERIM and not strategy.procedure.planned_looks
    causes = (
        _NEEDS_A_REASON.get(event.standing),
        f"{event.name!r} has had its final analysis" if event.repeat else None,
        "its strategy plans no interim analysis" if unplanned else None,
        "it corrects a look that was recorded before" if event.correction else None,
    )
    if because := ", and ".join(filter(None, causes)):
        raise Conflict(f"This analysis needs a `reason`, because {because}. Send it with one.", code="reason_required")
