"""Long simulations as their owners see them. Nobody else sees a job, not even an administrator."""

import re
import secrets
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy.orm import Session

from alphalock.documents.json_text import JsonObject, dumps, loads
from alphalock.store import jobs, users
from alphalock.store.jobs import JobRow, Status
from alphalock.store.paging import Page, PageRequest
from alphalock.workflows.errors import NotFound, Throttled
from alphalock.workflows.idempotency import Keep
from alphalock.workflows.planning import Kind, Work
from alphalock.workflows.service import Service, User

MOST_UNFINISHED = 10

_RETRY_SECONDS = 10


@dataclass(frozen=True)
class Job:
    """`outcome` is the answer of a job that is done, or the problem of one that failed. Lists leave it out."""

    id: str
    kind: Kind
    status: Status
    progress: float
    created_at: datetime
    finished_at: datetime | None
    outcome: JsonObject | None = None


def start_job(service: Service, actor: User, work: Work, keep: Keep[Job]) -> Job:
    now = service.now()
    row = JobRow(
        id=f"{int(now.timestamp() * 1e6):014x}{secrets.token_hex(9)}",  # Ids rise with time, and so do lists.
        owner_id=actor.id,
        kind=work.kind.value,
        status=Status.QUEUED.value,
        progress=0.0,
        created_at=now,
        waiting_since=now,
        setbacks=0,
        request=dumps(work.document),
    )
    with service.database.write() as session:
        users.lock_user(session, actor.id)
        if jobs.count_unfinished(session, actor.id) >= MOST_UNFINISHED:
            detail = f"You have {MOST_UNFINISHED} unfinished jobs, the limit for a user. Wait for one, or cancel one."
            raise Throttled(detail, retry_after=_RETRY_SECONDS, code="too_many_jobs")
        session.add(row)
        keep(session, job := _job(row))
    return job


def show_job(service: Service, actor: User, job_id: str) -> Job:
    with service.database.read() as session:
        return _own_job(session, actor, job_id)


def list_jobs(service: Service, actor: User, wanted: PageRequest[str]) -> Page[Job]:
    with service.database.read() as session:
        return jobs.list_jobs(session, actor.id, wanted).map(_job)


def cancel_job(service: Service, actor: User, job_id: str) -> Job:
    """A job that has ended stays as it is."""
    show_job(service, actor, job_id)
    with service.database.write() as session:
        jobs.cancel(session, actor.id, job_id, service.now())
        return _own_job(session, actor, job_id)


def _own_job(session: Session, actor: User, job_id: str) -> Job:
    row = jobs.find_job(session, actor.id, job_id) if re.fullmatch("[0-9a-f]{32}", job_id) else None
    if row is None:
        raise NotFound("You have no job with this id. GET /v1/jobs lists yours.")
    return _job(row, loads(row.outcome) if row.outcome else None)


def _job(row: JobRow, outcome: JsonObject | None = None) -> Job:
    return Job(row.id, Kind(row.kind), Status(row.status), row.progress, row.created_at, row.finished_at, outcome)
