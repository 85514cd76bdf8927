"""The correlation of the estimates, fixed by a strategy or supplied by the evidence, and their joint law."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

import numpy as np

from alphalock.stats.arrays import Floats
from alphalock.stats.errors import InvalidInput, listed, pointer
from alphalock.stats.evidence import Evidence, ObservedCorrelation
from alphalock.stats.numerics.joint.law import LEAST_DF, JointLaw
from alphalock.stats.setting import Setting
from alphalock.stats.wording import figure, share

_NOISE = 1e-12
"""What arithmetic in floats may have done to a matrix's symmetry, diagonal and eigenvalues."""
_ROUNDING = 1e-4
"""Times the root of a matrix's size: how far below 0 rounding its entries to four decimals can push an eigenvalue."""
_MOST_PAIRS_WORDED = 66


@dataclass(frozen=True)
class Common:
    """One correlation for every pair."""

    value: Fraction
    size: int

    def matrix(self) -> Floats:
        return np.where(np.eye(self.size, dtype=bool), 1.0, float(self.value))

    def reordered(self, order: Sequence[int]) -> "Common":
        return self

    def describe(self, ids: Sequence[str]) -> str:
        return f"a common correlation of {share(self.value)}"


@dataclass(frozen=True)
class Matrix:
    rows: tuple[tuple[Fraction, ...], ...]

    def matrix(self) -> Floats:
        return _without_rounding(np.array(self.rows, dtype=np.float64))

    def reordered(self, order: Sequence[int]) -> "Matrix":
        return Matrix(tuple(tuple(self.rows[row][column] for column in order) for row in order))

    def describe(self, ids: Sequence[str]) -> str:
        pairs = list(combinations(range(len(ids)), 2))
        if len(pairs) > _MOST_PAIRS_WORDED:
            return "the correlation matrix that is written in the strategy"
        return "the correlations " + "; ".join(
            f"{figure(self.rows[i][j])} between {ids[i]} and {ids[j]}" for i, j in pairs
        )


@dataclass(frozen=True)
class SharedControl:
    """Arms compared with one control, all with the same variance. The sizes have no common divisor."""

    control: int
    arms: tuple[int, ...]

    def matrix(self) -> Floats:
        loadings = np.sqrt([arm / (arm + self.control) for arm in self.arms])
        return np.where(np.eye(len(self.arms), dtype=bool), 1.0, np.outer(loadings, loadings))

    def reordered(self, order: Sequence[int]) -> "SharedControl":
        return SharedControl(self.control, tuple(self.arms[position] for position in order))

    def describe(self, ids: Sequence[str]) -> str:
        ratio = ":".join(str(size) for size in (self.control, *self.arms))
        return f"the correlations of comparisons with a shared control, at an allocation of {ratio} (control first)"


Correlation = Common | Matrix | SharedControl
"""Always in the first of these forms that states it exactly, so that equal correlations are equal objects."""


def common_correlation(value: Fraction, size: int, at: str) -> Common:
    if abs(value) > 1:
        raise InvalidInput.at(at, f"The correlation is {figure(value)}, but must lie between -1 and 1.")
    if value * (size - 1) < -1 - _NOISE:
        detail = f"A common correlation of {figure(value)} is not positive semi-definite: among {size} statistics"
        raise InvalidInput.at(
            at, f"{detail} it cannot be below {Fraction(-1, size - 1)}. Give a matrix if pairs differ."
        )
    return Common(value if size > 1 else Fraction(0), size)


