"""Tables in JSON, as R's jsonlite and pandas write them."""

from alphalock.documents.json_text import Json
from alphalock.documents.tables.sheet import MOST_CELLS, Cell, FileFault, Line, Sheet, beyond_limit


def json_sheet(document: Json, encoding: str) -> Sheet:
    header, rows = _header_and_rows(document)
    lines = [Line(number, [_cell(value, number) for value in row]) for number, row in enumerate([header, *rows])]
    return Sheet("json", lambda: lines, encoding)


def _all_are(kind: type, values: Json) -> bool:
    return all(isinstance(value, kind) for value in values)


def _header_and_rows(document: Json) -> tuple[list[Json], list[list[Json]]]:
    if isinstance(document, list):
        if document and _all_are(list, document):
            return document[0], document[1:]
        return _from_records(document)
    if isinstance(document.get("columns"), list) and isinstance(document.get("data"), list):
        return _header_and_rows([document["columns"], *document["data"]])
    if _all_are(list, document.values()):
        if len({len(column) for column in document.values()}) > 1:
            raise FileFault("The columns differ in length. Give each one entry a row, with null where it is missing.")
        return list(document), [list(row) for row in zip(*document.values(), strict=True)]
    if _all_are(dict, document.values()):  # Columns, each by row name.
        names, columns = _from_records(list(document.values()))
        return ["", *document], [list(row) for row in zip(names, *columns, strict=True)]
    return ["hypothesis", "p"], [list(pair) for pair in document.items()]


def _from_records(records: list[Json]) -> tuple[list[Json], list[list[Json]]]:
    if not _all_are(dict, records):
        raise FileFault("The JSON holds no table. Send a list of objects, one a row, or an object of columns.")
    names = list(dict.fromkeys(name for record in records for name in record))
    if len(names) * len(records) > MOST_CELLS:
        raise beyond_limit(f"{MOST_CELLS:,} cells")
    return names, [[record.get(name) for name in names] for record in records]


def _cell(value: Json, row: int) -> Cell:
    if isinstance(value, list | dict):
        raise FileFault(f"Row {row} holds a list or an object where one value belongs. In R, use auto_unbox = TRUE.")
    return value if value is None or type(value) is str else str(value)
