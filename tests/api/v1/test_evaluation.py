"""What the stateless routes add to the documents that they serve. Their numbers are in test_reference.py."""

from xml.etree import ElementTree

import pytest

from alphalock.store import dump

STRATEGY = {
    "alpha": 0.025,
    "hypotheses": ["PFS", "OS"],
    "procedure": {"type": "graph", "weights": [0.5, 0.5], "transitions": [[0, 1], [1, 0]]},
}
EVIDENCE = {"p_values": {"PFS": 0.01, "OS": 0.5}}


def test_the_canonical_strategy_is_valid_input_with_the_hash_that_results_carry(stateless_client):
    inspection = stateless_client.post("/v1/inspect", json={"strategy": STRATEGY}).json
    assert stateless_client.post("/v1/inspect", json={"strategy": inspection["strategy"]}).json == inspection
    result = stateless_client.post("/v1/evaluate", json={"strategy": STRATEGY, "evidence": EVIDENCE}).json
    assert result["strategy_hash"] == inspection["strategy_hash"]
    assert "PFS" in inspection["text"]


def test_a_diagram_is_svg_that_a_browser_may_run_nothing_in_and_evidence_changes_it(stateless_client):
    plain = stateless_client.post("/v1/diagram", json={"strategy": STRATEGY})
    marked = stateless_client.post("/v1/diagram", json={"strategy": STRATEGY, "evidence": EVIDENCE})
    assert ElementTree.fromstring(marked.data).tag == "{http://www.w3.org/2000/svg}svg"
    assert marked.mimetype == "image/svg+xml"
    assert marked.headers["Content-Security-Policy"].startswith("default-src 'none'")
    assert marked.data != plain.data


@pytest.mark.parametrize(
    ("body", "place"),
    [
        ({"strategy": STRATEGY}, "/evidence"),
        ({"strategy": None, "evidence": EVIDENCE}, "/strategy"),
        ({"strategy": [STRATEGY], "evidence": EVIDENCE}, "/strategy"),
        ({"strategy": STRATEGY | {"alpha": [0.025]}, "evidence": EVIDENCE}, "/strategy/alpha"),
        ({"strategy": STRATEGY, "evidence": {"p_values": {"PFS": 0.01}}}, "/evidence/p_values"),
    ],
)
def test_a_refusal_points_into_the_request(stateless_client, body, place):
    response = stateless_client.post("/v1/evaluate", json=body)
    assert (response.status_code, response.json["errors"][0]["pointer"]) == (422, place)


def test_a_template_is_adapted_by_its_query_and_an_unknown_one_is_not_found(stateless_client):
    assert len(stateless_client.get("/v1/templates/holm?size=7").json["strategy"]["hypotheses"]) == 7
    assert stateless_client.get("/v1/templates/holm?size=seven").json["errors"][0]["pointer"] == "/size"
    assert stateless_client.get("/v1/templates/hlom").json["code"] == "template_not_found"


def test_an_evaluation_stores_nothing(client, service):
    def rows():
        with service.database.read() as session:
            return [list(dump.dump_rows(session, table)) for table in dump.tables(session)]

    before = rows()
    assert client.post("/v1/evaluate", json={"strategy": STRATEGY, "evidence": EVIDENCE}).status_code == 200
    assert rows() == before
