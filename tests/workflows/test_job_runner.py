"""Jobs under real servers, worker processes and a real Dask cluster, all on loopback."""

import json
import socket
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from importlib.util import find_spec

import psutil
import pytest
from sqlalchemy import update

from alphalock.store.jobs import JobRow
from tests.support import databases
from tests.support.planning import answer_to, job_of, power_request, result_of, start_job
from tests.support.requirements import leave_out
from tests.support.servers import environment_for, wait_until

REQUEST = power_request(simulations=50_000_000)  # A few seconds of one core: long enough to be caught half done.
ENDLESS = {**REQUEST, "scenarios": REQUEST["scenarios"] * 200}


@pytest.fixture(scope="module")
def expected():
    return answer_to(REQUEST)


@pytest.fixture
def sqlite_settings(prepared, tmp_path):
    with databases.copied_settings(prepared("sqlite"), tmp_path / "data") as copy:
        yield copy


@pytest.fixture
def dask(sqlite_settings, tmp_path):
    """Starts `dask ARGUMENTS` on loopback, and kills it after the test."""
    if find_spec("distributed") is None:
        leave_out("Dask is not installed.")
    started = []

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", tmp_path / "scheduler.json"]
        started.append(subprocess.Popen(command, env=environment_for(sqlite_settings), cwd=tmp_path))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


def on_one_core(server):
    """So that a job is no quicker on a large machine."""
    if hasattr(psutil.Process, "cpu_affinity"):
        master = psutil.Process(server.process.pid)
        for process in (master, *master.children()):
            process.cpu_affinity([(cores := process.cpu_affinity())[master.pid % len(cores)]])
    return server


def workers_of(server):
    found = []
    for process in psutil.Process(server.process.pid).children(recursive=True):
        with suppress(psutil.Error):
            found += [process] * ("--multiprocessing-fork" in process.cmdline())
    return found


def have_ended(processes):
    def has_ended(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() == psutil.STATUS_ZOMBIE
        return True

    return all(map(has_ended, processes))


def progress_of(server, location):
    return job_of(server, location)["progress"]


def test_a_job_survives_a_killed_server_with_the_same_numbers(settings, service, start_server, expected):
    first = on_one_core(start_server(settings, workers=1))
    location = start_job(first, REQUEST)
    reached = wait_until(lambda: progress_of(first, location))
    first.kill()
    second = start_server(settings, workers=1)
    assert 1 > progress_of(second, location) >= reached
    with service.database.write() as session:  # Spares the test the wait for the lease's end.
        session.execute(update(JobRow).values(lease_ends_at=datetime.now(UTC)))
    assert result_of(second, location) == expected


def test_of_two_servers_one_works_at_low_priority_until_the_other_cancels(settings, start_server):
    servers = [start_server(settings, workers=1) for _ in range(2)]
    location = start_job(servers[0], ENDLESS)
    first = wait_until(lambda: progress_of(servers[1], location))
    wait_until(lambda: progress_of(servers[1], location) > first)
    idle, busy = sorted(servers, key=lambda server: len(workers_of(server)))
    assert workers_of(idle) == []
    working = workers_of(busy)
    wait_until(lambda: min(process.nice() for process in working) > max(web.nice() for web in busy.workers()))
    idle.request("DELETE", location)
    wait_until(lambda: have_ended(working))


def test_a_job_outlives_a_killed_worker_process_and_a_cluster_that_is_down(sqlite_settings, start_server, expected):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        server = on_one_core(start_server(replace(sqlite_settings, dask_address=address), workers=1))
        location = start_job(server, REQUEST)
        wait_until(lambda: progress_of(server, location))
        workers_of(server)[0].kill()
        assert result_of(server, location) == expected
    assert "lost its workers" in server.log()
    assert "No Dask scheduler answers" in server.log()


def test_a_dask_cluster_gives_the_same_numbers_though_a_worker_is_killed(
    sqlite_settings, start_server, dask, expected, tmp_path
):
    def address():
        with suppress(OSError, ValueError):
            return json.loads((tmp_path / "scheduler.json").read_text())["address"]

    dask("scheduler", "--port", "0")
    doomed = dask("worker", "--nthreads", "1", "--no-nanny")
    server = start_server(replace(sqlite_settings, dask_address=wait_until(address)), workers=1)
    location = start_job(server, REQUEST)
    wait_until(lambda: progress_of(server, location), 120)
    doomed.kill()
    assert job_of(server, location)["status"] == "running"
    assert workers_of(server) == []
    dask("worker", "--nthreads", "2", "--no-nanny")
    assert result_of(server, location) == expected
