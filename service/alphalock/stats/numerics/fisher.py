"""Fisher's exact test for a table of two groups by event."""

import numpy as np

from alphalock.stats.arrays import Floats

_EQUAL = 1 + 1e-9  # Chances that are equal but for rounding.


def fewest_events(subjects: int, members: int, events: int) -> int:
    """The least number of all `events` that can fall to a group of `members`."""
    return max(0, events - (subjects - members))


def fisher_p_values(subjects: int, members: int, events: int, direction: int) -> Floats:
    """For each count in the group, from the fewest. `direction` is 1 against many, -1 against few, 0 for two sides.

    The two-sided p-value is the chance of all tables that are no more likely than this one.
    """
    chances = _hypergeometric(subjects, members, events)
    if direction:
        tails = np.cumsum(chances[::-direction])[::-direction]
    else:
        rising = np.sort(chances)
        tails = np.cumsum(rising)[np.searchsorted(rising, chances * _EQUAL, side="right") - 1]
    p_values: Floats = tails / tails.max()
    return p_values


def _hypergeometric(subjects: int, members: int, events: int) -> Floats:
    """In proportion to the likeliest count, from which the ratios of neighbours lead outwards without overflow."""
    counts = np.arange(fewest_events(subjects, members, events), min(members, events))
    ratios = (members - counts) * (events - counts) / ((counts + 1) * (subjects - members - events + counts + 1))
    return np.concatenate([np.cumprod(1 / ratios[ratios >= 1][::-1])[::-1], [1.0], np.cumprod(ratios[ratios < 1])])
