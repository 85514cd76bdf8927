"""Numbers and names as sentences show them."""

import unicodedata
from decimal import Decimal
from fractions import Fraction

_LONGEST_DENOMINATOR = 10_000
_LEAST_FLOAT = 1e-300


def figure(value: Fraction | float) -> str:
    """A p-value or level to six significant digits."""
    if isinstance(value, Fraction) and value and not _LEAST_FLOAT < abs(value) < 1 / _LEAST_FLOAT:
        return f"{Decimal(value.numerator) / value.denominator:.5e}"
    return f"{float(value):.6g}"


def share(value: Fraction) -> str:
    """A weight: a short fraction where it is one, else a figure."""
    return str(value) if value.denominator <= _LONGEST_DENOMINATOR else figure(value)


def compared(p: float, level: float, rejected: bool) -> str:
    """'p = 0.01 ≤ 0.025', with as many digits as it takes to show a near miss."""
    shown_p, shown_level = figure(p), figure(level)
    if not rejected and shown_p == shown_level:
        shown_p, shown_level = repr(float(p)), repr(float(level))
    return f"p = {shown_p} {'≤' if rejected else '>'} {shown_level}"


def sided(sides: int) -> str:
    return "one-sided" if sides == 1 else "two-sided"


def folded(name: str) -> str:
    """A name without its case and spacing: readers would take names that share it for one another."""
    return "".join(unicodedata.normalize("NFC", name.casefold()).split())
