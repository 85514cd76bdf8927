"""Compares a recorded result with the same analysis computed again, perhaps by a later release."""

import math
from collections.abc import Iterator
from decimal import Decimal

from alphalock.documents.json_text import Json, JsonObject, shown

_OF_RESULT = ("strategy_hash", "alpha", "error_rate", "global_p")
_OF_HYPOTHESIS = ("id", "rejected", "rejected_at", "p", "adjusted_p", "level", "lower", "upper")
_ROUNDING = 1e-9  # Relative: what other versions of NumPy and SciPy may change in a closed formula.
_MOST_DIFFERENCES = 50


def differences(recorded: JsonObject, replayed: JsonObject) -> list[str]:
    """Sentences on each decision or number that differs beyond its stated error. Wording and versions may differ."""
    found = list(_differences(recorded, replayed))
    if len(found) > _MOST_DIFFERENCES:
        found[_MOST_DIFFERENCES:] = [f"There are {len(found) - _MOST_DIFFERENCES:,} more differences."]
    return found


def _differences(recorded: JsonObject, replayed: JsonObject) -> Iterator[str]:
    then, now = recorded.get("hypotheses"), replayed["hypotheses"]
    if not isinstance(then, list) or len(then) != len(now) or not all(isinstance(row, dict) for row in then):
        yield "The recorded result does not list the strategy's hypotheses."
        return
    errors = [_error(old) + _error(new) for old, new in zip(then, now, strict=True)]
    largest = max(errors)
    for name in _OF_RESULT:
        yield from _compare(name, recorded, replayed, name, largest if name == "global_p" else 0)
    for old, new, error in zip(then, now, errors, strict=True):
        # Levels and limits come from the same integrals, at about alpha: they share that relative error.
        relative = largest / replayed["alpha"]
        of_limit = relative * max(new.get("se") or 0, abs(new.get("lower") or 0), abs(new.get("upper") or 0))
        allowed = {"adjusted_p": error, "level": largest, "lower": of_limit, "upper": of_limit}
        for name in _OF_HYPOTHESIS:
            yield from _compare(f"{name} of {new['id']}", old, new, name, allowed.get(name, 0))


def _error(hypothesis: JsonObject) -> float:
    error: Json = hypothesis.get("numerical_error")
    return float(error) if _is_number(error) else 0.0


def _is_number(value: Json) -> bool:
    return isinstance(value, float | Decimal) or (type(value) is int and abs(value) < 2**53)


def _compare(what: str, old: JsonObject, new: JsonObject, name: str, allowed: float) -> Iterator[str]:
    if name not in old and name not in ("id", "rejected", "adjusted_p"):
        return  # A later release may report more.
    then: Json = old.get(name)
    now: Json = new.get(name)
    if _is_number(then) and _is_number(now):
        same = math.isclose(then, now, rel_tol=_ROUNDING, abs_tol=allowed)
    else:
        same = type(then) is type(now) and then == now
    if not same:
        yield f"The {what} was recorded as {shown(then)} and is now {shown(now)}."
