"""Throwaway installations on SQLite and PostgreSQL: each a copy of one that the migrations built."""

import os
import secrets
import shutil
from contextlib import contextmanager
from functools import cache

from sqlalchemy import make_url

from alphalock.workflows.installation import prepare
from alphalock.workflows.settings import read_settings

ADMIN_TOKEN = "administrator-token-for-tests-only"
POSTGRESQL_VARIABLE = "ALPHALOCK_TEST_POSTGRESQL_URL"
POSTGRESQL_URL = make_url(os.environ.get(POSTGRESQL_VARIABLE, "postgresql://postgres@127.0.0.1:5432/postgres"))


def _administer(statement):
    import psycopg

    url = POSTGRESQL_URL.set(drivername="postgresql").render_as_string(hide_password=False)
    with psycopg.connect(url, autocommit=True, connect_timeout=5) as connection:
        connection.execute(statement)


@cache
def why_no_postgresql():
    """None if tests can use PostgreSQL."""
    try:
        import psycopg
    except ImportError:
        return "PostgreSQL is left out: the extra 'postgres' is not installed."
    try:
        _administer("SELECT 1")
    except psycopg.Error:
        return f"PostgreSQL is left out: none answers at {POSTGRESQL_URL}. {POSTGRESQL_VARIABLE} can name another."
    return None


@contextmanager
def empty_settings(kind, folder, template="template0"):
    """The settings of an installation that was never started. Its database is dropped afterwards."""
    environment = {"ALPHALOCK_ADMIN_TOKEN": ADMIN_TOKEN}
    if kind == "sqlite":
        yield read_settings(environment, folder)
        return
    name = f"alphalock_test_{secrets.token_hex(6)}"
    _administer(f"CREATE DATABASE {name} TEMPLATE {template}")
    try:
        environment["ALPHALOCK_DATABASE_URL"] = POSTGRESQL_URL.set(database=name).render_as_string(hide_password=False)
        yield read_settings(environment, folder)
    finally:
        _administer(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def prepared_settings(kind, folder):
    with empty_settings(kind, folder) as settings:
        prepare(settings).database.close()
        yield settings


@contextmanager
def copied_settings(original, folder):
    shutil.copytree(original.data_dir, folder)
    with empty_settings(original.database_url.get_backend_name(), folder, original.database_url.database) as settings:
        yield settings
