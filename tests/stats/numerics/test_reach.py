import random

import pytest

from alphalock.stats.numerics.reach import Reach, reaches
from tests.support.documents import parsed
from tests.support.graphs import graph_strategy, naive_weights, random_graph


@pytest.mark.parametrize("seed", range(60))
def test_reach_agrees_with_the_weights_of_the_printed_algorithm(seed):
    rng = random.Random(seed)
    weights, matrix = random_graph(rng, rng.randint(1, 6), with_eps=seed % 3 > 0)
    alone = [naive_weights(weights, matrix, [vertex])[vertex] for vertex in range(len(weights))]
    graph = parsed(graph_strategy(weights, matrix)).procedure.design.graph
    assert reaches(graph) == {vertex: Reach(held > 0, held == sum(weights)) for vertex, held in enumerate(alone)}
