from dataclasses import replace

import pytest

from alphalock.api.app import App
from alphalock.api.rate_limit import RateLimit
from alphalock.workflows.errors import Throttled


def admitted(limit, token_id, attempts):
    for count in range(attempts):
        try:
            limit.admit(token_id)
        except Throttled:
            return count
    return attempts


@pytest.mark.parametrize("per_minute", [1, 7, 600, 9000])
def test_a_token_gets_its_whole_minute_at_once_and_no_more(per_minute):
    assert admitted(RateLimit(per_minute, lambda: 1e6), "one", 10_000) == per_minute


def test_waiting_as_told_earns_the_next_request_and_idling_earns_one_minute_at_most():
    now = [0.0]
    limit = RateLimit(6, lambda: now[0])
    admitted(limit, "one", 6)
    with pytest.raises(Throttled) as refusal:
        limit.admit("one")
    assert refusal.value.retry_after == 10  # 60 seconds for 6 requests.
    now[0] += 10
    assert admitted(limit, "one", 100) == 1
    now[0] += 3600
    assert admitted(limit, "one", 100) == 6


def test_zero_turns_the_limit_off():
    assert admitted(RateLimit(0), "one", 1000) == 1000


def test_a_token_over_its_limit_is_told_when_to_retry_and_holds_up_no_other(service, client, client_for):
    limited = App(replace(service, settings=replace(service.settings, rate_limit=2))).test_client()
    *_, last = [limited.get("/v1/me", environ_base=client.environ_base) for _ in range(3)]
    assert (last.status_code, last.json["code"]) == (429, "rate_limited")
    assert 0 < int(last.headers["Retry-After"]) <= 30
    assert limited.get("/v1/me", environ_base=client_for("ana").environ_base).status_code == 200