def matrix_correlation(rows: Sequence[Sequence[Fraction]], ids: Sequence[str], at: str) -> Common | Matrix:
    size = len(ids)
    if len(rows) != size or any(len(row) != size for row in rows):
        detail = f"The correlation matrix needs {size} rows of {size} entries, or {size} arms, for {listed(ids)}."
        raise InvalidInput.at(at, detail)
    tidy = Matrix(tuple(tuple(_entry(rows, i, j, ids, at) for j in range(size)) for i in range(size)))
    if all(tidy.rows[i][j] == tidy.rows[0][-1] for i, j in combinations(range(size), 2)):
        return common_correlation(tidy.rows[0][-1], size, at)
    if (least := _least_eigenvalue(tidy)) < -_ROUNDING * math.sqrt(size):
        raise InvalidInput.at(
            at,
            f"The correlation matrix is not positive semi-definite: its least eigenvalue is {least:.3g}, so no "
            "statistics can have these correlations. Check its entries and signs, and give at least four decimals.",
        )
    return tidy


def _entry(rows: Sequence[Sequence[Fraction]], i: int, j: int, ids: Sequence[str], at: str) -> Fraction:
    value, mirrored = rows[i][j], rows[j][i]
    if value == mirrored and (value == 1 if i == j else abs(value.numerator) <= value.denominator):
        return value
    if i == j:
        if abs(value - 1) <= _NOISE:
            return Fraction(1)
        detail = (
            f"The correlation of {ids[i]} with itself is {figure(value)}, not 1. Send correlations, not covariances."
        )
    elif abs(value) - 1 > _NOISE:
        detail = f"The correlation of {ids[i]} and {ids[j]} is {figure(value)}, but must lie between -1 and 1."
    elif abs(value - mirrored) > _NOISE:
        detail = (
            f"The correlation of {ids[i]} and {ids[j]} is {figure(value)} in one row and {figure(mirrored)} in the "
            "other. Make the matrix symmetric."
        )
    else:
        return max(Fraction(-1), min(value, mirrored, Fraction(1)))
    raise InvalidInput.at(at + pointer(i, j), detail)


def shared_control_correlation(control: int, arms: Sequence[int]) -> Correlation:
    """The sizes have no common divisor."""
    size = len(arms)
    squares = [Fraction(arm, arm + control) for arm in arms]
    roots = {(i, j): _rational_root(squares[i] * squares[j]) for i, j in combinations(range(size), 2)}
    if None in roots.values():
        return SharedControl(control, tuple(arms))
    if len(set(roots.values())) <= 1:
        return Common(roots.get((0, 1)) or Fraction(0), size)
    return Matrix(
        tuple(tuple(roots.get((min(i, j), max(i, j))) or Fraction(1) for j in range(size)) for i in range(size))
    )


def _rational_root(square: Fraction) -> Fraction | None:
    root = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
    return root if root * root == square else None


def _least_eigenvalue(correlation: Matrix) -> float:
    return float(np.linalg.eigvalsh(np.array(correlation.rows, dtype=np.float64))[0])


def _without_rounding(matrix: Floats) -> Floats:
    """A singular matrix that rounding has left indefinite is made singular again: eigenvalues near 0 become 0."""
    values, vectors = np.linalg.eigh(matrix)
    if values[0] >= -_NOISE:
        return matrix
    factor = vectors * np.sqrt(np.where(values > -3 * values[0], values, 0))
    factor /= np.sqrt((factor**2).sum(axis=1, keepdims=True))
    return np.where(np.eye(len(matrix), dtype=bool), 1.0, np.clip(np.einsum("ik,jk->ij", factor, factor), -1, 1))


def turned_law(setting: Setting, members: Sequence[int], matrix: Floats, df: float | None) -> JointLaw:
    """The law of statistics whose estimates have this correlation matrix, each turned towards its alternative."""
    signs = np.array([setting.hypotheses[member].sign if setting.sides == 1 else 1 for member in members])
    return JointLaw(matrix * np.outer(signs, signs), df, setting.sides)


