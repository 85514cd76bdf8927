"""Numbers as tables spell them."""

import re
from collections.abc import Iterable
from decimal import Decimal, InvalidOperation

from alphalock.documents.expressions import DECIMAL
from alphalock.documents.tables.sheet import Cell, text_of

_MISSING = re.compile(r"|\.[a-z_]?|na|nan|n/a|n\.a\.|null|none|<na>|#n/a|ne|nc|[-–—]+", re.IGNORECASE)
_NUMBER = re.compile(rf"[-+]?{DECIMAL}")
_WRAPPED = re.compile(r"""="(.*)"|'(.*)""")  # Excel's two ways to keep a number as text.
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9][0-9]{0,2}(?:[, ’'][0-9]{3})+(?:\.[0-9]*)?"),
    ",": re.compile(r"[-+]?[1-9][0-9]{0,2}(?:[. ’'][0-9]{3})+(?:,[0-9]*)?"),
}
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")  # A thousand and more, or about one?
_LAST_MARK = re.compile(r"([.,])[0-9]+(?:[eE][-+]?[0-9]+)?[\s*]*$")
_SIGNS = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "≤": "<", "≥": ">"})
_P_VALUE = re.compile(
    r"(?:p\s*(?==|<|>))?(?:=|([<>])=?)?\s*(.*?)(?:\s*\*+|\s+\.|\s+n\.?s\.?)?", re.IGNORECASE | re.DOTALL
)
_LONGEST = 250


class NotANumber(ValueError):
    """Its text completes a sentence that starts with the cell."""


def is_missing(cell: Cell) -> bool:
    return _MISSING.fullmatch(text_of(cell)) is not None


def decimal_mark(cells: Iterable[Cell]) -> str:
    """A comma if some number can only be read with a decimal comma, and none only with a point."""
    marks = set()
    for text in {cell.strip() for cell in cells if isinstance(cell, str) and len(cell) < _LONGEST}:
        if (last := _LAST_MARK.search(text)) and text.count(last[1]) == 1 and not _EITHER.fullmatch(text):
            marks.add(last[1])
    return "," if marks == {","} else "." if "," not in marks else "mixed"


def read_number(cell: Cell, mark: str) -> Decimal:
    text = _plain(cell)
    if isinstance(cell, str) and (either := _EITHER.fullmatch(text)) and either[1] != mark:
        raise NotANumber("could have a decimal mark or a thousands separator. Write it without separators.")
    for point, grouped in _GROUPED.items():
        if not _EITHER.fullmatch(text) and grouped.fullmatch(text):
            text = "".join(letter for letter in text if letter in f"0123456789-{point}")
            break
    if not _NUMBER.fullmatch(text := text.replace(",", ".")):
        raise NotANumber("is not a number. Write one plain number, without a unit or a percent sign.")
    try:
        return Decimal(text)
    except InvalidOperation:
        raise NotANumber("has too large an exponent.") from None


def read_p_value(cell: Cell, mark: str) -> Decimal | str:
    """A number, or a bound such as '<0.0001'. Significance stars are dropped."""
    parts = _P_VALUE.fullmatch(_plain(cell))
    assert parts is not None  # Every part of the pattern is optional.
    number = read_number(parts[2], parts[2][1] if parts[2] in ("1,000", "1.000") else mark)
    return f"{parts[1]}{number}" if parts[1] else number


def _plain(cell: Cell) -> str:
    text = text_of(cell).translate(_SIGNS)
    if len(text) > _LONGEST:
        raise NotANumber("is too long for a number.")
    wrapped = _WRAPPED.fullmatch(text)
    return (wrapped[1] or wrapped[2] or "").strip() if wrapped else text
