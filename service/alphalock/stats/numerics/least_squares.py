"""Least squares by Gram and Schmidt's method, for columns of any scale and with any collinearity.

A column is a row of an array, with one entry a subject. No sum goes through BLAS, whose digits depend on its threads.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from alphalock.stats.arrays import Booleans, Floats, Integers

_DATA_ROUNDING = 4e-15  # Of a value itself: what writing it with 15 digits may have changed.
_FIT_ROUNDING = 1e-10  # Of its deviation from the mean.
_LEAST_SPREAD = 1e-140  # Below it, squares underflow.
_ESTIMABLE = 1e-6


def lengths(columns: Floats) -> Floats:
    found: Floats = np.sqrt(np.einsum("ji,ji->j", columns, columns))
    return found


@dataclass(frozen=True, eq=False)
class Strata:
    """Runs of subjects that share an intercept. Taking out their means costs the same however many they are."""

    sizes: Integers

    @cached_property
    def starts(self) -> Integers:
        return np.cumsum(self.sizes) - self.sizes

    def centred(self, columns: Floats) -> "Columns":
        values = columns.copy()
        for _ in range(2):  # The second pass removes the rounding error of a large mean.
            values -= np.repeat(np.add.reduceat(values, self.starts, axis=1) / self.sizes, self.sizes, axis=1)
        return Columns(values, _DATA_ROUNDING * lengths(columns) + _FIT_ROUNDING * lengths(values) + _LEAST_SPREAD)


@dataclass(frozen=True, eq=False)
class Columns:
    """`noise` is, for each column, the length below which what is left of it may be nothing but rounding."""

    values: Floats
    noise: Floats

    @property
    def vanish(self) -> Booleans:
        return lengths(self.values) <= self.noise


@dataclass(frozen=True, eq=False)
class Basis:
    """Orthonormal vectors. Each has the relative noise of the column that it came from."""

    vectors: Floats
    noise: Floats

    def split(self, columns: Columns) -> tuple[Floats, Columns]:
        """The coordinates of each column, and what is left of it."""
        coordinates, left = np.zeros((len(columns.values), len(self.vectors))), columns.values.copy()
        for _ in range(2):  # Twice is enough to be orthogonal within rounding.
            part = np.einsum("ji,ki->jk", left, self.vectors)
            left -= np.einsum("jk,ki->ji", part, self.vectors)
            coordinates += part
        return coordinates, Columns(left, columns.noise + np.einsum("jk,k->j", np.abs(coordinates), self.noise))


@dataclass(frozen=True, eq=False)
class Factors:
    """The columns are `coordinates @ basis.vectors`. A column is `kept` if those before it do not explain it."""

    basis: Basis
    coordinates: Floats
    kept: Booleans

    @classmethod
    def of(cls, columns: Columns) -> Self:
        count, size = columns.values.shape
        most, rank = min(count, size), 0
        vectors, noise, coordinates = np.empty((most, size)), np.empty(most), np.zeros((count, most))
        kept = np.zeros(count, dtype=bool)
        for j in range(count):
            column = Columns(columns.values[j : j + 1], columns.noise[j : j + 1])
            coordinates[j : j + 1, :rank], left = Basis(vectors[:rank], noise[:rank]).split(column)
            if rank < most and not left.vanish[0]:
                coordinates[j, rank] = length = lengths(left.values)[0]
                vectors[rank], noise[rank], kept[j] = left.values[0] / length, columns.noise[j] / length, True
                rank += 1
        return cls(Basis(vectors[:rank], noise[:rank]), coordinates[:, :rank], kept)

    def estimators(self, combinations: Floats) -> tuple[Floats, Booleans]:
        """For combinations of the last columns' coefficients: the weights of a response's last coordinates that
        estimate each, and whether it can be estimated at all."""
        first = len(self.kept) - combinations.shape[1]
        coordinates = self.coordinates[first:, self.kept[:first].sum() :]
        weights = np.zeros((len(combinations), coordinates.shape[1]))
        for k, j in enumerate(np.flatnonzero(self.kept[first:])):
            weights[:, k] = (combinations[:, j] - np.einsum("hk,k->h", weights, coordinates[j])) / coordinates[j, k]
        missed = np.einsum("hk,jk->hj", weights, coordinates) - combinations
        return weights, lengths(missed) <= _ESTIMABLE * lengths(combinations)
