"""The requests that `benchmarks/limits.py` times."""

import pytest

from alphalock.documents.json_text import loads
from alphalock.workflows.planning import Kind, Work
from benchmarks.limit_cases import PAST_LIMIT
from benchmarks.limit_requests import grouped, names_a_limit, parametric, power, shaffer


@pytest.mark.parametrize("case", PAST_LIMIT)
def test_a_request_past_a_limit_is_refused_with_that_limit(stateless_client, case):
    (request,) = PAST_LIMIT[case]()
    response = request.send(stateless_client)
    assert names_a_limit(response), response.text[:300]


@pytest.mark.parametrize(
    ("strategy", "simulations", "is_prompt"),
    [
        (shaffer(5), 10**6, False),
        (grouped(16, "simes", 16), 20_000, False),
        (parametric("down", 8, general=True), 1_000, False),
        (parametric("single", 50), 10_000, True),
    ],
    ids=["Shaffer", "Simes", "sampled levels", "t statistics without a table"],
)
def test_simulations_of_several_seconds_become_jobs_and_short_ones_do_not(strategy, simulations, is_prompt):
    (request,) = power(strategy, simulations)
    assert Work.read(Kind.POWER, loads(request.body)).is_prompt is is_prompt
