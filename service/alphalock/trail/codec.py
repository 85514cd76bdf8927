"""Frozen dataclasses to JSON and back, led by their annotations. Reading is strict: exports are untrusted."""

import json
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from datetime import UTC, datetime
from enum import StrEnum
from functools import cache, partial
from types import NoneType, UnionType
from typing import Any, TypeVar, cast, get_args, get_origin, get_type_hints

Value = TypeVar("Value")
_PLAIN = (str, NoneType, int, float)
_Reader = Callable[[Any], Any]


class Malformed(ValueError):
    """Bytes do not have the format that they should. The message quotes none of them."""


def time_text(time: datetime) -> str:
    """An aware time as RFC 3339 in UTC. The width is fixed, so these texts sort as their times do."""
    if time.tzinfo is None:
        raise ValueError("A time without a zone is ambiguous.")
    return time.astimezone(UTC).isoformat(timespec="microseconds").replace("+00:00", "Z")


def parse_object(content: bytes) -> dict[str, Any]:
    try:
        document = json.loads(content.decode())
    except (ValueError, RecursionError):
        raise Malformed("it is not JSON") from None
    return _exactly(dict, document)


def to_json(value: object) -> Any:
    if isinstance(value, _PLAIN):
        return value
    if isinstance(value, datetime):
        return time_text(value)
    if isinstance(value, (tuple, list)):
        return [to_json(item) for item in value]
    if isinstance(value, dict):
        return {key: to_json(item) for key, item in value.items()}
    return {name: item if isinstance(item, _PLAIN) else to_json(item) for name, item in vars(value).items()}


def from_json(kind: type[Value], document: object) -> Value:
    """The inverse of `to_json`. Only a field that has a default may be absent."""
    return cast(Value, _reader(cast(Any, kind))(document))


@cache
def _annotations(kind: Any) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {field.name: hints[field.name] for field in fields(kind)}


@cache
def _reader(kind: Any) -> _Reader:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is UnionType:
        (present,) = (_reader(argument) for argument in arguments if argument is not NoneType)
        return lambda document: None if document is None else present(document)
    if origin is tuple:
        item = _reader(arguments[0])
        return lambda document: tuple(map(item, _exactly(list, document)))
    if origin is Mapping:
        item = _reader(arguments[1])
        return lambda document: {key: item(value) for key, value in _exactly(dict, document).items()}
    if is_dataclass(kind):
        hints = _annotations(cast(Any, kind))
        return partial(_read_dataclass, kind, {name: _reader(hint) for name, hint in hints.items()})
    if kind is datetime:
        return _read_time
    return partial(_read_choice if issubclass(kind, StrEnum) else _exactly, kind)


def _exactly(kind: type[Value], document: object) -> Value:
    if type(document) is not kind:
        raise Malformed("a value has the wrong type")
    return document


def _read_dataclass(kind: Any, readers: Mapping[str, _Reader], document: object) -> Any:
    try:
        return kind(**{name: readers[name](value) for name, value in _exactly(dict, document).items()})
    except (KeyError, TypeError):
        raise Malformed("a field is missing or unknown") from None


def _read_choice(kind: type[StrEnum], document: object) -> StrEnum:
    try:
        return kind(cast(str, document))
    except ValueError:
        raise Malformed(f"a value is none of {', '.join(kind)}") from None


def _read_time(document: object) -> datetime:
    text = _exactly(str, document)
    try:
        if text.endswith("Z"):
            return datetime.fromisoformat(text).astimezone(UTC)
    except (ValueError, OverflowError):
        pass
    raise Malformed("a time is not RFC 3339 in UTC")
