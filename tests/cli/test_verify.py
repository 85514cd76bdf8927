"""`alphalock verify` against exports of the service that were changed afterwards."""

import io
import json
import random
import re
import subprocess
import sys
import zipfile
from dataclasses import dataclass, replace

import pytest

from alphalock.api.app import App
from alphalock.trail.checkpoints import Receipt
from alphalock.trail.entries import parse_entry
from alphalock.trail.notes import to_base64
from alphalock.trail.tree import Tree
from alphalock.workflows.installation import open_service
from tests.support import databases
from tests.support.studies import Study, run_verify, zipped
from tests.support.trails import signer


@dataclass(frozen=True)
class Exported:
    """Entries: 0 created, 1 drafted, 2 locked, 3 unblinded, 4 analysed, 5 exported."""

    files: dict
    lock: dict
    analysis: dict

    @property
    def lines(self):
        return self.files["trail.jsonl"].splitlines()

    def with_lines(self, lines):
        return self.files | {"trail.jsonl": b"".join(line + b"\n" for line in lines)}

    def record(self, label):
        return "records/" + json.loads(self.lines[4])["records"][label].removeprefix("sha256:")

    def signed_anew(self, *, name_the_new_key):
        key, tree, lines = signer(name=self.lock["origin"]), Tree(), []
        for entry in map(parse_entry, self.lines):
            if name_the_new_key and entry.index == 0:
                entry = replace(entry, event=replace(entry.event, verifier_key=str(key.key)))
            lines.append(replace(entry, previous=to_base64(tree.root)).leaf())
            tree = tree.append(lines[-1])
        return self.with_lines(lines) | {"checkpoint": Receipt.sign(tree, key).checkpoint.encode()}


def export_of(client, study_id):
    study = Study(client, study_id)
    lock = study.locked()
    study.unblind()
    analysis = study.analyse(lock)
    return Exported(study.export(), lock["receipt"], analysis["receipt"])


@pytest.fixture(scope="module")
def module_client(prepared, tmp_path_factory):
    with databases.copied_settings(prepared("sqlite"), tmp_path_factory.mktemp("verify") / "data") as settings:
        client = App(open_service(settings)).test_client()
        client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {databases.ADMIN_TOKEN}"
        yield client


@pytest.fixture(scope="module")
def exported(module_client):
    return export_of(module_client, "S1")


@pytest.fixture
def fails(tmp_path):
    def check(export, words, *options, receipts=(), status=1):
        outcome = run_verify(tmp_path, export, *options, receipts=receipts)
        assert (outcome.exit_code, "is valid" in outcome.output) == (status, False)
        assert words in outcome.output

    return check


def test_it_is_anchored_through_the_latest_receipt(exported, tmp_path):
    outcome = run_verify(tmp_path, exported.files, receipts=[{"id": 4, "receipt": exported.analysis}, exported.lock])
    assert (outcome.exit_code, "anchored through entry 4" in outcome.output) == (0, True)
    assert "Caution" not in outcome.output


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_receipt_may_be_saved_as_windows_saves_text(exported, tmp_path, encoding):
    (tmp_path / "lock.json").write_text(json.dumps(exported.lock, ensure_ascii=False), encoding)
    assert (
        "anchored through entry 2" in run_verify(tmp_path, exported.files, "--receipt", tmp_path / "lock.json").output
    )


def test_without_a_receipt_nothing_is_anchored(exported, tmp_path):
    outcome = run_verify(tmp_path, exported.files)
    assert (outcome.exit_code, "nothing is anchored" in outcome.output) == (0, True)


@pytest.mark.parametrize("index", range(6))
def test_an_edited_entry_is_named(exported, fails, index):
    lines = exported.lines
    lines[index] = lines[index].replace(b"Administrator", b"Somebody else")
    fails(exported.with_lines(lines), f"Entry {index} was changed" if index < 5 else "entry 5 or one before it")


def test_a_dropped_entry_is_named(exported, fails):
    fails(exported.with_lines(exported.lines[:3] + exported.lines[4:]), "Entry 3 was dropped")


def test_a_dropped_last_entry_is_named(exported, fails):
    fails(exported.with_lines(exported.lines[:5]), "it covers entry 5")


def test_reordered_entries_are_named(exported, fails):
    fails(exported.with_lines([exported.lines[index] for index in (0, 1, 3, 2, 4, 5)]), "Entry 2 was dropped or moved")


def test_an_inserted_entry_is_named(exported, fails):
    fails(
        exported.with_lines(exported.lines[:3] + exported.lines[2:]),
        "Entry 3 was dropped or moved, or another was inserted",
    )


def test_an_entry_spelt_in_another_way_is_named(exported, fails):
    lines = exported.lines
    lines[2] = json.dumps(json.loads(lines[2])).encode()
    fails(exported.with_lines(lines), "Entry 2 cannot be read")


def test_a_changed_record_is_named(exported, fails):
    name = exported.record("result")
    changed = exported.files[name].replace(b'"rejected":false', b'"rejected":true')
    fails(exported.files | {name: changed}, f"{name[8:]} (result of entry 4) was changed")


def test_a_missing_record_is_named(exported, fails):
    name = exported.record("evidence")
    files = {key: content for key, content in exported.files.items() if key != name}
    fails(files, f"{name[8:]} (evidence of entry 4) is missing")
    fails(
        files | {"withheld.txt": f"sha256:{name[8:]}\n"}, "listed as withheld, but was open to whoever made the export"
    )


