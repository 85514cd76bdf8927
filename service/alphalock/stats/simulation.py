"""How a procedure decides many simulated trials at once."""

from collections.abc import Callable
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from alphalock.stats.arrays import Booleans, Floats


class Scale(Protocol):
    """Links p-values to scores: statistics turned so that a larger score has a smaller p-value.

    The first axis of every array runs over the hypotheses.
    """

    def critical(self, levels: Floats) -> Floats:
        """The least score whose p-value is at most the level; infinite for level 0."""

    def p_values(self, scores: Floats) -> Floats: ...


Decider = Callable[[Floats], NDArray[Any]]
"""From scores (hypotheses, trials) to booleans of that shape: which are rejected.

With planned looks, from scores (looks, hypotheses, trials) to the look of rejection, or 0, as (hypotheses, trials).
"""


def shortcut_decider(critical: Floats) -> Decider:
    """Rejects while it can, where `critical[j, mask]` is j's critical score among the live hypotheses in `mask`."""
    size = len(critical)

    def decide(scores: Floats) -> Booleans:
        live = np.full(scores.shape[1], (1 << size) - 1)
        before = np.zeros_like(live)
        while (live != before).any():
            before = live.copy()
            for position in range(size):
                live &= ~((scores[position] >= critical[position].take(live)) << position)
        rejected: Booleans = live >> np.arange(size)[:, None] & 1 == 0
        return rejected

    return decide
