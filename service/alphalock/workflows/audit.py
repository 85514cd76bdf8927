"""A study as a whole: checked against its signatures, shown, and exported."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import IO

from alphalock.reports.study import study_report
from alphalock.store import studies as store
from alphalock.store.stamps import stamps_of
from alphalock.trail.archive import write_export
from alphalock.trail.checkpoints import Receipt
from alphalock.trail.entries import Entry, Event, StudyExported
from alphalock.trail.records import DIGEST_PATTERN, digest_of, new_salt
from alphalock.trail.timestamps import StampedCheckpoint
from alphalock.trail.verdict import Verdict
from alphalock.trail.verification import MAX_PROBLEMS, Checked, Dossier, verify
from alphalock.trail.views import StudyView
from alphalock.workflows.reading import Reader
from alphalock.workflows.recording import member_head, recording
from alphalock.workflows.seals import Damaged, as_bytes, is_sealed, open_entry, open_head
from alphalock.workflows.service import Service, User


@dataclass(frozen=True)
class _Stored:
    """A study's rows at one moment, taken as they are. Large records are read only when asked for."""

    service: Service
    study: str
    head: store.StoredHead | None
    rows: Sequence[store.StoredEntry]
    small_records: Mapping[str, bytes]
    members: set[str]
    stamps: Sequence[StampedCheckpoint]

    @classmethod
    def read(cls, service: Service, study: str, positions: range | None = None) -> "_Stored":
        with service.database.read() as session:
            head, rows = store.read_head(session, study), store.read_entries(session, study, positions)
            records, members = store.small_records(session, study), store.member_ids(session, study)
            return cls(service, study, head, rows, records, members, stamps_of(session, study))

    def record(self, digest: str) -> bytes | None:
        content = self.small_records.get(digest)
        if content is None and re.fullmatch(DIGEST_PATTERN, digest):
            content = store.fetch_record(self.service.database, self.study, digest)
        return None if content is None else as_bytes(content)

    def sound_record(self, digest: str) -> bytes | None:
        content = self.record(digest)
        return content if content is not None and digest_of(content) == digest else None

    def dossier(self) -> Dossier:
        checkpoint = str(self.head.checkpoint) if self.head else ""
        stamps = [replace(each, checkpoint=str(each.checkpoint)) for each in self.stamps]
        return Dossier([as_bytes(row.leaf) for row in self.rows], checkpoint, self.record, stamps)

    def sealed_entries(self) -> list[Entry[Event]]:
        return [
            open_entry(self.service, self.study, row) for row in self.rows if is_sealed(self.service, self.study, row)
        ]

    def check(self) -> Checked:
        checked = verify(self.dossier())
        problems = (*checked.verdict.problems, *self._table_problems(checked))[:MAX_PROBLEMS]
        return replace(checked, verdict=replace(checked.verdict, problems=problems))

    def _table_problems(self, checked: Checked) -> Iterator[str]:
        """What is kept for look-up must be what the entries say. Seals also show a trail signed with a foreign key."""
        for row in self.rows:
            if not is_sealed(self.service, self.study, row):
                yield f"The row of entry {row.position} is not as the service wrote it."
        try:
            head = self.head and open_head(self.service, self.study, self.head)
        except Damaged:
            head = None
        if head is None or head.tree.size != len(self.rows) or head.state != checked.state:
            yield "The study's head does not agree with its entries."
        if checked.state is not None and self.members != checked.state.members.keys():
            yield "The table of members does not agree with the entries."


def verify_study(service: Service, user: User, study: str) -> Verdict:
    with suppress(Damaged):  # That is raised only to a member, and is what this call is there to explain.
        member_head(service, user, study)
    return _Stored.read(service, study).check().verdict


def verify_all(service: Service) -> dict[str, Verdict]:
    """For the operator, who needs no membership."""
    with service.database.read() as session:
        studies = store.study_ids(session)
    return {study: _Stored.read(service, study).check().verdict for study in studies}


def study_view(service: Service, user: User, study: str, only: int | None = None) -> StudyView:
    """All that this member may see or, with `only`, the records of no other analysis than that one."""
    reader = Reader.open(service, user, study)
    stored = _Stored.read(service, study)
    if stored.head is not None:
        reader = replace(reader, head=open_head(service, study, stored.head))
    checked = stored.check()
    entries = checked.entries if checked.verdict.valid else stored.sealed_entries()
    reader.note_reading(entry for entry in entries if only in (None, entry.index))
    viewer = replace(reader.viewer, record=stored.sound_record, only=only)
    return viewer.study(entries, checked.verdict, reader.head.receipt(service))


def export_study(service: Service, user: User, study: str, file: IO[bytes]) -> Receipt:
    """Write the ZIP. Its last entry records this very export, and vouches for its report."""
    report = f"{study_report(study_view(service, user, study))}\n<!-- salt {new_salt()} -->\n".encode()
    with recording(service, user, study, None) as recorder:
        exported = recorder.append(StudyExported(digest_of(report)))
    stored = _Stored.read(service, study, range(recorder.receipt.size))
    digests: dict[bool, dict[str, None]] = {False: {}, True: {}}
    for entry in stored.sealed_entries():
        digests[recorder.state.withholds(entry, recorder.roles)].update(dict.fromkeys(entry.records.values()))
    dossier = stored.dossier()
    dossier = replace(
        dossier,
        checkpoint=recorder.receipt.checkpoint,
        stamps=[each for each in dossier.stamps if each.size <= recorder.receipt.size],
        withheld=frozenset(digests[True]),
        report=report,
    )
    write_export(file, dossier, digests[False], exported.time)
    return recorder.receipt
