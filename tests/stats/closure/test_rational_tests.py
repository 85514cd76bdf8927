"""Closed tests with Bonferroni, Simes and Hochberg groups, against the definition in exact rationals."""

import random
from decimal import Decimal
from fractions import Fraction

import pytest

import alphalock
from alphalock.stats.closure.schemes import GraphScheme
from tests.support.closures import (
    ALPHA,
    decimals,
    exhausted,
    group,
    holm_graph,
    intersections,
    naive_closure,
    naive_local_p,
    random_p_values,
    random_scheme,
    sequence_graph,
    with_groups,
)
from tests.support.documents import column, evaluate_p, ids, parsed, strategy_of
from tests.support.graphs import graph_strategy, naive_weights

ABOVE = Fraction(1, 10**25)


def assert_equals_the_definition(strategy, scheme, groups, p):
    result, expected = evaluate_p(strategy, decimals(p)), naive_closure(scheme, p, groups)
    assert column(result, "rejected") == [value <= ALPHA for value in expected]
    assert column(result, "adjusted_p") == pytest.approx(list(map(float, expected)), rel=1e-12, abs=0)
    everyone = tuple(range(len(p)))
    assert result["global_p"] == pytest.approx(float(naive_local_p(scheme[everyone], everyone, p, groups)), rel=1e-12)


@pytest.mark.parametrize("kind", ["graph", "entangled_graph", "closure"])
@pytest.mark.parametrize("seed", range(25))
def test_simes_and_bonferroni_groups_equal_the_definition(kind, seed):
    rng = random.Random(seed)
    size, exhaustive = rng.randint(1, 5), rng.random() < 0.3
    procedure, scheme = random_scheme(rng, size, kind)
    order, (first, second) = rng.sample(range(size), size), sorted(rng.choices(range(size + 1), k=2))
    groups = [
        (order[second:], "simes", None),
        (order[:first], "simes", None),
        (order[first:second], "bonferroni", None),
    ]
    strategy = with_groups(procedure, size, groups, exhaustive=exhaustive)
    for _ in range(6):
        p = random_p_values(rng, size)
        assert_equals_the_definition(strategy, exhausted(scheme) if exhaustive else scheme, groups, p)


@pytest.mark.parametrize("seed", range(12))
def test_hochberg_groups_equal_the_definition(seed):
    rng = random.Random(seed)
    within, onward, back = (Fraction(rng.choice([0, 1, 2]), 8) for _ in range(3))
    edges = [[within, within, within, onward, onward]] * 3 + [[back, back, back, 2 * onward, 2 * onward]] * 2
    matrix = [[(edge * (i != j), 0, 0) for j, edge in enumerate(row)] for i, row in enumerate(edges[:3])]
    matrix += [[(min(edge, Fraction(1, 4)) * (i != j), 0, 0) for j, edge in enumerate(edges[i])] for i in (3, 4)]
    weights = [Fraction(1, 4)] * 3 + [Fraction(seed % 2, 8)] * 2
    scheme = {members: naive_weights(weights, matrix, members) for members in intersections(5)}
    groups, exhaustive = [([0, 1, 2], "hochberg", None), ([3, 4], "hochberg", None)], seed % 3 == 0
    strategy = with_groups(graph_strategy(weights, matrix)["procedure"], 5, groups, exhaustive=exhaustive)
    for _ in range(12):
        p = random_p_values(rng, 5)
        assert_equals_the_definition(strategy, exhausted(scheme) if exhaustive else scheme, groups, p)


@pytest.mark.parametrize("seed", range(25))
def test_the_exhaustive_shortcut_equals_the_closure_of_the_raised_weights(seed):
    rng = random.Random(seed)
    size = rng.randint(1, 5)
    procedure, scheme = random_scheme(rng, size, "graph")
    strategy, groups = with_groups(procedure, size, [], exhaustive=True), [(range(size), "bonferroni", None)]
    for _ in range(4):
        assert_equals_the_definition(strategy, exhausted(scheme), groups, random_p_values(rng, size))


def test_an_exhaustive_graph_of_100_passes_on_what_its_edges_would_lose():
    procedure = {"type": "graph", "weights": ["1/200"] * 100, "transitions": {}, "exhaustive": True}
    result = evaluate_p(strategy_of(procedure, 100), [0.00025] + [0.5] * 99)
    assert column(result, "rejected") == [True] + [False] * 99  # Holm's test: 0.025 / 100, then 0.025 / 99.
    assert result["steps"][0]["passed_on"]["H2"] == pytest.approx(0.025 / 99 - 0.025 / 100)


@pytest.mark.parametrize("seed", range(10))
def test_one_entangled_graph_has_the_levels_and_limits_of_that_graph(seed):
    rng = random.Random(seed)
    graph, _ = random_scheme(rng, 4, "graph")
    component = {"share": 1, "weights": graph["weights"], "transitions": graph["transitions"]}
    evidence = {"results": [{"hypothesis": name, "estimate": rng.uniform(2, 4), "se": 1} for name in ids(4)]}
    plain = alphalock.evaluate(strategy_of(graph, 4), evidence)
    entangled = alphalock.evaluate(strategy_of({"type": "entangled_graph", "components": [component]}, 4), evidence)
    for name in ("adjusted_p", "lower"):
        assert column(entangled, name) == column(plain, name)
    for ours, theirs in zip(entangled["hypotheses"], plain["hypotheses"], strict=True):
        assert ours["p"] <= ours["level"] if ours["rejected"] else ours["level"] == theirs["level"]


