"""Between the values of a Python caller and documents."""

import json
import math
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

import numpy as np

from alphalock.documents.json_text import Json, JsonObject, dumps, loads
from alphalock.stats.errors import InvalidInput, pointer


def from_python(value: object, *at: str) -> Json:
    """The document that would arrive over HTTP. NumPy values, pandas columns, tuples and fractions are understood."""
    try:
        return loads(dumps(_as_json(value, at)), *at)
    except (RecursionError, UnicodeEncodeError):
        raise InvalidInput.at(
            pointer(*at), "This cannot be written as JSON: it holds itself, or broken text."
        ) from None


def evidence_from_python(evidence: object) -> Json:
    """Columns of finite floats are spared the way through text, which would end in the same floats."""
    if not isinstance(evidence, Mapping) or not isinstance(data := evidence.get("data"), Mapping):
        return from_python(evidence, "evidence")
    floats = {name: column for name in data if isinstance(name, str) and (column := _finite_floats(data[name]))}
    document = from_python({**evidence, "data": {**data, **dict.fromkeys(floats)}}, "evidence")
    document["data"] |= floats
    return document


def _finite_floats(column: Json) -> list[float] | None:
    values = column.tolist() if hasattr(column, "tolist") else column
    is_plain = isinstance(values, list) and set(map(type, values)) == {float} and math.isfinite(sum(values))
    return values if is_plain else None


def to_python(document: JsonObject) -> JsonObject:
    """A copy that the caller may change, with floats for decimals."""
    copy: JsonObject = json.loads(dumps(document))
    return copy


def _as_json(value: object, at: tuple[str | int, ...]) -> Json:
    if isinstance(value, np.floating):
        value = float(str(value))  # A float32 means the decimal that it prints, too.
    if isinstance(value, float | Decimal) and not Decimal(value).is_finite():
        raise InvalidInput.at(pointer(*at), f"{value} is not a finite number. Write a missing value as None.")
    if value is None or isinstance(value, str | int | float | Decimal):
        return value
    if isinstance(value, Fraction):
        return str(value)
    if isinstance(value, Mapping):
        return {
            key if isinstance(key, str) else _as_json(key, at): _as_json(part, (*at, key))
            for key, part in value.items()
        }
    if isinstance(value, list | tuple):
        return [_as_json(part, (*at, number)) for number, part in enumerate(value)]
    if hasattr(value, "tolist"):
        return _as_json(value.tolist(), at)
    raise InvalidInput.at(pointer(*at), f"A {type(value).__name__} cannot be written as JSON. Pass a dict or a list.")
