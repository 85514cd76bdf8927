"""When the evidence of an analysis that unblinds was first sent."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from alphalock.store import studies as store
from alphalock.trail.entries import (
    AnalysisRecorded,
    AnalysisRefused,
    Entry,
    MemberRole,
    Moment,
    Purpose,
    Sending,
    UnblindingKind,
    is_a,
)
from alphalock.trail.state import unblinding_kind
from alphalock.workflows.gists import Gist
from alphalock.workflows.recording import Recorder, subject_of
from alphalock.workflows.seals import open_entry

SENDING_TYPES = (AnalysisRecorded.type, AnalysisRefused.type)

Sent = TypeVar("Sent", bound=Sending)
_Earlier = Sequence[tuple[Entry[Sending], Gist]]


def with_first_sent(recorder: Recorder, sending: Sent, gists: Sequence[Gist]) -> Sent:
    """The same event, naming the entries that had its evidence before."""
    kind = unblinding_kind(sending, recorder.roles)
    if not gists or recorder.state.first_sending is None or kind is None:
        return sending
    earlier = _sent_before_a_lock(recorder)
    of_looks = (moment for gist in gists[:-1] if (moment := _first_alike(gist, earlier)))
    return replace(
        sending,
        first_sent=_first_alike(gists[-1], earlier, is_final=kind is UnblindingKind.FINAL)
        or _first_equal(recorder, gists[-1]),
        looks_first_sent=min(of_looks, key=lambda moment: moment.index, default=None),
    )


def _sent_before_a_lock(recorder: Recorder) -> _Earlier:
    """Only what was sent before some lock and before the final unblinding can change a standing."""
    state = recorder.state
    latest_lock = state.locks[-1].at.index if state.locks else 0
    span = range(state.first_sending or 0, min(latest_lock, state.blind.final_entry or latest_lock))
    rows = store.read_entries(recorder.session, state.id, span, SENDING_TYPES) if span else []
    opened = ((open_entry(recorder.service, state.id, row), row.gist) for row in rows)
    return [(entry, Gist.parse(gist)) for entry, gist in opened if gist and is_a(entry, Sending)]


def _first_alike(gist: Gist, earlier: _Earlier, *, is_final: bool = False) -> Moment | None:
    """Final evidence that anyone sent exactly, before a lock, counts even if it might have been a guess."""
    alike = (entry for entry, sent in earlier if _had(entry, sent, gist) or (is_final and gist.equals(sent)))
    return next((entry.moment for entry in alike), None)


def _first_equal(recorder: Recorder, gist: Gist) -> Moment | None:
    row = store.first_entry_about(recorder.session, subject_of(recorder.state.id, gist.key()))
    if row is None or not is_a(entry := open_entry(recorder.service, recorder.state.id, row), Sending):
        return None
    return entry.moment if _had(entry, gist, gist) else None


def _had(entry: Entry[Sending], sent: Gist, gist: Gist) -> bool:
    """Those who are no analysts could send guesses, to learn the results from a match or to spoil an amendment."""
    if MemberRole.ANALYST not in entry.actor.roles:
        return gist.equals(sent) and not gist.guessable
    return gist.equals(sent) or gist.was_sent_in(sent, as_interim=entry.event.purpose is Purpose.INTERIM)
