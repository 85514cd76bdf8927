from pathlib import Path

import schemathesis

from alphalock.api.openapi import openapi_text
from alphalock.api.routes import all_routes
from tests.support.tour import description

COMMITTED = Path(__file__).parents[2] / "openapi.yaml"


def test_the_committed_description_is_not_stale():
    is_current = COMMITTED.read_text(encoding="utf-8") == openapi_text()
    assert is_current, "Run `alphalock openapi > openapi.yaml`."


def test_the_description_is_valid_openapi():
    schemathesis.openapi.from_dict(description()).validate()


def test_every_route_is_described_under_a_name_of_its_own():
    operations = [operation for path in description()["paths"].values() for operation in path.values()]
    assert len({operation["operationId"] for operation in operations}) == len(all_routes())
    assert all(operation.get("summary") for operation in operations)
