"""What holds for every route."""

import io
import json
import logging
import re
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alphalock.api.logs import JsonHandler
from alphalock.api.routes import LARGE_BODY_BYTES, SMALL_BODY_BYTES, all_routes
from alphalock.workflows import users

OPEN_PATHS = {"/healthz", "/readyz", "/openapi.yaml", "/docs", "/docs/<file>"}
BODY_ROUTES = [route for route in all_routes() if route.body and "<" not in route.path]


def filled(path):
    return re.sub("<[^>]+>", "1", path)


def assert_problem(response, status):
    assert (response.status_code, response.content_type) == (status, "application/problem+json"), response.text
    assert response.json["status"] == status
    assert response.json["code"]
    assert response.json["detail"]


@pytest.mark.parametrize("authorization", ["", "Bearer", "Bearer unknown", "Bearer \xe9", "Basic {token}", "{token}"])
def test_every_route_but_the_open_ones_needs_a_token(stateless_client, authorization):
    headers = {"Authorization": authorization.format(token=stateless_client.token)}
    rules = [rule for rule in stateless_client.application.url_map.iter_rules() if rule.rule not in OPEN_PATHS]
    assert len(rules) > 10
    for rule in rules:
        for method in rule.methods - {"HEAD"}:
            response = stateless_client.open(filled(rule.rule), method=method, headers=headers)
            assert_problem(response, 401)
            assert response.headers["WWW-Authenticate"] == "Bearer"


@pytest.mark.parametrize("path", sorted(OPEN_PATHS))
def test_the_open_routes_need_no_token(stateless_client, path):
    assert stateless_client.application.test_client().get(path.replace("<file>", "start.js")).status_code == 200


@pytest.mark.parametrize("route", BODY_ROUTES, ids=lambda route: route.path)
@pytest.mark.parametrize(
    ("content", "status"),
    [
        (b"", 400),
        (b'{"id": ', 400),
        (b'{"id": "\xff"}', 400),
        (b"[" * 100_000, 400),
        (b"[]", 422),
        (b"null", 422),
        (b'{"id": 1, "id": 1}', 422),
        (b'{"id": NaN}', 422),
        (b'{"id": "\\u0000"}', 422),
        (b'{"\\ud800": 1}', 422),
        (b'{"unheard_of": 1}', 422),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_a_bad_body_gets_a_problem_document(stateless_client, route, content, status):
    response = stateless_client.open(route.path, method=route.method, data=content, content_type="application/json")
    assert_problem(response, status)
    assert response.json["errors"]


@pytest.mark.parametrize(
    "options",
    [
        {"content_type": "application/x-www-form-urlencoded"},
        {"content_type": "multipart/form-data; boundary=b"},
        {},
        {"content_type": "application/json", "headers": {"Content-Encoding": "gzip"}},
    ],
)
def test_another_media_type_is_refused_and_not_read_as_empty(stateless_client, options):
    assert_problem(stateless_client.post("/v1/users/admin/tokens", data=b"{}", **options), 415)


@pytest.mark.parametrize(("path", "limit"), [("/v1/users", SMALL_BODY_BYTES), ("/v1/evaluate", LARGE_BODY_BYTES)])
def test_a_body_over_the_limit_is_refused_unread(stateless_client, path, limit):
    stream = io.BytesIO(b"{}")
    declared = {"CONTENT_LENGTH": str(limit + 1), "wsgi.input": stream}
    assert_problem(stateless_client.post(path, content_type="application/json", environ_overrides=declared), 413)
    assert stream.tell() == 0


def test_a_client_that_sends_everything_before_it_reads_still_gets_the_refusal(server):
    headers = {"Authorization": f"Bearer {server.token}", "Content-Type": "application/json"}
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=60)) as connection:
        connection.request("POST", "/v1/users", b" " * (20 * SMALL_BODY_BYTES), headers)
        assert connection.getresponse().status == 413


def test_large_bodies_are_parsed_one_at_a_time(stateless_client, monkeypatch):
    events = []

    def slow_loads(content):
        events.append("start")
        time.sleep(0.1)
        events.append("end")
        return {}

    def send(_):
        return stateless_client.post("/v1/inspect", data=b" " * 9 * 2**20, content_type="application/json").status_code

    monkeypatch.setattr("alphalock.api.call.loads", slow_loads)
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(send, range(3))) == [422] * 3
    assert events == ["start", "end"] * 3


def test_a_chunked_body_is_held_to_the_limit_too(server):
    def send(size):
        chunks = iter([b" " * (size - 2), b"{}"])
        return server.request("POST", "/v1/users", data=chunks, headers={"Content-Type": "application/json"})

    assert send(SMALL_BODY_BYTES).status_code == 422
    assert send(SMALL_BODY_BYTES + 1).status_code == 413


@pytest.mark.parametrize("path", ["/", "/v2/users", "/v1//users", "/v1/users/", "/v1/users/%00", "/docs/..%2Fapp.py"])
def test_an_unknown_path_gets_a_problem_document(stateless_client, path):
    assert_problem(stateless_client.get(path), 404)


def test_a_wrong_method_is_told_the_right_ones(stateless_client):
    response = stateless_client.delete("/v1/users")
    assert_problem(response, 405)
    assert response.headers["Allow"] == "GET, HEAD, POST"


@pytest.mark.parametrize("query", ["limit=0", "limit=1001", "limit=2.5", "limit=1&limit=2", "cursor=AA", "page=2"])
def test_a_bad_query_is_refused_by_name(stateless_client, query):
    response = stateless_client.get(f"/v1/users?{query}")
    assert_problem(response, 422)
    assert response.json["errors"][0]["pointer"] == f"/{query.partition('=')[0]}"


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.text())
def test_any_cursor_gets_a_page_or_a_refusal(stateless_client, cursor):
    assert stateless_client.get("/v1/users", query_string={"cursor": cursor}).status_code in (200, 422)


def test_a_request_is_logged_under_the_id_that_its_response_carries(stateless_client, capfd):
    generated = stateless_client.get("/v1/users/nobody", headers={"X-Request-Id": 'no "id"'}).headers["X-Request-Id"]
    assert stateless_client.get("/v1/me", headers={"X-Request-Id": "proxy-7"}).headers["X-Request-Id"] == "proxy-7"
    first, second = map(json.loads, capfd.readouterr().err.splitlines())
    assert re.fullmatch("[0-9a-f]{32}", generated)
    assert first.items() >= {"request_id": generated, "user": "admin", "status": 404, "code": "user_not_found"}.items()
    assert (second["request_id"], second["route"]) == ("proxy-7", "GET /v1/me")


def test_a_fault_shows_its_place_in_the_log_and_its_message_nowhere(stateless_client, monkeypatch, capfd):
    def fail(*_):
        raise ValueError("p is 0.0123")

    monkeypatch.setattr(users, "list_users", fail)
    monkeypatch.setattr(logging.getLogger("alphalock"), "handlers", [JsonHandler()])
    response = stateless_client.get("/v1/users")
    assert_problem(response, 500)
    line = capfd.readouterr().err.splitlines()[0]
    assert json.loads(line)["request_id"] == response.headers["X-Request-Id"]
    assert json.loads(line)["traceback"][-1].endswith("in fail")
    assert "0.0123" not in line + response.text
