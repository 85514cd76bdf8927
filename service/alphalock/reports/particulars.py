"""What a procedure adds to a result, as tables. Only the shape of the JSON decides how a field is shown."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from alphalock.documents.json_text import Json
from alphalock.reports.numbers import rounded

MOST_ROWS = 200
_NOTHING = "–"

_MOST_ITEMS = 30
_LONGEST_TEXT = 600
_HEADINGS = {
    "id": "Hypothesis",
    "p": "p-value",
    "se": "Standard error",
    "df": "Degrees of freedom",
    "file": "How the file was read",
    "numerical_error": "Numerical error of the adjusted p-value",
    "repeated_p": "Repeated p-value",
    "nominal_bound": "Nominal bound for p",
    "z_bound": "Bound for z",
}

Fields = Mapping[str, Json]


@dataclass(frozen=True)
class Table:
    """Without headings, each row is a name and its value. `numeric` says which columns hold numbers."""

    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool] = (False, False)
    left_out: int = 0


def result_tables(fields: Fields) -> Iterator[Table]:
    if simple := {name: value for name, value in fields.items() if not (_is_rows(value) or _is_record(value))}:
        yield _named_values("About this analysis", simple)
    for name, value in fields.items():
        if _is_rows(value):
            yield _table(heading(name), value)
        elif _is_record(value):
            yield _named_values(heading(name), value)


def hypothesis_tables(by_id: Mapping[str, Fields]) -> Iterator[Table]:
    """A table for each field that is a list of rows, and one for all other fields."""
    nested = dict.fromkeys(name for fields in by_id.values() for name, value in fields.items() if _is_rows(value))
    simple = [
        {"id": hypothesis, **{name: value for name, value in fields.items() if name not in nested}}
        for hypothesis, fields in by_id.items()
    ]
    for name in nested:
        rows = [{"id": hypothesis, **row} for hypothesis, fields in by_id.items() for row in fields.get(name) or ()]
        yield _table(heading(name), rows)
    if any(len(row) > 1 for row in simple):
        yield _table("Further figures for each hypothesis", simple)


def heading(name: str) -> str:
    return _HEADINGS.get(name) or name.replace("_", " ").capitalize()


def inline(value: Json) -> str:
    """Any JSON as a short phrase."""
    if value is None or value in ([], {}):
        return _NOTHING
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,}" if isinstance(value, int) else rounded(value)
    if isinstance(value, dict):
        value = _joined((f"{name} = {_part(member)}" for name, member in value.items()), len(value))
    elif isinstance(value, list):
        value = _joined(map(_part, value), len(value))
    return str(value) if len(value) <= _LONGEST_TEXT else f"{value[:_LONGEST_TEXT]}…"


def _part(value: Json) -> str:
    return f"({inline(value)})" if isinstance(value, dict | list) else inline(value)


def _joined(parts: Iterator[str], count: int) -> str:
    more = f" and {count - _MOST_ITEMS:,} more" if count > _MOST_ITEMS else ""
    return ", ".join(islice(parts, _MOST_ITEMS)) + more


def _is_rows(value: Json) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, dict) for row in value)


def _is_record(value: Json) -> bool:
    """An object of fields. One without text is keyed by the user's names, such as groups, which stay as they are."""
    return isinstance(value, dict) and any(isinstance(member, str) for member in value.values())


def _named_values(caption: str, fields: Fields) -> Table:
    rows = [(heading(name), inline(value)) for name, value in islice(fields.items(), MOST_ROWS)]
    return Table(caption, (), rows, left_out=len(fields) - len(rows))


def _table(caption: str, rows: Sequence[Fields]) -> Table:
    shown = rows[:MOST_ROWS]
    names = list(dict.fromkeys(name for row in shown for name in row))
    return Table(
        caption,
        [heading(name) for name in names],
        [[inline(row.get(name)) for name in names] for row in shown],
        [any(type(row.get(name)) in (int, float) for row in shown) for name in names],
        left_out=len(rows) - len(shown),
    )
