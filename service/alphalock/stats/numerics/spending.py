"""Spending functions: how much of a level is used up between two spending times.

They are worked as logarithms of increments, since O'Brien-Fleming spending underflows at an early look, and a
difference of two cumulative values loses a small increment.
"""

import math
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from scipy import special


class SpendingFunction(StrEnum):
    OBRIEN_FLEMING = "obrien_fleming"
    POCOCK = "pocock"
    POWER = "power"
    HWANG_SHIH_DECANI = "hwang_shih_decani"


@dataclass(frozen=True)
class Spending:
    """`parameter` is rho of the power family, or gamma of Hwang, Shih and DeCani's. The others have none."""

    function: SpendingFunction
    parameter: Fraction = Fraction(0)

    def log_spent(self, level: float, start: float, end: float) -> float:
        """The logarithm of what is spent after time `start`, up to time `end`."""
        if end <= start or level <= 0:
            return -math.inf
        if self.function is SpendingFunction.OBRIEN_FLEMING:
            return _log_difference(_log_obrien_fleming(level, end), _log_obrien_fleming(level, start))
        return math.log(level) + self._log_share(start, end)

    def exact_share(self, time: Fraction) -> Fraction | None:
        """The share of any level that is spent by this time, where that is a fraction."""
        if time == 1 or (self.function is SpendingFunction.HWANG_SHIH_DECANI and not self.parameter):
            return time
        if self.function is SpendingFunction.POWER and self.parameter.denominator == 1:
            return time**self.parameter.numerator
        return None

    def _log_share(self, start: float, end: float) -> float:
        parameter, span = float(self.parameter), end - start
        if self.function is SpendingFunction.POCOCK:  # ln(1 + (e - 1) t)
            return math.log(math.log1p(span / (start + 1 / (math.e - 1))))
        if self.function is SpendingFunction.POWER:  # t^rho
            return _log_difference(parameter * math.log(end), parameter * math.log(start) if start else -math.inf)
        # (1 - exp(-gamma t)) / (1 - exp(-gamma)), which is t at gamma = 0
        return math.log(span * special.exprel(-parameter * span) / special.exprel(-parameter)) - parameter * start


def _log_obrien_fleming(level: float, time: float) -> float:
    """2 - 2 Phi(z(level / 2) / sqrt(t))"""
    if not time:
        return -math.inf
    return math.log(2) + float(special.log_ndtr(special.ndtri(level / 2) / math.sqrt(time)))


def _log_difference(log_larger: float, log_smaller: float) -> float:
    if log_smaller >= log_larger:
        return -math.inf
    return log_larger + math.log(-math.expm1(log_smaller - log_larger))
