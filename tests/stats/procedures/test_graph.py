import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import norm

import alphalock
from alphalock.stats.numerics.weight_table import members_of, weight_table
from tests.support.documents import column, evaluate_p, ids, parsed, refusal, strategy_of
from tests.support.graphs import graph_strategy, naive_adjusted, naive_weights, random_graph

SEEDS = range(40)


def drawn(seed):
    rng = random.Random(seed)
    weights, matrix = random_graph(rng, rng.randint(1, 5), with_eps=seed % 2)
    return (
        rng,
        weights,
        matrix,
        [Decimal(rng.choice([0, 25, 125, 250, 10_000, rng.randint(1, 400)])) / 10_000 for _ in weights],
    )


def graph(weights, transitions, **more):
    return strategy_of({"type": "graph", "weights": weights, "transitions": transitions}, len(weights), **more)


def codes(strategy):
    return {finding.code for finding in parsed(strategy).procedure.findings()}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_shortcut_equals_the_full_closure(seed):
    _, weights, matrix, p = drawn(seed)
    expected = naive_adjusted(weights, matrix, list(map(Fraction, p)))
    result = evaluate_p(graph_strategy(weights, matrix), p)
    assert column(result, "adjusted_p") == [float(value) for value in expected]
    assert column(result, "rejected") == [value <= Fraction(1, 40) for value in expected]


@pytest.mark.parametrize("seed", SEEDS)
def test_rejected_agrees_with_the_adjusted_p_value_and_with_the_level(seed):
    _, weights, matrix, p = drawn(seed)
    for row in evaluate_p(graph_strategy(weights, matrix), p)["hypotheses"]:
        assert row["rejected"] == (row["adjusted_p"] <= 0.025) == (row["level"] > 0 and row["p"] <= row["level"])


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_the_hypotheses_changes_nothing(seed):
    rng, weights, matrix, p = drawn(seed)
    strategy = parsed(graph_strategy(weights, matrix)).document
    shuffled = strategy | {"hypotheses": rng.sample(strategy["hypotheses"], len(p))}
    evidence = {"p_values": dict(zip(ids(len(p)), p, strict=True))}
    first, second = (
        {row["id"]: (row["adjusted_p"], row["level"]) for row in alphalock.evaluate(each, evidence)["hypotheses"]}
        for each in (strategy, shuffled)
    )
    assert first == second


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_removal_changes_nothing(seed):
    rng, weights, matrix, _ = drawn(seed)
    start = parsed(graph_strategy(weights, matrix)).procedure.design.graph
    removed = rng.sample(range(start.size), rng.randint(0, start.size))
    first, second = start.without(removed), start.without(rng.sample(removed, len(removed)))
    assert (first.weights, first.rows) == (second.weights, second.rows)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_table_of_weights_equals_algorithm_1(seed):
    _, weights, matrix, _ = drawn(seed)
    table = weight_table(parsed(graph_strategy(weights, matrix)).procedure.design.graph)
    expected = [naive_weights(weights, matrix, members_of(mask)) for mask in range(table.shape[1])]
    np.testing.assert_allclose(table.T, np.array(expected, dtype=float), rtol=1e-14, atol=0)


@pytest.mark.parametrize("with_eps", [False, True])
def test_the_table_of_a_large_graph_equals_exact_removal(with_eps):
    rng = random.Random(1)
    start = parsed(graph_strategy(*random_graph(rng, 15, with_eps))).procedure.design.graph
    table = weight_table(start)
    for mask in rng.sample(range(1 << 15), 40):
        exact = np.array(start.within(members_of(mask)).all_weights(), dtype=float)
        np.testing.assert_allclose(table[:, mask], exact, rtol=1e-13, atol=0)


def test_an_edge_too_small_for_a_float_still_carries_the_level():
    # H1 and H2 keep their levels between them but for this edge, so H3 ends with all of alpha.
    strategy = graph([0.5, 0.5, 0], [[0, 1, 0], ["1-1e-400", 0, "1e-400"], [0, 0, 0]])
    assert column(evaluate_p(strategy, [0.001, 0.001, 0.025]), "rejected") == [True] * 3
    assert weight_table(parsed(strategy).procedure.design.graph)[2, 0b100] == pytest.approx(1, rel=1e-14)


def test_a_p_value_above_its_level_by_less_than_a_float_can_show_is_not_rejected():
    (row,) = evaluate_p(graph([1], [[0]]), [Decimal("0.02500000000000000000001")])["hypotheses"]
    assert not row["rejected"]
    assert row["adjusted_p"] > 0.025


def test_the_steps_follow_figure_4():
    # Bretz et al. 2009, figure 4: H3 falls at alpha/3, then H1 at alpha/2, and H2 is left with alpha.
    holm = graph(["1/3"] * 3, [[0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]], alpha=0.05)
    first, second, stop = evaluate_p(holm, [0.02, 0.055, 0.012])["steps"]
    assert (first["hypotheses"], first["level"]) == (["H3"], pytest.approx(0.05 / 3))
    assert first["passed_on"] == pytest.approx({"H1": 0.05 / 6, "H2": 0.05 / 6})
    assert first["graph"] == {"weights": {"H1": 0.5, "H2": 0.5}, "transitions": {"H1": {"H2": 1}, "H2": {"H1": 1}}}
    assert (second["hypotheses"], second["level"], second["graph"]["weights"]) == (["H1"], 0.025, {"H2": 1})
    assert (stop["hypotheses"], stop["rejected"]) == (["H2"], False)


