"""The t law as a mixture of normal laws: T = Z / S, where df S² is chi-squared.

A far tail of T owes its mass to small values of S. So S is drawn from its law shrunk to where that mass lies, and
weighted back, which keeps the relative accuracy of tiny probabilities.
"""

import math
from functools import lru_cache

import numpy as np
from scipy import special

from alphalock.stats.arrays import Floats

NEGLIGIBLE = 28.0
"""What is smaller than the result by a factor of exp(-NEGLIGIBLE) is left out."""


def critical_values(thresholds: Floats, df: float | None, sides: int) -> Floats:
    """The statistics whose p-values are these thresholds."""
    tails = thresholds / sides
    critical: Floats = -special.ndtri(tails) if df is None else _t_quantiles(tails, df)
    return critical


def _t_quantiles(tails: Floats, df: float) -> Floats:
    """Far out, where SciPy's quantile overflows, the first term of the tail's expansion is exact."""
    with np.errstate(divide="ignore", over="ignore"):
        far = math.sqrt(df) * np.exp(-(np.log(tails) + math.log(df) + special.betaln(df / 2, 0.5)) / df)
    return np.where(far > 1e8 * df, far, np.where(tails < 1, -special.stdtrit(df, tails), -np.inf))


def log_shrinkage(critical: Floats, df: float) -> Floats:
    """The logarithm of sqrt(df / (df + c²)): the typical S, given that T exceeds c."""
    shrinkage: Floats = -0.5 * np.logaddexp(0, 2 * np.log(np.maximum(critical, 1e-100)) - math.log(df))
    return shrinkage


def scale_nodes(critical: Floats, df: float | None, size: int) -> tuple[Floats, Floats]:
    """Values of S and their weights, a row for each critical value: the least of `size` statistics."""
    if df is None:
        ones = np.ones((len(critical), 1))
        return ones, ones
    unshrunk, log_weights = _trapezoid(df, size)
    shrinkage = log_shrinkage(critical, df)[:, None]
    scales = np.exp(shrinkage) * unshrunk
    return scales, np.exp(log_weights + df * shrinkage + (np.maximum(critical, 0)[:, None] * scales) ** 2 / 2)


def scale_count(df: float | None, size: int) -> int:
    return 1 if df is None else len(_trapezoid(df, size)[0])


@lru_cache(maxsize=256)
def _trapezoid(df: float, size: int) -> tuple[Floats, Floats]:
    """Equal steps in log S. The maximum of many statistics is more sharply peaked than one, and needs shorter ones."""
    step = 1 / math.sqrt(2.9 * df + 35 + (2.8 * math.log(size)) ** 2)
    reach = math.sqrt(NEGLIGIBLE / df)
    logs = step * np.arange(-math.ceil((reach + NEGLIGIBLE / df) / step), math.ceil(reach / step) + 1)
    log_density = df * (logs - np.expm1(2 * logs) / 2)
    kept = log_density > -NEGLIGIBLE
    return np.exp(logs[kept]), log_density[kept] - special.logsumexp(log_density[kept])
