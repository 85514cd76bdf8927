"""The grants in docs/operations.md are enough for the service, and too few to change a trail."""

import re
import secrets
from dataclasses import replace
from pathlib import Path

import pytest
from sqlalchemy.exc import ProgrammingError

from alphalock.api.app import App
from alphalock.store.database import Database
from alphalock.workflows.backups import back_up
from alphalock.workflows.installation import migrate, prepare
from alphalock.workflows.rotation import rotate_key
from tests.support.tour import tour

pytestmark = pytest.mark.parametrize("database_kind", ["postgresql"], indirect=True)
MANUAL = Path(__file__).parents[2] / "docs" / "operations.md"


@pytest.fixture
def restricted(empty_settings):
    role, owner = f"alphalock_test_{secrets.token_hex(6)}", Database(empty_settings.database_url)
    grants = re.findall("^GRANT .*$", MANUAL.read_text(encoding="utf-8"), re.MULTILINE)
    migrate(empty_settings)
    with owner.write() as session:
        session.connection().exec_driver_sql(f"CREATE ROLE {role};" + "".join(grants).replace("alphalock_server", role))
    url = empty_settings.database_url.update_query_dict({"options": f"-c role={role}"})
    yield replace(empty_settings, database_url=url)
    with owner.write() as session:
        session.connection().exec_driver_sql(f"DROP OWNED BY {role}; DROP ROLE {role}")


def test_the_grants_allow_every_route_and_no_change_to_a_trail(restricted, tmp_path):
    service = prepare(restricted)
    client = App(service).test_client()

    def take(step):
        headers = {"Authorization": f"Bearer {restricted.admin_token}", **step.headers}
        response = client.open(step.path.format(**step.variables), method=step.method, json=step.body, headers=headers)
        assert response.status_code < 300, (step.path, response.text)
        return response.get_json(silent=True)

    tour(take)
    assert not rotate_key(service).left
    back_up(restricted, tmp_path / "backup.zip")
    for statement in ("DELETE FROM entries", "ALTER TABLE records DISABLE TRIGGER USER"):
        with (
            pytest.raises(ProgrammingError, match=r"permission denied|must be owner"),
            service.database.write() as session,
        ):
            session.connection().exec_driver_sql(statement)
