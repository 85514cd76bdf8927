"""What each method of resampling provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from alphalock.stats.arrays import Floats
from alphalock.stats.evidence import Estimate
from alphalock.stats.numerics.random_stream import RandomStream
from alphalock.stats.outcome import Particulars
from alphalock.stats.procedures.subjects.fit import Fit
from alphalock.stats.procedures.subjects.sample import Sample

_BLOCK_CELLS = 2**16  # Fits a processor's cache.


@dataclass(frozen=True)
class Shape:
    """The size of an analysis, known before any of it is done. The groups are among the `terms`."""

    subjects: int
    responses: int
    hypotheses: int
    groups: int
    terms: int
    strata: int

    @classmethod
    def of(cls, sample: Sample) -> "Shape":
        groups, hypotheses = len(sample.group.levels), sample.model.setting.size
        return cls(sample.size, len(sample.responses), hypotheses, groups, sample.terms, len(sample.strata.sizes))


@dataclass(frozen=True)
class Observed:
    """What the data itself shows. Without `p_values`, the resamples give them."""

    thresholds: Floats
    particulars: tuple[Particulars, ...]
    warnings: list[str]
    p_values: list[float] | None = None
    estimates: Mapping[int, Estimate] = field(default_factory=dict)

    @classmethod
    def of_fit(cls, fit: Fit, thresholds: Floats, p_values: list[float] | None = None) -> "Observed":
        return cls(thresholds, fit.statistics, fit.warnings(), p_values, dict(enumerate(fit.estimates)))


class Resampler(ABC):
    """Gives the scores of data sets in which every hypothesis is true."""

    has_limits: ClassVar[bool] = False
    p_is_exact: ClassVar[bool] = False
    """Whether no adjusted p-value lies below the observed p-value, but for chance in the resamples."""

    observed: Observed

    def __init__(self, sample: Sample, resamples: int) -> None:
        self._sample, self._resamples = sample, resamples
        self._signs = np.array([hypothesis.sign for hypothesis in sample.model.setting.hypotheses])

    @staticmethod
    @abstractmethod
    def work(shape: Shape, resamples: int) -> float:
        """In units of about a nanosecond."""

    @abstractmethod
    def scores(self, stream: RandomStream) -> Iterator[Floats]:
        """Blocks with one row a hypothesis, and one column a resample."""

    @property
    def enumerates(self) -> bool:
        """Whether the resamples are all that there are, the data itself among them."""
        return False

    def _turned(self, statistics: Floats) -> Floats:
        """From statistics signed by the direction of their alternative."""
        return statistics if self._sample.model.setting.sides == 1 else np.abs(statistics)


def block_sizes(resamples: int, cells_each: int, least: int = 1) -> Iterator[int]:
    step = max(least, _BLOCK_CELLS // cells_each)
    return (min(step, resamples - start) for start in range(0, resamples, step))
