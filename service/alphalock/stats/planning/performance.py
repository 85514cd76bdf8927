"""Counting what a strategy rejects, and the estimates that follow.

Counts are whole numbers, so their sum over blocks is the same in any order.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from alphalock.stats.arrays import Booleans, Integers
from alphalock.stats.planning.criteria import Criterion

_WHOLE = 1 << 30  # A proportion is counted in these parts.


class Measure(StrEnum):
    ANY = "any"
    ALL = "all"
    EXPECTED_REJECTIONS = "expected_rejections"
    FWER = "fwer"
    FDR = "fdr"
    DISJUNCTIVE = "disjunctive"
    CONJUNCTIVE = "conjunctive"
    AVERAGE = "average"


OF_FALSE_HYPOTHESES = (Measure.DISJUNCTIVE, Measure.CONJUNCTIVE, Measure.AVERAGE)
_OF_ALL_HYPOTHESES = (Measure.ANY, Measure.ALL, Measure.EXPECTED_REJECTIONS)

Sums = tuple[int, int]
"""Of a quantity over trials, and of its square."""


@dataclass(frozen=True)
class Figure:
    """A mean over simulated trials."""

    value: float
    standard_error: float

    @classmethod
    def of(cls, sums: Sequence[int], trials: int, unit: int = 1) -> "Figure":
        total, squares = sums
        return cls(total / (trials * unit), math.sqrt(max(squares * trials - total**2, 0) / trials**3) / unit)


@dataclass(frozen=True)
class Performance:
    """`measures` lacks those of the false hypotheses where there are none."""

    powers: tuple[Figure, ...]
    measures: dict[Measure, Figure]
    successes: tuple[Figure, ...]


def count(rejected: Booleans, true: Sequence[bool], criteria: Sequence[Criterion]) -> Integers:
    """Rows of Sums: one for each Measure, then for each hypothesis, then for each criterion."""
    every = _rejections(rejected)
    sums = dict.fromkeys(Measure, (0, 0))
    of_all = of_false = _summary(every, len(true))
    if any(true):
        wrong = _rejections(rejected[np.array(true)])
        of_false, erring = _summary(every - wrong, len(true) - sum(true)), np.flatnonzero(wrong > 0)
        proportions = wrong[erring] / every[erring]
        sums[Measure.FWER], sums[Measure.FDR] = (
            (len(erring), len(erring)),
            (_parts(proportions), _parts(proportions**2)),
        )
    sums.update(zip((*_OF_ALL_HYPOTHESES, *OF_FALSE_HYPOTHESES), (*of_all, *of_false), strict=True))
    events = [*rejected, *(criterion.holds(rejected) for criterion in criteria)]
    return np.array([*sums.values(), *map(_event, events)], dtype=np.int64)


def performance(counts: Integers, true: Sequence[bool], trials: int) -> Performance:
    rows, false = counts.tolist(), len(true) - sum(true)
    sums = dict(zip(Measure, rows, strict=False))
    sums[Measure.FDR][1] *= _WHOLE
    units = {Measure.FDR: _WHOLE, Measure.AVERAGE: false}
    measures = {
        measure: Figure.of(sums[measure], trials, units.get(measure, 1))
        for measure in Measure
        if false or measure not in OF_FALSE_HYPOTHESES
    }
    events = tuple(Figure.of(row, trials) for row in rows[len(Measure) :])
    return Performance(events[: len(true)], measures, events[len(true) :])


def _rejections(rejected: Booleans) -> NDArray[np.unsignedinteger]:
    total: NDArray[np.unsignedinteger] = rejected.view(np.uint8).sum(axis=0, dtype=np.min_scalar_type(len(rejected)))
    return total


def _event(happened: NDArray[np.generic]) -> Sums:
    times = int(np.count_nonzero(happened))
    return times, times


def _summary(rejections: NDArray[np.unsignedinteger], among: int) -> tuple[Sums, Sums, Sums]:
    """Whether any hypothesis of a set is rejected, whether all are, and how many."""
    wide = rejections.astype(np.int64)
    return _event(rejections), _event(rejections == among), (int(wide.sum()), int(wide @ wide))


def _parts(proportions: NDArray[np.floating]) -> int:
    return int(np.rint(proportions * _WHOLE).sum())
