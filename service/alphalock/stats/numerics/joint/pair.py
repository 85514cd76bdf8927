"""Two normal statistics, in closed form by Owen's T function."""

import numpy as np
from scipy import special

from alphalock.stats.arrays import Floats

_FAR = 40.0
_NEAR_ZERO = 1e-150


def pair_excess(first: Floats, second: Floats, correlation: Floats, sides: int) -> Floats:
    """P(the second statistic passes its critical value and the first does not). The first value is the smaller."""
    first, second = (np.where(c == 0, _NEAR_ZERO, np.clip(c, -_FAR, _FAR)) for c in (first, second))
    if sides == 1:
        return _one_sided(first, second, correlation)
    both_ways = _one_sided(first, second, correlation) + _one_sided(first, second, -correlation)
    excess: Floats = 2 * (both_ways - special.ndtr(-second))
    return excess


def _one_sided(h: Floats, k: Floats, correlation: Floats) -> Floats:
    """P(X <= h, Y > k), from Owen (1956), equation 2.1."""
    spread = np.maximum(np.sqrt((1 - correlation) * (1 + correlation)), _NEAR_ZERO)
    owen = special.owens_t(h, (k - correlation * h) / h / spread) + special.owens_t(
        k, (h - correlation * k) / k / spread
    )
    excess: Floats = (special.ndtr(-k) - special.ndtr(-h)) / 2 + owen + ((h < 0) != (k < 0)) / 2
    return excess
