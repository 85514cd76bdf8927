"""Workbooks and SAS files.

Their readers are native code, which a damaged or hostile file can crash or make take any amount of memory. So they run
in a child process, this module as a program, under a cap on memory and time.
"""

import contextlib
import importlib.util
import io
import json
import math
import os
import subprocess
import sys
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from alphalock.documents.tables.sheet import (
    MOST_BYTES,
    MOST_CELLS,
    MOST_LINES,
    Cell,
    FileFault,
    Line,
    Sheet,
    beyond_limit,
)

_SIGNATURES = {
    "xlsx": b"PK\x03\x04",
    "xpt": b"HEADER RECORD*******LIB",
    "sas7bdat": bytes(12) + bytes.fromhex("c2ea8160b31411cfbd92080009c7318c181f1011"),
}
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook, or one with a password. Save it as XLSX without one",
    b"\x1f\x8b": "compressed. Unpack it",
    b"%PDF": "a PDF. Send the table as CSV or XLSX",
    b"**COMPRESSED**": "a SAS CPORT file. Write it with the XPORT engine",
}
_MOST_MEMORY = 2 * 2**30
_MOST_SECONDS = 60
_TOO_LARGE = 3  # The child's exit status.

_Grid = Sequence[Sequence[object]]


def binary_format(content: bytes) -> str | None:
    for signature, remark in _NOT_READ.items():
        if content.startswith(signature):
            raise FileFault(f"The file is {remark}.")
    return next((name for name, signature in _SIGNATURES.items() if content.startswith(signature)), None)


def binary_sheets(content: bytes, file_format: str) -> list[Sheet]:
    if file_format == "xlsx":
        _check_unpacked_size(content)
    elif importlib.util.find_spec("pyreadstat") is None:
        raise FileFault("This installation reads no SAS files. Install AlphaLock with the extra 'sas', or send CSV.")
    command, environment = (
        [sys.executable, "-P", "-m", __name__, file_format],
        os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    try:
        child = subprocess.run(command, input=content, env=environment, capture_output=True, timeout=_MOST_SECONDS)
    except subprocess.TimeoutExpired:
        raise beyond_limit(f"{_MOST_SECONDS} seconds for reading") from None
    if child.returncode == _TOO_LARGE:
        raise beyond_limit(f"{MOST_LINES:,} lines and {MOST_CELLS:,} cells")
    if child.returncode:
        raise FileFault(f"The file starts like {file_format}, but is damaged or spans too many cells. Save it again.")
    first = 1 if file_format == "xlsx" else 0  # SAS numbers the observations, not the header.
    return [Sheet(file_format, partial(_lines, rows, first), name=name) for name, rows in json.loads(child.stdout)]


def _lines(rows: list[list[Cell]], first: int) -> Iterator[Line]:
    return (Line(number, cells) for number, cells in enumerate(rows, first))


def _check_unpacked_size(content: bytes) -> None:
    try:
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError):
        raise FileFault("The file starts like xlsx, but is damaged. Save it again.") from None
    if sum(member.file_size for member in members) > MOST_BYTES:
        raise beyond_limit(f"{MOST_BYTES // 2**20} MiB once unpacked")
    if not any(member.filename.startswith("xl/") or member.filename == "content.xml" for member in members):
        raise FileFault("The file is a ZIP archive, not a workbook. Unpack it, and send the table itself.")


def _workbook(content: bytes) -> Iterator[tuple[str | None, _Grid]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for about in workbook.sheets_metadata:
        if about.visible == SheetVisibleEnum.Visible and about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            _check_extent(last_row + 1, last_column + 1)
            yield about.name, sheet.to_python(skip_empty_area=False)


def _sas_table(content: bytes, file_format: str) -> Iterator[tuple[str | None, _Grid]]:
    import pyreadstat

    read = partial(
        pyreadstat.read_xport if file_format == "xpt" else pyreadstat.read_sas7bdat,
        output_format="dict",
        disable_datetime_conversion=True,
        row_limit=MOST_LINES + 1,
    )
    try:
        columns, _ = read(io.BytesIO(content))
    except (UnicodeDecodeError, pyreadstat.ReadstatError):  # XPT does not name its encoding.
        columns, _ = read(io.BytesIO(content), encoding="WINDOWS-1252")
    rows = list(zip(*columns.values(), strict=True))
    _check_extent(len(rows), len(columns))
    yield None, [list(columns), *rows]


def _check_extent(rows: int, columns: int) -> None:
    if rows > MOST_LINES or rows * columns > MOST_CELLS:
        sys.exit(_TOO_LARGE)


def _as_cells(row: Iterable[object]) -> Iterator[Cell]:
    for value in row:
        if isinstance(value, float):
            yield value if math.isfinite(value) else None
        else:
            yield value if value is None or type(value) is int else str(value).replace("\0", "")


def _main(file_format: str) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # Not every system can cap memory.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    content = sys.stdin.buffer.read()
    grids = _workbook(content) if file_format == "xlsx" else _sas_table(content, file_format)
    sys.stdout.write(json.dumps([(name, [list(_as_cells(row)) for row in grid]) for name, grid in grids]))


if __name__ == "__main__":
    _main(sys.argv[1])