@dataclass(frozen=True)
class Dependence:
    """What a strategy says of the statistics of `members`, in that order. No `correlation` means 'observed'."""

    setting: Setting
    members: tuple[int, ...]
    correlation: Correlation | None
    df: Fraction | None = None

    @property
    def observed(self) -> bool:
        return self.correlation is None

    @property
    def locked_df(self) -> float | None:
        return None if self.df is None else float(self.df)

    @property
    def ids(self) -> list[str]:
        return [self.setting.ids[member] for member in self.members]

    def planned_law(self) -> JointLaw | None:
        """The law, if the strategy alone gives it."""
        return self.law(Evidence()) if self.correlation else None

    def dearest_law(self) -> JointLaw:
        """For estimates of work: the planned law, or else a stand-in without any quadrature rule."""
        apart = np.abs(np.subtract.outer(range(len(self.members)), range(len(self.members))))
        return self.planned_law() or JointLaw(0.5**apart, self.locked_df, self.setting.sides)

    def law(self, evidence: Evidence) -> JointLaw:
        return turned_law(self.setting, self.members, self._correlation(evidence).matrix(), self._df(evidence))

    def warnings(self, evidence: Evidence) -> tuple[str, ...]:
        """Where the law differs from what was sent."""
        found, names = [], listed(self.ids)
        correlation = self._correlation(evidence)
        if isinstance(correlation, Matrix) and (least := _least_eigenvalue(correlation)) < -_NOISE:
            found.append(
                f"The correlation matrix of {names} has the eigenvalue {least:.2g}, which was put down to the rounding "
                "of a singular matrix. Eigenvalues that near 0 were set to 0. More decimals avoid this."
            )
        own = {estimate.df for member in self.members if (estimate := evidence.estimates.get(member))}
        if self._df(evidence) is None and (own | {evidence.df}) != {None}:
            cause = "they share no single df" if self.observed else "the strategy fixes their correlation without a df"
            found.append(f"The joint distribution of {names} was taken as normal, not t, since {cause}.")
        elif self.df is not None and evidence.df not in (None, self.locked_df):
            found.append(
                f"The joint distribution of {names} has the strategy's df, {figure(self.df)}, not the evidence's."
            )
        return tuple(found)

    def describe(self) -> str:
        """The joint law, to follow the words 'the statistics are'."""
        law = "jointly normal" if self.df is None else f"jointly t with {figure(self.df)} degrees of freedom"
        if self.correlation:
            return f"{law}, and their estimates have {self.correlation.describe(self.ids)}"
        if self.df is None:
            law = "jointly normal, or jointly t if the analysis states their degrees of freedom"
        return f"{law}, and their estimates have the correlation that the analysis observes"

    def _df(self, evidence: Evidence) -> float | None:
        if self.df is not None or not self.observed:
            return self.locked_df
        if evidence.df is not None and evidence.df < LEAST_DF:
            detail = f"df is {figure(evidence.df)}, below the limit of {LEAST_DF} for a joint t distribution."
            raise InvalidInput.at(pointer("evidence", "df"), detail)
        return evidence.df

    def _correlation(self, evidence: Evidence) -> Correlation:
        return self.correlation or self._observed(evidence.correlation)

    def _observed(self, sent: ObservedCorrelation | None) -> Correlation:
        """A matrix has a row for each member, or else one for each hypothesis of the strategy."""
        at = pointer("evidence", "correlation")
        if sent is None:
            detail = f"The strategy says that the correlation of {listed(self.ids)} is 'observed'."
            raise InvalidInput.at(at, f"{detail} Send it as `correlation`: one common number, a matrix, or arm sizes.")
        if not isinstance(sent, tuple):
            return common_correlation(Fraction(sent), len(self.members), at)
        rows = [[Fraction(value) for value in row] for row in sent]
        if len(self.members) < len(rows) and {len(rows), *map(len, rows)} == {self.setting.size}:
            for i, j in ((i, j) for i in self.members for j in self.members):
                _entry(rows, i, j, self.setting.ids, at)
            rows = [[rows[i][j] for j in self.members] for i in self.members]
        return matrix_correlation(rows, self.ids, at)
