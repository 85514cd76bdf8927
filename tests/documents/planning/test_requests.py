"""Requests for power and sample size: refusals, limits, warnings, and the shape of the answers."""

import json
import re
from pathlib import Path

import pytest

from alphalock.documents.fields import load
from alphalock.documents.planning import power, sample_size
from alphalock.documents.procedures import SCHEMAS
from tests.support.documents import ids, strategy_of
from tests.support.planning import HOLM, answer_to, power_request, powers, refusal_of, simulated, size_request, work_of

WITH_LOOKS = SCHEMAS["group_sequential_graph"].example["strategy"]
DUNNETT = {"type": "parametric", "step": "single", "correlation": 0.5}
STEP_UP = strategy_of({"type": "parametric", "step": "up", "correlation": "observed"}, 3)
UNEQUAL = [[1, 0.1, 0.2], [0.1, 1, 0.3], [0.2, 0.3, 1]]
INDEFINITE = [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]]


def many(size, count, kind="holm", simulations=1, **scenario):
    scenarios = [{"means": [1] * size, **scenario}] * count
    return {"strategy": strategy_of({"type": kind}, size), "scenarios": scenarios, "simulations": simulations}


@pytest.mark.parametrize(
    ("request_", "pointer", "remark"),
    [
        (power_request(means=[1, 2]), "/scenarios/0/means", "Give 3, for H1, H2 and H3"),
        (power_request(means={"H1": 1, "H2": 2}), "/scenarios/0/means", "leaves out H3"),
        (power_request(means={"H1": 1, "H2": 2, "h3": 3}), "/scenarios/0/means/h3", "Did you mean 'H3'"),
        (power_request(means=[1, True, 2]), "/scenarios/0/means/1", "not a number"),
        (power_request(means=[1, 1e300, 2]), "/scenarios/0/means/1", "must be below"),
        (power_request(correlation=0), "/scenarios/0", "either means or marginal_power"),
        (power_request(means=[1] * 3, marginal_power=[0.5] * 3), "/scenarios/0", "either means or marginal_power"),
        (power_request(marginal_power=[0.9, 80, 0.9]), "/scenarios/0/marginal_power/1", "below 1"),
        (power_request({**HOLM, "sides": 2}, marginal_power=[0.9, 0.01, 0.9]), "/scenarios/0/marginal_power", "H2"),
        (power_request(means=[1] * 3, correlation=INDEFINITE), "/scenarios/0/correlation", "semi-definite"),
        (power_request(means=[1] * 3, correlation=-0.6), "/scenarios/0/correlation", "semi-definite"),
        (power_request(means=[1] * 3, correlation="observed"), "/scenarios/0/correlation", "one number"),
        (power_request(STEP_UP, means=[1] * 3, correlation=UNEQUAL), "/scenarios", "correlation"),
        (power_request(WITH_LOOKS, means=[1, 1], df=10), "/scenarios/0/df", "normal statistics"),
        (power_request(success={"a/b": "H4"}), "/success/a~1b", "not a hypothesis"),
        (power_request(simulations=2.5), "/simulations", "whole number"),
        (power_request(simulations=10**8 + 1), "/simulations", "100,000,000"),
        ({**power_request(), "seed": -1}, "/seed", "outside the limits"),
        ({**power_request(), "scenarios": []}, "/scenarios", "at least 1"),
        (size_request(effects=[1]), "/effects", "Give 3"),
        (size_request(effects=[-1, 0, -1], criterion="average"), "/effects", "A benefit is a positive effect"),
        (size_request(target_power=90), "/target_power", "below 1"),
        (size_request(criterion="H1 |"), "/criterion", "it ends"),
        (size_request(allocation=0), "/allocation", "outside the limits"),
        (size_request(allocation=[2]), "/allocation", "wrapped in an array"),
        (size_request(allocation=[{"hypotheses": ["H1"]}]), "/allocation", "leaves out H2 and H3"),
        (
            size_request(allocation=[{"hypotheses": ids(3)}, {"hypotheses": ["H1"]}]),
            "/allocation/1/hypotheses",
            "twice",
        ),
        (size_request(correlation=2), "/correlation", "between -1 and 1"),
        (size_request(WITH_LOOKS, effects=[1, 1], criterion="OS", statistic="t"), "/statistic", "normal statistics"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(request_, pointer, remark):
    problem = refusal_of(request_).problems[0]
    assert problem.pointer == pointer
    assert remark in problem.detail


@pytest.mark.parametrize(
    ("request_", "limit"),
    [
        (many(1_001, 1, means=[1]), "limit of 1,000 for a simulation"),
        (many(1_000, 21), "limit of 20,000"),
        (many(100, 6, correlation=[[1] * 100] * 100), "limit of 50,000"),
        (many(100, 200, simulations=10**8), "limit on work of 24 hours"),
    ],
)
def test_too_much_work_is_refused_with_the_limits_name(request_, limit):
    error = refusal_of(request_)
    assert error.code == "limit_exceeded"
    assert limit in str(error)


def test_requests_at_the_limits_are_taken():
    assert len(answer_to(many(1_000, 20, simulations=300, correlation=0.5))["scenarios"]) == 20
    assert not work_of(many(20, 5, "hommel", simulations=10**8)).is_prompt


@pytest.mark.parametrize(
    ("request_", "remark"),
    [
        (power_request(means=[1, 1, 1]), "statistics are independent"),
        (power_request(strategy_of({**DUNNETT, "df": 9}, 2), means=[1, 1], correlation=0, df=30), "locks a df"),
        (power_request(strategy_of({"type": "holm"}, [{"id": "OS", "alternative": "less"}]), means=[-3]), "benefit"),
        (size_request(), "statistics are independent"),
        (size_request(strategy_of({**DUNNETT, "df": 9}, 3), correlation=0.5), "used at every size"),
    ],
)
def test_a_likely_misunderstanding_earns_a_warning(request_, remark):
    (warning,) = answer_to(request_)["warnings"]
    assert remark in warning


def test_an_observed_correlation_and_df_are_the_scenarios():
    scenario = {"means": [3, 2, 0], "correlation": 0.5, "df": 12}
    observed = simulated(strategy_of({**DUNNETT, "correlation": "observed"}, 3), **scenario)
    assert observed == simulated(strategy_of({**DUNNETT, "df": 12}, 3), **scenario)


def test_criteria_count_the_trials_that_the_other_figures_do():
    figures = simulated(success={"first": "H1", "any": "H1|H2|H3", "all": "at_least(3, H1, H2, H3)"})
    assert figures["success"] == {"first": powers(figures)[0], "any": figures["any"], "all": figures["all"]}


@pytest.mark.parametrize(
    ("request_", "schema"),
    [
        (power.EXAMPLE, power.PowerAnswerSchema),
        (power_request(WITH_LOOKS, 100, means=[0, 0]), power.PowerAnswerSchema),
        (sample_size.EXAMPLE, sample_size.SampleSizeAnswerSchema),
        (size_request(WITH_LOOKS, effects=[0.3, 0.2], criterion="OS", max_size=9), sample_size.SampleSizeAnswerSchema),
    ],
)
def test_answers_fit_their_schemas(request_, schema):
    answer = answer_to(request_)
    assert load(schema(), answer) == answer


def test_the_manuals_requests_are_the_routes_examples():
    manual = (Path(__file__).parents[3] / "docs" / "power.md").read_text()
    blocks = [json.loads(block) for block in re.findall("```json(.*?)```", manual, re.DOTALL)]
    assert blocks == [power.EXAMPLE, sample_size.EXAMPLE]
