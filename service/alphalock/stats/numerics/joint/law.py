"""The joint null law of correlated statistics, and the one probability that every parametric test needs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alphalock.stats.arrays import Floats, Integers
from alphalock.stats.numerics.joint import genz
from alphalock.stats.numerics.joint.all_pairs import group_count, range_excess
from alphalock.stats.numerics.joint.one_factor import factor_excess, loadings_of
from alphalock.stats.numerics.joint.pair import pair_excess
from alphalock.stats.numerics.joint.scale import critical_values, scale_count, scale_nodes

MOST_STATISTICS = 50
LEAST_DF = 1
QUADRATURE_ERROR = 1e-10
"""Bounds the relative error for two statistics, for correlations λ_i λ_j, and for the studentized range."""
LEAST_THRESHOLD = 1e-280
"""Below it, floats run out within the integrals, and the Bonferroni bound is given."""

_USUAL_LEVEL = 0.005
_UNSEEN = 1e-17  # A threshold this far below the largest changes no digit.
_EQUAL = 1e-12
_NORMAL_DF = 1e15
_CELLS = 2**13
_FACTOR_CELLS = 2**20
_SECONDS_PER_CELL = 3e-6


@dataclass(frozen=True)
class Accuracy:
    """How far to take an integral without a quadrature rule: to an error of `tolerance`, or until `seconds` are spent.

    Seconds are nominal: counted from the operations, never from a clock.
    """

    tolerance: float = 5e-6
    seconds: float = 2.0
    refining: float = 4.0
    """The seconds instead, while the error spans a value that is to be decided."""

    def allowed(self, values: Floats | float) -> Floats:
        """The error to reach. That of a small probability is smaller in proportion."""
        allowed: Floats = self.tolerance * np.minimum(1, values / _USUAL_LEVEL)
        return allowed


ROUGH = Accuracy(tolerance=1.0)
STANDARD = Accuracy()
FINE = Accuracy(tolerance=1e-9, seconds=4.0)


@dataclass(frozen=True)
class Probabilities:
    values: Floats
    errors: Floats


@dataclass(frozen=True, eq=False)
class JointLaw:
    """Normal statistics, or t with a common denominator. Large values, or large absolute ones, give small p-values."""

    correlation: Floats
    df: float | None = None
    sides: int = 1

    def __post_init__(self) -> None:
        tidy = np.where(np.eye(self.size, dtype=bool), 1.0, np.clip(self.correlation, -1, 1))
        object.__setattr__(self, "correlation", tidy)
        if self.df is not None and self.df > _NORMAL_DF:
            object.__setattr__(self, "df", None)

    @property
    def size(self) -> int:
        return len(self.correlation)

    @cached_property
    def loadings(self) -> Floats | None:
        """The λ of correlations λ_i λ_j. With them every integral is quick, and accuracy makes no difference."""
        return loadings_of(self.correlation)

    @cached_property
    def common_correlation(self) -> float | None:
        """The correlation that all pairs share, if they do."""
        pairs = self.correlation[np.triu_indices(self.size, 1)] if self.size > 1 else np.zeros(1)
        return float(pairs.min()) if np.ptp(pairs) <= _EQUAL else None

    def critical(self, thresholds: Floats) -> Floats:
        """The statistics whose p-values are these thresholds; infinite for 0."""
        return critical_values(thresholds, self.df, self.sides)

    def union(self, thresholds: Floats, accuracy: Accuracy = STANDARD, decide: float | None = None) -> Probabilities:
        """P(some P_j <= thresholds[row, j]) for each row. A threshold of 0 leaves its statistic out.

        A value lies between its row's largest threshold and their sum, and does not depend on the other rows. One
        whose error spans `decide` is refined until it no longer does, as far as the accuracy allows.
        """
        thresholds = self._merged(np.minimum(thresholds, 1.0))
        order = np.argsort(-thresholds, axis=1, kind="stable")
        falling = np.take_along_axis(thresholds, order, axis=1)
        least, most = falling[:, 0], np.minimum(falling.sum(axis=1), 1.0)
        values, errors = most.copy(), most - least
        counts = np.where(
            (errors > 0) & (least >= LEAST_THRESHOLD), (falling > least[:, None] * _UNSEEN).sum(axis=1), 0
        )
        is_range = (falling[:, -1] == least) & (self._groups is not None)
        sampled = (counts > 2) & (self.loadings is None) & ~is_range
        for count in sorted(set(counts[~sampled].tolist()) - {0, 1}):
            rows = np.flatnonzero((counts == count) & ~sampled)
            values[rows] = self._by_quadrature(falling[rows, :count], order[rows, :count])
            errors[rows] = np.where(values[rows] == least[rows], 0, QUADRATURE_ERROR * values[rows])
        if sampled.any():
            values[sampled], errors[sampled] = self._by_sampling(thresholds[sampled], accuracy, decide)
        return Probabilities(np.clip(values, least, most), np.minimum(errors, most - least))

    def cost(self, thresholds: Floats) -> float:
        """Nominal seconds for `union` with ROUGH accuracy. Without loadings, a row may take `Accuracy.seconds` more."""
        counts = (thresholds > 0).sum(axis=1)
        pairs, larger = int((counts == 2).sum()), counts[counts > 2]
        seconds = pairs * scale_count(self.df, 2) * self.sides * 3e-7
        if self.loadings is not None:
            cells = int(larger.sum()) * scale_count(self.df, self.size)
            return seconds + cells * _SECONDS_PER_CELL * self.sides * _panel_factor(self.loadings)
        sizes, rows = np.unique(larger, return_counts=True)
        return seconds + sum(
            int(n) * genz.first_seconds(int(size), self.sides) for size, n in zip(sizes, rows, strict=True)
        )

    @cached_property
    def _twins(self) -> list[tuple[int, int]]:
        """Each statistic that always has the p-value of an earlier one, with the first such."""
        firsts = ((self.correlation if self.sides == 1 else np.abs(self.correlation)) >= 1).argmax(axis=1)
        return [(twin, first) for twin, first in enumerate(firsts.tolist()) if first < twin]

    @cached_property
    def _groups(self) -> int | None:
        """The number of equally large groups, where the statistics are all their pairs and two-sided."""
        return group_count(self.correlation) if self.sides == 2 else None

    def _merged(self, thresholds: Floats) -> Floats:
        for twin, first in reversed(self._twins):
            thresholds[:, first] = np.maximum(thresholds[:, first], thresholds[:, twin])
            thresholds[:, twin] = 0
        return thresholds

    def _by_quadrature(self, falling: Floats, members: Integers) -> Floats:
        """Rows that differ only in the order of exchangeable statistics are integrated once."""
        count = falling.shape[1]
        if count == 2:
            dependence = self.correlation[members[:, :1], members[:, 1:]]
        else:
            dependence = np.empty((len(members), 0)) if self.loadings is None else self.loadings[members]
        distinct, repeats = _distinct(np.concatenate([falling, dependence], axis=1))
        excess = np.empty(len(falling))
        step = max(1, _CELLS // (count * scale_count(self.df, count)))
        for start in range(0, len(distinct), step):
            block = distinct[start : start + step]
            excess[block] = self._excess(self.critical(falling[block]), dependence[block])
        values: Floats = falling[:, 0] + excess[repeats]
        return values

    def _excess(self, critical: Floats, dependence: Floats) -> Floats:
        """What the other statistics add to the chance of the first."""
        count = critical.shape[1]
        scales, weights = scale_nodes(critical[:, 0], self.df, count)
        scaled = (critical[:, None, :] * scales[:, :, None]).reshape(-1, count)
        dependence = np.repeat(dependence, scales.shape[1], axis=0)
        if count == 2:
            normal = pair_excess(scaled[:, 0], scaled[:, 1], dependence[:, 0], self.sides)
        elif self.loadings is None:
            assert self._groups is not None
            normal = range_excess(scaled[:, 0], self._groups)
        else:
            normal = factor_excess(scaled, dependence, self.sides)
        excess: Floats = (normal.reshape(weights.shape) * weights).sum(axis=1)
        return excess

    def _by_sampling(self, thresholds: Floats, accuracy: Accuracy, decide: float | None) -> tuple[Floats, Floats]:
        def allowance(values: Floats, errors: Floats) -> Floats:
            undecided = decide is not None and np.abs(values - decide) <= errors
            imprecise = errors > accuracy.allowed(values)
            seconds: Floats = np.maximum(accuracy.seconds * imprecise, accuracy.refining * undecided)
            return seconds

        kept = np.where(thresholds > thresholds.max(axis=1, keepdims=True) * _UNSEEN, thresholds, 0)
        distinct, repeats = _distinct(kept)
        found, step = np.empty((2, len(kept))), max(1, _FACTOR_CELLS // self.size**3)
        for start in range(0, len(distinct), step):
            block = distinct[start : start + step]
            rows = genz.Rows(kept[block], self.critical(kept[block]), self.correlation, self.df, self.sides)
            found[:, block] = genz.integrate(rows, allowance)
        return found[0, repeats], found[1, repeats]


def _distinct(rows: Floats) -> tuple[Integers, Integers]:
    """The first row of each kind, and for every row the first of its kind."""
    firsts: dict[bytes, int] = {}
    repeats = np.array([firsts.setdefault(row.tobytes(), number) for number, row in enumerate(rows)])
    return np.array(list(firsts.values())), repeats


def _panel_factor(loadings: Floats) -> int:
    """Statistics of about the same sharpness share their panels. Others bring their own, of which few ever show."""
    return min(len(np.unique(np.ceil(np.log(np.maximum(1 - loadings**2, 1e-16)) / np.log(16)))), 3)
