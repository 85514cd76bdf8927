"""Connections and transactions, with the same guarantees on SQLite and PostgreSQL.

The drivers never begin a transaction by themselves: `read` and `write` say which kind they need.
"""

import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sqlalchemy import URL, Engine, Select, create_engine, event, exc
from sqlalchemy.orm import Session

from alphalock.store.direct import sql_of
from alphalock.store.errors import DatabaseUnavailable

LOCK_WAIT_SECONDS = 30
CONNECT_SECONDS = 5
POOL_SIZE = 8

_BEGIN_READ = {"sqlite": "BEGIN", "postgresql": "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"}
_BEGIN_WRITE = {"sqlite": "BEGIN IMMEDIATE", "postgresql": "BEGIN ISOLATION LEVEL READ COMMITTED"}


class Database:
    """One store. Safe to share between threads; call `close` before forking."""

    def __init__(self, url: URL, *, create: bool = False) -> None:
        self.engine = _sqlite_engine(url, create) if url.get_backend_name() == "sqlite" else _postgresql_engine(url)
        self.dialect = self.engine.dialect.name
        self._idle: list[Session] = []  # Each keeps its connection: opening and closing one costs several statements.

    def read(self) -> AbstractContextManager[Session]:
        """A transaction that sees one consistent state. Keep it short: on SQLite it can hold up writers."""
        return self._transaction(_BEGIN_READ[self.dialect])

    def write(self) -> AbstractContextManager[Session]:
        """A transaction that is durable once the block ends, and leaves nothing if the block raises."""
        return self._transaction(_BEGIN_WRITE[self.dialect])

    @contextmanager
    def snapshot(self) -> Iterator[Session]:
        """Like `read`, for as long as it takes. On SQLite it reads a copy, so as not to hold up writers."""
        if self.dialect == "postgresql":
            with self.read() as session:
                yield session
            return
        with TemporaryDirectory(dir=Path(str(self.engine.url.database)).parent) as folder:
            file = str(Path(folder, "snapshot.db"))
            with self._outages(), self.engine.connect() as connection:
                connection.exec_driver_sql("VACUUM INTO ?", (file,))
            with closing(Database(self.engine.url.set(database=file))) as copy, copy.read() as session:
                yield session

    def fetch_row(self, query: Select[*tuple[Any, ...]], **values: object) -> tuple[Any, ...] | None:
        """The first row of a constant query, as the driver gives it: a fraction of the cost of `read`."""
        session, rows = self._open(sql_of(query, self.engine.dialect), values)
        self._put_back(session)
        return rows[0] if rows else None

    def close(self) -> None:
        """Close the idle connections. The next use opens new ones."""
        with suppress(IndexError):
            while True:
                self._idle.pop().invalidate()
        self.engine.dispose()

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[Session]:
        session, _ = self._open(begin)
        with self._outages(), ExitStack() as on_failure:
            on_failure.callback(session.close)
            yield session
            session.flush()
            _driver(session).commit()
            on_failure.pop_all()
        self._put_back(session)

    def _open(
        self, sql: str, values: Mapping[str, object] | None = None, retry: bool = True
    ) -> tuple[Session, list[Any]]:
        """A session that has run its first statement, and that statement's rows."""
        try:
            session = self._idle.pop()
        except IndexError:
            session = Session(self.engine)
        try:
            with self._outages(), ExitStack() as on_failure:
                on_failure.callback(session.invalidate)
                cursor = _driver(session).execute(sql, values or ())
                rows = [] if sql.startswith("BEGIN") else cursor.fetchall()
                on_failure.pop_all()
        except DatabaseUnavailable:
            # A connection to PostgreSQL that died while idle shows at its next use. That need fail no request.
            if retry and self.dialect == "postgresql":
                return self._open(sql, values, retry=False)
            raise
        return session, rows

    def _put_back(self, session: Session) -> None:
        session.expunge_all()
        if len(self._idle) < POOL_SIZE:
            self._idle.append(session)
        else:
            session.close()

    @contextmanager
    def _outages(self) -> Iterator[None]:
        """Tell a database that is out of order from a statement that is wrong. A rollback can fail too."""
        driver = self.engine.dialect.loaded_dbapi
        try:
            yield
        except (exc.DBAPIError, exc.TimeoutError, driver.Error) as error:
            cause = error.orig if isinstance(error, exc.DBAPIError) else error
            if isinstance(cause, (driver.DataError, driver.IntegrityError, driver.ProgrammingError)):
                raise
            self.close()  # The idle connections may be dead too, or hold a file that was replaced.
            raise DatabaseUnavailable(str(cause).partition("\n")[0]) from error  # Later lines can quote values.


def _driver(session: Session) -> Any:
    return session.connection().connection.driver_connection


def _engine(url: URL, **options: Any) -> Engine:
    # hide_parameters keeps evidence out of error messages, and so out of logs.
    return create_engine(
        url, isolation_level="AUTOCOMMIT", hide_parameters=True, pool_size=POOL_SIZE, pool_use_lifo=True, **options
    )


def _postgresql_engine(url: URL) -> Engine:
    # Without these, a host that vanishes would hold a request until TCP gives up, many minutes later.
    patience = {"connect_timeout": CONNECT_SECONDS, "keepalives_idle": 10, "tcp_user_timeout": 30_000}
    engine = _engine(url, connect_args={name: value for name, value in patience.items() if name not in url.query})

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _record: object) -> None:
        connection.execute(f"SET lock_timeout = '{LOCK_WAIT_SECONDS}s'")
        # So that a server which vanishes in mid-transaction does not hold a study's turn for hours.
        connection.execute("SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5")
        # A receipt promises that its entry is on disk.
        connection.execute(
            "SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'"
        )

    return engine


def _sqlite_engine(url: URL, create: bool) -> Engine:
    # A file that has gone must not be replaced by an empty one.
    address = f"{Path(str(url.database)).as_uri()}?mode={'rwc' if create else 'rw'}"
    connect = partial(sqlite3.connect, address, timeout=LOCK_WAIT_SECONDS, check_same_thread=False, uri=True)
    engine = _engine(url, creator=connect)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _record: object) -> None:
        # No WAL: before SQLite 3.51.3 several writing processes can corrupt it, and it lets a write to a file that
        # was moved away succeed.
        for pragma in ("journal_mode=TRUNCATE", "synchronous=FULL", "foreign_keys=ON", "recursive_triggers=ON"):
            connection.execute(f"PRAGMA {pragma}").fetchall()

    return engine
