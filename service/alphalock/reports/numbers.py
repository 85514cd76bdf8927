"""Numbers as reports and diagrams show them."""

from decimal import Context, Decimal, Inexact
from fractions import Fraction

_MOST_DECIMAL_DIGITS = 40


def exact(value: Fraction) -> str:
    """A decimal where one is exact, else the fraction."""
    try:
        decimal = Context(_MOST_DECIMAL_DIGITS, traps=[Inexact]).divide(Decimal(value.numerator), value.denominator)
    except Inexact:
        return str(value)
    return f"{decimal:g}"
