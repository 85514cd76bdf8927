"""Numbers as reports and diagrams show them."""

from decimal import Context, Inexact
from fractions import Fraction

from alphalock.stats.numerics.polynomial import Polynomial

_MOST_DECIMAL_DIGITS = 40
_FAMILIAR_DENOMINATOR = 100
_LONGEST_SHARE = 9  # Characters.
_LONGEST_EDGE = 16
_DIGITS = 4
_PLAIN_BELOW = 10**7
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def exact(value: Fraction) -> str:
    """A decimal where one is exact, else the fraction."""
    try:
        return f"{Context(_MOST_DECIMAL_DIGITS, traps=[Inexact]).divide(value.numerator, value.denominator):g}"
    except Inexact:
        return str(value)


def rounded(value: float, beside: float | None = None) -> str:
    """Four significant digits, or as many more as it takes to stay on the same side of `beside`."""
    digits = max(_DIGITS, len(f"{abs(value):.0f}")) if abs(value) < _PLAIN_BELOW else _DIGITS
    while beside is not None and _side(float(f"{value:.{digits}g}"), beside) != _side(value, beside):
        digits += 1
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    return mantissa.replace("-", "−") + (f"×10{str(int(exponent)).translate(_RAISED)}" if exponent else "")


def _side(value: float, beside: float) -> int:
    return (value > beside) - (value < beside)


def short_share(value: Fraction) -> str:
    """A weight in a few characters: '1/3', '0.999', or '≈0.1235' where nothing exact is short."""
    if max(abs(value.numerator), value.denominator) < 10**_MOST_DECIMAL_DIGITS:
        text = str(value) if value.denominator < _FAMILIAR_DENOMINATOR else exact(value)
        if len(text) <= _LONGEST_SHARE:
            return text
    nearest = Context(_DIGITS).divide(value.numerator, value.denominator).normalize()
    return f"{'' if Fraction(nearest) == value else '≈'}{nearest:g}"


def short_edge(edge: Polynomial) -> str:
    """An edge such as '1-4ε/5'. Terms of higher order give way to '…' where it would be long."""
    first, *others = [_term(value, order) for order, value in enumerate(edge.coefficients) if value]
    text = first.removeprefix("+")
    for term in others:
        if len(text + term) > _LONGEST_EDGE:
            return f"{text}{term[0]}…"
        text += term
    return text


def _term(coefficient: Fraction, order: int) -> str:
    sign, size = "−" if coefficient < 0 else "+", short_share(abs(coefficient))
    if order == 0:
        return sign + size
    power = "ε" if order == 1 else f"ε{order}".translate(_RAISED)
    top, slash, bottom = size.partition("/")
    return f"{sign}{'' if top == '1' else top}{power}{slash}{bottom}"
