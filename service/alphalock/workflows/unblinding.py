"""Declaring that a study was unblinded, and opening its results to all members."""

from collections.abc import Sequence
from datetime import datetime

from alphalock.stats.errors import InvalidInput, pointer
from alphalock.store import studies as store
from alphalock.trail.entries import Entry, MemberRole, StudyReleased, StudyUnblinded, UnblindingKind
from alphalock.trail.records import Remarks
from alphalock.trail.views import UnblindingView
from alphalock.workflows.analyses import remarks_record
from alphalock.workflows.first_sent import SENDING_TYPES
from alphalock.workflows.idempotency import Keep, keep_nothing
from alphalock.workflows.recording import Recorded, recording
from alphalock.workflows.seals import open_entry
from alphalock.workflows.service import Service, User
from alphalock.workflows.stamping import try_stamp, want_stamp

MAX_RELEASED_AT_ONCE = 1000


def unblind(
    service: Service,
    user: User,
    study: str,
    kind: UnblindingKind,
    reason: str,
    occurred_at: datetime | None = None,
    keep: Keep[Recorded[UnblindingView]] = keep_nothing,
) -> Recorded[UnblindingView]:
    records = remarks_record(Remarks(reason))
    with recording(service, user, study, MemberRole.ANALYST) as recorder:
        entry = recorder.append(StudyUnblinded(kind, occurred_at), records)
        want_stamp(recorder)
        recorded = Recorded(recorder.viewer(records).unblinding(entry), recorder.receipt)
        keep(recorder.session, recorded)
    try_stamp(service, study, recorded.receipt)
    return recorded


def release(
    service: Service,
    user: User,
    study: str,
    reason: str,
    analyses: Sequence[int] | None = None,
    keep: Keep[Recorded[Entry[StudyReleased]]] = keep_nothing,
) -> Recorded[Entry[StudyReleased]]:
    """Open the listed analyses, recorded or refused. With no list, open everything, now and in future."""
    with recording(service, user, study, MemberRole.ANALYST) as recorder:
        for number, index in enumerate(analyses or ()):
            row = store.entry_at(recorder.session, study, index)
            if row is None or open_entry(service, study, row).event.type not in SENDING_TYPES:
                detail = f"The study has no analysis {index}. List its analyses to find their ids."
                raise InvalidInput.at(pointer("analyses", number), detail)
        entry = recorder.append(StudyReleased(reason, None if analyses is None else tuple(sorted(set(analyses)))))
        recorded = Recorded(entry, recorder.receipt)
        keep(recorder.session, recorded)
    return recorded
