"""The requests that `benchmarks/limits.py` times."""

import pytest

from benchmarks.limit_cases import PAST_LIMIT
from benchmarks.limit_requests import names_a_limit


@pytest.mark.parametrize("case", PAST_LIMIT)
def test_a_request_past_a_limit_is_refused_with_that_limit(stateless_client, case):
    (request,) = PAST_LIMIT[case]()
    response = request.send(stateless_client)
    assert names_a_limit(response), response.text[:300]
