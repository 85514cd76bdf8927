"""Subject data in JSON, as the typed columns that a procedure needs. Other columns are left unread."""

import math
import unicodedata
from collections.abc import Collection, Sequence
from decimal import Decimal, InvalidOperation
from functools import lru_cache

import numpy as np

from alphalock.documents.fields import suggestion
from alphalock.documents.json_text import Json, JsonObject, shown
from alphalock.documents.tables.sheet import text_of
from alphalock.stats.arrays import Floats
from alphalock.stats.errors import InvalidInput, pointer
from alphalock.stats.evidence import Levels, SubjectData, Variable
from alphalock.stats.procedures.subjects.model import MOST_SUBJECTS

LARGEST_VALUE = 1e100

_NUMBER_TYPES = {int, float, Decimal}


def read_subject_data(document: Json, variables: Sequence[Variable]) -> SubjectData:
    if not isinstance(document, dict):
        hint = " In R, give toJSON dataframe = 'columns'." if isinstance(document, list) else ""
        raise _refusal(f"The data is {shown(document)}, not an object with a list for each column.{hint}")
    sent = {unicodedata.normalize("NFC", name): column for name, column in document.items()}
    columns = {variable.name: _column(sent, variable.name) for variable in variables}
    first, size = variables[0].name, len(columns[variables[0].name])
    check_subject_count(size)
    for name, column in columns.items():
        if len(column) != size:
            detail = f"The column {shown(name)} has {len(column):,} entries, and {shown(first)} has {size:,}."
            raise _refusal(f"{detail} Give each column one entry a subject.", name)
    return SubjectData(
        {each.name: _numbers(columns[each.name], each) for each in variables if each.is_numeric},
        {each.name: _levels(columns[each.name], each) for each in variables if not each.is_numeric},
    )


def check_subject_count(count: int) -> None:
    if not count:
        raise _refusal("The data has no subjects.")
    if count > MOST_SUBJECTS:
        detail = f"{count:,} subjects are beyond the limit of {MOST_SUBJECTS:,} rows."
        raise InvalidInput.beyond_limit(
            pointer("evidence", "data"), f"{detail} Fit the model elsewhere, and send results."
        )


def level_of(text: str, named: tuple[str, ...]) -> str:
    """A level as the strategy spells it: the dose 5.0 is its '5', and 5 its '5.0'."""
    text = unicodedata.normalize("NFC", text)
    if text in named or (number := _as_number(text)) is None:
        return text
    return _by_number(named).get(number, text)


@lru_cache(8)
def _by_number(named: tuple[str, ...]) -> dict[Decimal | None, str]:
    """The levels that are the only spelling of their number."""
    numbers = [_as_number(level) for level in named]
    return {number: level for number, level in zip(numbers, named, strict=True) if numbers.count(number) == 1}


def _as_number(text: str) -> Decimal | None:
    try:
        number = Decimal(text)
    except InvalidOperation:
        return None
    return number if number.is_finite() else None


def _column(sent: JsonObject, name: str) -> list[Json]:
    if name not in sent:
        raise _refusal(f"The data has no column {shown(name)}, which the strategy needs. {suggestion(name, sent)}")
    column = sent[name]
    if not isinstance(column, list):
        raise _refusal(f"The column {shown(name)} is {shown(column)}, not a list with one entry a subject.", name)
    return column


def _numbers(column: list[Json], variable: Variable) -> Floats:
    if not set(map(type, column)) <= _NUMBER_TYPES:
        _check_entries(column, variable, _NUMBER_TYPES, "a number")
    try:
        values = np.array(column, dtype=np.float64)
    except OverflowError:
        values = np.array([math.nan if value is None else Decimal(value) for value in column], dtype=np.float64)
    if (beyond := np.abs(values) > LARGEST_VALUE).any():
        row = int(beyond.argmax())
        raise _refusal(f"{_entry(column, row, variable)} is too large a number.", variable.name, row)
    return values


def _levels(column: list[Json], variable: Variable) -> Levels:
    _check_entries(column, variable, {str, *_NUMBER_TYPES}, "text or a number")
    texts = {value: _text(value) for value in set(column)}
    levels = {value: level_of(text, variable.levels) if text.strip() else None for value, text in texts.items()}
    return tuple(levels[value] for value in column)


def _text(value: Json) -> str:
    """Equal numbers get one spelling, whichever of 2.5 and 2.50 comes first."""
    return value if isinstance(value, str) else text_of(float(value) if isinstance(value, Decimal) else value)


def _check_entries(column: list[Json], variable: Variable, kinds: Collection[type], wanted: str) -> None:
    for row, value in enumerate(column):
        if value is None or (str in kinds and isinstance(value, str) and not value.strip()):
            if not variable.may_be_missing:
                remedy = "Fill it in, or lock a strategy with missing = complete_cases."
                raise _refusal(f"{_entry(column, row, variable)} is a missing value. {remedy}", variable.name, row)
        elif type(value) not in kinds:
            detail = f"{_entry(column, row, variable)} is not {wanted}. A missing value is null."
            raise _refusal(detail, variable.name, row)


def _entry(column: list[Json], row: int, variable: Variable) -> str:
    return f"Row {row + 1} of the column {shown(variable.name)}: {shown(column[row])}"


def _refusal(detail: str, *at: str | int) -> InvalidInput:
    return InvalidInput.at(pointer("evidence", "data", *at), detail)
