"""The reference cases, through HTTP. Each names its own source."""

import pytest

from alphalock.documents.json_text import dumps
from alphalock.documents.reference import reference_cases


@pytest.mark.parametrize("case", reference_cases(), ids=lambda case: f"{case.topic}/{case.name}")
def test_the_service_gives_the_reference_answer(stateless_client, case):
    response = stateless_client.post(case.route, data=dumps(case.request), content_type="application/json")
    comparisons = case.compare(response.status_code, response.json)
    assert comparisons
    assert [comparison for comparison in comparisons if not comparison.agrees] == [], response.text[:500]
