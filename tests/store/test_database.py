import os
import socket
import threading

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import func, select, text, update
from sqlalchemy.exc import IntegrityError

from alphalock.store import direct
from alphalock.store.base import Base
from alphalock.store.errors import DatabaseUnavailable
from alphalock.store.users import PasswordRow, UserRow, lock_user
from alphalock.workflows.installation import ADMIN
from alphalock.workflows.service import User
from alphalock.workflows.tokens import create_user
from alphalock.workflows.users import add_user


def count_users(session):
    return session.scalar(select(func.count()).select_from(UserRow))


def test_the_migrations_build_the_tables_that_the_code_declares(app, service):
    with service.database.read() as session:
        assert compare_metadata(MigrationContext.configure(session.connection()), Base.metadata) == []


def test_a_write_that_raises_leaves_nothing(service):
    def write_then_fail():
        with service.database.write() as session:
            add_user(service, session, ADMIN, User("ana", "Trial statistician"))
            assert count_users(session) == 2
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        write_then_fail()
    with service.database.read() as session:
        assert count_users(session) == 1


def test_foreign_keys_are_enforced(service):
    orphan = PasswordRow(user_id="nobody", verifier="", set_at=service.now(), set_by="admin", failures=0)
    with pytest.raises(IntegrityError), service.database.write() as session:
        session.add(orphan)


def test_a_snapshot_neither_sees_nor_holds_up_later_writes(service):
    with service.database.snapshot() as session:
        assert count_users(session) == 1
        create_user(service, ADMIN, User("ana", "Trial statistician"))
        assert count_users(session) == 1


def test_writers_that_lock_a_row_first_lose_no_update(service):
    def append_marks():
        for _ in range(5):
            with service.database.write() as session:
                lock_user(session, "admin")
                name = session.scalar(select(UserRow.name))
                session.execute(update(UserRow).values(name=f"{name}+"))

    writers = [threading.Thread(target=append_marks) for _ in range(4)]
    for writer in writers:
        writer.start()
    for writer in writers:
        writer.join()
    with service.database.read() as session:
        assert session.scalar(select(UserRow.name)).count("+") == 20


def test_a_commit_waits_for_the_disk(service, database_kind):
    query, durable = {"sqlite": ("PRAGMA synchronous", 2), "postgresql": ("SHOW synchronous_commit", "on")}[
        database_kind
    ]
    with service.database.write() as session:
        assert session.scalar(text(query)) == durable  # 2 is FULL in SQLite's documentation.


@pytest.mark.parametrize("database_kind", ["postgresql"], indirect=True)
def test_a_connection_that_dies_in_a_transaction_is_an_outage_and_one_that_died_idle_is_replaced(service):
    def hang_up(session):
        with socket.socket(fileno=os.dup(session.connection().connection.fileno())) as connection:
            connection.shutdown(socket.SHUT_RDWR)

    def write_on_a_dead_connection():
        with service.database.write() as session:
            hang_up(session)
            direct.run(session, select(UserRow.id), {})

    with pytest.raises(DatabaseUnavailable):
        write_on_a_dead_connection()
    with service.database.read() as idle:
        pass
    hang_up(idle)
    with service.database.write() as session:
        assert count_users(session) == 1
