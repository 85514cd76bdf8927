"""Jobs over HTTP. The test takes the runner's turns itself, with threads as workers."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from sqlalchemy import update

from alphalock.store.jobs import JobRow
from alphalock.workflows import job_runner
from alphalock.workflows.job_runner import LEASE, MOST_SETBACKS, Turn
from alphalock.workflows.jobs import MOST_UNFINISHED
from alphalock.workflows.workers import WorkersLost, thread_workers
from tests.support.documents import strategy_of
from tests.support.planning import power_request, size_request
from tests.support.servers import wait_until

ASYNC = {"Prefer": "respond-async"}
SHORT = power_request(simulations=1_000)
LONG = {**SHORT, "scenarios": SHORT["scenarios"] * 20, "simulations": 100_000_000}


@pytest.fixture(autouse=True)
def _quick_runner(monkeypatch):
    monkeypatch.setattr(job_runner, "process_workers", thread_workers)
    monkeypatch.setattr(job_runner, "RENEW_SECONDS", 0.02)


@pytest.fixture
def take(service):
    return lambda: Turn.take(service, threading.Event())


@pytest.fixture
def running(service):
    """Runs the next turn in a thread, until the block ends."""

    @contextmanager
    def run():
        stopping = threading.Event()
        with ThreadPoolExecutor(1) as executor:
            try:
                yield executor.submit(Turn.take(service, stopping).run)
            finally:
                stopping.set()

    return run


def start(client, request=SHORT, route="/v1/power", **headers):
    response = client.post(route, json=request, headers=ASYNC | headers)
    assert response.status_code == 202, response.text
    return response.location


@pytest.mark.parametrize(
    ("route", "request_"), [("/v1/power", SHORT), ("/v1/sample-size", size_request(simulations=500))]
)
def test_a_job_ends_in_the_prompt_answer(client, take, route, request_):
    location = start(client, request_, route)
    queued = client.get(location).json
    assert (queued["status"], queued["progress"], queued["result"]) == ("queued", 0, None)
    take().run()
    done = client.get(location).json
    assert (done["status"], done["progress"]) == ("done", 1)
    assert done["result"] == client.post(route, json=request_).json
    assert take() is None


def test_long_work_becomes_a_job_unasked_and_short_work_leaves_none(client):
    assert client.post("/v1/power", json=SHORT).status_code == 200
    response = client.post("/v1/power", json=LONG)
    assert response.status_code == 202
    assert [f"/v1/jobs/{job['id']}" for job in client.get("/v1/jobs").json["jobs"]] == [response.location]


def test_a_bad_request_starts_no_job(client):
    assert client.post("/v1/power", json=power_request(means=[1]), headers=ASYNC).status_code == 422
    assert client.get("/v1/jobs").json["jobs"] == []


def test_only_its_owner_sees_or_cancels_a_job(client, client_for):
    owner = client_for("ana")
    location = start(owner)
    unknown = owner.get(f"/v1/jobs/{'0' * 32}")
    for other in (client, client_for("ben")):
        assert other.get(location).json == other.delete(location).json == unknown.json
        assert other.get("/v1/jobs").json["jobs"] == []
    assert (unknown.status_code, owner.get("/v1/jobs/%00").status_code) == (404, 404)
    assert owner.get(location).json["status"] == "queued"


def test_the_cap_on_a_users_unfinished_jobs_holds_in_a_race(client_for):
    ana = client_for("ana")
    with ThreadPoolExecutor(6) as executor:
        sent = executor.map(lambda _: ana.post("/v1/power", json=LONG), range(MOST_UNFINISHED + 3))
    first, *_, refused = responses = sorted(sent, key=lambda response: response.status_code)
    assert [response.status_code for response in responses] == [202] * MOST_UNFINISHED + [429] * 3
    assert (refused.json["code"], "Retry-After" in refused.headers) == ("too_many_jobs", True)
    start(client_for("ben"))
    ana.delete(first.location)
    start(ana)


def test_a_repeat_with_an_idempotency_key_starts_no_second_job(client):
    key = {"Idempotency-Key": "design 7"}
    assert start(client, **key) == start(client, **key)
    assert len(client.get("/v1/jobs").json["jobs"]) == 1
    assert client.post("/v1/power", json=power_request(), headers=key).status_code == 422


def test_a_cancelled_job_never_runs_and_a_finished_one_stays_done(client, take):
    cancelled, done = start(client), start(client)
    assert client.delete(cancelled).json["status"] == "cancelled"
    take().run()
    assert take() is None
    assert (client.get(cancelled).json["result"], client.delete(done).json["status"]) == (None, "done")


def test_cancelling_stops_a_running_job(client, running):
    location = start(client, LONG)
    with running() as turn:
        wait_until(lambda: client.get(location).json["progress"])
        client.delete(location)
        turn.result(timeout=60)
    assert client.get(location).json["status"] == "cancelled"


def test_of_runners_that_try_at_once_one_gets_the_job(client, take):
    start(client)
    with ThreadPoolExecutor(6) as executor:
        assert sum(turn is not None for turn in executor.map(lambda _: take(), range(6))) == 1


def test_a_job_is_taken_over_only_after_its_lease_and_the_old_runner_then_writes_nothing(client, take, clock):
    location = start(client)
    old = take()
    assert take() is None
    clock.advance(seconds=LEASE.total_seconds() + 1)
    new = take()
    old.run()
    assert client.get(location).json["status"] == "running"
    new.run()
    assert client.get(location).json["status"] == "done"


def test_a_runner_that_cannot_renew_its_lease_stops_by_itself(client, take, monkeypatch):
    monkeypatch.setattr(job_runner, "RENEW_SECONDS", 3_600)
    monkeypatch.setattr(job_runner, "LEASE", LEASE / 100)
    location = start(client, LONG)
    take().run()
    assert client.get(location).json["status"] == "running"


def test_a_long_job_gives_way_to_one_that_waits_and_keeps_its_progress(client, take, running, monkeypatch):
    monkeypatch.setattr(job_runner, "TURN_SECONDS", 0)
    monkeypatch.setattr(job_runner, "_TURN_PER_START", 0)
    long = start(client, LONG)
    with running() as turn:
        short = start(client)
        turn.result(timeout=60)
    take().run()
    assert client.get(short).json["status"] == "done"
    assert client.get(long).json["progress"] > 0
    assert take() is not None


def test_a_job_that_keeps_losing_its_workers_fails(client, take, monkeypatch):
    def lose():
        raise WorkersLost

    monkeypatch.setattr(job_runner, "process_workers", lose)
    location = start(client)
    for _ in range(MOST_SETBACKS + 1):
        take().run()
    job = client.get(location).json
    assert (job["status"], job["error"]["code"], job["result"]) == ("failed", "workers_lost", None)


def test_a_fault_found_only_during_the_work_fails_the_job_with_its_pointer(client, take):
    step_up = strategy_of({"type": "parametric", "step": "up", "correlation": "observed"}, 3)
    unequal = [[1, 0.1, 0.2], [0.1, 1, 0.3], [0.2, 0.3, 1]]
    location = start(client, power_request(step_up, means=[1, 1, 1], correlation=unequal))
    take().run()
    assert client.get(location).json["error"]["errors"][0]["pointer"] == "/scenarios"


@pytest.mark.parametrize("column", ["request", "checkpoint"])
def test_a_row_is_only_ever_read_as_json(client, service, take, column):
    location = start(client)
    with service.database.write() as session:
        session.execute(update(JobRow).values({column: b"\x80\x04}\x94."}))  # An empty dictionary, pickled.
    take().run()
    assert client.get(location).json["error"]["code"] == "unreadable_json"
