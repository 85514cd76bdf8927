"""Critical values for ranked p-values, and their inverses: the least alpha at which a p-value meets its own.

An inverse is a fraction wherever it could tie with alpha, so that no decision rests on rounding.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any, Protocol

import numpy as np

_NEAR = 1e-9  # A relative distance from alpha, far beyond the floats' error.
_FINE_BITS = 2_500  # A fraction with a longer denominator equals no p-value that can be sent.
_HALVINGS = 64


class CriticalValues(Protocol):
    def levels(self, alpha: Fraction) -> list[float]:
        """The critical value of each rank."""

    def least_alphas(self, ranked: Sequence[Decimal], alpha: Fraction) -> Sequence[Fraction | float]:
        """For each rank's p-value, on the right side of this alpha."""


@dataclass(frozen=True)
class Divided:
    """Alpha over a divisor for each rank."""

    divisors: Sequence[int | Fraction]

    def levels(self, alpha: Fraction) -> list[float]:
        top, bottom = alpha.as_integer_ratio()
        return [top * divisor.denominator / (bottom * divisor.numerator) for divisor in self.divisors]

    def least_alphas(self, ranked: Sequence[Decimal], alpha: Fraction) -> Sequence[Fraction | float]:
        return [Fraction(p) * divisor for p, divisor in zip(ranked, self.divisors, strict=True)]


@dataclass(frozen=True)
class SidakValues:
    """1 - (1 - alpha)^(1/n), with a count n for each rank."""

    counts: Sequence[int]

    def levels(self, alpha: Fraction) -> list[float]:
        return [_some_of(float(alpha), 1 / count) for count in self.counts]

    def least_alphas(self, ranked: Sequence[Decimal], alpha: Fraction) -> Sequence[Fraction | float]:
        rough = float(alpha)
        found: list[Fraction | float] = [_some_of(float(p), n) for p, n in zip(ranked, self.counts, strict=True)]
        near = [rank for rank, value in enumerate(found) if math.isclose(value, rough, rel_tol=_NEAR)]
        for rank in near:
            # A power that equals 1 - alpha has fewer places than alpha's denominator has bits, so it comes out exact.
            places = -int(ranked[rank].as_tuple().exponent)
            context = Context(prec=2 * places + alpha.denominator.bit_length() + 40)
            found[rank] = 1 - Fraction(context.power(context.subtract(1, ranked[rank]), self.counts[rank]))
        return found


def _some_of(probability: float, count: float) -> float:
    """The chance of at least one event among `count` independent ones."""
    return probability if probability == 1 or count == 1 else -math.expm1(count * math.log1p(-probability))


@dataclass(frozen=True)
class RomValues:
    """The values of Rom (1990), under which a step-up test of independent p-values has size alpha exactly."""

    size: int

    def levels(self, alpha: Fraction) -> list[float]:
        return [float(value) for value in _rom(np.array([float(alpha)]), self.size, np.asarray)[::-1, 0]]

    def least_alphas(self, ranked: Sequence[Decimal], alpha: Fraction) -> Sequence[Fraction | float]:
        """By bisection, since the value for n hypotheses rises with alpha and lies from alpha / n to alpha."""
        falling = ranked[::-1]
        p = np.array(falling, dtype=np.float64)
        low, high = p, np.minimum(p * np.arange(1, self.size + 1), 1)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            met = p <= _rom(middle, self.size, np.asarray).diagonal()
            low, high = np.where(met, low, middle), np.where(met, middle, high)
        found: list[Fraction | float] = high.tolist()
        if near := np.flatnonzero(np.isclose(high, float(alpha), rtol=_NEAR, atol=0)).tolist():
            exact = _rom(np.array([alpha]), near[-1] + 1, np.frompyfunc(_shortened, 1, 1))[:, 0]
            for place in near:
                found[place] = alpha * Fraction(falling[place]) / exact[place]
        return found[::-1]


def _rom(alphas: Any, size: int, shorten: Callable[[Any], Any]) -> Any:
    """Row n - 1 holds, for each alpha, the critical value of the n-th largest p-value. Takes floats or fractions."""
    values = np.empty((size, len(alphas)), dtype=alphas.dtype)
    values[0] = powers = total = alphas
    raised = values.copy()  # At step n, row j holds its value to the power n - j.
    for n in range(2, size + 1):
        raised[1 : n - 1] = shorten(raised[1 : n - 1] * values[1 : n - 1])
        choices = np.array([math.comb(n, j) for j in range(1, n - 1)], dtype=alphas.dtype)
        values[n - 1] = raised[n - 1] = shorten((total - (choices[:, None] * raised[1 : n - 1]).sum(axis=0)) / n)
        powers = shorten(powers * alphas)
        total = total + powers
    return values


def _shortened(value: Fraction) -> Fraction:
    if value.denominator.bit_length() <= _FINE_BITS:
        return value
    return Fraction((value.numerator << _FINE_BITS) // value.denominator, 1 << _FINE_BITS)


def harmonic_number(count: int) -> Fraction:
    """1 + 1/2 + ... + 1/count: exact while it could make a tie, and beyond that rounded up far below any p-value."""
    # The least common multiple of 1 to n has about 1.44 n bits.
    unit = math.lcm(*range(1, count + 1)) if count <= _FINE_BITS // 2 else 1 << _FINE_BITS // 2
    return Fraction(sum(-(-unit // term) for term in range(1, count + 1)), unit)
