"""Signing keys: their rotation, and what happens when one is missing."""

import pytest
from click.testing import CliRunner

from alphalock.cli import main
from alphalock.workflows.errors import SetupError
from alphalock.workflows.installation import open_service, prepare
from alphalock.workflows.rotation import rotate_key
from tests.support.studies import Study, run_verify, tamper


def key_files(settings):
    return sorted(settings.keys_dir.glob("signing-key-*"))


def test_after_a_rotation_old_receipts_still_verify_and_the_old_key_is_not_needed(study, service, settings, tmp_path):
    lock, (old_file,) = study.locked(), key_files(settings)
    rotation = rotate_key(service)
    assert (rotation.studies, rotation.left, rotation.key_file.stat().st_mode & 0o777) == (1, {}, 0o600)
    old_file.unlink()
    open_service(settings).database.close()
    receipts = [lock["receipt"], study.analyse(lock)["receipt"]]
    rotated = study.entries()[3]
    assert (rotated["type"], rotated["handover"].count("\n— ")) == ("key.rotated", 2)
    assert receipts[0]["verifier_key"] != receipts[1]["verifier_key"] == rotated["verifier_key"]
    assert "anchored through entry 4" in run_verify(tmp_path, study.export(), receipts=receipts).output
    assert Study(study.client, "S2").created["receipt"]["verifier_key"][-44:] == rotated["verifier_key"][-44:]


def test_a_damaged_study_is_not_handed_over_and_keeps_the_old_key_in_use(study, service, settings):
    Study(study.client, "S2")
    (old_file,) = key_files(settings)
    tamper(service, "UPDATE studies SET size = 9 WHERE id = 'S1'")
    rotation = rotate_key(service)
    assert (rotation.studies, list(rotation.left)) == (1, ["S1"])
    old_file.unlink()
    with pytest.raises(SetupError, match="is missing"):
        open_service(settings)


def test_a_missing_signing_key_stops_the_start_and_is_never_replaced(settings):
    (file,) = key_files(settings)
    file.unlink()
    with pytest.raises(SetupError, match=f"{file} is missing.*Restore it"):
        prepare(settings)
    assert key_files(settings) == []


@pytest.mark.parametrize("content", ["", "alphalock-signing-key/1 " + "00" * 32])
def test_a_damaged_or_foreign_signing_key_stops_the_start(settings, content):
    key_files(settings)[0].write_text(content)
    with pytest.raises(SetupError, match="damaged or is another key"):
        prepare(settings)


def test_a_server_without_a_studys_key_records_nothing(client, settings):
    key_files(settings)[0].unlink()
    response = client.post("/v1/studies", json={"id": "S1", "title": "A trial"})
    assert (response.status_code, response.json["code"]) == (503, "signing_key_missing")
    assert client.get("/v1/studies").json["studies"] == []


@pytest.mark.parametrize("database_kind", ["sqlite"])
def test_the_commands_rotate_and_list_the_keys(study, settings):
    def run(command):
        return CliRunner().invoke(main, ["keys", command, "--data-dir", str(settings.data_dir)]).output

    assert "Studies handed over to it: 1." in run("rotate")
    assert [line.split()[1] for line in run("list").splitlines()] == ["retired", "current"]
