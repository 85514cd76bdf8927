"""Work on arrays with one entry for each intersection, indexed by its mask."""

from collections.abc import Iterable, Sequence

import numpy as np

from alphalock.stats.arrays import Floats, Integers

ROUNDING = 1e-12
"""Far more, in relative terms, than floats can be off in a weight or a local p-value."""

_NOISE_BITS = 8
_CACHED_COLUMNS = 1 << 13
_MIXER = 6364136223846793005


def mask_of(members: Iterable[int]) -> int:
    return sum(1 << member for member in members)


def smallest(masks: Integers) -> int:
    return int(masks[np.bitwise_count(masks).argmin()])


def halves(values: Floats, position: int) -> tuple[Floats, Floats]:
    """Views of the entries without and with a hypothesis, in matching order."""
    split = values.reshape(-1, 2, 1 << position)
    return split[:, 0], split[:, 1]


def maxima(values: Floats) -> Floats:
    """For each hypothesis, the largest value of an intersection that contains it."""
    found = []
    while len(values) > 1:
        without, containing = values[: len(values) // 2], values[len(values) // 2 :]
        found.append(containing.max())
        values = np.maximum(without, containing)
    return np.array(found[::-1])


def least_of_members(values: Floats) -> Floats:
    """For each intersection, the least of its members' values."""
    least = np.full(1 << len(values), np.inf)
    for position, value in enumerate(values):
        np.minimum(least[: 1 << position], value, out=least[1 << position : 2 << position])
    return least


def peaks(values: Floats) -> list[int]:
    """For each hypothesis, the smallest of the intersections in which it reaches its maximum, rounding aside."""
    floors = maxima(values) * (1 - ROUNDING)
    masks = np.flatnonzero(values >= least_of_members(floors))
    masks = masks[np.argsort(np.bitwise_count(masks), kind="stable")]
    reached = values[masks]
    return [int(masks[((reached >= floor) & (masks >> j & 1 > 0)).argmax()]) for j, floor in enumerate(floors)]


def distinct_columns(rows: Sequence[Floats]) -> tuple[Integers, Integers]:
    """One column of each kind, and each column's place among those. Columns that differ by noise are of one kind."""
    order = np.argsort(_digests(rows), kind="stable")
    starts = np.arange(len(order)) == 0
    for row in rows:
        starts[1:] |= np.diff(_coarse(row)[order]) != 0
    places = np.empty_like(order)
    places[order] = np.cumsum(starts) - 1
    return order[starts], places


def likely_distinct_columns(rows: Sequence[Floats]) -> Integers:
    """Far quicker, and good enough for counting: it trusts the digests. The columns come in rising order."""
    digests = _digests(rows)
    order = np.argsort(digests)
    return np.sort(order[np.append(True, np.diff(digests[order]) != 0)])


def _coarse(row: Floats) -> Integers:
    return (row.view(np.int64) + (1 << _NOISE_BITS - 1)) >> _NOISE_BITS


def _digests(rows: Sequence[Floats]) -> Integers:
    digests = np.zeros(len(rows[0]), dtype=np.int64)
    for start in range(0, len(digests), _CACHED_COLUMNS):
        block = digests[start : start + _CACHED_COLUMNS]
        for row in rows:
            block[:] = (block ^ block >> 29) * _MIXER + _coarse(row[start : start + _CACHED_COLUMNS])
    return digests
