"""A study's head, entries and records, and the table that finds a user's studies.

A `seal` is a keyed hash of its row. Whoever can write the database cannot make one, so an edit shows at the next read.
"""

from collections.abc import Collection, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from sqlalchemy import (
    ForeignKey,
    Index,
    Insert,
    LargeBinary,
    String,
    Text,
    Update,
    bindparam,
    delete,
    func,
    insert,
    select,
    text,
    update,
)
from sqlalchemy.orm import Mapped, Session, mapped_column

from alphalock.store.base import Base
from alphalock.store.database import Database
from alphalock.store.direct import run
from alphalock.store.paging import Page, PageRequest, page_of

SMALL_RECORD_BYTES = 2**16
_HAS_SUBJECT = text("subject IS NOT NULL")


class StudyRow(Base):
    """The head: all that an append needs to know of the trail before it."""

    __tablename__ = "studies"

    id: Mapped[str] = mapped_column(String(64), primary_key=True)
    folded_id: Mapped[str] = mapped_column(String(64), unique=True)
    size: Mapped[int]
    frontier: Mapped[bytes] = mapped_column(LargeBinary)
    time: Mapped[str] = mapped_column(String(27))
    state: Mapped[bytes] = mapped_column(LargeBinary)
    checkpoint: Mapped[str] = mapped_column(Text)
    seal: Mapped[bytes] = mapped_column(LargeBinary)


class OfStudy:
    study: Mapped[str] = mapped_column(String(64), ForeignKey("studies.id"), primary_key=True, sort_order=-1)


class EntryRow(OfStudy, Base):
    """`type`, `subject` and `gist` are for look-up. A subject is a study with a version or a gist's key."""

    __tablename__ = "entries"
    # No query fits both this and the primary key. Given a choice, PostgreSQL without statistics may read a whole trail.
    __table_args__ = (Index(None, "subject", "position", sqlite_where=_HAS_SUBJECT, postgresql_where=_HAS_SUBJECT),)

    position: Mapped[int] = mapped_column(primary_key=True)
    leaf: Mapped[bytes] = mapped_column(LargeBinary)
    type: Mapped[str] = mapped_column(String(64))
    subject: Mapped[str | None] = mapped_column(Text)
    gist: Mapped[bytes | None] = mapped_column(LargeBinary)
    seal: Mapped[bytes] = mapped_column(LargeBinary)


class RecordRow(OfStudy, Base):
    __tablename__ = "records"

    digest: Mapped[str] = mapped_column(String(71), primary_key=True)
    content: Mapped[bytes] = mapped_column(LargeBinary)


class MemberRow(OfStudy, Base):
    """It grants nothing: roles are read from the head."""

    __tablename__ = "members"

    user_id: Mapped[str] = mapped_column(String(64), primary_key=True, index=True)


class StoredHead(NamedTuple):
    size: int
    frontier: bytes
    time: str
    state: bytes
    checkpoint: str
    seal: bytes


class StoredEntry(NamedTuple):
    position: int
    leaf: bytes
    type: str
    subject: str | None
    gist: bytes | None
    seal: bytes


_STUDY = bindparam("study_id", type_=String)
_HEAD_COLUMNS = [StudyRow.__table__.c[name] for name in StoredHead._fields]
_HEAD = select(*_HEAD_COLUMNS).where(StudyRow.id == _STUDY)
_UPDATE_HEAD = update(StudyRow).where(StudyRow.id == _STUDY)
_SAVE_HEAD = _UPDATE_HEAD.values({name: bindparam(f"head_{name}") for name in StoredHead._fields})
_LOCK_HEAD = _UPDATE_HEAD.values(size=StudyRow.size).returning(*_HEAD_COLUMNS)
_ANY_ENTRIES = select(*(EntryRow.__table__.c[name] for name in StoredEntry._fields)).order_by(EntryRow.position)
_ENTRIES = _ANY_ENTRIES.where(EntryRow.study == _STUDY)
_ENTRY = _ENTRIES.where(EntryRow.position == bindparam("position"))
_ABOUT = _ANY_ENTRIES.where(EntryRow.subject == bindparam("subject"))
_FIRST_ABOUT = _ABOUT.suffix_with("LIMIT 1")
_RECORD = select(RecordRow.content).where(RecordRow.study == _STUDY, RecordRow.digest == bindparam("digest"))
_LOCK_HEAD_AND_READ = _LOCK_HEAD.returning(
    _ENTRY.with_only_columns(EntryRow.leaf).order_by(None).scalar_subquery(), _RECORD.scalar_subquery()
)
_ADD_ENTRY = insert(EntryRow).values(study=_STUDY, **{name: bindparam(f"entry_{name}") for name in StoredEntry._fields})


def fetch_head(database: Database, study: str) -> StoredHead | None:
    row = database.fetch_row(_HEAD, study_id=study)
    return None if row is None else StoredHead(*row)


