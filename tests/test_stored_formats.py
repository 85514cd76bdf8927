"""What release 0.1 wrote must open in every later release. Never make these fixtures again: add new ones beside them.

Both have one study with every type of entry. The keys in the data folder were made for it, and protect nothing.
"""

import json
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

from alphalock.api.app import App
from alphalock.workflows.installation import prepare
from alphalock.workflows.settings import read_settings
from tests.support.databases import ADMIN_TOKEN
from tests.support.studies import REAL, Study, graph, looks, run_verify

PINNED = Path(__file__).parent / "fixtures" / "format-1"
RECEIPT = json.loads((PINNED / "receipt.json").read_bytes())


@pytest.fixture
def study(tmp_path):
    with zipfile.ZipFile(PINNED / "data-folder.zip") as archive:
        archive.extractall(tmp_path / "data")
    service = prepare(read_settings({}, tmp_path / "data"))
    client = App(service).test_client()
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {ADMIN_TOKEN}"
    with closing(service.database):
        yield Study(client, create=False)


def test_the_pinned_export_verifies_and_replays(tmp_path):
    export = (PINNED / "export.zip").read_bytes()
    outcome = run_verify(tmp_path, export, "--replay", "--tsa-cert", PINNED / "authority.pem", receipts=[RECEIPT])
    assert (outcome.exit_code, "Caution" in outcome.output) == (0, False), outcome.output
    assert "anchored through entry 6" in outcome.output
    assert outcome.output.splitlines()[-3:] == [
        "Entry 10: dry_run analysis of primary v1: dry_run, primary, not confirmatory, reproduced",
        "Entry 16: interim analysis of regional v1: prespecified, primary, confirmatory, reproduced",
        "Entry 20: final analysis of primary v1: superseded, primary, not confirmatory, reproduced",
    ]


def test_the_pinned_data_folder_opens_verifies_and_goes_on_under_its_first_receipt(study, tmp_path):
    assert study.get("/verification")["problems"] == []
    assert len(set(study.types())) == 14
    assert study.get("/analyses/20")["result"]["hypotheses"][1]["rejected"]
    study.sign(study.draft(graph(0.7), reason="A later idea."))
    assert run_verify(tmp_path, study.export(), receipts=[RECEIPT]).exit_code == 0


def test_the_pinned_data_folder_remembers_its_keys_evidence_and_looks(study):
    first, regional, second = study.get("/strategies")["strategies"]
    assert study.analyse(first, REAL, "dry_run", key="pinned")["id"] == 10
    assert study.analyse(second, REAL, reason="Once more.")["standing"] == "post_hoc"
    assert study.analyse(regional, looks((0.03, 0.32)), "interim", reason="Adjudicated.")["correction"]