def uneven_graph(size, **more):
    """No two hypotheses are alike, and no weight is lost."""
    rng = random.Random(1)

    def split(count):
        parts = [rng.randint(1, 9) for _ in range(count)]
        return [Fraction(part, sum(parts)) for part in parts]

    edges = {
        name: dict(zip([to for to in ids(size) if to != name], split(size - 1), strict=True)) for name in ids(size)
    }
    return {"type": "graph", "weights": split(size), "transitions": edges, **more}


TIES = {
    "uneven": (uneven_graph(16, groups=[group(range(16), "simes")]), ALPHA),
    "hochberg": (holm_graph(16, groups=[group(range(16), "hochberg")]), ALPHA),
    "sequence": (sequence_graph(16, groups=[group(range(0, 16, 2), "simes")]), ALPHA),
    "two groups": (holm_graph(16, groups=[group(range(8), "simes"), group(range(8, 16), "simes")]), ALPHA / 2),
}


@pytest.mark.parametrize("name", TIES)
@pytest.mark.parametrize(("nudge", "rejected"), [(0, True), (-ABOVE, True), (ABOVE, False)])
def test_thousands_of_intersections_tied_at_alpha_are_settled_by_a_few(name, nudge, rejected, monkeypatch):
    procedure, level = TIES[name]
    several, asked = GraphScheme.several, []
    monkeypatch.setattr(GraphScheme, "several", lambda scheme, masks: asked.extend(masks) or several(scheme, masks))
    assert column(evaluate_p(strategy_of(procedure, 16), decimals([level + nudge] * 16)), "rejected") == [rejected] * 16
    assert len(asked) < 100


@pytest.mark.parametrize("short", [0, ABOVE])
def test_ties_that_imply_no_others_are_each_proven(short):
    # Weighted Holm: two groups tie at alpha / 2 wherever their members weigh the same.
    weights = [Fraction(part, 20) for part in (1, 2, 3, 4, 1, 2, 3, 4)]
    edges = [[to / (1 - own) * (i != j) for j, to in enumerate(weights)] for i, own in enumerate(weights)]
    edges[0][1] -= short
    groups = [(range(4), "simes", None), (range(4, 8), "simes", None)]
    strategy = with_groups({"type": "graph", "weights": weights, "transitions": edges}, 8, groups)
    graph = parsed(strategy).procedure.design.graph
    scheme = {members: graph.within(members).all_weights() for members in intersections(8)}
    assert_equals_the_definition(strategy, scheme, groups, [ALPHA / 2] * 8)
    assert all(column(evaluate_p(strategy, [0.0125] * 8), "rejected")) == (not short)


def test_one_intersection_that_misses_by_less_than_a_float_can_show_blocks_its_members():
    short = Fraction(1, 2) - ABOVE
    maps = [{f"H{j + 1}": Fraction(1, len(members)) for j in members} for members in intersections(4)]
    maps[maps.index({"H2": 0.5, "H4": 0.5})] = {"H2": "1/2", "H4": str(short)}
    strategy = strategy_of({"type": "closure", "scheme": maps, "groups": [group(range(4), "simes")]}, 4)
    result = evaluate_p(strategy, [0.025] * 4)
    assert column(result, "rejected") == [True, False, True, False]
    assert result["hypotheses"][1]["deciding_intersection"] == ["H2", "H4"]


@pytest.mark.parametrize(("p", "rejected"), [("2.5e-352", True), ("2.6e-352", False), (0, True)])
def test_weights_and_p_values_too_small_for_a_float_are_compared_exactly(p, rejected):
    graph = {"type": "graph", "weights": ["1e-350", "1/2", 0], "transitions": {}, "groups": [group([1, 2], "simes")]}
    assert column(evaluate_p(strategy_of(graph, 3), [Decimal(p), 0.5, 0]), "rejected") == [rejected, False, False]


@pytest.mark.parametrize("kind", ["graph", "entangled_graph", "closure"])
def test_the_listed_intersections_have_the_weights_of_the_scheme(kind):
    procedure, scheme = random_scheme(random.Random(3), 4, kind)
    listing = parsed(with_groups(procedure, 4, [], exhaustive=True)).procedure.intersections()
    assert [one.members for one in listing[:3]] == [(0, 1, 2, 3), (0, 1, 2), (0, 1, 3)]
    for one in listing:
        expected = [float(exhausted(scheme)[one.members][member]) for member in one.members]
        assert one.weights == pytest.approx(expected, rel=1e-14)
        assert one.levels == pytest.approx([weight * 0.025 for weight in expected], rel=1e-14)
