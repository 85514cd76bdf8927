"""Finds the table in a file: its sheet or delimiter, its header, and the rows below."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from alphalock.documents.json_text import shown
from alphalock.documents.tables.sheet import HEADER_WITHIN, Cell, FileFault, Line, Sheet, text_of
from alphalock.stats.errors import listed

_STARS = re.compile(r"\*+")


@dataclass(frozen=True)
class Table:
    """`above` holds titles, and `body` every row below the header that is not blank or the header again."""

    sheet: Sheet
    above: Sequence[Line]
    header: Line
    body: Sequence[Line]

    @property
    def is_regular(self) -> bool:
        """Spaces are the right delimiter only if they give each row the header's width."""
        width = len(self.header.cells)
        return self.sheet.keeps_blank_cells or all(_width_without_stars(line, width) == width for line in self.body)

    def place(self, line: Line, column: int) -> str:
        name = text_of(self.header.cell(column))
        return f"Row {line.number}, column {shown(name) if name else column + 1}"

    def check_width(self, line: Line, width: int) -> None:
        """A row with more cells than the header has them in the wrong columns, often through a decimal comma."""
        found = len(line.cells) if len(line.cells) == width else _width_without_stars(line, width)
        if found > width or (found < width and not self.sheet.keeps_blank_cells):
            raise FileFault(
                f"Row {line.number} has {found} cells, and the header {width}. Give each row one cell a column, "
                "and put quotation marks around a cell that holds the delimiter, such as a decimal comma."
            )


def find_table(sheets: Sequence[Sheet], find_header: Callable[[list[Line]], int | None]) -> Table | None:
    """`find_header` picks the header among a sheet's first rows that are not blank."""
    tables = (table for sheet in sheets if (table := _table(sheet, find_header)))
    first = next(tables, None)
    if first is None:
        return None
    if first.sheet.name is None:
        return first if first.is_regular else next((each for each in tables if each.is_regular), first)
    if others := list(tables):
        names = listed(shown(table.sheet.name) for table in (first, *others))
        raise FileFault(f"The sheets {names} each hold such a table. Send a workbook with one.", "ambiguous_file")
    return first


def _table(sheet: Sheet, find_header: Callable[[list[Line]], int | None]) -> Table | None:
    top = list(islice((line for line in sheet.lines() if not line.is_blank), HEADER_WITHIN))
    if (position := find_header(top)) is None:
        return None
    header = top[position]
    below = (line for line in sheet.lines() if line.number > header.number)
    body = [line for line in below if not line.is_blank and line.cells != header.cells]
    names: list[Cell] = header.cells[: header.width]
    if _has_unnamed_row_names(names, body):
        names = ["", *names]
    return Table(sheet, top[:position], Line(header.number, names), body)


def _has_unnamed_row_names(names: list[Cell], body: list[Line]) -> bool:
    """R's write.table leaves the column of row names out of the header. Row names are distinct."""
    if not body or not text_of(names[0]) or _width_without_stars(body[0], len(names)) != len(names) + 1:
        return False
    return all(len(line.cells) > len(names) for line in body) and len({line.cells[0] for line in body}) == len(body)


def _width_without_stars(line: Line, least: int) -> int:
    width = line.width
    return width - 1 if width > least and _STARS.fullmatch(text_of(line.cells[width - 1])) else width
