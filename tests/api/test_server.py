"""`alphalock serve` as an operator meets it."""

import json
import socket
from contextlib import closing
from dataclasses import replace

import psutil
import pytest
from prometheus_client.parser import text_string_to_metric_families

from alphalock.api.server import listen
from tests.support.servers import wait_until

pytestmark = pytest.mark.parametrize("database_kind", ["sqlite"], indirect=True)


def samples(server, name):
    families = text_string_to_metric_families(server.request("GET", "/metrics").text)
    found = [sample for family in families for sample in family.samples if sample.name == name]
    return {tuple(value for _, value in sorted(sample.labels.items())): sample.value for sample in found}


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_first_start_says_where_the_token_is_and_logs_only_json_without_secrets(empty_settings, start_server):
    server = start_server(replace(empty_settings, admin_token=None))
    file = empty_settings.data_dir / "admin-token"
    server.token = file.read_text().strip()
    assert str(file) in server.message
    strategy = {"alpha": 0.025, "hypotheses": ["OS"], "procedure": {"type": "holm"}}
    for p, status in ((0.0123456, 200), (7.0123456, 422)):
        body = {"strategy": strategy, "evidence": {"p_values": {"OS": p}}}
        assert server.request("POST", "/v1/evaluate", json=body).status_code == status
    assert server.request("GET", f"/v1/users/{server.token}?token={server.token}").status_code == 422
    with socket.create_connection(("127.0.0.1", server.port)) as connection:
        connection.sendall(f"GET /v1/me HTTP/1.1\r\nAuthorization Bearer {server.token}\r\n\r\n".encode())
        assert b" 400 " in connection.recv(100)
    assert server.stop() == 0
    lines = [json.loads(line) for line in server.log().splitlines()]
    assert [line["status"] for line in lines if line["message"] == "request"] == [200, 422, 422]
    assert server.token not in server.message + server.log()
    assert ".0123456" not in server.log()


def test_metrics_and_the_rate_limit_span_the_workers_and_outlive_them(settings, start_server):
    server = start_server(replace(settings, rate_limit=3))
    other = server.request("POST", "/v1/users", json={"id": "pipeline", "name": "Pipeline"}).json()["token"]
    statuses = [server.request("GET", "/v1/me", token=other).status_code for _ in range(2)]
    for worker in wait_until(lambda: len(server.workers()) == 2 and server.workers()):
        worker.kill()
        wait_until(lambda: is_gone(worker))  # noqa: B023 (used at once)
    statuses += [server.request("GET", "/v1/me", token=other).status_code for _ in range(6)]
    assert statuses == [200] * 3 + [429] * 5
    assert samples(server, "alphalock_requests_total") == {
        ("POST /v1/users", "201"): 1,
        ("GET /v1/me", "200"): 3,
        ("GET /v1/me", "429"): 5,
    }
    assert samples(server, "alphalock_request_duration_seconds_count")["GET /v1/me",] == 8


def test_a_request_under_way_is_finished_before_the_server_ends(settings, start_server):
    server = start_server(settings)
    body = b'{"id": "late", "name": "Trial statistician"}'
    head = (
        f"POST /v1/users HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer {server.token}\r\n"
        f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\nExpect: 100-continue\r\n\r\n"
    )
    with closing(socket.create_connection(("127.0.0.1", server.port), timeout=60)) as connection:
        connection.sendall(head.encode())
        assert b"100 Continue" in connection.recv(100)
        children = psutil.Process(server.process.pid).children(recursive=True)
        server.process.terminate()
        wait_until(lambda: "Handling signal: term" in server.log())
        connection.sendall(body)
        assert b" 201 " in connection.recv(100)
    assert server.process.wait(60) == 0
    wait_until(lambda: all(map(is_gone, children)))


def test_background_tasks_are_restarted_and_nothing_outlives_a_killed_master(settings, start_server):
    server = start_server(settings)
    master = psutil.Process(server.process.pid)

    def tasks():
        workers = server.workers()
        return {child for child in master.children() if len(workers) == 2 and child not in workers}

    victim = wait_until(tasks).pop()
    victim.kill()
    wait_until(lambda: any(task.create_time() > victim.create_time() + 0.5 for task in tasks()))
    children = master.children(recursive=True)
    master.kill()
    wait_until(lambda: all(map(is_gone, children)))


def test_a_client_that_falls_silent_gives_its_thread_back(monkeypatch, database_kind):
    monkeypatch.setattr("alphalock.api.server.SILENT_CLIENT_SECONDS", 1)
    with listen("127.0.0.1", 0) as listener, socket.create_connection(listener.getsockname()):
        connection, _ = listener.accept()
        with connection, pytest.raises(BlockingIOError):
            connection.recv(1)
