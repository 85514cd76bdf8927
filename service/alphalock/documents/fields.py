"""Strict marshmallow fields whose errors name the value and the remedy, and which describe themselves in OpenAPI."""

import difflib
import math
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, ClassVar, Generic, TypeVar

from marshmallow import Schema, ValidationError, fields

from alphalock.documents.expressions import ExpressionError, read_expression
from alphalock.documents.json_text import Json, JsonObject, shown
from alphalock.stats.errors import InvalidInput, Problem, listed, pointer
from alphalock.stats.numerics.polynomial import Polynomial

Loaded = Mapping[str, Any]
"""What a schema has loaded. It is turned into typed objects at once."""

EXACT: JsonObject = {"type": ["number", "string"]}

_MOST_PROBLEMS = 20
_UNKNOWN = "is no field here."
_MESSAGES: dict[str, Any] = {
    "required": "is required.",
    "null": "null is no value here. Give one, or leave the field out.",
}
_Value = TypeVar("_Value")


class Document(Schema):
    """A JSON object. Unknown fields are refused."""

    error_messages: ClassVar[dict[str, str]] = {"unknown": _UNKNOWN, "type": "must be a JSON object."}  # type: ignore[misc]

    def handle_error(self, error: ValidationError, data: Any, *, many: bool, **kwargs: Any) -> None:
        messages = error.messages_dict
        known = [field.data_key or name for name, field in self.load_fields.items()]
        for name in [name for name in islice(messages, _MOST_PROBLEMS) if messages[name] == [_UNKNOWN]]:
            messages[name] = [f"{_UNKNOWN} {suggestion(name, known)}"]


def load(schema: Schema, document: Json, *at: str | int) -> Any:
    """Loads a document that stands at the pointer `at` in the request."""
    try:
        return schema.load(document)
    except ValidationError as error:
        raise InvalidInput(islice(_problems(error.messages, at), _MOST_PROBLEMS)) from None


def _problems(messages: Any, at: tuple[str | int, ...]) -> Iterator[Problem]:
    if isinstance(messages, dict):
        for key, inner in messages.items():
            yield from _problems(inner, at if key == "_schema" else (*at, key))
    else:
        yield from (Problem(pointer(*at), f"{_subject(at)}: {message}") for message in messages)


def _subject(at: tuple[str | int, ...]) -> str:
    """The place as a reader names it, such as 'groups[1].test'."""
    parts = [part for part in at[:-1] if part not in ("strategy", "procedure", "evidence")] + list(at[-1:])
    path = "".join(f"[{part}]" if isinstance(part, int) else f".{shown(part)[1:-1]}" for part in parts)
    return path.removeprefix(".") or "The request"


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest of the known names, or else lists them."""
    names = list(known)
    lowered = {candidate.lower(): candidate for candidate in names[:200]}
    near = difflib.get_close_matches(name[:100].lower().strip(), lowered, n=1, cutoff=0.75)
    return f"Did you mean '{lowered[near[0]]}'?" if near else f"There is a choice of {listed(names) or 'none'}."


def mismatch(value: Json, wanted: str) -> ValidationError:
    """The error for a value of the wrong kind."""
    if isinstance(value, list) and len(value) == 1 and not isinstance(value[0], list | dict):
        cause = "R's jsonlite wraps single values like this unless it is given auto_unbox = TRUE"
        return ValidationError(f"{shown(value)} is wrapped in an array, where {wanted} belongs. {cause}.")
    return ValidationError(f"{shown(value)} is not {wanted}.")


def as_decimal(value: Json) -> Decimal:
    """A JSON number, and nothing that merely looks like one."""
    if isinstance(value, Decimal):
        return value
    if (
        isinstance(value, bool)
        or not isinstance(value, int | float)
        or (isinstance(value, float) and not math.isfinite(value))
    ):
        raise mismatch(value, "a number")
    return Decimal(repr(value) if isinstance(value, float) else value)


def as_polynomial(value: Json, read: Callable[[Decimal | str], Polynomial] = read_expression) -> Polynomial:
    try:
        return read(value if isinstance(value, str) else as_decimal(value))
    except ExpressionError as error:
        raise ValidationError(str(error)) from None


def as_fraction(value: Json, read: Callable[[Decimal | str], Polynomial] = read_expression) -> Fraction:
    polynomial = as_polynomial(value, read)
    if polynomial.degree:
        raise ValidationError(f"{shown(value)} holds eps, which only an edge may. Give a number.")
    return polynomial.constant


class Value(fields.Field[_Value], Generic[_Value]):
    """A field that `read` checks and converts. `about` and `openapi` describe it; other options are marshmallow's."""

    default_error_messages = _MESSAGES

    def __init__(self, openapi: JsonObject, about: str | None = None, **options: Any) -> None:
        described = {key: value for key, value in {**openapi, "description": about}.items() if value is not None}
        super().__init__(metadata=described | options.pop("metadata", {}), **options)

    def read(self, value: Json) -> _Value:
        raise NotImplementedError

    def _deserialize(self, value: Any, attr: str | None, data: Mapping[str, Any] | None, **kwargs: Any) -> _Value:
        return self.read(value)


