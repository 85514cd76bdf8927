"""The closure of equally weighted Simes tests, without its 2^m intersections (Meijer, Krebs and Goeman 2019).

Of all intersections of one size that hold a hypothesis, the hardest to reject joins it to the largest p-values.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np

from alphalock.stats.arrays import Booleans, Floats


def simes_of_largest(ranked: Sequence[Decimal]) -> list[Fraction]:
    """For s = 1, 2, ..., the Simes p-value of the s largest of these rising p-values. It never rises with s.

    It is s times the slope of a tangent to the lower hull of the points (rank, p), which only ever moves left.
    """
    ratios = [p.as_integer_ratio() for p in ranked]
    unit = math.lcm(*{bottom for _, bottom in ratios})
    p, found = [top * (unit // bottom) for top, bottom in ratios], []
    hull: deque[int] = deque()
    for new in reversed(range(len(p))):
        while len(hull) > 1 and (p[hull[0]] - p[new]) * (hull[1] - new) >= (p[hull[1]] - p[new]) * (hull[0] - new):
            hull.popleft()
        hull.appendleft(new)
        while len(hull) > 1 and p[hull[-2]] * (hull[-1] - new + 1) <= p[hull[-1]] * (hull[-2] - new + 1):
            hull.pop()
        found.append(Fraction((len(p) - new) * p[hull[-1]], unit * (hull[-1] - new + 1)))
    return found


def hardest_intersections(ranked: Sequence[Decimal], simes: Sequence[Fraction]) -> Iterator[tuple[int, Fraction]]:
    """For each rank, the size and the Simes p-value of its hardest intersection: its adjusted p-value."""
    size = len(ranked)
    for p in map(Fraction, ranked):
        while size > 1 and (size - 1) * p >= simes[size - 1]:
            size -= 1
        yield size, min(size * p, simes[size - 1])


def hommel_rejections(values: Floats, critical: Callable[[int], Floats]) -> Booleans:
    """Decides many trials. `values` order like p-values, and `critical(s)` has a row for each rank of s members."""
    ordered, bound = np.sort(values, axis=0), np.full(values.shape[1], np.inf)
    for size in range(1, len(values) + 1):
        own = critical(size)
        bound = np.where((ordered[-size:] > own).all(axis=0), own[0], bound)
    return values <= bound
