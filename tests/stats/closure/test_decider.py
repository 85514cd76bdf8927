"""Simulated trials are decided as an analysis would decide them, and show that the error rate is controlled."""

import random
from decimal import Decimal

import numpy as np
import pytest

from alphalock.stats.evidence import Evidence
from alphalock.stats.simulation import Scale
from tests.support.closures import group, holm_graph, random_scheme, with_groups
from tests.support.documents import parsed, strategy_of
from tests.support.graphs import graph_strategy, random_graph


def assert_decides_as_the_analysis(strategy, trials, scale=None):
    procedure, scale = parsed(strategy).procedure, scale or Scale()
    rng = np.random.default_rng(1)
    scores = rng.normal(2.4, 0.4, (procedure.setting.size, trials)) + rng.normal(0, 0.3, trials)
    decided = procedure.decider(scale)(scores)
    for p, rejected in zip(scale.p_values(scores).T, decided.T, strict=True):
        assert procedure.test(Evidence(tuple(map(Decimal, p)))).rejected == tuple(rejected)
    return decided


@pytest.mark.parametrize("kind", ["graph", "entangled_graph", "closure"])
@pytest.mark.parametrize("seed", range(4))
def test_mixed_groups_are_decided_as_in_an_analysis(kind, seed):
    procedure, _ = random_scheme(random.Random(seed), 5, kind)
    groups = [([0, 2, 4], "simes", None), ([1, 3], *[("bonferroni", None), ("parametric", 0.9)][seed % 2])]
    assert_decides_as_the_analysis(with_groups(procedure, 5, groups, exhaustive=True), 40)


@pytest.mark.parametrize("test", ["simes", "hochberg"])
def test_ranked_tests_of_12_are_decided_as_in_an_analysis(test):
    strategy = strategy_of(holm_graph(12, groups=[group(range(10), test)]), 12)
    assert 0.1 < assert_decides_as_the_analysis(strategy, 30, Scale(df=200)).mean() < 0.9


@pytest.mark.parametrize("seed", range(6))
def test_two_simes_groups_with_uneven_weights_are_decided_as_in_an_analysis(seed):
    graph = graph_strategy(*random_graph(random.Random(seed), 8, with_eps=False))["procedure"]
    groups = [([0, 2, 4, 6], "simes", None), ([1, 3, 5], "simes", None)]
    assert_decides_as_the_analysis(with_groups(graph, 8, groups, exhaustive=True), 30)


@pytest.mark.parametrize("size", [6, 11])
@pytest.mark.parametrize("calibration", ["per_group", "common"])
def test_a_test_that_is_not_consonant_is_decided_as_in_an_analysis(size, calibration):
    transitions = {f"H{j + 1}": {f"H{(j + 3) % size + 1}": 1} for j in range(size)}
    graph = {"type": "graph", "weights": ["1/3"] * 3 + [0] * (size - 3), "transitions": transitions}
    strategy = with_groups(graph, size, [([0, 1, 2], "parametric", 0.9)], calibration=calibration)
    assert "not_consonant" in [finding.code for finding in parsed(strategy).procedure.findings()]
    assert_decides_as_the_analysis(strategy, 40)


@pytest.mark.parametrize("more", [{"type": "reverse_graph"}, {"exhaustive": True}])
@pytest.mark.parametrize("seed", range(4))
def test_reverse_and_exhaustive_graphs_are_decided_as_in_an_analysis(more, seed):
    graph = graph_strategy(*random_graph(random.Random(seed), 4, with_eps=True))["procedure"]
    assert_decides_as_the_analysis(strategy_of(graph | more, 4), 60)


@pytest.mark.parametrize(
    ("more", "correlation"),
    [
        ({"groups": [group(range(5), "simes")]}, 0),
        ({"groups": [group(range(5), "simes")]}, 0.5),
        ({"groups": [group(range(3), "hochberg"), group([3, 4], "simes")]}, 0.3),
        ({"groups": [group(range(5), "parametric", correlation=0.8)]}, 0.8),
        ({"groups": [group(range(3), "parametric", correlation=0.5)], "calibration": "common"}, 0.5),
        ({"type": "reverse_graph"}, 0),
    ],
)
@pytest.mark.parametrize("false", [0, 2, 4])
def test_the_familywise_error_rate_is_controlled_and_not_wasted(more, correlation, false):
    rng, trials = np.random.default_rng(7), 100_000
    scores = np.sqrt(correlation) * rng.normal(size=trials) + np.sqrt(1 - correlation) * rng.normal(size=(5, trials))
    scores[:false] += 6
    rejected = parsed(strategy_of(holm_graph(5) | more, 5)).procedure.decider(Scale())(scores)
    assert 0.019 < rejected[false:].any(axis=0).mean() < 0.025 + 3 * np.sqrt(0.025 * 0.975 / trials)