class Raw(Value[Json]):
    """Passed on as it came, to a reader that needs more than the value, such as the hypotheses."""

    def read(self, value: Json) -> Json:
        return value


class Text(Value[str]):
    """Text that is not blank, in Unicode NFC."""

    def __init__(self, about: str | None = None, *, max_length: int = 2_000, **options: Any) -> None:
        super().__init__({"type": "string", "minLength": 1, "maxLength": max_length}, about, **options)
        self._max_length = max_length

    def read(self, value: Json) -> str:
        if not isinstance(value, str):
            raise mismatch(value, "text")
        text = unicodedata.normalize("NFC", value) if len(value) <= 4 * self._max_length else value
        if not text.strip():
            raise ValidationError("must not be blank.")
        if len(text) > self._max_length:
            raise ValidationError(f"{shown(text)} is beyond the limit of {self._max_length:,} characters. Shorten it.")
        return text


class Id(Text):
    """The id of a hypothesis."""

    def __init__(self, about: str | None = None, **options: Any) -> None:
        super().__init__(about, max_length=64, **options)

    def read(self, value: Json) -> str:
        text = super().read(value)
        if not text.isprintable():
            raise ValidationError(f"{shown(text)} holds a character that cannot be printed. Remove it.")
        return text


class Flag(Value[bool]):
    def __init__(self, about: str | None = None, **options: Any) -> None:
        super().__init__({"type": "boolean"}, about, **options)

    def read(self, value: Json) -> bool:
        if not isinstance(value, bool):
            raise mismatch(value, "true or false")
        return value


class Choice(Value[Any]):
    """One of some words. Given the members of a StrEnum, it loads the member."""

    def __init__(self, values: Iterable[str], about: str | None = None, **options: Any) -> None:
        self._choices = {str(value): value for value in values}
        super().__init__({"type": "string", "enum": list(self._choices)}, about, **options)

    def read(self, value: Json) -> Any:
        if not isinstance(value, str):
            raise mismatch(value, f"one of the words {', '.join(self._choices)}")
        if value not in self._choices:
            raise ValidationError(f"{shown(value)} is not one of {', '.join(self._choices)}.")
        return self._choices[value]


class Whole(Value[int]):
    """An integer; 2.0 and 1e5 are, 2.5 is not. The default maximum is the largest that RFC 8785 can write."""

    def __init__(self, about: str | None = None, *, minimum: int = 0, maximum: int = 2**53 - 1, **options: Any) -> None:
        super().__init__({"type": "integer", "minimum": minimum, "maximum": maximum}, about, **options)
        self._minimum, self._maximum = minimum, maximum

    def read(self, value: Json) -> int:
        number = as_decimal(value)
        if not self._minimum <= number <= self._maximum:
            raise ValidationError(f"{shown(value)} is outside the limits of {self._minimum:,} to {self._maximum:,}.")
        if number != number.to_integral_value():
            raise mismatch(value, "a whole number")
        return int(number)


