"""The service keeps to openapi.yaml: for its examples, and for whatever Schemathesis makes up."""

import json
import os
import random
import subprocess
import sys
from collections import Counter
from copy import deepcopy

import schemathesis

from alphalock.api.routes import all_routes
from tests.support.servers import environment_for
from tests.support.tour import description, tour

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
EXAMPLES = os.environ.get("ALPHALOCK_TEST_FUZZ_EXAMPLES", "10")
SEED = os.environ.get("ALPHALOCK_TEST_FUZZ_SEED", "1")
AWKWARD = [
    *[None, True, 0, -1, 1, 2, 0.5, -0.0, 1e-320, 1e308, -1e308, 2**63, 10**400],
    *["", " ", "0", "1/0", "eps", "<0.0001", "observed", "é" * 70, "<b>&\"'\n", "\uffff", "9999-12-31T23:59:59-23:00"],
    *[[], [[]], [None], [1, 1], {}, {"": 1}, [{}]],
]


def take_the_tour(server):
    """Check each example's answer against its schema. Returns values of the paths' variables that now exist."""
    contract, variables = schemathesis.openapi.from_dict(description()), {}

    def take(step):
        response = server.request(step.method, step.path.format(**step.variables), json=step.body, headers=step.headers)
        assert response.ok, (step.method, step.path, step.example, response.text)
        assert str(response.status_code) in step.operation["responses"]
        contract[step.path][step.method].validate_response(response)
        variables[step.operation["operationId"]] = step.variables
        return response.json() if response.headers.get("Content-Type") == "application/json" else None

    tour(take)
    assert len(variables) == len(all_routes())
    return variables


def configuration(variables):
    """Left to itself, Schemathesis would get 404 for every study. Ids from responses could revoke its own token."""
    lines = ["[phases.fuzzing.extra-data-sources]", "responses = false"]
    for operation, values in variables.items():
        members = ", ".join(f'"path.{name}" = {json.dumps(value)}' for name, value in values.items())
        lines += ["[[operations]]", f'include-operation-id = "{operation}"', f"parameters = {{ {members} }}"]
    return "\n".join(lines)


def test_generated_requests_get_no_500_and_no_response_outside_the_schema(settings, start_server, tmp_path):
    server = start_server(settings)
    (tmp_path / "schemathesis.toml").write_text(configuration(take_the_tour(server)))
    before = len(server.log())
    command = [
        *[sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.yaml"],
        *[f"--header=Authorization: Bearer {server.token}", f"--checks={CHECKS}", "--phases=examples,fuzzing"],
        *[f"--seed={SEED}", f"--max-examples={EXAMPLES}", "--generation-database=none", "--request-timeout=120"],
        *["--suppress-health-check=all", "--warnings=off", "--no-shrink", "--no-color"],
    ]
    run = subprocess.run(command, cwd=tmp_path, env=environment_for(settings), capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr

    lines = map(json.loads, server.log()[before:].splitlines())
    answers = Counter((line["route"], line["status"]) for line in lines if line["message"] == "request")
    for resource in ("analyses", "unblindings", "releases"):
        assert answers[f"POST /v1/studies/<study>/{resource}", 201]
        assert answers[f"POST /v1/studies/<study>/{resource}", 422]
    assert server.request("GET", "/v1/studies/ONC-301/verification").json()["valid"]


def places(node):
    """Each container within a document, with each of its keys."""
    for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from places(node[key])


def spoiled(body, choose):
    body = deepcopy(body)
    everywhere = list(places(body))
    container, key = choose(everywhere)
    how = choose(["replace", "replace", "borrow", "drop"])
    if how == "drop":
        del container[key]
    else:
        other, other_key = choose(everywhere)
        container[key] = deepcopy(choose(AWKWARD) if how == "replace" else other[other_key])
    return body


def test_an_example_with_one_value_spoiled_gets_no_500_and_no_response_outside_the_schema(client):
    """Requests made from the schema alone seldom hold together, so they do not reach the mathematics. These do."""
    contract, choose = schemathesis.openapi.from_dict(description()), random.Random(SEED).choice
    statuses = Counter()

    def send(step, body):
        response = client.open(step.path.format(**step.variables), method=step.method, json=body, headers=step.headers)
        assert str(response.status_code) in step.operation["responses"], (step.path, json.dumps(body))
        contract[step.path][step.method].validate_response(response)
        statuses[response.status_code] += 1
        return response.get_json(silent=True)

    def take(step):
        answer = send(step, step.body)
        for _ in range(int(EXAMPLES) if step.body and "password" not in step.body else 0):  # scrypt is slow.
            send(step, spoiled(step.body, choose))
        return answer

    tour(take)
    assert min(statuses[200], statuses[201], statuses[422]) > 0