def test_a_record_that_is_there_is_replayed_even_if_it_is_listed_as_withheld(exported, tmp_path):
    outcome = run_verify(
        tmp_path, exported.files | {"withheld.txt": f"sha256:{exported.record('result')[8:]}\n"}, "--replay"
    )
    assert "confirmatory, reproduced" in outcome.output
    assert "withheld" not in outcome.output


def test_a_changed_report_is_caught(exported, fails):
    fails(exported.files | {"report.html": exported.files["report.html"] + b"All is well."}, "report.html")


def test_a_rollback_behind_a_receipt_is_caught_and_only_by_a_receipt(exported, fails, tmp_path):
    rolled_back = exported.with_lines(exported.lines[:3]) | {"checkpoint": exported.lock["checkpoint"]}
    fails(rolled_back, "it covers entry 4, but the trail was cut back", receipts=[exported.lock, exported.analysis])
    outcome = run_verify(tmp_path, rolled_back, receipts=[exported.lock])
    assert (outcome.exit_code, "anchored through entry 2" in outcome.output) == (0, True)
    assert "the trail does not end with this export" in outcome.output


def test_another_studys_export_does_not_fit_the_receipt(exported, fails, module_client):
    fails(export_of(module_client, "S2").files, "it is for another study", receipts=[exported.lock])


def test_a_trail_signed_with_another_key_is_caught(exported, fails):
    fails(exported.signed_anew(name_the_new_key=False), "The checkpoint does not fit: it is not signed with the key")
    fails(exported.signed_anew(name_the_new_key=True), "entry 2 or one before it was changed", receipts=[exported.lock])


def test_a_receipt_signed_with_another_key_anchors_nothing(exported, fails):
    tree = Tree().append(exported.lines[0])
    foreign = Receipt.sign(tree, signer(name=exported.lock["origin"]))
    fails(exported.files, "signed with another key", receipts=[vars(foreign)])


def test_a_file_that_the_trail_does_not_vouch_for_is_pointed_out_and_cannot_steer_the_terminal(exported, tmp_path):
    outcome = run_verify(tmp_path, exported.files | {"../\x1b[2J\nsummary.html": b""})
    assert "does not vouch for 1 of the files: ../?[2J?summary.html" in outcome.output


@pytest.mark.parametrize("name", ["trail.jsonl", "checkpoint", "report.html"])
def test_an_export_without_one_of_its_files_is_not_valid(exported, fails, name):
    fails({key: content for key, content in exported.files.items() if key != name}, "NOT valid")


def test_what_is_no_archive_receipt_or_certificate_gets_a_sentence(exported, fails, tmp_path):
    fails(b"<html>Sign in</html>", "no ZIP archive", status=2)
    fails(exported.files, "is no receipt", receipts=[{"size": 3}], status=2)
    fails(exported.files, "holds no certificate", "--tsa-cert", tmp_path / "export.zip", status=2)


@pytest.mark.parametrize(
    ("files", "limit"),
    [
        ({"records/0": bytes(2**20 + 1)}, "bytes in one file"),
        ({f"records/{number}": bytes(2**20) for number in range(33)}, "bytes in all"),
        ({"trail.jsonl": b"\n" * 5000}, "lines in trail.jsonl"),
        ({"trail.jsonl": b"[" * 20_000}, "bytes in one line"),
    ],
    ids=["file", "all", "lines", "line"],
)
def test_an_oversized_archive_is_refused_with_its_limit_and_a_way_out(fails, files, limit):
    fails(files, f"{limit}", "--max-file-mib", 1, status=2)
    fails(files, "NOT valid", "--max-file-mib", 2)


def test_a_file_that_unpacks_to_more_than_it_declares_is_not_unpacked(fails):
    archive = zipped({"trail.jsonl": bytes(2**22)})
    fails(archive.replace((2**22).to_bytes(4, "little"), (9).to_bytes(4, "little")), "is damaged", status=2)


def test_an_archive_with_two_trails_or_a_foreign_compression_is_refused(exported, fails):
    fails(zipped(exported.files | {"trail.jsonX": b""}).replace(b"jsonX", b"jsonl"), "two files of one name", status=2)
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("trail.jsonl", b"")
    fails(buffer.getvalue(), "compression", status=2)


def test_no_damage_to_an_archive_or_its_files_gives_a_traceback(exported, tmp_path):
    rng, statuses = random.Random(7), set()

    def damaged(content, start=0):
        place = rng.randrange(start, len(content))
        return content[:place] + rng.randbytes(length := rng.choice([1, 1, 4])) + content[place + length :]

    archive = zipped(exported.files)
    for _ in range(150):
        directory = rng.choice([0, archive.index(b"PK\x01\x02")])
        statuses.add(run_verify(tmp_path, damaged(archive, directory), "--replay").exit_code)
        name = rng.choice(["trail.jsonl", "checkpoint", exported.record("evidence")])
        files = exported.files | {name: damaged(exported.files[name])}
        assert run_verify(tmp_path, files, "--replay").exit_code == 1 or name == "checkpoint" or files == exported.files
    assert statuses == {0, 1, 2}


def test_the_readmes_own_script_checks_an_export_without_alphalock(exported, tmp_path):
    def check(files):
        with zipfile.ZipFile(io.BytesIO(zipped(files))) as archive:
            archive.extractall(tmp_path)
        return subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=False)

    script = re.split("^-{20,}$", exported.files["README.txt"].decode(), flags=re.MULTILINE)[1]
    (tmp_path / "receipt.json").write_text(json.dumps(exported.lock))
    assert "alphalock" not in script
    assert check(exported.files).stdout.startswith("Valid, and anchored through entry 2")
    assert "The trail differs" in check(exported.signed_anew(name_the_new_key=True)).stderr
