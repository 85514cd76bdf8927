"""A table with one row a subject, as the columns that a procedure needs."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import itemgetter

import numpy as np

from alphalock.documents.json_text import shown
from alphalock.documents.subject_data import LARGEST_VALUE, check_subject_count, level_of
from alphalock.documents.tables.numbers import NotANumber, decimal_mark, is_missing, read_number
from alphalock.documents.tables.sheet import MOST_CELLS, Cell, FileFault, Line, Sheet, beyond_limit, text_of
from alphalock.documents.tables.table import Table, find_table
from alphalock.stats.arrays import Floats
from alphalock.stats.errors import listed
from alphalock.stats.evidence import Levels, SubjectData, Variable
from alphalock.stats.wording import folded

_WHOLE = re.compile(r"^(-?\d+)\.0+$")  # The site 2.0 is the site 2, but 1.10 need not be 1.1.
_PLAIN_NUMBERS = re.compile(r"[-+.0-9eE \n]*")


@dataclass(frozen=True)
class SubjectTable:
    table: Table
    positions: dict[str, int]
    decimal_mark: str
    data: SubjectData
    warnings: list[str]


def read_subjects(sheets: Sequence[Sheet], variables: Sequence[Variable]) -> SubjectTable:
    wanted = {folded(variable.name) for variable in variables}
    table = find_table(sheets, lambda top: _header_with(top, wanted, len(wanted)))
    table = table or find_table(sheets, lambda top: _header_with(top, wanted, 1))
    if table is None:
        raise FileFault(f"No header names the strategy's columns {listed(shown(each.name) for each in variables)}.")
    positions, lines = _positions(table, variables), _subject_lines(table)
    check_subject_count(len(lines))
    cells = dict(zip(positions, _columns(lines, list(positions.values())), strict=True))
    plain = {each.name: _plain_numbers(cells[each.name]) for each in variables if each.is_numeric}
    has_commas = any("," in str(cell) for name, values in plain.items() if values is None for cell in cells[name])
    mark = decimal_mark(cell for name in plain for cell in cells[name]) if has_commas else "."
    readers = {
        each.name: _ColumnReader(table, lines, positions[each.name], each, cells[each.name]) for each in variables
    }
    data = SubjectData(
        {name: readers[name].numbers(mark, values) for name, values in plain.items()},
        {name: reader.levels() for name, reader in readers.items() if name not in plain},
    )
    return SubjectTable(
        table, positions, mark, data, [text for reader in readers.values() for text in reader.warnings()]
    )


def _header_with(top: list[Line], wanted: set[str], least: int) -> int | None:
    counts = (len(wanted.intersection(map(folded, line.texts))) for line in top)
    return next((position for position, count in enumerate(counts) if count >= least), None)


def _positions(table: Table, variables: Sequence[Variable]) -> dict[str, int]:
    names, by_name = table.header.texts, dict[str, list[int]]()
    for position, name in enumerate(names):
        by_name.setdefault(folded(name), []).append(position)
    positions, spellings = {}, Counter(folded(variable.name) for variable in variables)
    for variable in variables:
        alike = by_name.get(folded(variable.name), [])
        exact = [position for position in alike if names[position] == variable.name]
        found = exact or (alike if spellings[folded(variable.name)] == 1 else [])
        if len(found) != 1:
            fault = f"{len(found)} columns are" if found else "no column is"
            detail = f"Row {table.header.number}: {fault} named {shown(variable.name)}. The strategy needs exactly one."
            raise FileFault(detail, "ambiguous_file" if found else "invalid_input")
        positions[variable.name] = found[0]
    return positions


def _subject_lines(table: Table) -> list[Line]:
    """All rows but footnotes: those at the end with a sentence in their first cell and nothing else."""
    lines = list(table.body)
    while lines and lines[-1].width == 1 and len(lines[-1].texts[0].split()) > 2:
        lines.pop()
    for line in lines:
        table.check_width(line, len(table.header.cells))
    return lines


def _columns(lines: list[Line], positions: list[int]) -> Iterator[Sequence[Cell]]:
    """There are at least two: the group and a response."""
    if len(lines) * len(positions) > MOST_CELLS:
        raise beyond_limit(f"{MOST_CELLS:,} cells")
    pick, last = itemgetter(*positions), max(positions)
    rows = (pick(line.cells) if last < len(line.cells) else tuple(map(line.cell, positions)) for line in lines)
    return zip(*rows, strict=True)


def _plain_numbers(cells: Sequence[Cell]) -> Floats | None:
    """A column with nothing to interpret, which NumPy reads at once."""
    try:
        return np.array(cells, dtype=np.float64) if _PLAIN_NUMBERS.fullmatch("\n".join(map(str, cells))) else None
    except (ValueError, OverflowError):
        return None


@dataclass(frozen=True)
class _ColumnReader:
    table: Table
    lines: list[Line]
    position: int
    variable: Variable
    cells: Sequence[Cell]

    def numbers(self, mark: str, plain: Floats | None) -> Floats:
        values = plain if mark == "." else None
        if values is None:
            spelt: dict[Cell, float] = {}
            for row, cell in enumerate(self.cells):
                if cell not in spelt:
                    spelt[cell] = self._number(row, mark)
            values = np.array([spelt[cell] for cell in self.cells])
        if (beyond := np.abs(values) > LARGEST_VALUE).any():
            raise self._fault(int(beyond.argmax()), "is too large a number.")
        return values

    def _number(self, row: int, mark: str) -> float:
        if is_missing(self.cells[row]):
            self._allow_missing(row)
            return np.nan
        try:
            return float(read_number(self.cells[row], mark))
        except NotANumber as fault:
            raise self._fault(row, str(fault)) from None

    def levels(self) -> Levels:
        """The strategy's own levels are recognised in any case and spacing, unless two of them differ only so."""
        named = self.variable.levels
        known = {folded(level): level for level in named}
        known = known if len(known) == len(named) else {}
        spelt: dict[Cell, str | None] = {}
        for row, cell in enumerate(self.cells):
            if cell not in spelt:
                level = level_of(text_of(cell), named)
                level = known.get(folded(level)) or (level if level in named else _WHOLE.sub(r"\1", level))
                is_absent = level not in named and level.upper() in ("", ".", "NA", "NAN", "<NA>", "#N/A")
                if is_absent:
                    self._allow_missing(row)
                spelt[cell] = None if is_absent else level
        return tuple(spelt[cell] for cell in self.cells)

    def warnings(self) -> list[str]:
        if self.variable.is_numeric or "NA" in self.variable.levels or "NA" not in self.cells:
            return []
        return [f"'NA' in the column {shown(self.variable.name)} was read as missing. If it is a level, rename it."]

    def _allow_missing(self, row: int) -> None:
        if not self.variable.may_be_missing:
            raise self._fault(row, "is a missing value. Fill it in, or lock a strategy with missing = complete_cases.")

    def _fault(self, row: int, remark: str) -> FileFault:
        place = self.table.place(self.lines[row], self.position)
        return FileFault(f"{place}: {shown(self.cells[row] or '')} {remark}", "invalid_input")
