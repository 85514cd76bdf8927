"""Constant statements run straight on a session's driver connection, at about half the cost of `session.execute`.

For the path that every append takes. Values are neither converted nor checked, so they must be bytes, text or numbers.
"""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from sqlalchemy import ClauseElement, Dialect
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session


def run(session: Session, statement: ClauseElement, values: Mapping[str, object]) -> list[tuple[Any, ...]]:
    """The rows that it gives, if any."""
    connection = session.connection()
    sql, driver = sql_of(statement, connection.dialect), connection.connection.driver_connection
    try:
        cursor = driver.execute(sql, values)  # type: ignore[union-attr]
    except connection.dialect.loaded_dbapi.IntegrityError as error:
        raise IntegrityError(sql, None, error) from None
    rows: list[tuple[Any, ...]] = cursor.fetchall() if statement.exported_columns else []  # type: ignore[attr-defined]
    return rows


@lru_cache(maxsize=256)
def sql_of(statement: ClauseElement, dialect: Dialect) -> str:
    """For the driver, with parameters by name."""
    by_name = type(dialect)(paramstyle="named" if dialect.name == "sqlite" else "pyformat")  # type: ignore[call-arg]
    return str(statement.compile(dialect=by_name))
