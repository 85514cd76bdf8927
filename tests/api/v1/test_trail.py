"""The trail as it is served, and what happens when its database is changed behind the service's back."""

import base64
import csv

import pytest
import rfc8785
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError

from alphalock.documents.strategy import read_strategy
from alphalock.store import studies as store
from alphalock.workflows.audit import verify_all
from tests.support.studies import DUMMY, REAL, Study, graph, run_verify, tamper
from tests.support.trails import naive_root


@pytest.fixture
def lock(study):
    """Entries: 0 created, 1 drafted, 2 locked, 3 a dry run, 4 unblinded."""
    locked = study.locked()
    study.analyse(locked, DUMMY, "dry_run")
    study.unblind()
    return locked


def problems(study):
    verification = study.get("/verification")
    assert not verification["valid"]
    return " ".join(verification["problems"])


def test_a_receipts_root_is_that_of_the_entries_rfc_8785_bytes(study, lock):
    leaves = [rfc8785.dumps(entry) for entry in study.entries()]
    for receipt in (lock["receipt"], study.get("/receipt")):
        assert base64.b64decode(receipt["root"]) == naive_root(leaves[: receipt["size"]])
    assert study.export()["trail.jsonl"].splitlines()[:5] == leaves


def test_the_trail_comes_as_csv_too(study, lock):
    assert len(list(csv.DictReader(study.text("/trail", "text/csv").splitlines()))) == 5


@pytest.mark.parametrize(
    "statement",
    ["UPDATE entries SET type = ''", "DELETE FROM entries", "UPDATE records SET study = study", "DELETE FROM records"],
)
def test_the_database_refuses_to_change_entries_and_records(service, lock, statement):
    with pytest.raises(IntegrityError, match="never changed"), service.database.write() as session:
        session.execute(text(statement))


def test_a_strategy_changed_in_the_database_stops_the_next_analysis(study, service, lock):
    other = read_strategy(graph(0.9)).canonical
    tamper(service, "UPDATE records SET content = :other WHERE digest = :hash", other=other, hash=lock["strategy_hash"])
    assert study.analyse(lock, status=409)["code"] == "study_damaged"
    assert study.types()[-1] == "analysis.refused"
    assert f"{lock['strategy_hash']} (strategy of entry 1) was changed" in problems(study)


def test_a_lock_changed_in_the_database_stops_the_next_analysis(study, service, lock):
    leaf = rfc8785.dumps(study.entries()[2] | {"time": "2001-01-01T00:00:00.000000Z"})
    tamper(service, "UPDATE entries SET leaf = :leaf WHERE position = 2", leaf=leaf)
    assert "Entry 2" in study.analyse(lock, status=409)["detail"]
    assert "Entry 2 was changed" in problems(study)
    assert study.get("/trail", status=409)["code"] == "study_damaged"


def test_an_unblinding_deleted_from_the_database_still_counts(study, service, lock):
    tamper(service, "DELETE FROM entries WHERE position = 4")
    assert study.analyse(study.locked(graph(0.9)), reason="Amended.")["standing"] == "post_hoc"
    assert "Entry 4 was dropped" in problems(study)


@pytest.mark.parametrize("column", ["size", "frontier", "time", "state", "checkpoint"])
def test_the_service_signs_nothing_on_top_of_an_edited_head(study, service, client, column):
    older = store.fetch_head(service.database, "S1")
    study.unblind()
    tamper(service, f"UPDATE studies SET {column} = :value", value=getattr(older, column))
    assert study.draft(status=409)["code"] == "study_damaged"
    study.get("/receipt", status=409)
    assert problems(study)
    study.seen_by(client).get("/verification", status=404)


def test_the_service_signs_no_fork_from_a_head_that_was_put_back(study, service):
    older = store.fetch_head(service.database, "S1")
    study.unblind()
    tamper(service, f"UPDATE studies SET {', '.join(f'{name} = :{name}' for name in older._fields)}", **older._asdict())
    assert study.draft(status=409)["code"] == "study_damaged"
    assert "head does not agree" in problems(study)


@pytest.mark.parametrize("change", ["gist = NULL", "subject = NULL", "type = 'study.exported'"])
def test_verification_checks_the_look_up_columns(study, service, lock, change):
    tamper(service, f"UPDATE entries SET {change} WHERE position = 3")
    assert problems(study) == "The row of entry 3 is not as the service wrote it."


def test_a_row_in_the_table_of_members_grants_nothing_and_fails_verification(study, service, client):
    tamper(service, "INSERT INTO members (study, user_id) VALUES ('S1', 'admin')")
    study.seen_by(client).get(status=404)
    assert client.get("/v1/studies").json["studies"] == []
    assert problems(study) == "The table of members does not agree with the entries."


def test_a_result_changed_in_the_database_is_never_shown_as_the_result(study, service, tmp_path):
    study.analyse(study.locked(), REAL)
    Study(study.client, "S2")
    tamper(
        service,
        "UPDATE records SET content = :other WHERE digest = :digest",
        other=b"{}",
        digest=study.entries()[3]["records"]["result"],
    )
    assert study.get("/analyses/3", status=409)["code"] == "study_damaged"
    assert "(result of entry 3) was changed" in study.text("/report", "text/html")
    assert "(result of entry 3) was changed" in run_verify(tmp_path, study.export()).output
    assert {name: verdict.valid for name, verdict in verify_all(service).items()} == {"S1": False, "S2": True}


@pytest.mark.parametrize("database_kind", ["sqlite"])
@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE entries SET leaf = replace(leaf, 'primary', 'other') WHERE position = 2",
        "UPDATE entries SET position = 'x' WHERE position = 4",
        "UPDATE records SET content = replace(content, '1', '2')",
        "UPDATE studies SET state = 7, seal = 'x', checkpoint = x'00'",
        "DELETE FROM entries",
        "DELETE FROM records",
    ],
)
def test_no_edit_in_sqlites_loosely_typed_columns_gives_a_500(study, service, lock, statement):
    tamper(service, statement)
    assert problems(study)
    for path in ("", "/trail", "/report", "/export", "/analyses", "/analyses/3", "/unblindings", "/strategies/primary"):
        for media_type in ("application/json", "text/html"):
            with study.client.get(study.path + path, headers={"Accept": media_type}) as response:
                assert response.status_code < 500, path
