"""Drafting, signing and locking the versions of a study's strategies."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache

from sqlalchemy.orm import Session

from alphalock.documents.strategy import Strategy, read_canonical
from alphalock.stats.errors import InvalidInput, listed
from alphalock.stats.procedures.base import Finding, Severity
from alphalock.stats.wording import folded
from alphalock.store import studies as store
from alphalock.store.users import PasswordRow
from alphalock.trail.entries import (
    Entry,
    Event,
    Meaning,
    MemberRole,
    PlanDocument,
    StrategyDrafted,
    StrategyLocked,
    StrategySigned,
)
from alphalock.trail.records import STRATEGY
from alphalock.trail.state import State
from alphalock.trail.views import VersionView, Viewer
from alphalock.workflows.errors import Conflict, NotFound
from alphalock.workflows.idempotency import Keep, keep_nothing
from alphalock.workflows.passwords import check_password
from alphalock.workflows.recording import Recorded, Recorder, member_head, recording, sound_record, subject_of
from alphalock.workflows.seals import Damaged, open_entry
from alphalock.workflows.service import Service, User
from alphalock.workflows.stamping import try_stamp, want_stamp

MAX_NAMES = 1000
MAX_LOCKS = 1000


@dataclass(frozen=True)
class VersionId:
    study: str
    name: str
    version: int


@dataclass(frozen=True)
class LockRequest:
    strategy_hash: str
    reason: str | None = None
    document: PlanDocument | None = None
    scope: str | None = None
    acknowledge: Collection[str] = ()


def draft(
    service: Service,
    user: User,
    study: str,
    name: str,
    strategy: Strategy,
    reason: str | None = None,
    keep: Keep[Recorded[VersionView]] = keep_nothing,
) -> Recorded[VersionView]:
    """Add the next version of a name."""
    if "/" in name or not name.isprintable() or name != name.strip() or not name.strip("."):
        detail = f"{name!r} cannot be part of an address. Use printable text with no slash, and no space at its ends."
        raise InvalidInput.at("/name", detail)
    with recording(service, user, study, MemberRole.AUTHOR) as recorder:
        state = recorder.state
        if name not in state.versions:
            _check_new_name(state, name)
        if state.latest_locked(name) and reason is None:
            detail = f"A version of {name!r} is locked, so this is an amendment. Give a `reason`."
            raise Conflict(detail, code="reason_required")
        version = state.versions.get(name, 0) + 1
        recorder.append(StrategyDrafted(name, version, strategy.hash, reason), {STRATEGY: strategy.canonical})
        return _finish(recorder, VersionId(study, name, version), keep)


def sign(
    service: Service,
    user: User,
    which: VersionId,
    meaning: Meaning,
    password: str,
    keep: Keep[Recorded[Entry[StrategySigned]]] = keep_nothing,
) -> Recorded[Entry[StrategySigned]]:
    strategy_hash = show_version(service, user, which, MemberRole.AUTHOR).drafted.event.strategy_hash
    check_password(service, user, password)
    with recording(service, user, which.study, MemberRole.AUTHOR) as recorder:
        set_by = recorder.session.get_one(PasswordRow, user.id).set_by
        entry = recorder.append(StrategySigned(which.name, which.version, strategy_hash, meaning, set_by))
        signed = Recorded(entry, recorder.receipt)
        keep(recorder.session, signed)
    return signed


def lock(
    service: Service,
    user: User,
    which: VersionId,
    request: LockRequest,
    keep: Keep[Recorded[VersionView]] = keep_nothing,
) -> Recorded[VersionView]:
    draft_seen = show_version(service, user, which, MemberRole.AUTHOR)
    strategy_hash = draft_seen.drafted.event.strategy_hash
    if request.strategy_hash != strategy_hash:
        detail = f"This version has the hash {strategy_hash}, not the one sent. Check that it is the one you reviewed."
        raise Conflict(detail, code="hash_mismatch")
    canonical = sound_record(strategy_hash, draft_seen.canonical)
    acknowledged = _acknowledged(read_canonical(canonical).procedure.findings(), request.acknowledge)
    event = StrategyLocked(
        which.name, which.version, strategy_hash, request.reason, request.document, request.scope, acknowledged
    )
    with recording(service, user, which.study, MemberRole.AUTHOR) as recorder:
        _check_lockable(recorder.state, event)
        _check_approvals(recorder.state, _version_view(service, recorder.session, recorder.viewer(), which))
        recorder.append(event, {STRATEGY: canonical})
        want_stamp(recorder)
        locked = _finish(recorder, which, keep)
    try_stamp(service, which.study, locked.receipt)
    return locked


def show_version(service: Service, user: User, which: VersionId, role: MemberRole | None = None) -> VersionView:
    state = member_head(service, user, which.study, role).state
    with service.database.read() as session:
        viewer = Viewer(state, (), lambda digest: sound_record(digest, store.read_record(session, state.id, digest)))
        return _version_view(service, session, viewer, which)


def stored_strategy(service: Service, study: str, strategy_hash: str) -> Strategy:
    """The strategy of that hash. A small one is remembered, so this does not show that the database still has it."""
    canonical = _if_small(service, study, strategy_hash) or _canonical(service, study, strategy_hash)
    return read_canonical(canonical)


@lru_cache(maxsize=256)
def _if_small(service: Service, study: str, strategy_hash: str) -> bytes | None:
    canonical = _canonical(service, study, strategy_hash)
    return canonical if len(canonical) <= store.SMALL_RECORD_BYTES else None


def _canonical(service: Service, study: str, strategy_hash: str) -> bytes:
    return sound_record(strategy_hash, store.fetch_record(service.database, study, strategy_hash))


def count_versions(state: State, name: str) -> int:
    if name not in state.versions:
        raise NotFound(f"The study has no strategy {name!r}. List its strategies.", code="strategy_not_found")
    return state.versions[name]


def _version_view(service: Service, session: Session, viewer: Viewer, which: VersionId) -> VersionView:
    if not 1 <= which.version <= (count := count_versions(viewer.state, which.name)):
        raise NotFound(f"{which.name!r} has the versions 1 to {count}. Name one of them.", code="version_not_found")
    entries: list[Entry[Event]] = [
        open_entry(service, which.study, stored)
        for version in (which.version - 1, which.version)
        for stored in store.entries_about(session, subject_of(which.study, which.name, version))
    ]
    for view in viewer.versions(entries):
        if view.drafted.event.version == which.version:
            return view
    raise Damaged(f"The entry that drafted version {which.version} of {which.name!r}")


def _finish(recorder: Recorder, which: VersionId, keep: Keep[Recorded[VersionView]]) -> Recorded[VersionView]:
    recorded = Recorded(_version_view(recorder.service, recorder.session, recorder.viewer(), which), recorder.receipt)
    keep(recorder.session, recorded)
    return recorded


def _check_new_name(state: State, name: str) -> None:
    for other in state.versions:
        if folded(other) == folded(name):
            detail = f"The study has a strategy {other!r}, which readers would take for {name!r}. Use that or another."
            raise Conflict(detail, code="name_taken")
    if len(state.versions) >= MAX_NAMES:
        detail = f"The study has its limit of {MAX_NAMES:,} strategy names. Draft a version of one of them."
        raise Conflict(detail, code="too_many_strategies")


def _acknowledged(findings: Sequence[Finding], codes: Collection[str]) -> tuple[str, ...]:
    """The given codes that name a finding. Others are left out: the trail must not show findings that never were."""
    if open_ones := [each for each in findings if each.severity is Severity.CRITICAL and each.code not in codes]:
        details = " ".join(f"{each.code}: {each.detail}" for each in open_ones)
        detail = f"{details} Mend the strategy, or list each such code under `acknowledge`."
        raise Conflict(detail, code="finding_not_acknowledged")
    return tuple(sorted({finding.code for finding in findings}.intersection(codes)))


def _check_lockable(state: State, event: StrategyLocked) -> None:
    if state.lock_of(event.name, event.version):
        raise Conflict("This version is locked already. To change it, draft the next one.", code="already_locked")
    if (latest := state.latest_locked(event.name)) > event.version:
        detail = f"Version {latest} is locked. To go back to this strategy, draft it again as a new version."
        raise Conflict(detail, code="later_version_locked")
    for other in state.locks:
        if event.scope and other.name != event.name and folded(other.scope or "") == folded(event.scope):
            detail = f"The scope {other.scope!r} has the strategy {other.name!r}. Amend that, or leave out `scope`."
            raise Conflict(detail, code="scope_taken")
    if len(state.locks) >= MAX_LOCKS:
        raise Conflict(f"The study has its limit of {MAX_LOCKS:,} locks. Begin another study.", code="too_many_locks")


def _check_approvals(state: State, version: VersionView) -> None:
    approvers = sorted({each.actor.id for each in version.signatures if each.event.meaning is Meaning.APPROVED})
    if len(approvers) < state.required_approvals:
        raise Conflict(
            f"A lock takes the approval of {state.required_approvals} different people, and this version is approved "
            f"by {listed(approvers) or 'nobody'}. Have more authors sign it as approved.",
            code="approvals_missing",
        )
