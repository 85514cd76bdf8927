"""Condition 1 of Gou's (2020) propositions 2 and 3, under which a reverse graph controls the error rate.

It reads: the sum of w_i w_j over the pairs of a subgraph is at least the sum over k of w_k² g_ki g_kj over them.
Since w_k g_ki is what i gains when k is removed, both sides follow from the weights of the intersections.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from alphalock.stats.arrays import Floats, Integers
from alphalock.stats.closure.lattice import ROUNDING, distinct_columns
from alphalock.stats.closure.schemes import Scheme
from alphalock.stats.numerics.weight_table import members_of

_BLOCK = 1 << 12
_NEAR = 100 * ROUNDING


def failing_subgraph(scheme: Scheme, size: int) -> int | None:
    """The mask of a subgraph that fails the condition, one of the largest. Only those of three or more can."""
    table = scheme.table()
    held, squares = _pair_sum(table), np.einsum("jm,jm->m", table, table)
    sizes = np.bitwise_count(np.arange(1 << size)).astype(np.float64)
    # Condition 2 implies condition 1, and is far quicker to check.
    masks = np.flatnonzero((sizes > 2) & (held * 2 * (sizes - 1) < (sizes - 2) * squares * (1 + _NEAR)))
    masks = masks[np.argsort(-sizes[masks], kind="stable")]
    for start in range(0, len(masks), _BLOCK):
        block = masks[start : start + _BLOCK]
        passed = _passed_pairs(table, block)
        suspect = np.flatnonzero(passed > held[block] * (1 - _NEAR))
        if len(suspect):
            kinds, _ = distinct_columns([held[block[suspect]], passed[suspect]])
            if failing := next(
                (mask for mask in block[suspect[np.sort(kinds)]].tolist() if _fails(scheme, mask)), None
            ):
                return int(failing)
    return None


def _pair_sum(values: Iterable[Any]) -> Any:
    """The sum of the products of all pairs, without a subtraction."""
    pairs = total = 0
    for value in values:
        pairs, total = pairs + total * value, total + value
    return pairs


def _passed_pairs(table: Floats, masks: Integers) -> Floats:
    weights, passed = table[:, masks], np.zeros(len(masks))
    for removed, own in enumerate(weights):
        if len(holding := np.flatnonzero(own)):
            gains = table[:, masks[holding] ^ 1 << removed] - weights[:, holding]
            passed[holding] += _pair_sum(np.maximum(gains, 0))
    return passed


def _fails(scheme: Scheme, mask: int) -> bool:
    weights, passed = scheme.weights(mask), Fraction(0)
    for removed in (member for member in members_of(mask) if weights[member]):
        after = scheme.weights(mask ^ 1 << removed)
        passed += _pair_sum(max(new - old, 0) for new, old in zip(after, weights, strict=True))
    return bool(passed > _pair_sum(weights))
