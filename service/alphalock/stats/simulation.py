"""How a procedure decides many simulated trials at once."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import special

from alphalock.stats.arrays import Booleans, Floats
from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.weight_table import membership

_MOST_PACKED_HYPOTHESES = 7  # Beyond it, visiting every intersection costs more than following each trial.
_MOST_PACKED_WORDS = 1 << 17  # 1 MB for all members of all intersections of a slice of trials.


@dataclass(frozen=True)
class Scale:
    """Links p-values to scores: the larger the score, the smaller the p-value.

    One scale serves all hypotheses, so scores can be sorted and compared across them. `observed` holds the
    correlation and df that the evidence of a simulated trial would carry.
    """

    sides: int = 1
    df: float | None = None
    observed: Evidence = field(default_factory=Evidence)

    def critical(self, levels: Floats | float) -> Floats:
        """The least score whose p-value is at most the level; infinite for level 0."""
        tails = np.clip(levels, 0, 1) / self.sides
        if self.df is None:
            return np.asarray(-special.ndtri(tails))
        distinct, places = np.unique(tails, return_inverse=True)
        quantiles = np.copysign(special.stdtrit(self.df, distinct), 0.5 - distinct)  # SciPy gives +inf at both ends.
        return np.asarray(quantiles[places]).reshape(np.shape(tails))

    def p_values(self, scores: Floats) -> Floats:
        """Far slower than a comparison with critical scores, above all with `df`."""
        tails: Floats = special.ndtr(-scores) if self.df is None else special.stdtr(self.df, -scores)
        return tails * self.sides


Decider = Callable[[Floats], NDArray[Any]]
"""From scores (hypotheses, trials) to booleans of that shape: which are rejected. It leaves the scores as they are.

With planned looks, from scores (looks, hypotheses, trials) to the look of rejection, or 0, as (hypotheses, trials).
"""


@dataclass(frozen=True)
class Effort:
    """About how many seconds one core needs to build a decider, and then to decide one trial.

    `tabled` counts the critical scores in the decider's table, each of which takes a quantile.
    """

    setup: float
    trial: float
    tabled: int = 0

    @classmethod
    def of_sorting(cls, size: int) -> Self:
        return cls(setup=0, trial=5e-8 * size)

    @classmethod
    def of_shortcut(cls, size: int, setup: float = 0) -> Self:
        return cls(setup + 4e-8 * size * 2**size, trial=2e-9 * size**2, tabled=size << size)

    @classmethod
    def of_closure(cls, size: int, setup: float = 0) -> Self:
        return cls(setup + 1e-7 * size * 2**size, trial=2e-10 * size * 2**size, tabled=size << size)


def step_down_decider(critical: Floats) -> Decider:
    """Rejects from the largest score down, while the i-th largest reaches `critical[i]`, which never rises with i."""

    def decide(scores: Floats) -> Booleans:
        count = np.logical_and.accumulate(_falling(scores) >= critical, axis=1).sum(axis=1)
        return _reaching(scores, critical, count)

    return decide


def step_up_decider(critical: Floats) -> Decider:
    """Rejects the i largest scores for the last i whose score reaches `critical[i]`, which never rises with i."""

    def decide(scores: Floats) -> Booleans:
        count = ((_falling(scores) >= critical) * np.arange(1, len(critical) + 1)).max(axis=1)
        return _reaching(scores, critical, count)

    return decide


def _falling(scores: Floats) -> Floats:
    ordered = scores.T.copy()
    ordered.sort(axis=1)
    return ordered[:, ::-1]


def _reaching(scores: Floats, critical: Floats, count: NDArray[np.intp]) -> Booleans:
    rejected: Booleans = scores >= np.append(np.inf, critical).take(count)
    return rejected


def shortcut_decider(critical: Floats) -> Decider:
    """Rejects while it can, where `critical[j, mask]` is j's critical score among the live hypotheses in `mask`.

    A critical score must not rise as others leave the mask. Entries of non-members are ignored.
    """
    size = len(critical)
    if size <= _MOST_PACKED_HYPOTHESES:
        return closure_decider(critical)

    def decide(scores: Floats) -> Booleans:
        live = np.full(scores.shape[1], (1 << size) - 1)
        moving = np.arange(len(live))
        while len(moving):
            masks = live[moving]
            for position in range(size):
                masks &= ~((scores[position].take(moving) >= critical[position].take(masks)) << position)
            changed = masks != live[moving]
            live[moving] = masks
            moving = moving[changed]
        rejected: Booleans = live >> np.arange(size)[:, None] & 1 == 0
        return rejected

    return decide


def closure_decider(critical: Floats) -> Decider:
    """The closed test in which an intersection falls when a member's score reaches `critical[j, mask]`.

    It needs no consonance. Each distinct critical score is compared once, and then 64 trials share a machine word.
    """
    size, member = len(critical), membership(len(critical))
    distinct = [np.unique(row, return_inverse=True) for row in np.where(member, critical, np.inf)]
    starts = np.cumsum([0, *(len(values) for values, _ in distinct)])
    comparisons = np.array([places for _, places in distinct]) + starts[:-1, None]
    containing = np.nonzero(member)[1].reshape(size, -1).T.copy()
    width = 64 * max(1, _MOST_PACKED_WORDS // critical.size)

    def decide_slice(scores: Floats) -> Booleans:
        trials = scores.shape[1]
        reached = np.zeros((starts[-1], -(-trials // 64) * 64), dtype=np.bool_)
        for own, (values, _), rows in zip(scores, distinct, pairwise(starts), strict=True):
            np.greater_equal(own, values[:-1, None], out=reached[rows[0] : rows[1] - 1, :trials])  # The last is inf.
        words = np.packbits(reached, axis=1, bitorder="little").view(np.uint64)
        fallen = np.bitwise_or.reduce(words.take(comparisons, axis=0), axis=0)
        rejected = np.bitwise_and.reduce(fallen.take(containing, axis=0), axis=0)
        return np.unpackbits(rejected.view(np.uint8), axis=1, count=trials, bitorder="little").view(np.bool_)

    def decide(scores: Floats) -> Booleans:
        if scores.shape[1] <= width:
            return decide_slice(scores)
        return np.hstack([decide_slice(scores[:, start : start + width]) for start in range(0, scores.shape[1], width)])

    return decide
