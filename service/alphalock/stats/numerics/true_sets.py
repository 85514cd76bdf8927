"""Which contrasts can be 0 together, with all others not (Shaffer 1986).

A set can be exactly the true one if no other contrast is a linear combination of its members. Sets are masks, with
one bit a contrast. Contrasts fall into blocks that imply nothing about each other; the sets of each block are listed
once, in exact arithmetic, and those of the whole are their unions.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from alphalock.stats.arrays import Integers
from alphalock.stats.errors import InvalidInput

MOST_CONTRASTS = 28

_MOST_WORK = 6_000_000  # Sets times contrasts times their rank. All pairs of 8 groups need 811,440.
_MOST_BITS = 4_000  # Of a minor of the contrasts.
_COST_OF_LONG_INTEGERS = 20

_Vector = list[int]


@dataclass(frozen=True, eq=False)
class TrueSets:
    """For each block, its mask and its possible sets, the largest first."""

    blocks: tuple[tuple[int, Integers], ...]

    @classmethod
    def of(cls, contrasts: Sequence[Mapping[str, Fraction]], at: str) -> Self:
        """No contrast may be all 0. Too much work is refused at the pointer `at`."""
        groups = sorted({group for contrast in contrasts for group in contrast})
        vectors = [_whole([contrast.get(group, Fraction(0)) for group in groups]) for contrast in contrasts]
        if _minor_bits(vectors) > _MOST_BITS:
            detail = "The contrasts are beyond the limit on digit growth. Write them with small whole numbers."
            raise InvalidInput.beyond_limit(at, detail)
        blocks, work = [], _MOST_WORK
        for members in _blocks(vectors):
            sets, work = _closed_sets([vectors[member] for member in members], members, work, at)
            blocks.append((sum(1 << member for member in members), sets))
        return cls(tuple(blocks))

    def sizes(self) -> list[int]:
        """How many contrasts can be 0, in rising order."""
        found = {0}
        for _, sets in self.blocks:
            found = {total + size for total in found for size in set(np.bitwise_count(sets).tolist())}
        return sorted(found)

    def largest(self, member: int, false: int) -> int:
        """The size of the largest set with `member` and nothing of the mask `false`; 0 if there is none."""
        choices = self._choices(member, false)
        return sum(int(sets[0]).bit_count() for sets in choices) if all(map(len, choices)) else 0

    def maximal(self, member: int, false: int) -> list[int]:
        """Those sets with `member` and nothing of the mask `false` that lie in no other such set."""
        return [sum(parts) for parts in product(*map(_maximal, self._choices(member, false)))]

    def _choices(self, member: int, false: int) -> list[Integers]:
        return [sets[sets & (false | 1 << member) == block & 1 << member] for block, sets in self.blocks]


def _maximal(sets: Integers) -> list[int]:
    found = []
    while len(sets):
        found.append(int(sets[0]))
        sets = sets[sets & ~sets[0] != 0]
    return found


def _whole(coefficients: Sequence[Fraction]) -> _Vector:
    common = math.lcm(*(coefficient.denominator for coefficient in coefficients))
    return _reduced([int(coefficient * common) for coefficient in coefficients])


def _reduced(vector: _Vector) -> _Vector:
    common = math.gcd(*vector) or 1
    return [entry // common for entry in vector]


def _minor_bits(vectors: Sequence[_Vector]) -> float:
    """Hadamard's bound on every minor."""
    lengths = sorted((math.log2(sum(entry**2 for entry in vector) or 1) / 2 for vector in vectors), reverse=True)
    return sum(lengths[: len(vectors[0])])


def _echelon(rows: Iterable[Sequence[int]]) -> dict[int, _Vector]:
    """The reduced row echelon form, each row under the column of its pivot."""
    pivots: dict[int, _Vector] = {}

    def cleared(row: _Vector, column: int, by: _Vector) -> _Vector:
        return (
            _reduced([a * by[column] - b * row[column] for a, b in zip(row, by, strict=True)]) if row[column] else row
        )

    for given in rows:
        row = list(given)
        for column, pivot in pivots.items():
            row = cleared(row, column, pivot)
        if (first := next((column for column, entry in enumerate(row) if entry), None)) is not None:
            pivots = {column: cleared(pivot, first, row) for column, pivot in pivots.items()} | {first: row}
    return pivots


def _blocks(vectors: Sequence[_Vector]) -> list[list[int]]:
    """With the contrasts as columns, those that share a row of the echelon form belong together."""
    blocks: list[set[int]] = []
    for row in _echelon(zip(*vectors, strict=True)).values():
        linked = {column for column, entry in enumerate(row) if entry}
        joined = linked.union(*(block for block in blocks if block & linked))
        blocks = [*(block for block in blocks if not block & linked), joined]
    return [sorted(block) for block in blocks]


def _closed_sets(vectors: Sequence[_Vector], members: Sequence[int], work: int, at: str) -> tuple[Integers, int]:
    """The possible sets of one block, and the work left.

    Each set is held as the remainders of all contrasts once its members are eliminated: 0 for just those members.
    Each contrast in turn joins every set so far, unless that implies an earlier contrast which the set left out.
    """
    independent = sorted(_echelon(vectors))
    vectors = [[vector[column] for column in independent] for vector in vectors]
    bits = _minor_bits(vectors)
    fits = 2 * bits + 1 < 62
    cost = len(vectors) * len(independent) * (1 if fits else _COST_OF_LONG_INTEGERS * math.ceil(bits / 200))
    remainders = np.array([vectors], dtype=np.int64 if fits else object)
    pivots, is_true = np.ones(1, dtype=remainders.dtype), np.zeros((1, len(vectors)), dtype=np.bool_)
    for joining in range(len(vectors)):
        lacking = np.flatnonzero(~is_true[:, joining])
        grown, grown_pivots = _eliminated(remainders[lacking], pivots[lacking], joining)
        implied = ~(grown != 0).any(axis=2)
        new = (implied == is_true[lacking])[:, :joining].all(axis=1)
        if (len(pivots) + int(new.sum())) * cost > work:
            raise InvalidInput.beyond_limit(
                at,
                f"The {len(vectors)} related contrasts can be true together in more than {len(pivots):,} ways, beyond "
                "the limit on the work for Shaffer's logic. Use fewer contrasts, or a step-down test without it.",
            )
        remainders, pivots = np.concatenate([remainders, grown[new]]), np.concatenate([pivots, grown_pivots[new]])
        is_true = np.concatenate([is_true, implied[new]])
    sets: Integers = is_true[np.argsort(-is_true.sum(axis=1), kind="stable")] @ (1 << np.array(members))
    return sets, work - len(sets) * cost


def _eliminated(remainders: NDArray[Any], pivots: NDArray[Any], joining: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """One step of Bareiss's elimination for each set: the division is exact, and every entry stays a minor."""
    each, row = np.arange(len(remainders)), remainders[:, joining].copy()
    column = (row != 0).argmax(axis=1)
    pivot, factors = row[each, column], remainders[each, :, column]
    remainders *= pivot[:, None, None]
    remainders -= factors[:, :, None] * row[:, None, :]
    remainders //= pivots[:, None, None]
    return remainders, pivot
