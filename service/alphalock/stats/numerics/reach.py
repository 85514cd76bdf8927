"""Where a graph's weight can get to. It follows from the edges' orders in eps alone, so no digits grow.

A table holds those orders, infinite where there is no edge. Its last row is the weights and its last column the leak.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from alphalock.stats.arrays import Floats
from alphalock.stats.numerics.graph import LEAK, Graph


@dataclass(frozen=True)
class Reach:
    """Whether a vertex holds some of the weight once all others are rejected, and whether it holds all of it."""

    some: bool
    whole: bool


def reaches(graph: Graph) -> dict[int, Reach]:
    orders = np.full((graph.size + 1, graph.size + 1), np.inf)
    for source, row in (*graph.rows.items(), (-1, graph.weights)):
        orders[source, list(row.terms)] = [order for _, order in row.terms.values()]
    orders[-1, LEAK] = np.inf  # Alpha that was never used is not lost.
    return _left_alone(orders, list(graph.rows))


def _left_alone(orders: Floats, live: Sequence[int]) -> dict[int, Reach]:
    """Halving shares the removals between the vertices."""
    if len(live) <= 1:
        return {vertex: Reach(some=orders[-1, vertex] == 0, whole=orders[-1, LEAK] > 0) for vertex in live}
    first, second = live[: len(live) // 2], live[len(live) // 2 :]
    return _left_alone(_without(orders, second), first) | _left_alone(_without(orders, first), second)


def _without(orders: Floats, removed: Sequence[int]) -> Floats:
    """As `Graph.without`: a product adds orders, and a sum keeps the lowest."""
    for vertex in removed:
        onward = orders[vertex].copy()
        onward[vertex] = np.inf
        if np.isinf(onward).all():
            onward[LEAK] = 0
        orders = np.minimum(orders, orders[:, vertex, None] + (onward - onward.min()))
        orders[:, vertex] = np.inf
    return orders
