"""Makes files as programs save them, and reads them as evidence."""

import io

import openpyxl
import pytest

from alphalock import InvalidInput
from alphalock.documents.evidence import Submission, Upload, read_evidence
from tests.support.documents import parsed


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def read_upload(content, strategy, field="results", **beside):
    upload = Upload(field, "file", content.encode() if isinstance(content, str) else content)
    return read_evidence(Submission(beside, upload), parsed(strategy).procedure)


def file_refusal(content, strategy, field="results"):
    with pytest.raises(InvalidInput) as caught:
        read_upload(content, strategy, field)
    assert caught.value.problems[0].pointer.startswith("/evidence")
    return str(caught.value)
