"""Installations, clients and servers. A test that uses `settings`, directly or not, runs on both databases."""

from contextlib import ExitStack
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache

import pytest

from alphalock.workflows.installation import ADMIN, open_service
from alphalock.workflows.service import User
from alphalock.workflows.tokens import create_user
from tests.support import databases
from tests.support.requirements import leave_out
from tests.support.servers import Server


class Clock:
    """The real time, plus however far a test has advanced it."""

    def __init__(self):
        self._offset = timedelta()

    def __call__(self):
        return datetime.now(UTC) + self._offset

    def advance(self, **duration):
        self._offset += timedelta(**duration)


def pytest_terminal_summary(terminalreporter):
    reasons = {report.longrepr[2].removeprefix("Skipped: ") for report in terminalreporter.stats.get("skipped", [])}
    for reason in sorted(reasons):
        terminalreporter.write_line(reason)


@pytest.fixture(params=["sqlite", "postgresql"])
def database_kind(request):
    if request.param == "postgresql" and databases.why_no_postgresql():
        leave_out(databases.why_no_postgresql())
    return request.param


@pytest.fixture(scope="session")
def prepared(tmp_path_factory):
    """For each kind of database, one installation to copy from."""
    with ExitStack() as stack:
        yield cache(lambda kind: stack.enter_context(databases.prepared_settings(kind, tmp_path_factory.mktemp(kind))))


@pytest.fixture
def settings(database_kind, prepared, tmp_path):
    with databases.copied_settings(prepared(database_kind), tmp_path / "data") as copy:
        yield copy


@pytest.fixture
def empty_settings(database_kind, tmp_path):
    """An installation that was never started."""
    with databases.empty_settings(database_kind, tmp_path / "empty") as empty:
        yield empty


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def service(settings, clock):
    opened = replace(open_service(settings), now=clock)
    yield opened
    opened.database.close()


@pytest.fixture
def app(service):
    return _app(service)


@pytest.fixture
def client(app):
    """Sends the administrator's token."""
    return _client(app, ADMIN, databases.ADMIN_TOKEN)


@pytest.fixture
def client_for(app, service):
    """Creates the user at the first call with their id, and returns a client that sends their token."""

    @cache
    def make(user_id, **details):
        user = User(user_id, **{"name": f"Trial {user_id}", **details})
        return _client(app, user, create_user(service, ADMIN, user).text)

    return make


@pytest.fixture
def study(client_for):
    """A new study, as the user who created it: its manager, author and analyst."""
    from tests.support.studies import Study

    return Study(client_for("statistician"))


@pytest.fixture(scope="session")
def stateless_client(prepared, tmp_path_factory):
    """For routes that store nothing."""
    with databases.copied_settings(prepared("sqlite"), tmp_path_factory.mktemp("stateless") / "data") as copy:
        yield _client(_app(open_service(copy)), ADMIN, databases.ADMIN_TOKEN)


@pytest.fixture
def start_server(tmp_path):
    """Starts real servers, and kills what is left of them after the test."""
    servers = []

    def start(settings, **options):
        servers.append(Server(settings, tmp_path / f"server-{len(servers)}.log", **options))
        return servers[-1]

    yield start
    for started in servers:
        started.kill()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One real server on SQLite, shared by all tests."""
    folder = tmp_path_factory.mktemp("server")
    with databases.empty_settings("sqlite", folder / "data") as empty:
        started = Server(empty, folder / "server.log")
        yield started
        started.kill()


def _app(service):
    from alphalock.api.app import App  # Here, so that tests of the mathematics start without the web stack.

    return App(service)


def _client(app, user, token):
    made = app.test_client()
    made.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {token}"
    made.user, made.token = user, token
    return made
