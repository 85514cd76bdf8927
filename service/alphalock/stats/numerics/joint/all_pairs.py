"""All pairs of equally large groups, two-sided at one threshold: Tukey's studentized range."""

import math
from itertools import combinations

import numpy as np
from scipy import special

from alphalock.stats.arrays import Floats

_EQUAL = 1e-12
_STEP = 0.125
_OFFSETS = np.arange(-80, 81) * _STEP


def group_count(correlation: Floats) -> int | None:
    """The number of groups, if these are the correlations of all their pairs, in any order and with any signs."""
    groups = (1 + math.isqrt(1 + 8 * len(correlation))) // 2
    doubled = np.rint(2 * correlation)
    if groups < 3 or math.comb(groups, 2) != len(correlation) or np.abs(2 * correlation - doubled).max() > _EQUAL:
        return None
    # Call the first statistic 0 - 1, and turn those that share a group with it so that they correlate positively.
    # The first of them is 0 - 2, and those that correlate positively with that one too are the other 0 - j.
    sharing = np.flatnonzero(doubled[0])
    turned = doubled[sharing] * doubled[0, sharing, None].clip(-1, 1)
    if len(sharing) < 2 or len(star := turned[turned[:, sharing[1]] * doubled[0, sharing[1]] > 0]) != groups - 1:
        return None
    # A statistic's covariances with 0 - 1, 0 - 2, ... give its contrast, up to a constant.
    contrasts = np.vstack([np.zeros(len(correlation)), -star]).T
    contrasts -= contrasts.mean(axis=1, keepdims=True)
    pairs = sorted(tuple(np.flatnonzero(contrast).tolist()) for contrast in contrasts)
    is_match = pairs == list(combinations(range(groups), 2)) and np.array_equal(contrasts @ contrasts.T, doubled)
    return groups if is_match else None


def range_excess(critical: Floats, groups: int) -> Floats:
    """What the other pairs add to the chance that the first exceeds the critical value, for normal statistics.

    Given that the largest mean is z, the range exceeds w unless all others lie above z - w.
    """
    width = math.sqrt(2) * critical[:, None]
    largest = width / 2 + _OFFSETS
    below = special.ndtr(largest)
    with np.errstate(divide="ignore"):
        some_far = -np.expm1((groups - 1) * np.log1p(-np.minimum(special.ndtr(largest - width) / below, 1)))
    density = groups * np.exp(-(largest**2) / 2) / math.sqrt(2 * math.pi) * below ** (groups - 1)
    excess: Floats = _STEP * (density * some_far).sum(axis=1) - 2 * special.ndtr(-critical)
    return excess
