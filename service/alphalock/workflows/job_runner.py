"""Runs jobs, one at a time, beside a server's web workers.

A runner holds its job by a lease, which it renews each second with the progress so far. It stops handing out tasks
before the lease can end, so no two runners work on one job. When a server is killed, its lease ends and any runner
goes on from the saved progress. While other jobs wait, a job gives way after its turn.
"""

import logging
import secrets
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import timedelta
from typing import Self

from alphalock.documents.json_text import JsonObject, dumps, loads
from alphalock.stats.errors import InvalidInput
from alphalock.store import jobs
from alphalock.store.errors import DatabaseUnavailable
from alphalock.store.jobs import Changes, JobRow, Status
from alphalock.workflows.errors import SetupError
from alphalock.workflows.planning import Kind, Progress, Work
from alphalock.workflows.service import Service
from alphalock.workflows.workers import Workers, WorkersLost, cluster_workers, process_workers

LEASE = timedelta(seconds=10)
RENEW_SECONDS = 1.0
TURN_SECONDS = 15.0
MOST_SETBACKS = 5

_POLL_SECONDS = 0.5
_SURE_SHARE = 0.7  # Of a lease. The rest allows for clocks that differ.
_TURN_PER_START = 5  # A turn lasts at least this many times as long as its first task took.

_log = logging.getLogger(__name__)


class _TurnOver(Exception):
    """The job is not finished, and this runner is to leave it."""


def run_jobs(service: Service, stopping: threading.Event) -> None:
    while not stopping.is_set():
        with suppress(DatabaseUnavailable):  # Requests report that. The job goes on once the database is back.
            if turn := Turn.take(service, stopping):
                turn.run()
                continue
        stopping.wait(_POLL_SECONDS)


class Turn:
    """One runner's time with one job."""

    def __init__(self, service: Service, stopping: threading.Event, row: JobRow, taken_at: float) -> None:
        self._service, self._stopping, self._row = service, stopping, row
        self._taken_at = self._renewed_at = taken_at
        self._first = self._latest = self._saved = Progress()
        self._ends_at: float | None = None
        self._must_leave = False

    @classmethod
    def take(cls, service: Service, stopping: threading.Event) -> Self | None:
        with service.database.read() as session:
            job_id = jobs.longest_waiting(session, service.now())
        if job_id is None:
            return None
        with service.database.write() as session:
            taken_at, now = time.monotonic(), service.now()
            row = jobs.take(session, job_id, secrets.token_hex(16), now, now + LEASE)
        return cls(service, stopping, row, taken_at) if row else None

    def run(self) -> None:
        with self._renewing():
            changes = self._outcome()
        self._write(changes)

    def _outcome(self) -> Changes:
        try:
            if self._row.setbacks > MOST_SETBACKS:
                detail = f"Its workers were lost {MOST_SETBACKS} times in a row, perhaps for lack of memory."
                return self._failure("workers_lost", f"{detail} Send it again, or tell the operator.")
            return self._ending(Status.DONE, self._answer()) | {"progress": 1.0}
        except _TurnOver:
            return self._leaving() | {"setbacks": 0}
        except WorkersLost:
            _log.warning("Job %s lost its workers, and will go on with others.", self._row.id)
            return self._leaving()
        except InvalidInput as error:
            errors = [{"pointer": problem.pointer, "detail": problem.detail} for problem in error.problems]
            return self._failure(error.code, str(error), errors=errors)
        except SetupError as error:
            return self._failure("cluster_mismatch", str(error))
        except Exception:
            _log.exception("Job %s failed.", self._row.id)
            return self._failure("internal_error", "The job failed on a fault of the service, which is in its log.")

    def _answer(self) -> JsonObject:
        work = Work.read(Kind(self._row.kind), loads(self._row.request or b""))
        self._first = self._latest = self._saved = Progress.from_bytes(self._row.checkpoint)
        with _workers(self._service.settings.dask_address) as workers:
            return work.answer_on(workers, self._watch, self._first)

    def _watch(self, progress: Progress) -> None:
        self._latest, now = progress, time.monotonic()
        if self._ends_at is None and progress is not self._first:
            self._ends_at = self._taken_at + max(TURN_SECONDS, _TURN_PER_START * (now - self._taken_at))
        unsure = now - self._renewed_at > _SURE_SHARE * LEASE.total_seconds()
        if unsure or self._must_leave or self._stopping.is_set():
            raise _TurnOver

    @contextmanager
    def _renewing(self) -> Iterator[None]:
        over = threading.Event()

        def keep_renewing() -> None:
            while not over.wait(RENEW_SECONDS):
                with suppress(DatabaseUnavailable):
                    self._renew()

        thread = threading.Thread(target=keep_renewing, daemon=True)
        thread.start()
        try:
            yield
        finally:
            over.set()
            thread.join()

    def _renew(self) -> None:
        progress, asked_at = self._latest, time.monotonic()
        if not self._write({**self._saving(progress), "lease_ends_at": self._service.now() + LEASE}):
            self._must_leave = True
            return
        self._saved, self._renewed_at = progress, asked_at
        if self._ends_at is not None and asked_at > self._ends_at:
            with self._service.database.read() as session:
                self._must_leave = jobs.longest_waiting(session, self._service.now()) is not None

    def _write(self, changes: Changes) -> bool:
        with self._service.database.write() as session:
            return jobs.change_held(session, self._row.id, str(self._row.lease), changes)

    def _saving(self, progress: Progress) -> dict[str, object]:
        if progress is self._saved:
            return {}
        return {"progress": progress.share, "checkpoint": progress.to_bytes(), "setbacks": 0}

    def _leaving(self) -> dict[str, object]:
        return self._saving(self._latest) | {"lease": None, "waiting_since": self._service.now()}

    def _ending(self, status: Status, outcome: JsonObject) -> dict[str, object]:
        return {**jobs.ending(status, self._service.now()), "outcome": dumps(outcome)}

    def _failure(self, code: str, detail: str, **more: object) -> Changes:
        return self._ending(Status.FAILED, {"code": code, "detail": detail, **more})


@contextmanager
def _workers(dask_address: str | None) -> Iterator[Workers]:
    """The numbers are the same anywhere, so a cluster that is down delays nobody."""
    with ExitStack() as stack:
        try:
            workers = stack.enter_context(cluster_workers(dask_address) if dask_address else process_workers())
        except SetupError as error:
            _log.warning("%s This job runs on the local cores.", error)
            workers = stack.enter_context(process_workers())
        yield workers
