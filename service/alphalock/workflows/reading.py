"""Reading parts of a study. An analyst's reading of interim results is on the trail before they are shown."""

from collections.abc import Iterable
from dataclasses import dataclass

from alphalock.documents.evidence import Submission
from alphalock.store import studies as store
from alphalock.store.paging import Page, PageRequest
from alphalock.trail.checkpoints import Receipt
from alphalock.trail.entries import (
    AnalysisRecorded,
    AnalysisViewed,
    Entry,
    Event,
    Happening,
    MemberRole,
    Purpose,
    Sending,
    is_a,
)
from alphalock.trail.records import EVIDENCE
from alphalock.trail.views import Viewer
from alphalock.workflows.errors import NotFound
from alphalock.workflows.idempotency import Keep, keep_nothing
from alphalock.workflows.recording import member_head, recording, sound_record
from alphalock.workflows.replays import kept_submission, replay
from alphalock.workflows.seals import Head, open_entry
from alphalock.workflows.service import Service, User


@dataclass(frozen=True)
class Reader:
    """A member's look at a study. Entries and records never change, so all that it reads is as of `head`."""

    service: Service
    user: User
    head: Head

    @classmethod
    def open(cls, service: Service, user: User, study: str) -> "Reader":
        return cls(service, user, member_head(service, user, study))

    @property
    def viewer(self) -> Viewer:
        """Call `note_reading` before showing what it gives."""
        return Viewer(self.head.state, self.head.state.roles_of(self.user.id), self._record)

    def note_reading(self, entries: Iterable[Entry[Event]], keep: Keep[Receipt] = keep_nothing) -> Receipt | None:
        """Record it if these entries show this user interim results that others may not see."""
        state = self.head.state
        interim = (each for each in entries if is_a(each, Sending) and each.event.purpose is Purpose.INTERIM)
        closed = tuple(each.index for each in interim if not state.is_released(each.index))
        if not closed or MemberRole.ANALYST not in state.roles_of(self.user.id):
            return None
        with recording(self.service, self.user, state.id, MemberRole.ANALYST) as recorder:
            recorder.append(AnalysisViewed(closed))
            keep(recorder.session, recorder.receipt)
            return recorder.receipt

    def page(self, kind: type[Happening], wanted: PageRequest[int] | None = None) -> Page[Entry[Happening]]:
        """Entries of one type or, for `Event`, of all. Without `wanted` the page has every one."""
        wanted = wanted or PageRequest(None, self.head.tree.size)
        span = range(0 if wanted.after is None else wanted.after + 1, self.head.tree.size)
        entries = self._entries(kind, span, wanted.limit + 1)
        return Page(entries[: wanted.limit], entries[-2].index if len(entries) > wanted.limit else None)

    def entry(self, kind: type[Happening], index: int) -> Entry[Happening]:
        if found := self._entries(kind, range(index, min(index + 1, self.head.tree.size)), 1):
            return found[0]
        raise NotFound(f"The study has no {kind.type} with the id {index}. List them to find it.")

    def submission(self, entry: Entry[AnalysisRecorded]) -> Submission | None:
        """None if it is withheld."""
        record = self.viewer.open_record(entry, EVIDENCE)
        return None if record is None else kept_submission(record)

    def replay(self, entry: Entry[AnalysisRecorded]) -> list[str] | None:
        """None if it is withheld. It is then not computed either, since even the time taken could tell something."""
        return None if self.head.state.withholds(entry, self.viewer.roles) else replay(entry, self._record)

    def _entries(self, kind: type[Happening], span: range, limit: int) -> list[Entry[Happening]]:
        study = self.head.state.id
        with self.service.database.read() as session:
            rows = store.read_entries(session, study, span, () if kind is Event else (kind.type,), limit)
        return [entry for row in rows if is_a(entry := open_entry(self.service, study, row), kind)]

    def _record(self, digest: str) -> bytes:
        return sound_record(digest, store.fetch_record(self.service.database, self.head.state.id, digest))
