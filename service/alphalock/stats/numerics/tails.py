"""Upper tails of the normal and t distributions. No `df` means normal."""

import math

from scipy import special


def upper_tail(statistic: float, df: float | None) -> float:
    return float(special.ndtr(-statistic) if df is None else special.stdtr(df, -statistic))


def upper_quantile(tail: float, df: float | None) -> float:
    """The value that the statistic exceeds with this probability."""
    if tail <= 0:
        return math.inf
    quantile = special.ndtri(tail) if df is None else special.stdtrit(df, tail)
    return math.copysign(quantile, 0.5 - tail)  # Where stdtrit overflows, its infinity has the wrong sign.


def p_value(statistic: float, df: float | None, sides: int) -> float:
    """One-sided, large values of the statistic speak against the hypothesis."""
    return upper_tail(statistic, df) if sides == 1 else 2 * upper_tail(abs(statistic), df)
