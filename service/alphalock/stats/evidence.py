"""What a trial found, matched to the strategy's hypotheses by id and held in their order."""

from collections.abc import Mapping, Sized
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from functools import cached_property

import numpy as np

from alphalock.stats.arrays import Floats

Levels = tuple[str | None, ...]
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
class Variable:
    """A column of subject data that a procedure needs. `levels` are those that the strategy names."""

    name: str
    is_numeric: bool
    may_be_missing: bool = False
    levels: tuple[str, ...] = ()


@dataclass(frozen=True)
class SubjectData:
    """The procedure's variables, each with one entry a subject. A missing number is NaN, and a missing level None."""

    numbers: Mapping[str, Floats]
    levels: Mapping[str, Levels]

    @property
    def size(self) -> int:
        columns: Mapping[str, Sized] = {**self.levels, **self.numbers}
        return len(next(iter(columns.values())))


@dataclass(frozen=True)
class FileReading:
    """How a file was read. `columns` gives the column behind each field; the others were titles, notes or unused."""

    format: str
    encoding: str | None = None
    delimiter: str | None = None
    decimal_mark: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    rows: int | None = None
    other_rows: int | None = None
    columns: Mapping[str, str] | None = None
    other_columns: tuple[str, ...] | None = None


@dataclass(frozen=True)
class Evidence:
    """Holds `p_values`, `looks` or `data`, whichever kind the procedure takes."""

    p_values: tuple[Decimal, ...] = ()
    looks: tuple[Result, ...] = ()
    data: SubjectData | None = None
    estimates: Mapping[int, Estimate] = field(default_factory=dict)
    correlation: ObservedCorrelation | None = None
    df: float | None = None
    not_tested: frozenset[int] = frozenset()
    warnings: tuple[str, ...] = ()
    file: FileReading | None = None

    @cached_property
    def p(self) -> Floats:
        """The p-values as floats, for work whose near ties are then settled on `p_values`."""
        return np.array(self.p_values, dtype=np.float64)

    @property
    def latest_look(self) -> int | None:
        return max((row.look for row in self.looks if row.look), default=None)