def test_a_bonferroni_graph_of_100_needs_no_closure():
    # Holm's procedure, by its definition.
    p = [(number + 1) / 40_000 for number in range(100)]
    holm = graph(["1/100"] * 100, [[0 if i == j else "1/99" for j in range(100)] for i in range(100)])
    expected = np.maximum.accumulate([value * (100 - rank) for rank, value in enumerate(p)])
    assert column(evaluate_p(holm, p), "adjusted_p") == pytest.approx(expected, rel=1e-12)


def test_digits_that_would_grow_too_far_are_refused_before_any_work():
    transitions = {f"H{i}": {f"H{i % 100 + 1}": "1e-300"} for i in range(1, 101)}
    assert "limit on digit growth" in refusal(graph(["1/100"] * 100, transitions)).detail


def test_the_limits_cover_all_effects_together():
    strategy, rng = graph([0.5, 0.5, 0], [[0, 0.5, 0.5], [0.5, 0, 0.5], [1, 0, 0]], alpha=0.1), np.random.default_rng(3)
    effects, trials, misses = np.array([3.0, 2.5, 2.0]), 1_500, 0
    for estimates in effects + rng.standard_normal((trials, 3)):
        rows = [{"hypothesis": name, "estimate": value, "se": 1} for name, value in zip(ids(3), estimates, strict=True)]
        lower = column(alphalock.evaluate(strategy, {"results": rows}), "lower")
        misses += any(limit is not None and limit > effect for limit, effect in zip(lower, effects, strict=True))
    assert 0 < misses / trials < 0.1 + 3 * (0.09 / trials) ** 0.5


def test_limits_for_less_on_a_ratio_mirror_those_on_the_log_scale():
    hypothesis = {"id": "OS", "scale": "ratio", "alternative": "less", "null_value": 1.1}
    strategy = strategy_of({"type": "graph", "weights": [1], "transitions": {}}, [hypothesis])
    (row,) = alphalock.evaluate(strategy, {"results": [{"hypothesis": "OS", "estimate": 0.7, "se": 0.1}]})["hypotheses"]
    assert (row["lower"], row["upper"]) == (None, pytest.approx(0.7 * np.exp(0.1 * norm.isf(0.025))))


def test_a_two_sided_graph_says_that_it_has_no_limits():
    result = alphalock.evaluate(graph([1], [[0]], sides=2), {"results": [{"hypothesis": "H1", "estimate": 3, "se": 1}]})
    assert "lower" not in result["hypotheses"][0]
    assert "No confidence limits" in result["warnings"][0]


@pytest.mark.parametrize(
    ("weights", "transitions", "expected"),
    [
        ([0.5, 0.5], [[0, 1], [1, 0]], set()),
        ([1, 0], [[0, 1], [0, 0]], set()),
        ([0.5, 0.4], [[0, 1], [1, 0]], {"alpha_unused"}),
        ([0.5, 0.5], [[0, 1], [0, 0]], {"weight_lost", "graph_improvable"}),
        ([0.5, 0.5, 0], [[0, 1, 0], [1, 0, 0], [1, 0, 0]], {"never_rejected", "graph_improvable"}),
        ([0.5, 0.5, 0], [[0, 1, 0], [0.9, 0, "eps"], [1, 0, 0]], {"never_rejected", "weight_lost", "graph_improvable"}),
        # Bretz et al. 2009, section 3.3: figure 2 can be improved, and figure 12 is that improvement.
        ([0.5, 0.5, 0, 0], [[0, 0, 0.5, 0.5], [0, 0, 0.5, 0.5], [0, 0, 0, 1], [0, 0, 1, 0]], {"graph_improvable"}),
        ([0.5, 0.5, 0, 0], [[0, 0, 0.5, 0.5], [0, 0, 0.5, 0.5], ["eps", 0, 0, "1-eps"], [0, "eps", "1-eps", 0]], set()),
    ],
)
def test_findings_name_the_flaws_of_a_graph(weights, transitions, expected):
    assert codes(graph(weights, transitions)) == expected


def test_the_plan_says_equal_weights_and_edges_once():
    edges = {"H1": dict.fromkeys(["H4", "H3", "H2"], "1/3"), "H2": {"H1": 0.25, "H3": 0.5, "H4": 0.25}, "H3": {"H4": 1}}
    _, start, rows = parsed(graph([0.2, 0.6, 0.2, 0], edges)).procedure.describe()
    assert start == (
        "At the start, each of H1 and H3 has weight 1/5 (level 0.005); H2 has weight 3/5 (level 0.015). "
        "Every other hypothesis has weight 0."
    )
    assert rows == (
        "H1 passes 1/3 of its level to each other hypothesis. "
        "H2 passes 1/4 of its level to each of H1 and H4; 1/2 of its level to H3. "
        "H3 passes its whole level to H4. H4 passes nothing on."
    )


def test_the_plan_names_every_target_of_a_long_row():
    _, start, rows = parsed(graph(["1/20"] * 20, {"H20": dict.fromkeys(ids(18), "1/18")})).procedure.describe()
    assert start == "At the start, each hypothesis has weight 1/20 (level 0.00125)."
    assert rows.endswith(f"to each of {', '.join(ids(17))} and H18.")
