"""P-values as they are sent, and as they follow from a statistic."""

import re
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

from marshmallow import ValidationError

from alphalock.documents.expressions import DECIMAL, MOST_EXPONENT
from alphalock.documents.fields import Value, as_decimal
from alphalock.documents.json_text import Json, shown
from alphalock.stats.numerics.tails import upper_quantile

_MOST_CHARACTERS = 200
_BOUND = re.compile(rf"\s*([<>])=?\s*({DECIMAL})\s*")

# A p-value contradicts its estimate when the two are this far apart on the z scale, or, in the tail where
# doubling p moves z less, when one is 1.5 times the other. A log-rank and a Wald test usually lie closer.
_FAR_IN_Z = 0.25
_NEAR_IN_Z = 0.1
_FAR_AS_RATIO = 1.5


@dataclass(frozen=True, slots=True)
class SentP:
    """`bound` is the text, where a bound such as '<0.0001' was sent."""

    value: Decimal
    bound: str | None = None

    def remark(self, name: str) -> str:
        return f"The p-value of {name} was given as '{self.bound}' and counts as {self.value:f}."

    def contradicts(self, derived: float, sides: int) -> bool:
        """Whether no value that rounds to this one is near the p-value derived from its own estimate."""
        half_unit = 10.0 ** int(self.value.as_tuple().exponent) / 2 if 0 < self.value < 1 else 5e-4
        low, high = float(self.value) - half_unit, float(self.value) + half_unit
        if self.bound:
            low, high = (0.0, high) if self.bound.startswith("<") else (float(self.bound.lstrip(">= ")), 1.0)
        nearest = min(max(derived, low), high)
        smaller, larger = sorted((nearest, derived))
        apart = upper_quantile(max(smaller, 1e-300) / sides, None) - upper_quantile(max(larger, 1e-300) / sides, None)
        return apart > _FAR_IN_Z or (apart > _NEAR_IN_Z and larger > _FAR_AS_RATIO * smaller)


class PValue(Value[SentP]):
    """A number from 0 to 1, or a bound, which counts as the largest p-value that it allows."""

    def __init__(self, **options: Any) -> None:
        number = {"type": "number", "minimum": 0, "maximum": 1}
        bound = {"type": "string", "pattern": "^[<>]", "description": "A bound such as '<0.0001' or '>0.999'."}
        super().__init__({"oneOf": [number, bound]}, **options)
        self.error_messages["null"] = "null is no p-value. Send the value, or list the hypothesis under not_tested."

    def read(self, value: Json) -> SentP:
        if not isinstance(value, str):
            return SentP(_probability(as_decimal(value), value))
        if not (match := _BOUND.fullmatch(value[: _MOST_CHARACTERS + 1])) or len(value) > _MOST_CHARACTERS:
            raise ValidationError(f"{shown(value)} is text. Send a JSON number, or a bound such as '<0.0001'.")
        try:
            limit = _probability(Decimal(match[2]), value)
        except InvalidOperation:
            raise ValidationError(f"{shown(value)} has too large an exponent.") from None
        if limit == (0 if match[1] == "<" else 1):
            raise ValidationError(f"{shown(value)} leaves no possible p-value. Send the value with more digits.")
        return SentP(limit if match[1] == "<" else Decimal(1), value.strip())


def _probability(number: Decimal, sent: Json) -> Decimal:
    if not 0 <= number <= 1:
        raise ValidationError(f"{shown(sent)} is not a p-value, which lies from 0 to 1.")
    if not number:
        return Decimal(0)
    if number.adjusted() < -MOST_EXPONENT or len(str(number)) > _MOST_CHARACTERS:
        limits = f"{_MOST_CHARACTERS} characters and exponents down to -{MOST_EXPONENT}"
        raise ValidationError(f"{shown(sent)} is beyond the limit of {limits}. Send a bound such as '<1e-300'.")
    return number