def read_head(session: Session, study: str) -> StoredHead | None:
    return next(map(StoredHead._make, run(session, _HEAD, {"study_id": study})), None)


def lock_head(session: Session, study: str) -> StoredHead | None:
    """Take the study's turn by updating its head. Reading it first would lose races on both databases."""
    return next(map(StoredHead._make, run(session, _LOCK_HEAD, {"study_id": study})), None)


def lock_head_and_read(
    session: Session, study: str, position: int, digest: str
) -> tuple[StoredHead | None, object, object]:
    """Like `lock_head`, and in the same round trip an entry's leaf and a record. What is missing is None."""
    rows = run(session, _LOCK_HEAD_AND_READ, {"study_id": study, "position": position, "digest": digest})
    for *head, leaf, record in rows:
        return StoredHead(*head), leaf, record
    return None, None, None


def add_head(session: Session, study: str, head: StoredHead) -> None:
    session.connection().execute(insert(StudyRow), {"id": study, "folded_id": study.lower(), **head._asdict()})


def study_ids(session: Session) -> Sequence[str]:
    return session.scalars(select(StudyRow.id).order_by(StudyRow.id)).all()


def append(session: Session, study: str, head: StoredHead, entry: StoredEntry, records: Mapping[str, bytes]) -> None:
    """Add an entry with its records, given by digest, and save the head that follows."""
    values: dict[str, object] = {"study_id": study}
    values |= {f"head_{name}": value for name, value in head._asdict().items()}
    values |= {f"entry_{name}": value for name, value in entry._asdict().items()}
    for number, (digest, content) in enumerate(records.items()):
        values |= {f"digest_{number}": digest, f"content_{number}": content}
    for statement in _append_statements(session.get_bind().dialect.name, len(records)):
        run(session, statement, values)


@cache
def _append_statements(dialect: str, records: int) -> Sequence[Insert | Update]:
    """PostgreSQL takes them as one statement, which saves two round trips."""
    rows = [
        {"study": _STUDY, "digest": bindparam(f"digest_{number}"), "content": bindparam(f"content_{number}")}
        for number in range(records)
    ]
    inserts = [_ADD_ENTRY, insert(RecordRow).values(rows)] if rows else [_ADD_ENTRY]
    return (
        [_SAVE_HEAD.add_cte(*(each.cte() for each in inserts))] if dialect == "postgresql" else [*inserts, _SAVE_HEAD]
    )


def entry_at(session: Session, study: str, position: int) -> StoredEntry | None:
    return next(map(StoredEntry._make, run(session, _ENTRY, {"study_id": study, "position": position})), None)


def entries_about(session: Session, subject: str) -> list[StoredEntry]:
    return [StoredEntry(*row) for row in run(session, _ABOUT, {"subject": subject})]


def first_entry_about(session: Session, subject: str) -> StoredEntry | None:
    return next(map(StoredEntry._make, run(session, _FIRST_ABOUT, {"subject": subject})), None)


def read_entries(
    session: Session, study: str, positions: range | None = None, types: Collection[str] = (), limit: int | None = None
) -> list[StoredEntry]:
    """No positions or no types mean all of them."""
    query = _ENTRIES.limit(limit)
    if positions is not None:
        query = query.where(EntryRow.position >= positions.start, EntryRow.position < positions.stop)
    if types:
        query = query.where(EntryRow.type.in_(types))
    return [StoredEntry(*row) for row in session.connection().execute(query, {"study_id": study})]


def fetch_record(database: Database, study: str, digest: str) -> bytes | None:
    row = database.fetch_row(_RECORD, study_id=study, digest=digest)
    return None if row is None else row[0]


def read_record(session: Session, study: str, digest: str) -> bytes | None:
    return session.connection().execute(_RECORD, {"study_id": study, "digest": digest}).scalar()


def small_records(session: Session, study: str) -> dict[str, bytes]:
    small = func.length(RecordRow.content) <= SMALL_RECORD_BYTES
    query = select(RecordRow.digest, RecordRow.content).where(RecordRow.study == study, small)
    return dict(session.connection().execute(query).all())


def set_membership(session: Session, study: str, user_id: str, *, member: bool) -> None:
    session.execute(delete(MemberRow).where(MemberRow.study == study, MemberRow.user_id == user_id))
    if member:
        session.execute(insert(MemberRow).values(study=study, user_id=user_id))


def member_ids(session: Session, study: str) -> set[str]:
    return set(session.scalars(select(MemberRow.user_id).where(MemberRow.study == study)))


def studies_of(session: Session, user_id: str) -> Sequence[str]:
    return session.scalars(select(MemberRow.study).where(MemberRow.user_id == user_id).order_by(MemberRow.study)).all()


def page_of_studies(session: Session, user_id: str, wanted: PageRequest[str]) -> Page[str]:
    query = select(MemberRow).where(MemberRow.user_id == user_id)
    return page_of(session, query, MemberRow.study, wanted).map(lambda row: row.study)
