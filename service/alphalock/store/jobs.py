"""The table of jobs. A runner holds a job by a lease, and every write of a runner names the lease that it holds."""

from collections.abc import Mapping
from datetime import datetime
from enum import StrEnum

from sqlalchemy import ColumnElement, Double, ForeignKey, LargeBinary, String, func, or_, select, update
from sqlalchemy.orm import Mapped, Session, mapped_column, undefer

from alphalock.store.base import Base
from alphalock.store.paging import Page, PageRequest, page_of


class Status(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


class JobRow(Base):
    """`request`, `checkpoint` and `outcome` are JSON. `setbacks` counts the turns since the job last advanced."""

    __tablename__ = "jobs"

    id: Mapped[str] = mapped_column(String(32), primary_key=True)
    owner_id: Mapped[str] = mapped_column(String(64), ForeignKey("users.id"), index=True)
    kind: Mapped[str] = mapped_column(String(32))
    status: Mapped[str] = mapped_column(String(16), index=True)
    progress: Mapped[float] = mapped_column(Double)
    created_at: Mapped[datetime]
    waiting_since: Mapped[datetime]
    finished_at: Mapped[datetime | None]
    lease: Mapped[str | None] = mapped_column(String(32))
    lease_ends_at: Mapped[datetime | None]
    setbacks: Mapped[int]
    checkpoint: Mapped[bytes | None] = mapped_column(LargeBinary, deferred=True)
    outcome: Mapped[bytes | None] = mapped_column(LargeBinary, deferred=True)
    request: Mapped[bytes | None] = mapped_column(LargeBinary, deferred=True)


Changes = Mapping[str, object]

_UNFINISHED = JobRow.status.in_([Status.QUEUED.value, Status.RUNNING.value])


def ending(status: Status, now: datetime) -> Changes:
    return {"status": status.value, "finished_at": now, "lease": None, "checkpoint": None, "request": None}


def count_unfinished(session: Session, owner_id: str) -> int:
    return session.scalars(select(func.count()).where(JobRow.owner_id == owner_id, _UNFINISHED)).one()


def find_job(session: Session, owner_id: str, job_id: str) -> JobRow | None:
    query = select(JobRow).where(JobRow.id == job_id, JobRow.owner_id == owner_id)
    return session.scalar(query.options(undefer(JobRow.outcome)))


def list_jobs(session: Session, owner_id: str, wanted: PageRequest[str]) -> Page[JobRow]:
    return page_of(session, select(JobRow).where(JobRow.owner_id == owner_id), JobRow.id, wanted)


def cancel(session: Session, owner_id: str, job_id: str, now: datetime) -> None:
    _change(session, job_id, JobRow.owner_id == owner_id, ending(Status.CANCELLED, now))


def longest_waiting(session: Session, now: datetime) -> str | None:
    query = select(JobRow.id).where(_UNFINISHED, _is_free(now)).order_by(JobRow.waiting_since).limit(1)
    return session.scalar(query)


def take(session: Session, job_id: str, lease: str, now: datetime, until: datetime) -> JobRow | None:
    """Of runners that try at once, one gets the job: the update checks again that it is free."""
    changes = {"status": Status.RUNNING.value, "lease": lease, "lease_ends_at": until, "waiting_since": now}
    if not _change(session, job_id, _is_free(now), changes | {"setbacks": JobRow.setbacks + 1}):
        return None
    return session.get(JobRow, job_id, options=[undefer(JobRow.request), undefer(JobRow.checkpoint)])


def change_held(session: Session, job_id: str, lease: str, changes: Changes) -> bool:
    """False, with nothing changed, once the job is cancelled or another runner has taken it."""
    return _change(session, job_id, JobRow.lease == lease, changes)


def _is_free(now: datetime) -> ColumnElement[bool]:
    return or_(JobRow.lease.is_(None), JobRow.lease_ends_at < now)


def _change(session: Session, job_id: str, condition: ColumnElement[bool], changes: Changes) -> bool:
    statement = update(JobRow).where(JobRow.id == job_id, _UNFINISHED, condition).values(**changes)
    return bool(session.connection().execute(statement).rowcount)
