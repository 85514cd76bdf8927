"""Reads the exact numbers of a strategy: decimals, fractions, and polynomials in eps. Nothing is evaluated as code."""

import re
from collections import Counter
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from functools import lru_cache, wraps

from alphalock.documents.json_text import Json, shown
from alphalock.stats.numerics.polynomial import EPS, ONE, Polynomial

MOST_CHARACTERS = 200
MOST_DIGITS = 40
MOST_EXPONENT = 400
MOST_DEGREE = 4
MOST_FORMULA_CHARACTERS = 250_000

# Any value within the limits above has a canonical spelling within these two, which is always read.
_MOST_VALUE_DIGITS = 450
_MOST_CANONICAL_CHARACTERS = 4_600
_VALUE_BOUND = 10**_MOST_VALUE_DIGITS
_DEEPEST_BRACKETS = 20

_PRINTED_DIGITS = 14
_PRINTED_DENOMINATOR = 10_000
_PRINTED_ERROR = Fraction(1, 10**14)

DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_TOKEN = re.compile(rf"{DECIMAL}|eps|ε|\*\*|\S")
_LONE_DECIMAL = re.compile(rf"\s*{DECIMAL}\s*")
_CANONICAL = re.compile(r"(?:[-+*/]|eps(?:\^[2-4])?|[0-9])+")
_ALPHABET = re.compile(r"(?:[-+*/^().0-9\s]|eps|[eEε])++")
_COEFFICIENT = rf"(?>{DECIMAL})(?:/[0-9]++)?"
_PLAIN_SUM = re.compile(
    rf"(?:-?{_COEFFICIENT})?"
    + "".join(rf"(?:[-+]?(?:{_COEFFICIENT}\*)?eps{power})?" for power in ("", r"\^2", r"\^3", r"\^4"))
)

Spelt = int | Decimal | str


class ExpressionError(ValueError):
    """Its text says what is wrong and how to mend it."""


def _remembered(read: Callable[[Spelt], Polynomial]) -> Callable[[Spelt], Polynomial]:
    """Graphs and matrices repeat a few numbers. The spelling is in the key, since equal decimals differ in digits."""
    recall = lru_cache(1_024, typed=True)(lambda value, _spelling: read(value))
    return wraps(read)(lambda value: recall(value, text) if len(text := str(value)) <= MOST_CHARACTERS else read(value))


@_remembered
def read_expression(value: Spelt) -> Polynomial:
    if not isinstance(value, str):
        return Polynomial.of(exact_decimal(Decimal(value)))
    try:
        if len(value) > MOST_CHARACTERS:
            raise ExpressionError(f"{shown(value)} is beyond the limit of {MOST_CHARACTERS} characters. Shorten it.")
        return _Parser(value, MOST_DIGITS).whole()
    except ExpressionError:
        if (polynomial := _from_canonical(value)) is None:
            raise
        return polynomial


def formula_characters(document: Json) -> int:
    """The length of all expressions within but the plain sums by rising degree, which canonical spellings are."""
    texts: Counter[str] = Counter()
    waiting = [[document]]
    while waiting:
        members = waiting.pop()
        texts.update([each for each in members if isinstance(each, str) and len(each) <= MOST_CHARACTERS])
        nested = [each for each in members if isinstance(each, (dict, list))]
        waiting += [list(each.values()) if isinstance(each, dict) else each for each in nested]
    formulas = (text for text in texts if not _PLAIN_SUM.fullmatch(text) and _ALPHABET.fullmatch(text))
    return sum(len(text) * texts[text] for text in formulas)


@_remembered
def read_share(value: Spelt) -> Polynomial:
    """A weight or an edge. A long decimal that is a simple fraction as programs print it means that fraction."""
    polynomial = read_expression(value)
    is_decimal = isinstance(value, Decimal) or (isinstance(value, str) and _LONE_DECIMAL.fullmatch(value))
    if is_decimal and len(Decimal(value).as_tuple().digits) >= _PRINTED_DIGITS:
        nearest = polynomial.constant.limit_denominator(_PRINTED_DENOMINATOR)
        if abs(nearest - polynomial.constant) <= _PRINTED_ERROR:
            return Polynomial.of(nearest)
    return polynomial