class Real(Value[float]):
    """A finite number, strictly between `above` and `below` where those are given."""

    def __init__(
        self, about: str | None = None, *, above: float | None = None, below: float | None = None, **options: Any
    ) -> None:
        super().__init__({"type": "number", "exclusiveMinimum": above, "exclusiveMaximum": below}, about, **options)
        self._above, self._below = above, below

    def read(self, value: Json) -> float:
        number = float(as_decimal(value))
        if not math.isfinite(number):
            raise ValidationError(f"{shown(value)} is too large a number.")
        if self._above is not None and number <= self._above:
            raise ValidationError(f"{shown(value)} must be above {self._above:g}.")
        if self._below is not None and number >= self._below:
            raise ValidationError(f"{shown(value)} must be below {self._below:g}.")
        return number


class Exact(Value[Fraction]):
    """A number of a strategy: the decimal as written, or a fraction in a string."""

    def __init__(self, about: str | None = None, **options: Any) -> None:
        super().__init__(EXACT, about, **options)

    def read(self, value: Json) -> Fraction:
        return as_fraction(value)


def _described(about: str | None, options: dict[str, Any], **openapi: Json) -> dict[str, Any]:
    given = {key: value for key, value in {"description": about, **openapi}.items() if value}
    return options | {"metadata": given | options.get("metadata", {})}


class Part(fields.Nested):
    """An object with a schema of its own."""

    default_error_messages = _MESSAGES

    def __init__(self, schema: type[Schema], about: str | None = None, **options: Any) -> None:
        super().__init__(schema, **_described(about, options))


class Items(fields.List[Any]):
    default_error_messages = _MESSAGES

    def __init__(
        self, item: fields.Field[Any], about: str | None = None, *, least: int = 0, most: int = 100_000, **options: Any
    ) -> None:
        super().__init__(item, **_described(about, options, minItems=least))
        self._least, self._most = least, most

    def _deserialize(self, value: Any, attr: str | None, data: Mapping[str, Any] | None, **kwargs: Any) -> list[Any]:
        if not isinstance(value, list):
            hint = "" if isinstance(value, dict) else " In R, write a list of one as list(x) or I(x)."
            raise ValidationError(f"{shown(value)} is not a list.{hint}")
        if len(value) < self._least:
            raise ValidationError(f"has {len(value)} entries, and needs at least {self._least}.")
        _check_count(len(value), self._most)
        return list(_each(enumerate(value), self.inner).values())


class Entries(fields.Dict):
    """An object whose keys the user chooses. They are put in Unicode NFC."""

    default_error_messages = _MESSAGES

    def __init__(
        self, entry: fields.Field[Any], about: str | None = None, *, most: int = 100_000, **options: Any
    ) -> None:
        super().__init__(values=entry, **_described(about, options))
        self._entry, self._most = entry, most

    def _deserialize(self, value: Any, attr: str | None, data: Mapping[str, Any] | None, **kwargs: Any) -> Any:
        if not isinstance(value, dict):
            raise ValidationError(f"{shown(value)} is not a JSON object.")
        _check_count(len(value), self._most)
        return _each(normal_keys(value).items(), self._entry)


def normal_keys(members: JsonObject) -> JsonObject:
    normal = {unicodedata.normalize("NFC", key): member for key, member in members.items()}
    if len(normal) < len(members):
        raise ValidationError("has one key twice, in two Unicode spellings. Keep one of them.")
    return normal


def _check_count(count: int, most: int) -> None:
    if count > most:
        raise ValidationError(f"has {count:,} entries, beyond the limit of {most:,}. Send fewer.")


def _each(members: Iterable[tuple[Any, Json]], field: fields.Field[Any]) -> dict[Any, Any]:
    loaded, errors = {}, {}
    for key, member in members:
        try:
            loaded[key] = field.deserialize(member)
        except ValidationError as error:
            errors[key] = error.messages
            if len(errors) == _MOST_PROBLEMS:
                break
    if errors:
        raise ValidationError(errors)
    return loaded
