"""Strict JSON. Numbers are read as the decimals that were written, and nothing ambiguous gets through."""

import json
import re
import secrets
from collections.abc import Mapping, Sequence
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from typing import Any

from alphalock.stats.errors import InvalidInput, pointer

Json = Any
"""None, bool, int, float, Decimal, str, or lists and string-keyed dictionaries of those."""
JsonObject = dict[str, Json]

_DEEPEST = 32
_MOST_CONTAINERS = 2_000_000
_LONGEST_SHOWN = 60
_SUSPECT_ESCAPE = re.compile(r"\\u(?:0000|[dD][89a-fA-F])")
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")
_SQUARED = bytes.maketrans(b"{}", b"[]")
_NO_MARKS = bytes(set(range(256)) - set(b'[]{}"'))

# Short numbers repeat. Each kept apart, they would take up to 30 times a large document in memory.
_LARGE, _SHORT_VALUE = 2**20, 8
_shared_decimal = lru_cache(2**14)(Decimal)


class UnreadableJson(InvalidInput):
    """The bytes are not JSON at all."""


class _Fault:
    """Stands where the parser met something to refuse, so that the error can point there."""

    def __init__(self, detail: str, *key: str) -> None:
        self.detail, self.key = detail, key


def loads(source: bytes | str, *at: str) -> Json:
    """Reads a document. Pointers in errors start with the parts `at`."""
    faults: list[_Fault] = []

    def fault(detail: str, *key: str) -> _Fault:
        faults.append(_Fault(detail, *key))
        return faults[-1]

    def to_object(pairs: list[tuple[str, Json]]) -> Json:
        members = dict(pairs)
        if len(members) == len(pairs):
            return members
        twice = next(key for key, _ in pairs if members.pop(key, _Fault) is _Fault)
        return fault(f"The key {shown(twice)} appears twice in one object. Keep one of them.", _printable(twice))

    def to_constant(name: str) -> Json:
        return fault(f"{name} is not a number that JSON has. Send a finite number.")

    brackets = _brackets(source if isinstance(source, bytes) else source.encode(errors="replace"))
    if len(brackets) > 2 * _MOST_CONTAINERS:
        detail = f"The JSON is beyond the limit of {_MOST_CONTAINERS:,} lists and objects. Send a table as CSV."
        raise InvalidInput.beyond_limit(pointer(*at), detail)
    try:
        text = source.decode("utf-8-sig") if isinstance(source, bytes) else source
        to_decimal = _shared_decimal if _LARGE < len(text) < _SHORT_VALUE * text.count(",") else Decimal
        document = json.loads(text, parse_float=to_decimal, parse_constant=to_constant, object_pairs_hook=to_object)
    except (ValueError, InvalidOperation, RecursionError) as error:
        raise UnreadableJson.at(pointer(*at), _why_unreadable(error), "unreadable_json") from None
    if faults or isinstance(source, str) or _SUSPECT_ESCAPE.search(text) or _is_too_deep(brackets):
        _check(document, at, _DEEPEST)
    return document


def _brackets(source: bytes) -> bytes:
    """Those outside strings, all made square."""
    marks = source.replace(b"\\\\", b"").replace(b'\\"', b"").translate(_SQUARED, _NO_MARKS)
    return b"".join(marks.replace(b'""', b"").split(b'"')[::2])


def _is_too_deep(brackets: bytes) -> bool:
    """Peeling the innermost pairs is far quicker than walking the document."""
    for _ in range(_DEEPEST):
        brackets = brackets.replace(b"[]", b"")
    return bool(brackets)


def _why_unreadable(error: Exception) -> str:
    if isinstance(error, json.JSONDecodeError):
        return f"This is not JSON: {error.msg.removesuffix(' at')} at line {error.lineno}, column {error.colno}."
    if isinstance(error, UnicodeDecodeError):
        return f"Byte {error.start} is not UTF-8. Send JSON in UTF-8."
    if isinstance(error, RecursionError):
        return f"The JSON is nested more than {_DEEPEST} levels deep."
    return "The JSON holds a number with too many digits."


def _check(value: Json, at: tuple[str | int, ...], room: int) -> None:
    if isinstance(value, _Fault):
        raise InvalidInput.at(pointer(*at, *value.key), value.detail)
    if isinstance(value, str) and _NOT_TEXT.search(value):
        raise InvalidInput.at(pointer(*at), f"{shown(value)} holds a NUL or half a surrogate pair. Remove it.")
    if isinstance(value, dict | list):
        if not room:
            raise UnreadableJson.at(pointer(*at), _why_unreadable(RecursionError()), "unreadable_json")
        for key, member in value.items() if isinstance(value, dict) else enumerate(value):
            if isinstance(key, str):
                _check(key, at, room)
            if not isinstance(member, int | Decimal):
                _check(member, (*at, key), room - 1)


class _HoldsDecimal(Exception):
    pass


def _refuse_decimal(value: object) -> Json:
    raise _HoldsDecimal if isinstance(value, Decimal) else TypeError(f"{type(value).__name__} is not JSON")


_ENCODER = json.JSONEncoder(
    ensure_ascii=False, allow_nan=False, check_circular=False, separators=(",", ":"), default=_refuse_decimal
)


def dumps(document: Json) -> bytes:
    """Compact UTF-8. Decimals keep every digit."""
    try:
        return _ENCODER.encode(document).encode()
    except _HoldsDecimal:
        mark = secrets.token_hex(16)  # No text in the document can foresee it.

    def marked(value: object) -> Json:
        return f"{mark}{value}{mark}" if isinstance(value, Decimal) else _refuse_decimal(value)

    text = json.dumps(document, ensure_ascii=False, allow_nan=False, separators=(",", ":"), default=marked)
    return text.replace(f'"{mark}', "").replace(f'{mark}"', "").encode()


def shown(value: Json) -> str:
    """A short quotation of a value, for an error."""
    if isinstance(value, Mapping):
        return "an object"
    if isinstance(value, Sequence) and not isinstance(value, str):
        return f"[{shown(value[0])}]" if len(value) == 1 else f"a list of {len(value):,}"
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    text = str(value)
    text = _printable(text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…")
    return f"'{text}'" if isinstance(value, str) else text


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
