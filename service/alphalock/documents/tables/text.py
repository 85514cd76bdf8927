"""Text files: their encoding and their delimiter."""

import codecs
import csv
import io
import re
import sys
import unicodedata
from collections.abc import Collection, Iterator
from functools import partial

from alphalock.documents.tables.sheet import MOST_LINES, FileFault, Line, Sheet, beyond_limit

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = (
    *(f"windows-{number}" for number in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258)),
    *("cp932", "gb18030", "cp949", "cp950", "cp874", "macintosh", "cp850", "iso-8859-15", "iso-8859-2", "iso-8859-1"),
)
_DELIMITERS = ("\t", ";", ",", "|", "  ", " ")
_DECLARED_DELIMITER = re.compile(r'"?sep=([^\r\n"])"?[\r\n]', re.IGNORECASE)
_SAMPLE = 2**18
_SHORT_CELL = 7  # Shorter cells repeat. Each kept apart, they would take up to 20 times the file in memory.
_MOST_NAMES_SOUGHT = 20


def decode(content: bytes, names: Collection[str]) -> tuple[str, str]:
    """The text and its encoding.

    A file does not name its code page, and a statistical guess could differ in a replay. So the code page is the one
    in which the strategy's own names appear. It cannot matter for any other text, which is only told apart.
    """
    marked = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None) or _unmarked_utf16(content)
    for encoding in [marked] if marked else _candidates(content, names):
        try:
            text = content.decode(encoding).lstrip("\ufeff")
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            break
        return text, encoding
    raise FileFault("The file is damaged, or in no format that is read. Send CSV, TSV, XLSX, XPT, sas7bdat or JSON.")


def _unmarked_utf16(content: bytes) -> str | None:
    even, odd = content[:200:2].count(0), content[1:200:2].count(0)
    if 4 * max(even, odd) <= len(content[:200]):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _candidates(content: bytes, names: Collection[str]) -> Iterator[str]:
    yield "utf-8"
    sought = [name.casefold() for name in names if not name.isascii()][:_MOST_NAMES_SOUGHT]
    sample = content[:_SAMPLE] + content[_SAMPLE:][-_SAMPLE:]

    def missing(encoding: str) -> int:
        text = unicodedata.normalize("NFC", sample.decode(encoding, "replace").casefold())
        return sum(name not in text for name in sought)

    yield from sorted(_CODE_PAGES, key=missing) if sought else ("windows-1252", "iso-8859-1")


def text_sheets(text: str, encoding: str) -> list[Sheet]:
    """The file under each delimiter that it may have. The caller takes the first that shows the table it needs."""
    if max(text.count("\n"), text.count("\r") // 2) > MOST_LINES:
        raise beyond_limit(f"{MOST_LINES:,} lines")
    declared = _DECLARED_DELIMITER.match(text)
    delimiters = [declared[1]] if declared else [each for each in _DELIMITERS if each in text] or [","]
    return [Sheet("text", partial(_lines, text, delimiter), encoding, delimiter) for delimiter in delimiters]


def _lines(text: str, delimiter: str) -> Iterator[Line]:
    source = io.StringIO(text, newline=None)
    if delimiter == "  ":  # A listing in columns, whose names may hold single spaces.
        yield from (Line(number, [*re.split(r"\s{2,}", line.strip())]) for number, line in enumerate(source, 1))
        return
    reader = csv.reader(
        map(str.strip, source) if delimiter == " " else source, delimiter=delimiter, skipinitialspace=True
    )
    kept = sys.intern if len(text) < _SHORT_CELL * text.count(delimiter) else None
    try:
        yield from (Line(reader.line_num, [*(map(kept, cells) if kept else cells)]) for cells in reader)
    except csv.Error:
        raise FileFault(f"A cell before line {reader.line_num + 1} never ends. Close its quotation mark.") from None
