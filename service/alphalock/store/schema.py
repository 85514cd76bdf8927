"""The version of the database's schema, and the Alembic migrations that raise it."""

from functools import cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import column, func, select, table
from sqlalchemy.orm import Session

from alphalock.store.database import Database

_INSTALLATION_LOCK = 0x416C7068_614C6F63  # Any number that other users of the database are unlikely to choose.
VERSION_TABLE = "alembic_version"
_REVISION = select(table(VERSION_TABLE, column("version_num")))


def lock_installation(session: Session) -> None:
    """Make servers that start together take turns. On SQLite every write transaction already does."""
    if session.get_bind().dialect.name == "postgresql":
        session.execute(select(func.pg_advisory_xact_lock(_INSTALLATION_LOCK)))


def current_revision(session: Session) -> str | None:
    """The database's revision, or None if it was never migrated."""
    return MigrationContext.configure(session.connection()).get_current_revision()


def stored_revision(database: Database) -> str | None:
    """The revision of a migrated database, cheaply."""
    row = database.fetch_row(_REVISION)
    return None if row is None else str(row[0])


@cache
def known_revisions() -> tuple[str, ...]:
    """This release's revisions, oldest first."""
    newest_first = ScriptDirectory.from_config(_config()).walk_revisions()
    return tuple(script.revision for script in newest_first)[::-1]


def upgrade(session: Session, revision: str = "head") -> None:
    """Apply the missing migrations, all within the caller's transaction."""
    config = _config()
    config.attributes["connection"] = session.connection()
    command.upgrade(config, revision)


def _config() -> Config:
    package = Path(__file__).resolve().parents[1]
    in_wheel, in_checkout = package / "migrations", package.parents[1] / "migrations"
    config = Config()
    config.set_main_option("script_location", str(in_wheel if in_wheel.is_dir() else in_checkout).replace("%", "%%"))
    return config
