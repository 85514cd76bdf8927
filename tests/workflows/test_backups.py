import json
from zipfile import ZipFile

import pytest
from click.testing import CliRunner

from alphalock.cli import main
from alphalock.store import dump, schema
from alphalock.store.database import Database
from alphalock.workflows.backups import back_up, restore
from alphalock.workflows.errors import SetupError
from alphalock.workflows.installation import SECRET_FILE, open_service
from alphalock.workflows.private_files import write_private
from alphalock.workflows.tokens import Authenticator
from tests.support import databases
from tests.support.servers import environment_for


def every_row(settings):
    with open_service(settings).database.read() as session:
        return {table.name: sorted(dump.dump_rows(session, table)) for table in dump.tables(session)}


def revision(settings):
    with Database(settings.database_url, create=True).read() as session:
        return schema.current_revision(session)


def rewritten(backup, change):
    with ZipFile(backup) as archive:
        members = change({name: archive.read(name) for name in archive.namelist()})
    with ZipFile(backup, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return backup


@pytest.fixture
def backup(settings, client_for, tmp_path):
    client_for("ana", name="Statisticienne de l'essai é").post("/v1/studies", json={"id": "S1", "title": "A trial"})
    back_up(settings, tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def test_a_backup_moves_to_sqlite_and_back_with_every_row_and_token(backup, settings, empty_settings, client_for):
    folder = backup.parent
    with databases.empty_settings("sqlite", folder / "between") as between:
        restore(between, backup)
        back_up(between, folder / "second.zip")
    restore(empty_settings, folder / "second.zip")
    assert every_row(empty_settings) == every_row(settings)
    token = client_for("ana", name="Statisticienne de l'essai é").token
    assert Authenticator(open_service(empty_settings)).caller(token).user.id == "ana"


def test_a_backup_is_private_and_replaces_no_file(backup, settings):
    assert backup.stat().st_mode & 0o777 == 0o600
    with pytest.raises(SetupError, match="exists already"):
        back_up(settings, backup)


def test_a_restore_replaces_neither_a_database_nor_a_key(backup, settings, empty_settings):
    with pytest.raises(SetupError, match="in use"):
        restore(settings, backup)
    write_private(empty_settings.keys_dir / SECRET_FILE, b"another")
    with pytest.raises(SetupError, match="other keys"):
        restore(empty_settings, backup)
    assert (empty_settings.keys_dir / SECRET_FILE).read_bytes() == b"another"
    assert revision(empty_settings) is None


def test_a_backup_of_an_earlier_schema_is_migrated(backup, empty_settings):
    manifest = json.dumps({"format": "alphalock-backup/1", "revision": "0001"})
    restore(empty_settings, rewritten(backup, lambda members: members | {"manifest.json": manifest}))
    assert revision(empty_settings) == schema.known_revisions()[-1] != "0001"


def test_restoring_says_which_study_does_not_verify(backup, empty_settings):
    rewritten(backup, lambda members: members | {"tables/entries.jsonl": b""})
    outcome = CliRunner().invoke(main, ["restore", str(backup)], env=environment_for(empty_settings))
    assert outcome.exit_code == 1
    assert "S1: " in outcome.output
    assert "Studies that verify: 0 of 1." in outcome.output


@pytest.mark.parametrize(
    "change",
    [
        lambda members: {name: content for name, content in members.items() if name != "tables/tokens.jsonl"},
        lambda members: members | {"tables/tokens.jsonl": members["tables/tokens.jsonl"][:-9]},
        lambda members: members | {"tables/users.jsonl": b""},
        lambda members: members | {"manifest.json": b"[]"},
    ],
    ids=["table missing", "row cut short", "rows missing", "manifest"],
)
def test_a_damaged_backup_restores_nothing(backup, empty_settings, change):
    with pytest.raises(SetupError, match="damaged"):
        restore(empty_settings, rewritten(backup, change))
    assert revision(empty_settings) is None
    assert not empty_settings.keys_dir.exists()
