"""How a procedure decides many simulated trials at once."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import special

from alphalock.stats.arrays import Booleans, Floats
from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.weight_table import membership

_MOST_PACKED_HYPOTHESES = 8  # Beyond it, visiting every intersection costs more than following each trial.
_MOST_PACKED_WORDS = 1 << 17  # 1 MB for all intersections of a slice of trials.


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
    """About how many seconds one core needs to build a decider, and then to decide one trial."""

    setup: float
    trial: float

    @classmethod
    def of_sorting(cls, size: int) -> Self:
        return cls(setup=0, trial=5e-8 * size)

    @classmethod
    def of_shortcut(cls, size: int, setup: float = 0) -> Self:
        return cls(setup + 4e-8 * size * 2**size, trial=2e-9 * size**2)

    @classmethod
    def of_closure(cls, size: int, setup: float = 0) -> Self:
        return cls(setup + 1e-7 * size * 2**size, trial=2e-10 * size * 2**size)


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

    It needs no consonance. Each distinct critical score is compared once, and 64 trials share a machine word.
    """
    size = len(critical)
    distinct = [np.unique(row, return_inverse=True) for row in np.where(membership(size), critical, np.inf)]
    width = 64 * max(1, _MOST_PACKED_WORDS >> size)

    def decide_slice(scores: Floats) -> Booleans:
        fallen = np.zeros((1 << size, -(-scores.shape[1] // 64)), dtype=np.uint64)
        for position, (values, places) in enumerate(distinct):
            reached = packed(scores[position] >= values[values < np.inf, None])
            members = places.reshape(-1, 2, 1 << position)[:, 1]
            with_never = np.concatenate([reached, np.zeros_like(fallen[:1])])
            fallen.reshape(-1, 2, 1 << position, fallen.shape[1])[:, 1] |= with_never[members]
        return closed_rejections(fallen, scores.shape[1])

    def decide(scores: Floats) -> Booleans:
        slices = [decide_slice(scores[:, start : start + width]) for start in range(0, scores.shape[1], width)]
        return slices[0] if len(slices) == 1 else np.concatenate(slices, axis=1)

    return decide


def packed(flags: Booleans) -> NDArray[np.uint64]:
    """The last axis as bits, 64 to a word and filled up with zeros."""
    octets = np.packbits(flags, axis=-1)
    if missing := -octets.shape[-1] % 8:
        octets = np.concatenate([octets, np.zeros((*octets.shape[:-1], missing), dtype=np.uint8)], axis=-1)
    return np.ascontiguousarray(octets).view(np.uint64)


def closed_rejections(fallen: NDArray[np.uint64], trials: int) -> Booleans:
    """Which hypotheses are rejected, where `fallen[mask]` holds, packed, the trials that reject that intersection."""
    rows = []
    while len(fallen) > 1:
        without, containing = fallen[: len(fallen) // 2], fallen[len(fallen) // 2 :]
        rows.append(np.bitwise_and.reduce(containing, axis=0))
        fallen = without & containing
    return np.unpackbits(np.array(rows[::-1]).view(np.uint8), axis=1, count=trials).view(np.bool_)
