"""A table of results as the rows of `results`."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from alphalock.documents.fields import suggestion
from alphalock.documents.json_text import Json, JsonObject, shown
from alphalock.documents.tables.column_names import Column, Role, mentions_sides, name_column
from alphalock.documents.tables.numbers import NotANumber, decimal_mark, is_missing, read_number, read_p_value
from alphalock.documents.tables.result_columns import ResultColumns, choose_columns
from alphalock.documents.tables.sheet import FileFault, Line, Sheet, text_of
from alphalock.documents.tables.table import Table, find_table
from alphalock.stats.setting import Hypothesis, Setting
from alphalock.stats.wording import folded, sided

_RESULT_ROLES = {Role.P, Role.OTHER_P, Role.STATISTIC, Role.SE}
_FLAGS = {"true": True, "yes": True, "y": True, "1": True, "false": False, "no": False, "n": False, "0": False}
_INFINITE = ("inf", "infinity", "infty", "∞")


@dataclass(frozen=True)
class ResultTable:
    """`lines[i]` is where `rows[i]` came from."""

    table: Table
    columns: ResultColumns
    decimal_mark: str
    rows: list[JsonObject]
    lines: list[Line]
    notes: list[Line]

    def place(self, row: int, field: str) -> str:
        line, column = self.lines[row], self.columns.used.get(field)
        return self.table.place(line, column.position) if column else f"Row {line.number}"

    def warnings(self, sides: int) -> list[str]:
        """A title that speaks of the other kind of test may mean the p-values, or only the confidence intervals."""
        other, p = 3 - sides, self.columns.used.get("p")
        texts = (" ".join(line.texts) for line in (*self.table.above, *self.notes))
        if p is None or p.sides or not any(mentions_sides(text, other) for text in texts):
            return []
        return [f"A title or note in the file says '{sided(other)}'. Its p-values were taken as {sided(sides)}."]


def read_results(sheets: Sequence[Sheet], setting: Setting, not_tested: Collection[str]) -> ResultTable:
    known = {folded(hypothesis.id): hypothesis for hypothesis in setting.hypotheses}
    table = find_table(sheets, lambda top: _header_over_an_id(top, known)) or find_table(sheets, _first_header)
    if table is None:
        raise FileFault(
            "No header names the results. The table needs a column 'hypothesis', and beside it 'p', or 'statistic', "
            "or 'estimate' and 'se'."
        )
    columns = choose_columns(table, setting, known)
    lines, notes = _rows_and_notes(table, columns, known)
    mark = decimal_mark(line.cell(column.position) for line in lines for column in columns.numeric)
    reader, rows = _LineReader(table, columns, mark), {}
    for number, line in enumerate(lines):
        hypothesis = known[folded(text_of(line.cell(columns.ids.position)))]
        if hypothesis.id not in not_tested or reader.has_result(line):
            rows[number] = reader.row(line, hypothesis)
    return ResultTable(table, columns, mark, list(rows.values()), [lines[number] for number in rows], notes)


def _names_results(line: Line) -> bool:
    roles = _RESULT_ROLES if len(line.cells) > 1 else {Role.P}  # One cell may be a whole row, split wrongly.
    return any(name_column(0, cell).role in roles for cell in line.cells[:1_000])


def _header_over_an_id(top: list[Line], known: Collection[str]) -> int | None:
    """The nearest row that names results above the first row with an id and a number."""
    header = None
    for position, line in enumerate(top):
        texts = line.texts[:1_000]
        if header is not None and len(texts) > 1 and any(folded(text) in known for text in texts):
            return header
        if _names_results(line):
            header = position
    return None


def _first_header(top: list[Line]) -> int | None:
    return next((position for position, line in enumerate(top) if line.width > 1 and _names_results(line)), None)


def _rows_and_notes(
    table: Table, columns: ResultColumns, known: dict[str, Hypothesis]
) -> tuple[list[Line], list[Line]]:
    """A row is a note if it names no hypothesis and holds no result."""
    lines, notes = [], []
    for line in table.body:
        name = text_of(line.cell(columns.ids.position))
        if folded(name) in known:
            table.check_width(line, len(table.header.cells))
            lines.append(line)
        elif any(_is_number(line, column) for column in columns.numeric):
            table.check_width(line, len(table.header.cells))
            hint = suggestion(name, (hypothesis.id for hypothesis in known.values()))
            place = table.place(line, columns.ids.position)
            raise FileFault(f"{place}: {shown(name)} is not a hypothesis of this strategy. {hint}", "invalid_input")
        else:
            notes.append(line)
    return lines, notes


def _word(field: str) -> str:
    return {"p": "p-value", "se": "standard error"}.get(field, field)


def _is_number(line: Line, column: Column) -> bool:
    try:
        read_p_value(line.cell(column.position), ".")
    except NotANumber:
        return False
    return True


@dataclass(frozen=True)
class _LineReader:
    table: Table
    columns: ResultColumns
    mark: str

    def has_result(self, line: Line) -> bool:
        cells = (
            line.cell(column.position) for name, column in self.columns.used.items() if name in self.columns.needed
        )
        return not all(map(is_missing, cells))

    def row(self, line: Line, hypothesis: Hypothesis) -> JsonObject:
        columns = self.columns.of(hypothesis)
        row: JsonObject = {"hypothesis": hypothesis.id, **dict(self._values(line, hypothesis, columns))}
        if not row.get("skipped") and (absent := [name for name in self.columns.needed if name not in row]):
            if absent[0] not in columns:
                raise self.columns.wrong_scale(hypothesis)
            raise FileFault(
                f"{self.table.place(line, columns[absent[0]].position)}: the {_word(absent[0])} of {hypothesis.id} is "
                "missing. Fill it in, or list the hypothesis under not_tested.",
                "invalid_input",
            )
        return row

    def _values(self, line: Line, hypothesis: Hypothesis, columns: dict[str, Column]) -> Iterator[tuple[str, Json]]:
        for name, column in columns.items():
            cell = line.cell(column.position)
            if is_missing(cell) or (name == "df" and text_of(cell).lower() in _INFINITE):
                continue
            try:
                yield name, self._value(name, line, column, hypothesis)
            except NotANumber as fault:
                place = self.table.place(line, column.position)
                raise FileFault(
                    f"{place}: the {_word(name)} of {hypothesis.id}, {shown(cell)}, {fault}", "ambiguous_file"
                ) from None

    def _value(self, name: str, line: Line, column: Column, hypothesis: Hypothesis) -> Json:
        cell = line.cell(column.position)
        if name == "skipped":
            if text_of(cell).lower() not in _FLAGS:
                raise NotANumber("is neither true nor false.")
            return _FLAGS[text_of(cell).lower()]
        if name != "p":
            return read_number(cell, self.mark)
        if column.tail and column.tail != hypothesis.sign:
            raise NotANumber(f"is for the other tail than its alternative '{hypothesis.alternative}'. Send that one.")
        if self.table.sheet.delimiter == "," and cell == "0" and text_of(line.cell(column.position + 1)).isdigit():
            raise NotANumber("may be cut off at a decimal comma. Write 0.0, or use a decimal point.")
        return read_p_value(cell, self.mark)
