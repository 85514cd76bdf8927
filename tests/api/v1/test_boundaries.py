import pytest

from tests.support.documents import strategy_of
from tests.support.sequential import design, spending


def test_the_table_gives_each_level_with_the_rejections_that_bring_it(stateless_client):
    strategy = design(spending(100, 200, 300), spending(None, 1, None), weights=[0.3, 0.7])
    first, second = stateless_client.post("/v1/boundaries", json={"strategy": strategy}).json["hypotheses"]
    assert [(row["level"], row["after"]) for row in first["levels"]] == [(0.0075, []), (0.025, ["H2"])]
    # Source: R's rpact 3.3.4, asOF at 0.025.
    z_bounds = [look["z_bound"] for look in first["levels"][1]["looks"]]
    assert z_bounds == pytest.approx([3.710303, 2.511427, 1.993047], abs=1e-6)
    assert [(look["look"], look["nominal_bound"]) for look in second["levels"][0]["looks"]] == [(2, 0.0175)]


def test_a_strategy_without_looks_has_no_boundaries(stateless_client):
    strategy = strategy_of({"type": "graph", "weights": [1], "transitions": {}}, 1)
    response = stateless_client.post("/v1/boundaries", json={"strategy": strategy})
    assert (response.status_code, response.json["errors"][0]["pointer"]) == (422, "/strategy/procedure/type")
