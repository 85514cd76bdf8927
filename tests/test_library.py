from fractions import Fraction

import numpy as np
import pytest

import alphalock
from alphalock.documents.procedures import SCHEMAS
from tests.support.documents import column, evaluate_p, strategy_of

EXAMPLE = SCHEMAS["graph"].example


def test_the_public_names_are_these():
    assert sorted(alphalock.__all__) == ["InvalidInput", "Problem", "evaluate", "power"]


def test_the_library_answers_as_the_route_does(stateless_client):
    assert alphalock.evaluate(**EXAMPLE) == stateless_client.post("/v1/evaluate", json=EXAMPLE).json


def test_numpy_values_and_fractions_mean_what_they_print():
    procedure = {"type": "graph", "weights": (0.7, Fraction(3, 10)), "transitions": np.zeros((2, 2))}
    result = evaluate_p(strategy_of(procedure, 2), [np.float32(0.0175), np.float64(0.0075)])
    assert column(result, "adjusted_p") == [0.025, 0.025]


@pytest.mark.parametrize("value", [float("nan"), np.float32("inf"), {0.1}, "\ud800"])
def test_what_json_cannot_hold_is_refused(value):
    with pytest.raises(alphalock.InvalidInput) as caught:
        evaluate_p(EXAMPLE["strategy"], [value, 0.1, 0.1])
    assert caught.value.problems[0].pointer.startswith("/evidence")


def test_changing_a_result_does_not_change_the_next():
    alphalock.evaluate(**EXAMPLE)["steps"][0]["graph"]["weights"].clear()
    assert alphalock.evaluate(**EXAMPLE)["steps"][0]["graph"]["weights"] == {"OS": 1, "ORR": 0}
