"""The weights of all 2^m intersections of a graph, in floating point.

A batch of graphs is held with the batch as the last axis, and doubled for each vertex in turn: once without it and
once with it. Once it fills the cache, the two halves are followed one after the other. As in `graph`, nothing is
subtracted, so each weight is right to a few units in the last place and is 0 exactly when it should be.

The first row of a batch holds the weights, its last row belongs to the next vertex, and its last column is the leak.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from alphalock.stats.arrays import Booleans, Floats
from alphalock.stats.numerics.graph import LEAK, Graph, Row

_DOUBLINGS = 11  # More would leave the cache.
_SAFE_BITS = 900  # Products of edges that stay above 2^-900 cannot underflow.

# A wide number is a mantissa with an exponent of its own. It cannot underflow, and eps is 2^-_EPS_BITS:
# so far below any real number that a sum keeps only its lowest order, as the limit demands.
_EPS_BITS = 1 << 20
_ZERO_EXPONENT = -(1 << 29)


@dataclass(frozen=True)
class _Arithmetic:
    """How to make a batch of one graph, write a batch with a vertex removed, and read a batch's weights."""

    batch: Callable[[Sequence[Row]], Floats]
    remove: Callable[[Floats, int, Floats], None]
    weights: Callable[[Floats], Floats]


def weight_table(graph: Graph) -> Floats:
    """`table[j, mask]` is j's weight in the intersection of the vertices whose bits are set in `mask`."""
    size, depth = graph.size, min(graph.size, _DOUBLINGS)
    rows = [graph.weights, *(graph.rows[vertex] for vertex in (*range(depth, size), *reversed(range(depth))))]
    arithmetic = _PLAIN if _fits_floats(rows) else _WIDE
    batch = arithmetic.batch(rows)
    for vertex in range(depth):
        count = 1 << vertex
        doubled = np.empty((len(batch) - 1, *batch.shape[1:-1], 2 * count))
        arithmetic.remove(batch, vertex, doubled[..., :count])
        doubled[..., count:] = batch[:-1]
        batch = doubled
    table = np.empty((size, 1 << size))
    _fill(table, batch, [np.empty_like(batch[:count]) for count in range(1, len(batch))], arithmetic)
    return table


def _fill(table: Floats, batch: Floats, spares: Sequence[Floats], arithmetic: _Arithmetic) -> None:
    """Fills the halves of the table without and with the highest vertex left. Each such vertex has a spare batch."""
    if not spares:
        table[:] = arithmetic.weights(batch)
        return
    half = table.shape[1] // 2
    arithmetic.remove(batch, half.bit_length() - 1, spares[-1])
    _fill(table[:, :half], spares[-1], spares[:-1], arithmetic)
    _fill(table[:, half:], batch[:-1], spares[:-1], arithmetic)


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


def _fits_floats(rows: Sequence[Row]) -> bool:
    if any(order for row in rows for _, order in row.terms.values()):
        return False

    def bits(row: Row, *, of_leak: bool) -> int:
        values = (value for target, (value, _) in row.terms.items() if (target == LEAK) == of_leak)
        return row.total.bit_length() - min(values, default=row.total).bit_length() + 1

    # A path may take the least edge of every row, but a leak ends it.
    return sum(bits(row, of_leak=False) for row in rows) + max(bits(row, of_leak=True) for row in rows) < _SAFE_BITS


def _plain_batch(rows: Sequence[Row]) -> Floats:
    batch = np.zeros((len(rows), len(rows), 1))
    for position, row in enumerate(rows):
        batch[position, list(row.terms), 0] = [value / row.total for value, _ in row.terms.values()]
    return batch


def _plain_remove(batch: Floats, vertex: int, removed: Floats) -> None:
    kept, onward = batch[:-1], batch[-1]
    onward[vertex] = 0
    total = onward.sum(axis=0)
    empty = total == 0
    onward[-1] += empty
    onward /= total + empty
    np.multiply(kept[:, vertex, None], onward, out=removed)
    removed += kept
    removed[:, vertex] = 0


def _wide_batch(rows: Sequence[Row]) -> Floats:
    """Each row has mantissas and exponents, for graphs with eps or with very small edges."""
    batch = np.zeros((len(rows), 2, len(rows), 1))
    batch[:, 1] = _ZERO_EXPONENT
    for position, row in enumerate(rows):
        for target, (value, order) in row.terms.items():
            shift = value.bit_length() - row.total.bit_length()
            mantissa = (value << max(-shift, 0)) / (row.total << max(shift, 0))
            batch[position, :, target, 0] = mantissa, shift - order * _EPS_BITS
    return batch


def _wide_remove(batch: Floats, vertex: int, removed: Floats) -> None:
    """The same steps as `_plain_remove`."""
    onward, onward_exponents = _wide_onward(batch[-1, 0], batch[-1, 1], vertex)
    for (kept, kept_exponents), (mantissas, exponents) in zip(batch[:-1], removed, strict=True):
        gain_exponents = kept_exponents[vertex] + onward_exponents
        np.maximum(kept_exponents, gain_exponents, out=exponents)
        gain = _shifted(kept[vertex] * onward, gain_exponents - exponents)
        np.add(_shifted(kept, kept_exponents - exponents), gain, out=mantissas)
        mantissas[vertex], exponents[vertex] = 0, _ZERO_EXPONENT


def _wide_onward(mantissas: Floats, exponents: Floats, vertex: int) -> tuple[Floats, Floats]:
    """A vertex's row without its edge to itself, scaled to sum 1."""
    mantissas[vertex], exponents[vertex] = 0, _ZERO_EXPONENT
    empty = ~mantissas.any(axis=0)
    mantissas[-1, empty], exponents[-1, empty] = 1, 0
    exponents = exponents - exponents.max(axis=0)
    scaled, shifts = np.frexp(mantissas / _shifted(mantissas, exponents).sum(axis=0))
    return scaled, np.where(scaled > 0, exponents + shifts, _ZERO_EXPONENT)


def _wide_weights(batch: Floats) -> Floats:
    mantissas, exponents = batch[0, :, :-1]
    is_real = (mantissas > 0) & (exponents > -_EPS_BITS // 2)
    return np.where(is_real, np.maximum(_shifted(mantissas, exponents), math.ulp(0)), 0.0)


def _shifted(mantissas: Floats, exponents: Floats) -> Floats:
    shifted: Floats = np.ldexp(mantissas, exponents.astype(np.int32))
    return shifted


_PLAIN = _Arithmetic(_plain_batch, _plain_remove, lambda batch: batch[0, :-1])
_WIDE = _Arithmetic(_wide_batch, _wide_remove, _wide_weights)
