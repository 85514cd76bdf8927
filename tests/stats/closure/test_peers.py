"""Adjusted p-values of R's packages for one design of three doses with two endpoints each."""

from fractions import Fraction

import pytest

from tests.support.closures import group
from tests.support.documents import column, evaluate_p, strategy_of

WEIGHTS = [2, 1, 1, 0, 0, 0]  # In quarters, as are the edges.
EDGES = [
    [0, 1, 1, 2, 0, 0],
    [1, 0, 1, 0, 2, 0],
    [1, 1, 0, 0, 0, 2],
    [0, 2, 2, 0, 0, 0],
    [2, 0, 2, 0, 0, 0],
    [2, 2, 0, 0, 0, 0],
]
P_VALUES = [0.0031, 0.0068, 0.0192, 0.0093, 0.0311, 0.0042]
DOSES = group(range(3), "parametric", correlation=0.5)
EXACT, SAMPLED = 1e-10, 5e-6  # The last is the spread of the peers' random integration.


def graph(*groups, lossy=False, **more):
    """A lossy graph starts with 4/5 of alpha, and loses a quarter at each rejection."""
    weight, edge = (Fraction(1, 5), Fraction(3, 16)) if lossy else (Fraction(1, 4),) * 2
    design = {"weights": [weight * own for own in WEIGHTS], "transitions": [[edge * g for g in row] for row in EDGES]}
    return {"type": "graph", **design, "groups": list(groups), **more}


CASES = {
    "lrstat 0.2.15, fadjpsim": (
        graph(group(range(6), "simes")),
        [0.0062, 0.01488, 0.02688, 0.024, 0.0311, 0.02688],
        EXACT,
    ),
    "lrstat 0.2.15, fadjpsim with two families": (
        graph(group(range(3), "simes"), group(range(3, 6), "simes")),
        [0.0062, 0.01813333333, 0.031, 0.031, 0.0311, 0.031],
        EXACT,
    ),
    "lrstat 0.2.15, fadjpdun, which shares one constant": (
        graph(DOSES, calibration="common"),
        [0.005812517, 0.017374472, 0.031, 0.031, 0.0311, 0.031],
        SAMPLED,
    ),
    "graphicalMCP 0.2.8, graph_test_closure": (
        graph(DOSES, group(range(3, 6), "simes")),
        [0.005813725, 0.0171215186, 0.031, 0.031, 0.0311, 0.031],
        SAMPLED,
    ),
    "gMCPLite 0.1.7, gMCP with test Simes": (
        graph(group(range(6), "simes"), lossy=True),
        [0.00775, 0.02188235294, 0.04580734856, 0.04035656056, 0.1374072327, 0.04580734856],
        EXACT,
    ),
    "gMCPLite 0.1.7, gMCP with upscale": (
        graph(DOSES, lossy=True, exhaustive=True, calibration="common"),
        [0.00581436, 0.01655023, 0.033657143, 0.033657143, 0.033657143, 0.033657143],
        SAMPLED,
    ),
}


@pytest.mark.parametrize("source", CASES)
def test_adjusted_p_values_agree_with_r(source):
    procedure, expected, tolerance = CASES[source]
    result = evaluate_p(strategy_of(procedure, 6), P_VALUES)
    assert column(result, "adjusted_p") == pytest.approx(expected, abs=tolerance)
