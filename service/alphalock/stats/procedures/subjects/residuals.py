"""Resampling of a linear model's errors (Dmitrienko et al. 2009, sections 2.8.2 and 2.8.3).

Under its hypothesis a t statistic depends on the errors alone, so the fitted means are never added back.
"""

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np
from scipy import special

from alphalock.stats.arrays import Floats, Integers
from alphalock.stats.numerics.least_squares import Factors, lengths
from alphalock.stats.numerics.random_stream import RandomStream
from alphalock.stats.procedures.subjects.fit import Fit
from alphalock.stats.procedures.subjects.resampler import Observed, Resampler, Shape, block_sizes
from alphalock.stats.procedures.subjects.sample import Sample

_T_ROUNDING = 1e-9
_NO_VARIANCE = 1e-10  # Of a resample's sum of squares.
_LEAST_BLOCK = 4

Refits = tuple[Floats, Floats]
"""By response and resample: the coordinates that `Fit.directions` weigh, and the residual sum of squares."""


class ResampledErrors(Resampler):
    has_limits = True

    def __init__(self, sample: Sample, resamples: int) -> None:
        super().__init__(sample, resamples)
        self._fit = fit = Fit.of(sample)
        scores = self._turned(self._signs * np.array([t.statistic for t in fit.statistics]))
        self.observed = Observed.of_fit(fit, scores - _T_ROUNDING * np.maximum(np.abs(scores), 1), fit.p_values())

    def scores(self, stream: RandomStream) -> Iterator[Floats]:
        """A resample without variance has no t statistic. It counts as more extreme than any data."""
        rows = self._sample.response_of
        weights = (self._fit.directions * self._signs[:, None] * np.sqrt(self._fit.df))[:, :, None]
        for coordinates, squares in self._refits(stream):
            estimates = self._turned((coordinates[rows] @ weights)[:, :, 0])
            spreads = np.sqrt(squares)[rows]
            yield np.divide(estimates, spreads, out=np.full_like(estimates, np.inf), where=spreads > 0)

    @abstractmethod
    def _refits(self, stream: RandomStream) -> Iterator[Refits]: ...

    def _cells(self) -> int:
        return self._fit.directions.size


def _scoring_work(shape: Shape) -> float:
    return shape.hypotheses * (25 + 2 * shape.groups)


class Bootstrap(ResampledErrors):
    """Draws whole rows of residuals with replacement, which keeps the dependence between the responses."""

    @staticmethod
    def work(shape: Shape, resamples: int) -> float:
        each = min(_gathering_work(shape), _scattering_work(shape))
        return resamples * (shape.subjects * (3 + each) + _scoring_work(shape))

    def _refits(self, stream: RandomStream) -> Iterator[Refits]:
        shape, residuals = Shape.of(self._sample), self._fit.residuals.values
        residuals = residuals / lengths(residuals)[:, None]
        scatters = _scattering_work(shape) < _gathering_work(shape)
        refit = _Scattering(self._fit, residuals) if scatters else _Gathering(self._fit, residuals)
        for rows in block_sizes(self._resamples, max(refit.cells, self._cells()), _LEAST_BLOCK if scatters else 1):
            coordinates, total = refit(stream.with_replacement(rows, shape.subjects))
            left = total - np.einsum("vbk,vbk->vb", coordinates, coordinates)
            left[left <= _NO_VARIANCE * np.maximum(total, _NO_VARIANCE)] = 0
            yield coordinates[:, :, -self._fit.directions.shape[1] :], left


def _gathering_work(shape: Shape) -> float:
    return shape.responses * (4 + shape.terms / 2)


def _scattering_work(shape: Shape) -> float:
    return (shape.terms + shape.strata + 1) * (6 + shape.responses / 8)


class _Gathering:
    """Builds the resampled responses. Gives their coordinates in the strata and the terms, and their sum of squares."""

    def __init__(self, fit: Fit, residuals: Floats) -> None:
        self._strata, self._vectors, self._residuals = fit.sample.strata, fit.terms.basis.vectors, residuals
        self.cells = residuals.size

    def __call__(self, drawn: Integers) -> tuple[Floats, Floats]:
        errors = self._residuals.take(drawn, axis=1).reshape(-1, drawn.shape[1])
        in_strata = np.add.reduceat(errors, self._strata.starts, axis=1) / np.sqrt(self._strata.sizes)
        coordinates = np.concatenate([in_strata, errors @ self._vectors.T], axis=1)
        shape = len(self._residuals), len(drawn)
        return coordinates.reshape(*shape, -1), np.einsum("ji,ji->j", errors, errors).reshape(shape)


class _Scattering:
    """Gives the same for many responses: sums the basis by the row that was drawn, and leaves the rest to a product."""

    def __init__(self, fit: Fit, residuals: Floats) -> None:
        sizes = fit.sample.strata.sizes
        self._vectors = np.concatenate([np.repeat(np.diag(sizes**-0.5), sizes, axis=1), fit.terms.basis.vectors])
        self._residuals, self._squares = residuals, residuals**2
        self.cells = len(self._vectors) * max(residuals.shape)

    def __call__(self, drawn: Integers) -> tuple[Floats, Floats]:
        rows, subjects = drawn.shape
        places = (drawn + subjects * np.arange(rows)[:, None]).ravel()
        sums = [np.bincount(places, np.tile(each, rows), drawn.size).reshape(rows, -1) for each in self._vectors]
        times = np.bincount(places, minlength=drawn.size).reshape(rows, -1).astype(np.float64)
        coordinates = self._residuals @ np.stack(sums, axis=1).reshape(-1, subjects).T
        return coordinates.reshape(len(coordinates), rows, -1), self._squares @ times.T


class NormalSimulation(ResampledErrors):
    """Normal errors with the residuals' correlation. Their coordinates are normal too, and their sums of squares the
    diagonal of a Wishart matrix, drawn by Bartlett's decomposition. So the number of subjects costs nothing."""

    @staticmethod
    def work(shape: Shape, resamples: int) -> float:
        rank = min(shape.responses, shape.subjects)
        each = rank * 1_500 + (rank / 2 + shape.groups) * (rank * 40 + shape.responses * (3 + rank / 6))
        return 2 * shape.subjects * shape.responses * rank + resamples * (each + _scoring_work(shape))

    def _refits(self, stream: RandomStream) -> Iterator[Refits]:
        df, directions = self._fit.df, self._fit.directions.shape[1]
        root = Factors.of(self._fit.residuals).coordinates[:, :df]
        root = root / lengths(root)[:, None]
        responses, rank = root.shape
        width, diagonal = directions + rank, np.arange(rank)
        below, beside = np.tril_indices(rank, directions - 1, width)
        for rows in block_sizes(self._resamples, max(responses * width, self._cells())):
            uniforms = stream.uniforms(rows, rank + len(below)).T
            factor = np.zeros((rank, rows, width))
            factor[below, :, beside] = special.ndtri(uniforms[rank:])
            chi_squares = 2 * special.gammaincinv((df - diagonal[:, None]) / 2, uniforms[:rank])
            factor[diagonal, :, directions + diagonal] = np.sqrt(chi_squares)
            drawn = (root @ factor.reshape(rank, -1)).reshape(responses, rows, width)
            yield drawn[:, :, :directions], np.einsum("vbk,vbk->vb", drawn[:, :, directions:], drawn[:, :, directions:])
