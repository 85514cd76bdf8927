from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from sqlalchemy import text

from alphalock.workflows.errors import SetupError, Unauthenticated
from alphalock.workflows.installation import ADMIN, ADMIN_TOKEN_FILE, SECRET_FILE, open_service, prepare
from alphalock.workflows.tokens import Authenticator


def test_the_first_start_writes_a_private_token_and_private_keys(empty_settings):
    service = prepare(replace(empty_settings, admin_token=None))
    token_file = empty_settings.data_dir / ADMIN_TOKEN_FILE
    assert Authenticator(service).caller(token_file.read_text().strip()).user == ADMIN
    assert {path.stat().st_mode & 0o777 for path in [token_file, *empty_settings.keys_dir.iterdir()]} == {0o600}


def test_a_given_token_is_written_nowhere(settings):
    files = [path for path in settings.data_dir.rglob("*") if path.is_file()]
    assert files
    assert not any(settings.admin_token.encode() in path.read_bytes() for path in files)


def test_a_later_start_ignores_another_admin_token(settings):
    service = prepare(replace(settings, admin_token="another-" * 5))
    assert Authenticator(service).caller(settings.admin_token).user == ADMIN
    with pytest.raises(Unauthenticated):
        Authenticator(service).caller("another-" * 5)


def test_servers_that_start_together_share_one_installation(empty_settings):
    with ThreadPoolExecutor(3) as pool:
        services = list(pool.map(prepare, [empty_settings] * 3))
    assert len({Authenticator(service).caller(empty_settings.admin_token).token_id for service in services}) == 1


def test_a_missing_secret_stops_the_start_and_is_not_replaced(settings):
    (settings.keys_dir / SECRET_FILE).unlink()
    with pytest.raises(SetupError, match="is missing"):
        prepare(settings)
    assert not (settings.keys_dir / SECRET_FILE).exists()


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"\xff", "damaged"), (b"", "damaged"), (b"alphalock-token-secret/1 " + b"0" * 64, "another database")],
)
def test_a_wrong_secret_stops_the_start(settings, content, message):
    (settings.keys_dir / SECRET_FILE).write_bytes(content)
    with pytest.raises(SetupError, match=message):
        prepare(settings)


def test_a_database_of_a_later_release_is_neither_served_nor_migrated(settings, service, client):
    with service.database.write() as session:
        session.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(SetupError, match="later release"):
        prepare(settings)
    assert client.get("/readyz").json["code"] == "schema_changed"


def test_opening_makes_no_installation(empty_settings):
    with pytest.raises(SetupError, match="no installation"):
        open_service(empty_settings)
    assert not empty_settings.data_dir.exists()
