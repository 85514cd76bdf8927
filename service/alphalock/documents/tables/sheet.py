"""A grid of cells, whichever format it came from."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from decimal import Decimal

from alphalock.stats.errors import InvalidInput

MOST_BYTES = 50 * 2**20
MOST_LINES = 250_000  # Room for 100,000 rows with a blank line after each, titles and notes.
MOST_CELLS = 26_000_000  # What MOST_BYTES of CSV can hold.
HEADER_WITHIN = 200

Cell = str | int | float | Decimal | None

_RULE = re.compile(r"[-=_+:|─\s]*")


class FileFault(Exception):
    """What is wrong with a file, before it is known which part of the request the file was."""

    def __init__(self, detail: str, code: str = "unreadable_file") -> None:
        super().__init__(detail)
        self.detail, self.code = detail, code

    def refusal(self, pointer: str) -> InvalidInput:
        return InvalidInput.at(pointer, self.detail, self.code)


def beyond_limit(what: str) -> FileFault:
    return FileFault(
        f"The file is beyond the limit of {what}. Send only the rows and columns needed.", "limit_exceeded"
    )


@dataclass(frozen=True, slots=True)
class Line:
    """A row with the number that its author sees."""

    number: int
    cells: list[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else None

    @property
    def texts(self) -> list[str]:
        return [text_of(cell) for cell in self.cells]

    @property
    def width(self) -> int:
        """Without blank cells at the end."""
        return next((column + 1 for column in reversed(range(len(self.cells))) if text_of(self.cells[column])), 0)

    @property
    def is_blank(self) -> bool:
        """Empty, or a rule of dashes."""
        return all(_RULE.fullmatch(text_of(cell)) for cell in self.cells)


@dataclass(frozen=True)
class Sheet:
    """One way to see a file as a grid. `lines` reads it from the start, and only as far as it is asked to."""

    format: str
    lines: Callable[[], Iterable[Line]] = field(repr=False)
    encoding: str | None = None
    delimiter: str | None = None
    name: str | None = None

    @property
    def keeps_blank_cells(self) -> bool:
        return self.delimiter is None or self.delimiter.strip(" ") != ""


def text_of(cell: Cell) -> str:
    """A cell as trimmed text. A whole number has no point, whether a workbook stored it as 1 or as 1.0."""
    if isinstance(cell, str):
        return cell.strip().strip("\u200b\ufeff\x1a")
    if cell is None:
        return ""
    return str(int(cell)) if -(10**15) < cell < 10**15 and cell == int(cell) else str(cell)
