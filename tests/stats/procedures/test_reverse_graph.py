import random
from fractions import Fraction
from itertools import combinations

import pytest

from alphalock.stats.numerics.graph import Graph
from alphalock.stats.numerics.polynomial import Polynomial
from tests.support.closures import (
    ALPHA,
    decimals,
    holm_graph,
    intersections,
    naive_reverse,
    random_p_values,
    random_scheme,
    sequence_graph,
)
from tests.support.documents import column, evaluate_p, parsed, refusal, strategy_of
from tests.support.graphs import random_shares

NUDGE = Fraction(1, 10**25)


def reverse(graph, size, **more):
    return strategy_of(graph | {"type": "reverse_graph"}, size, **more)


def is_critical(strategy):
    findings = parsed(strategy).procedure.findings()
    return [(one.code, one.severity) for one in findings[:1]] == [("control_not_proven", "critical")]


@pytest.mark.parametrize("seed", range(30))
def test_the_adjusted_p_value_is_the_least_alpha_at_which_the_steps_of_the_paper_reject(seed):
    rng = random.Random(seed)
    size = rng.randint(1, 5)
    graph, scheme = random_scheme(rng, size, "graph")
    for _ in range(4):
        p = random_p_values(rng, size)
        result = evaluate_p(reverse(graph, size), decimals(p))
        assert column(result, "rejected") == [j in naive_reverse(scheme, p, ALPHA) for j in range(size)]
        for j, hypothesis in enumerate(result["hypotheses"]):
            adjusted = Fraction(hypothesis["adjusted_p"])
            assert adjusted == 1 or j in naive_reverse(scheme, p, adjusted * (1 + Fraction(1, 10**12)))
            assert adjusted == 0 or j not in naive_reverse(scheme, p, adjusted * (1 - Fraction(1, 10**12)))
            assert hypothesis["explanation"].startswith(f"H{j + 1} is rejected") == hypothesis["rejected"]


def test_the_steps_follow_the_example_of_section_3():
    graph = {"weights": [0.5, 0.3, 0.2], "transitions": [[0, "3/5", "2/5"], ["2/3", 0, "1/3"], [0.5, 0.5, 0]]}
    result = evaluate_p(reverse(graph, 3, alpha=0.05), [0.02, 0.025, 0.06])
    assert [(step["hypotheses"], step["rejected"]) for step in result["steps"]] == [
        (["H3"], False),
        (["H2"], False),
        (["H1"], True),
    ]
    assert column(result, "level") == [0.025, 0.02, 0.05]


@pytest.mark.parametrize(("nudge", "rejected"), [(0, True), (NUDGE, False)])
def test_a_symmetric_graph_of_16_has_the_exact_levels_of_hochberg(nudge, rejected):
    p = [ALPHA / 8 + nudge] * 9 + [Fraction(1, 2)] * 7  # Remark 1: the eighth largest p-value meets alpha / 8.
    assert column(evaluate_p(reverse(holm_graph(16), 16), decimals(p)), "rejected") == [rejected] * 9 + [False] * 7


@pytest.mark.parametrize("lighter", [1, 2])
def test_the_least_weight_is_found_where_floats_cannot_tell_it_from_the_next(lighter):
    transitions = [[0, 0, 0], ["1/2", 0, 0], ["1/2", 0, 0]]
    transitions[lighter][0] = str(Fraction(1, 2) - NUDGE)
    strategy = reverse({"weights": [0.5, 0.25, 0.25], "transitions": transitions}, 3)
    assert column(evaluate_p(strategy, [0.025 * 5 / 8, 0.001, 0.9]), "rejected") == [False, True, False]


def meets_condition_1(graph):
    """As printed, from the graph's edges."""
    live, w = list(graph.rows), graph.weight

    def edge(source, target):
        return Fraction(graph.rows[source].numerator(target), graph.rows[source].total)

    passed = sum(w(k) ** 2 * edge(k, i) * edge(k, j) for k in live for i, j in combinations(live, 2))
    return sum(w(i) * w(j) for i, j in combinations(live, 2)) >= passed


def test_the_finding_is_critical_exactly_when_a_subgraph_fails_condition_1():
    rng, outcomes = random.Random(1), set()
    for size in [2, 3, 4, 5] * 30:
        weights, matrix = random_shares(rng, size), [random_shares(rng, size, source) for source in range(size)]
        graph = Graph.of(weights, tuple(dict(enumerate(map(Polynomial.of, row))) for row in matrix))
        fails = not all(meets_condition_1(graph.within(members)) for members in intersections(size))
        assert is_critical(reverse({"weights": weights, "transitions": matrix}, size)) == fails
        outcomes.add((size, fails))
    assert len(outcomes) == 7  # Two hypotheses never fail.


@pytest.mark.parametrize(("nudge", "fails"), [(0, False), (NUDGE, True)])
def test_condition_1_holds_with_equality(nudge, fails):
    weights = ["4/5", str(Fraction(1, 5) - nudge), 0]  # 4/5 * 1/5 = (4/5)^2 * 1/2 * 1/2.
    strategy = reverse({"weights": weights, "transitions": {"H1": {"H2": 0.5, "H3": 0.5}}}, 3)
    assert is_critical(strategy) == fails
    assert any("not proven" in warning for warning in evaluate_p(strategy, [0.5] * 3)["warnings"]) == fails


@pytest.mark.parametrize(("size", "proposition"), [(2, 1), (3, 2), (4, 3), (14, 3)])
@pytest.mark.parametrize("graph", [holm_graph, sequence_graph])
def test_the_assumptions_say_which_proposition_applies(graph, size, proposition):
    independence, control = parsed(reverse(graph(size), size)).procedure.assumptions()
    assert "independent" in independence
    assert f"proposition {proposition}" in control


def test_more_than_20_hypotheses_are_refused():
    assert "limit of 20" in refusal(reverse(holm_graph(21), 21)).detail
