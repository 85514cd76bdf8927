"""The weights of all 2^m intersections of a graph, in floating point.

A batch of graphs is held with the batch as the last axis, and doubled for each vertex in turn: once without it and
once with it. As in `graph`, nothing is subtracted, so each weight is right to a few units in the last place and is 0
exactly when it should be.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from alphalock.stats.arrays import Booleans, Floats
from alphalock.stats.numerics.graph import Graph, Row

_DOUBLINGS = 13  # More would leave the cache; further vertices are removed exactly.
_SAFE_BITS = 900  # Products of edges that stay above 2^-900 cannot underflow.

# A wide number is a mantissa with an exponent of its own. It cannot underflow, and eps is 2^-_EPS_BITS:
# so far below any real number that a sum keeps only its lowest order, as the limit demands.
_EPS_BITS = 1 << 20
_ZERO_EXPONENT = -(1 << 29)
_Exponents = NDArray[np.int32]
_Wide = tuple[Floats, _Exponents]


def weight_table(graph: Graph) -> Floats:
    """`table[j, mask]` is j's weight in the intersection of the vertices whose bits are set in `mask`."""
    depth = min(graph.size, _DOUBLINGS)
    table = np.empty((graph.size, 1 << graph.size))
    for block, part in enumerate(_parts(graph, graph.size, depth)):
        rows = [part.weights, *(part.rows[vertex] for vertex in reversed(range(depth)))]
        double = _plain_weights if _fits_floats(rows) else _wide_weights
        table[:, block << depth : (block + 1) << depth] = double(rows, graph.size)[:-1]
    return table


def membership(size: int) -> Booleans:
    """`member[j, mask]` says whether bit j of `mask` is set."""
    member = np.zeros((size, 1 << size), dtype=np.bool_)
    for vertex in range(size):
        member[vertex].reshape(-1, 2, 1 << vertex)[:, 1] = True
    return member


def members_of(mask: int) -> tuple[int, ...]:
    return tuple(vertex for vertex in range(mask.bit_length()) if mask >> vertex & 1)


def descending_masks(size: int) -> list[int]:
    """The masks of all intersections, in the order 111, 110, 101, ... with the first hypothesis leftmost."""
    return [int(f"{number:0{size}b}"[::-1], 2) for number in range((1 << size) - 1, 0, -1)]


def _parts(graph: Graph, undecided: int, depth: int) -> Iterator[Graph]:
    """The graphs with and without each vertex from `depth` upwards, in rising order of their masks."""
    if undecided == depth:
        yield graph
    else:
        yield from _parts(graph.without([undecided - 1]), undecided - 1, depth)
        yield from _parts(graph, undecided - 1, depth)


def _fits_floats(rows: list[Row]) -> bool:
    if any(order for row in rows for _, order in row.terms.values()):
        return False
    return sum(row.total.bit_length() - min(row.terms.values())[0].bit_length() + 1 for row in rows) < _SAFE_BITS


def _plain_weights(rows: list[Row], size: int) -> Floats:
    """The last row belongs to the next vertex, and the last column is the leak."""
    batch = np.zeros((len(rows), size + 1, 1))
    for position, row in enumerate(rows):
        batch[position, list(row.terms), 0] = [value / row.total for value, _ in row.terms.values()]
    for vertex in range(len(rows) - 1):
        kept, onward, count = batch[:-1], batch[-1], batch.shape[2]
        onward[vertex] = 0
        onward[-1, ~onward.any(axis=0)] = 1
        onward /= onward.sum(axis=0)
        batch = np.empty((len(kept), size + 1, 2 * count))
        removed = batch[:, :, :count]
        np.multiply(kept[:, vertex, None], onward, out=removed)
        removed += kept
        removed[:, vertex] = 0
        batch[:, :, count:] = kept
    weights: Floats = batch[0]
    return weights


def _wide_weights(rows: list[Row], size: int) -> Floats:
    """The same steps as `_plain_weights`, for graphs with eps or with very small edges."""
    mantissas, exponents = _wide_batch(rows, size)
    for vertex in range(len(rows) - 1):
        onward, onward_exponents = _wide_onward(mantissas[-1], exponents[-1], vertex)
        kept, kept_exponents = mantissas[:-1], exponents[:-1]
        gain, gain_exponents = kept[:, vertex, None] * onward, kept_exponents[:, vertex, None] + onward_exponents
        top = np.maximum(kept_exponents, gain_exponents)
        removed = np.ldexp(kept, kept_exponents - top) + np.ldexp(gain, gain_exponents - top)
        removed[:, vertex], top[:, vertex] = 0, _ZERO_EXPONENT
        mantissas, exponents = np.concatenate([removed, kept], axis=2), np.concatenate([top, kept_exponents], axis=2)
    is_real = (mantissas[0] > 0) & (exponents[0] > -_EPS_BITS // 2)
    return np.where(is_real, np.maximum(np.ldexp(mantissas[0], exponents[0]), math.ulp(0)), 0.0)


def _wide_batch(rows: list[Row], size: int) -> _Wide:
    mantissas = np.zeros((len(rows), size + 1, 1))
    exponents = np.full(mantissas.shape, _ZERO_EXPONENT, dtype=np.int32)
    for position, row in enumerate(rows):
        for target, (value, order) in row.terms.items():
            shift = value.bit_length() - row.total.bit_length()
            mantissas[position, target] = (value << max(-shift, 0)) / (row.total << max(shift, 0))
            exponents[position, target] = shift - order * _EPS_BITS
    return mantissas, exponents


def _wide_onward(mantissas: Floats, exponents: _Exponents, vertex: int) -> _Wide:
    """A vertex's row without its edge to itself, scaled to sum 1."""
    mantissas[vertex], exponents[vertex] = 0, _ZERO_EXPONENT
    empty = ~mantissas.any(axis=0)
    mantissas[-1, empty], exponents[-1, empty] = 1, 0
    exponents = exponents - exponents.max(axis=0)
    scaled, shifts = np.frexp(mantissas / np.ldexp(mantissas, exponents).sum(axis=0))
    return scaled, np.where(scaled > 0, exponents + shifts, _ZERO_EXPONENT).astype(np.int32)
