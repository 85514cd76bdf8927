"""A table's rows as lines of JSON, the same from SQLite and PostgreSQL, and the way back."""

import base64
import json
from collections.abc import Iterable, Iterator
from typing import Any

from sqlalchemy import LargeBinary, MetaData, Table, func, insert, select
from sqlalchemy.orm import Session

from alphalock.store.schema import VERSION_TABLE

_ROWS_AT_ONCE = 8  # A row can hold an uploaded file.
_BATCH_BYTES = 2**22


def tables(session: Session) -> list[Table]:
    """The tables as the database has them, whatever its revision, each after those that it refers to."""
    metadata = MetaData()
    metadata.reflect(session.connection())
    return [table for table in metadata.sorted_tables if table.name != VERSION_TABLE]


def dump_rows(session: Session, table: Table) -> Iterator[bytes]:
    rows = session.execute(select(table).order_by(*table.primary_key), execution_options={"yield_per": _ROWS_AT_ONCE})
    for row in rows.mappings():
        yield json.dumps(dict(row), default=lambda binary: base64.b64encode(binary).decode()).encode() + b"\n"


def load_rows(session: Session, table: Table, lines: Iterable[bytes]) -> None:
    batch, size = [], 0
    for line in lines:
        batch.append(_row(table, line))
        size += len(line)
        if size > _BATCH_BYTES:
            session.execute(insert(table), batch)
            batch, size = [], 0
    if batch:
        session.execute(insert(table), batch)
    counter = table.autoincrement_column
    if counter is not None and session.get_bind().dialect.name == "postgresql":
        session.execute(select(func.setval(func.pg_get_serial_sequence(table.name, counter.name), func.max(counter))))


def _row(table: Table, line: bytes) -> dict[str, Any]:
    row: dict[str, Any] = json.loads(line)
    for column in table.columns:
        if isinstance(column.type, LargeBinary) and row[column.name] is not None:
            row[column.name] = base64.b64decode(row[column.name], validate=True)
    return row
