"""Decides simulated trials under a Bonferroni graph, with a table of all weights or, for a large graph, without."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from alphalock.stats.arrays import Booleans, Floats, Integers
from alphalock.stats.numerics.graph import Graph
from alphalock.stats.numerics.weight_table import weight_table
from alphalock.stats.simulation import Decider, Effort, Scale, shortcut_decider

MOST_TABLED = 16

_MOST_ENTRIES = 1 << 20  # Of all graphs that are followed at once.
_LEAST_PLAIN = -650  # Floats underflow near exp(-708).
_LOG_EPS = -1e6  # So far below any real edge that a sum keeps only its lowest order, as the limit demands.


@dataclass(frozen=True)
class _Arithmetic:
    """On plain numbers, or on their logarithms, which are slower but hold eps and cannot underflow."""

    add: np.ufunc
    multiply: np.ufunc
    divide: np.ufunc
    zero: float
    one: float


_PLAIN = _Arithmetic(np.add, np.multiply, np.divide, zero=0, one=1)
_LOGARITHMIC = _Arithmetic(np.logaddexp, np.add, np.subtract, zero=-math.inf, one=0)


def graph_decider(graph: Graph, alpha: float, scale: Scale) -> Decider:
    if graph.size <= MOST_TABLED:
        return shortcut_decider(scale.critical(weight_table(graph) * alpha))
    start = _logarithms(graph)
    arithmetic, width = _arithmetic(start), _MOST_ENTRIES // start.size

    def decide(scores: Floats) -> Booleans:
        needed = scale.p_values(scores).T / alpha
        with np.errstate(divide="ignore"):
            first, needed = (np.exp(start), needed) if arithmetic is _PLAIN else (start, np.log(needed))
        least = math.ulp(0) if arithmetic is _PLAIN else _LOG_EPS / 2  # A weight of 0, or in eps, rejects nothing.
        needed = np.maximum(needed, least)
        parts = [_follow(first, needed[at : at + width], arithmetic) for at in range(0, len(needed), width)]
        return np.concatenate(parts).T

    return decide


def graph_effort(graph: Graph) -> Effort:
    """Without a table it is the worst case, in which no two trials reject the same."""
    if graph.size <= MOST_TABLED:
        return Effort.of_shortcut(graph.size)
    return Effort(setup=0, trial=(4e-9 if _arithmetic(_logarithms(graph)) is _PLAIN else 2e-8) * graph.size**3)


def weighted_holm_decider(weights: Sequence[Fraction], alpha: Fraction, scale: Scale) -> Decider:
    """Holm's graph needs no following: each p / weight, in rising order, meets alpha over the weight in play."""
    weighted = [position for position, weight in enumerate(weights) if weight]
    logarithms = np.array([_log(weights[position]) for position in weighted])
    level = _log(alpha * (sum(weights) or 1))

    def decide(scores: Floats) -> Booleans:
        with np.errstate(divide="ignore"):
            ratios = np.log(scale.p_values(scores[weighted])) - logarithms[:, None]
        order = ratios.argsort(axis=0)
        in_play = np.logaddexp.accumulate(logarithms[order[::-1]], axis=0)[::-1]
        passing = np.logical_and.accumulate(np.take_along_axis(ratios, order, axis=0) + in_play <= level, axis=0)
        rejected = np.zeros(scores.shape, dtype=np.bool_)
        np.put_along_axis(rejected, np.array(weighted, dtype=np.intp)[order], passing, axis=0)
        return rejected

    return decide


def _log(value: Fraction) -> float:
    return math.log(value.numerator) - math.log(value.denominator)


def _arithmetic(logarithms: Floats) -> _Arithmetic:
    """No product that can arise is smaller than that of each row's least edge."""
    least = np.nan_to_num(logarithms, neginf=0).min(axis=1).sum()
    return _PLAIN if least > _LEAST_PLAIN else _LOGARITHMIC


def _logarithms(graph: Graph) -> Floats:
    """The last row holds the weights, and the last column the leak."""
    matrix = np.full((graph.size + 1, graph.size + 1), -np.inf)
    for source, row in [*graph.rows.items(), (-1, graph.weights)]:
        for target, (value, order) in row.terms.items():
            matrix[source, target] = _log(Fraction(value, row.total)) + order * _LOG_EPS
    return matrix


def _follow(start: Floats, needed: Floats, arithmetic: _Arithmetic) -> Booleans:
    """Algorithm 1 of Bretz et al. 2009 on many trials, where `needed[trial, j]` is the least weight that rejects j.

    Each step rejects one hypothesis in every trial that can. Trials that have rejected alike share one graph.
    """
    size, rejected = needed.shape[1], np.zeros(needed.shape, dtype=np.bool_)
    graphs, trials, own = start[None], np.arange(len(needed)), np.zeros(len(needed), dtype=np.int64)
    while True:
        rejectable = graphs[own, -1, :-1] >= needed[trials]
        going_on = rejectable.any(axis=1)
        if not going_on.any():
            return rejected
        trials, vertices = trials[going_on], rejectable[going_on].argmax(axis=1)
        rejected[trials, vertices] = True
        steps, own = np.unique(own[going_on] * size + vertices, return_inverse=True)
        graphs = _without(graphs[steps // size], steps % size, arithmetic)


def _without(graphs: Floats, vertices: Integers, arithmetic: _Arithmetic) -> Floats:
    """Removes one vertex from each graph, in place and without subtraction, as `Graph.without` does."""
    each, zero = np.arange(len(graphs)), arithmetic.zero
    onward, inward = graphs[each, vertices], graphs[each, :, vertices]
    onward[each, vertices] = inward[each, vertices] = graphs[each, vertices] = graphs[each, :, vertices] = zero
    onward[(onward == zero).all(axis=1), -1] = arithmetic.one
    onward = arithmetic.divide(onward, arithmetic.add.reduce(onward, axis=1, keepdims=True))
    graph, row = np.nonzero(inward != zero)
    graphs[graph, row] = arithmetic.add(
        graphs[graph, row], arithmetic.multiply(inward[graph, row, None], onward[graph])
    )
    return graphs
