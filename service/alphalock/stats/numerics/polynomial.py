"""Exact polynomials in eps, the infinitesimal edge weight of Bretz et al. (2009), section 3.3."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest
from typing import Self

_ZERO = Fraction(0)


@dataclass(frozen=True, slots=True)
class Polynomial:
    """Coefficients from the constant upwards, without trailing zeros."""

    coefficients: tuple[Fraction, ...] = ()

    @classmethod
    def of(cls, *coefficients: Fraction | int) -> Self:
        kept = [Fraction(value) if isinstance(value, int) else value for value in coefficients]
        while kept and not kept[-1]:
            kept.pop()
        return cls(tuple(kept))

    @classmethod
    def term(cls, coefficient: Fraction, order: int) -> Self:
        return cls.of(*[0] * order, coefficient)

    @classmethod
    def sum(cls, terms: Iterable["Polynomial"]) -> Self:
        """Over common denominators, which is far quicker than adding fractions one by one."""
        sums = []
        for parts in zip_longest(*(term.coefficients for term in terms), fillvalue=_ZERO):
            common = math.lcm(*(part.denominator for part in parts))
            sums.append(Fraction(sum(part.numerator * (common // part.denominator) for part in parts), common))
        return cls.of(*sums)

    @property
    def degree(self) -> int:
        return max(len(self.coefficients) - 1, 0)

    @property
    def constant(self) -> Fraction:
        return self.coefficients[0] if self else _ZERO

    @property
    def leading(self) -> tuple[Fraction, int]:
        """The coefficient and order of the term that dominates as eps goes to 0."""
        for order, value in enumerate(self.coefficients):
            if value:
                return value, order
        return _ZERO, 0

    @property
    def is_negative(self) -> bool:
        return self.leading[0].numerator < 0

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __neg__(self) -> "Polynomial":
        return Polynomial(tuple(-value for value in self.coefficients))

    def __add__(self, other: "Polynomial") -> "Polynomial":
        return Polynomial.sum((self, other))

    def __sub__(self, other: "Polynomial") -> "Polynomial":
        return self + -other

    def __mul__(self, other: "Polynomial") -> "Polynomial":
        if len(other.coefficients) == 1:
            return Polynomial(tuple(value * other.constant for value in self.coefficients))
        product = [_ZERO] * (self.degree + other.degree + 1)
        for i, a in enumerate(self.coefficients):
            for j, b in enumerate(other.coefficients):
                product[i + j] += a * b
        return Polynomial.of(*product)

    def __str__(self) -> str:
        """The canonical spelling, such as '1-1/2*eps-eps^2'. Hashes depend on it: it never changes."""
        if len(self.coefficients) == 1:
            return str(self.constant)
        terms = (_spelt(value, order) for order, value in enumerate(self.coefficients) if value)
        return "".join(terms).removeprefix("+") or "0"


def _spelt(coefficient: Fraction, order: int) -> str:
    sign, size = "-" if coefficient < 0 else "+", abs(coefficient)
    if order == 0:
        return f"{sign}{size}"
    power = "eps" if order == 1 else f"eps^{order}"
    return f"{sign}{power}" if size == 1 else f"{sign}{size}*{power}"


ONE = Polynomial.of(1)
EPS = Polynomial.of(0, 1)
