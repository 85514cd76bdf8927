"""An uploaded file as evidence, with an account of how it was read. Its format is told by its content alone."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from alphalock.documents.json_text import Json, JsonObject, loads
from alphalock.documents.tables.binary import binary_format, binary_sheets
from alphalock.documents.tables.json_table import json_sheet
from alphalock.documents.tables.results import ResultTable, read_results
from alphalock.documents.tables.sheet import MOST_BYTES, FileFault, Sheet, beyond_limit
from alphalock.documents.tables.subjects import read_subjects
from alphalock.documents.tables.table import Table
from alphalock.documents.tables.text import decode, text_sheets
from alphalock.stats.errors import InvalidInput, Problem
from alphalock.stats.evidence import EvidenceKind, FileReading, SubjectData
from alphalock.stats.procedures.base import Procedure

_JSON_START = re.compile(r'\s*(?:(?://|```).*\s*)?(?:\{\s*["}]|\[\s*[\[\]{])')
_ROW_POINTER = re.compile(r"/evidence/results/([0-9]+)(?:/(\w+))?")
_FIELD_PREFIX = re.compile(r"^results\[[0-9]+\]\S*: ")
_DELIMITER_NAMES = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", "  ": "spaces", " ": "spaces"}
_MOST_IGNORED = 50


@dataclass(frozen=True)
class FileEvidence:
    """`document` holds fields of the evidence. Subject data comes ready read."""

    reading: FileReading
    document: JsonObject = field(default_factory=dict)
    data: SubjectData | None = None
    warnings: tuple[str, ...] = ()
    results: ResultTable | None = None

    def located(self, error: InvalidInput) -> InvalidInput:
        """The error with the file's row and column in place of a position in `results`."""
        return InvalidInput(map(self._located, error.problems), error.code)

    def _located(self, problem: Problem) -> Problem:
        if self.results is None or not (match := _ROW_POINTER.match(problem.pointer)):
            return problem
        place = self.results.place(int(match[1]), match[2] or "")
        name = self.results.rows[int(match[1])]["hypothesis"]
        return Problem(problem.pointer, f"{place}: {_FIELD_PREFIX.sub(lambda _: f'for {name}, ', problem.detail)}")


def read_file(content: bytes, procedure: Procedure, not_tested: Collection[str]) -> FileEvidence:
    if len(content) > MOST_BYTES:
        raise beyond_limit(f"{MOST_BYTES // 2**20} MiB")
    if not content.strip():
        raise FileFault("The file is empty.")
    if file_format := binary_format(content):
        return _from_sheets(binary_sheets(content, file_format), procedure, not_tested)
    names = [name for variable in procedure.variables for name in (variable.name, *variable.levels)]
    text, encoding = decode(content, names or procedure.setting.ids)
    if not _JSON_START.match(text[:1_000]):
        return _from_sheets(text_sheets(text, encoding), procedure, not_tested)
    document = loads(text, "evidence")
    if _is_evidence(document):
        return FileEvidence(FileReading("json", encoding), document)
    return _from_sheets([json_sheet(document, encoding)], procedure, not_tested)


def _is_evidence(document: Json) -> bool:
    kinds = {"p_values": dict, "results": list, "data": dict}
    return isinstance(document, dict) and any(isinstance(document.get(name), kind) for name, kind in kinds.items())


def _from_sheets(sheets: list[Sheet], procedure: Procedure, not_tested: Collection[str]) -> FileEvidence:
    if procedure.takes is EvidenceKind.SUBJECT_DATA:
        subjects = read_subjects(sheets, procedure.variables)
        reading = _reading(subjects.table, subjects.positions, subjects.decimal_mark, subjects.data.size)
        return FileEvidence(reading, data=subjects.data, warnings=tuple(subjects.warnings))
    results = read_results(sheets, procedure.setting, not_tested)
    positions = {name: column.position for name, column in results.columns.used.items()}
    reading = _reading(results.table, positions, results.decimal_mark, len(results.rows))
    warnings = tuple(results.warnings(procedure.setting.sides))
    return FileEvidence(reading, {"results": results.rows}, warnings=warnings, results=results)


def _reading(table: Table, positions: Mapping[str, int], mark: str, rows: int) -> FileReading:
    sheet, names, used = table.sheet, table.header.texts, set(positions.values())
    return FileReading(
        format=sheet.format,
        encoding=sheet.encoding,
        delimiter=sheet.delimiter and _DELIMITER_NAMES.get(sheet.delimiter, sheet.delimiter),
        decimal_mark={".": "point", ",": "comma"}.get(mark, mark),
        sheet=sheet.name,
        header_row=table.header.number or None,
        rows=rows,
        other_rows=len(table.above) + len(table.body) - rows,
        columns={field: names[position] or f"column {position + 1}" for field, position in positions.items()},
        other_columns=tuple(name for position, name in enumerate(names) if name and position not in used)[
            :_MOST_IGNORED
        ],
    )
