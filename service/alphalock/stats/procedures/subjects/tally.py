"""Counts, block by block, how often resampled scores reach the observed ones (Westfall and Young 1993).

A score is a statistic turned so that large values speak against its hypothesis. Only counts are kept, so memory does
not depend on the number of resamples, and neither does a result depend on the last digits of a matrix product.
"""

from collections.abc import Sequence

import numpy as np

from alphalock.stats.arrays import Floats, Integers

_GRID_POINTS = 2**16


class Tally:
    """`thresholds` are the observed scores, less what rounding may have added. `order` has the largest first.

    `reached` counts, for each hypothesis, the resamples whose largest score reaches its threshold: the largest of all
    hypotheses in a single step, and of those from it onwards when stepping down. `alone` counts by its own score.
    """

    def __init__(self, thresholds: Floats, order: Sequence[int], *, steps_down: bool) -> None:
        self._rising = np.array(order[::-1])
        self._thresholds, self._steps_down = thresholds[self._rising, None], steps_down
        self.reached: Integers = np.zeros(len(thresholds), dtype=np.int64)
        self.alone: Integers = np.zeros(len(thresholds), dtype=np.int64)
        self.resamples = self.degenerate = 0

    def add(self, scores: Floats) -> Floats:
        """Takes one column a resample, and returns the largest score of each. Infinity marks a degenerate one."""
        scores = scores[self._rising]
        self.alone[self._rising] += np.count_nonzero(scores >= self._thresholds, axis=1)
        largest = np.maximum.accumulate(scores, out=scores) if self._steps_down else scores.max(axis=0, keepdims=True)
        self.reached[self._rising] += np.count_nonzero(largest >= self._thresholds, axis=1)
        self.resamples += scores.shape[1]
        self.degenerate += int(np.isposinf(largest[-1]).sum())
        overall: Floats = largest[-1]
        return overall


class Maxima:
    """A histogram of the largest scores, on a fixed grid whose step is 0.0004 near a score of 2.5.

    The thresholds are edges too, so that the critical value agrees with every decision.
    """

    def __init__(self, thresholds: Floats) -> None:
        even = np.linspace(-1, 1, _GRID_POINTS + 1)[1:-1]
        self._edges = np.union1d(even / (1 - np.abs(even)), thresholds)
        self._counts = np.zeros(len(self._edges) + 1, dtype=np.int64)

    def add(self, largest: Floats) -> None:
        np.add.at(self._counts, np.searchsorted(self._edges, largest, side="right"), 1)

    def critical(self, most: int) -> float:
        """The least edge that at most so many resamples reach; infinite if there is none."""
        reaching = self._counts.sum() - np.cumsum(self._counts[:-1])
        return float(self._edges[reaching <= most].min(initial=np.inf))
