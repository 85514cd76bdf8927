"""What a trial found, matched to the strategy's hypotheses by id and held in their order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from functools import cached_property

import numpy as np

from alphalock.stats.arrays import Floats

Cell = str | int | float | Decimal | None
ObservedCorrelation = float | tuple[tuple[float, ...], ...]


class EvidenceKind(StrEnum):
    """What a procedure takes."""

    P_VALUES = "p_values"
    LOOKS = "looks"
    SUBJECT_DATA = "data"


@dataclass(frozen=True, slots=True)
class Estimate:
    """An effect as reported. For a ratio, `se` is the standard error of its logarithm. No `df` means normal."""

    value: float
    se: float
    df: float | None = None


@dataclass(frozen=True, slots=True)
class Result:
    """One row of `results`. `p` is given or derived, and None only in a skipped row."""

    row: int
    hypothesis: int
    p: Decimal | None
    estimate: Estimate | None = None
    df: float | None = None
    look: int | None = None
    information: Decimal | None = None


@dataclass(frozen=True)
class Evidence:
    """Holds `p_values`, `looks` or `data`, whichever kind the procedure takes."""

    p_values: tuple[Decimal, ...] = ()
    looks: tuple[Result, ...] = ()
    data: Mapping[str, Sequence[Cell]] = field(default_factory=dict)
    estimates: Mapping[int, Estimate] = field(default_factory=dict)
    correlation: ObservedCorrelation | None = None
    df: float | None = None
    not_tested: frozenset[int] = frozenset()
    warnings: tuple[str, ...] = ()

    @cached_property
    def p(self) -> Floats:
        """The p-values as floats, for work whose near ties are then settled on `p_values`."""
        return np.array(self.p_values, dtype=np.float64)
