"""Short ways to ask for power and sample size."""

import pytest

import alphalock
from alphalock.documents.python_values import from_python, to_python
from alphalock.workflows.planning import Kind, Work
from tests.support.documents import strategy_of
from tests.support.servers import wait_until

HOLM = strategy_of({"type": "holm"}, 3)


def power_request(strategy=HOLM, simulations=100_000, success=None, **scenario):
    criteria = {"success": success} if success else {}
    scenarios = [scenario or {"means": [3, 2, 0], "correlation": 0.3}]
    return {"strategy": strategy, "scenarios": scenarios, "simulations": simulations, **criteria}


def size_request(strategy=HOLM, **fields):
    usual = {"effects": [0.5, 0.4, 0.3], "criterion": "H1", "target_power": 0.9, "simulations": 20_000}
    return {"strategy": strategy, **usual, **fields}


def work_of(request):
    return Work.read(Kind.POWER if "scenarios" in request else Kind.SAMPLE_SIZE, from_python(request))


def answer_to(request):
    return to_python(work_of(request).answer())


def simulated(*arguments, **scenario):
    return answer_to(power_request(*arguments, **scenario))["scenarios"][0]


def powers(figures):
    return [hypothesis["power"] for hypothesis in figures["hypotheses"]]


def refusal_of(request):
    with pytest.raises(alphalock.InvalidInput) as caught:
        answer_to(request)
    return caught.value


def job_of(server, location):
    return server.request("GET", location).json()


def start_job(server, request, route="/v1/power"):
    response = server.request("POST", route, json=request, headers={"Prefer": "respond-async"})
    assert response.status_code == 202, response.text
    return response.headers["Location"]


def result_of(server, location):
    wait_until(lambda: job_of(server, location)["finished_at"], 300)
    job = job_of(server, location)
    assert job["status"] == "done", job
    return job["result"]