def exact_decimal(value: Decimal, most_digits: int = MOST_DIGITS) -> Fraction:
    if len(value.as_tuple().digits) > most_digits:
        raise ExpressionError(f"{shown(value)} is beyond the limit of {most_digits} digits. Round it.")
    if not -MOST_EXPONENT <= value.adjusted() <= (MOST_EXPONENT if most_digits <= MOST_CHARACTERS else most_digits):
        raise ExpressionError(f"{shown(value)} is beyond the limit of ±{MOST_EXPONENT} for exponents. Round it.")
    return Fraction(value)


def _from_canonical(text: str) -> Polynomial | None:
    if len(text) > _MOST_CANONICAL_CHARACTERS or not _CANONICAL.fullmatch(text) or len(_TOKEN.findall(text)) > 40:
        return None
    try:
        polynomial = _Parser(text, _MOST_VALUE_DIGITS).whole()
    except ExpressionError:
        return None
    return polynomial if str(polynomial) == text else None


class _Parser:
    """sum = product {(+|-) product}; product = factor {(*|/) factor}; factor = [+|-] atom [^ [-] integer]."""

    def __init__(self, text: str, most_digits: int) -> None:
        self._text, self._most_digits = text, most_digits
        self._tokens: list[str] = _TOKEN.findall(text)[::-1]

    def whole(self) -> Polynomial:
        value = self._sum(_DEEPEST_BRACKETS)
        if self._tokens:
            raise self._not_an_expression()
        return value

    def _take(self, *wanted: str) -> str | None:
        return self._tokens.pop() if self._tokens and self._tokens[-1] in wanted else None

    def _sum(self, room: int) -> Polynomial:
        value = self._product(room)
        while sign := self._take("+", "-"):
            term = self._product(room)
            value = self._bounded(value + term if sign == "+" else value - term)
        return value

    def _product(self, room: int) -> Polynomial:
        value = self._factor(room)
        while operator := self._take("*", "/"):
            factor = self._factor(room)
            value = self._bounded(value * (factor if operator == "*" else self._inverse(factor)))
        return value

    def _factor(self, room: int) -> Polynomial:
        negative = self._take("+", "-") == "-"
        value = self._atom(room)
        if self._take("^", "**"):
            value = self._power(self._inverse(value) if self._take("-") else value)
        return -value if negative else value

    def _power(self, base: Polynomial) -> Polynomial:
        token = self._tokens.pop() if self._tokens else ""
        if not re.fullmatch("[0-9]+", token):
            raise self._not_an_expression()
        if int(token) > MOST_EXPONENT:
            raise self._error(f"is beyond the limit of ±{MOST_EXPONENT} for exponents. Simplify it.")
        value = ONE
        for bit in f"{int(token):b}":
            value = self._bounded(value * value * (base if bit == "1" else ONE))
        return value

    def _atom(self, room: int) -> Polynomial:
        if self._take("eps", "ε"):
            return EPS
        if room and self._take("("):
            value = self._sum(room - 1)
            if self._take(")"):
                return value
        elif self._tokens and _LONE_DECIMAL.fullmatch(self._tokens[-1]):
            try:
                return Polynomial.of(exact_decimal(Decimal(self._tokens.pop()), self._most_digits))
            except InvalidOperation:
                raise self._error(f"is beyond the limit of ±{MOST_EXPONENT} for exponents. Round it.") from None
        raise self._not_an_expression()

    def _inverse(self, value: Polynomial) -> Polynomial:
        if not value:
            raise self._error("divides by zero.")
        if value.degree:
            raise self._error("divides by eps. Write it as a polynomial, such as '1-eps'.")
        return Polynomial.of(1 / value.constant)

    def _bounded(self, value: Polynomial) -> Polynomial:
        if value.degree > MOST_DEGREE:
            raise self._error(f"is beyond the limit of degree {MOST_DEGREE} in eps. Use lower powers.")
        if any(max(abs(part.numerator), part.denominator) >= _VALUE_BOUND for part in value.coefficients):
            raise self._error(f"grows beyond the limit of {_MOST_VALUE_DIGITS} digits. Simplify it.")
        return value

    def _not_an_expression(self) -> ExpressionError:
        return self._error("is not a number. Write a decimal (0.5), a fraction ('1/3') or, for an edge, '1-0.5*eps'.")

    def _error(self, remark: str) -> ExpressionError:
        return ExpressionError(f"{shown(self._text)} {remark}")
