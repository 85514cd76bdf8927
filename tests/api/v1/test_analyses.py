"""Recording, reading and replaying analyses. The expected behaviour is that of docs/studies.md."""

import base64
import json
import random
import re

import pytest

import alphalock
from alphalock.api.app import App
from alphalock.workflows import analyses, replays
from alphalock.workflows.installation import open_service
from tests.support.studies import DUMMY, REAL, Study, graph, looks, run_verify, sequential

FILE = b"hypothesis,p\r\nH1,0.01234567\r\nH2,0.04321987\r\n"
LOOK_1, LOOK_2, LOOK_3 = (0.031, 0.32), (0.021, 0.22), (0.001, 0.12)


def test_a_recorded_result_is_the_evaluated_one_and_reads_back_with_its_evidence(study):
    recorded = study.analyse(study.locked(), source="Cut of 1 March")
    assert recorded["result"] == alphalock.evaluate(graph(), REAL)
    del recorded["receipt"]
    assert study.get(f"/analyses/{recorded['id']}") == recorded | {"evidence": REAL}
    del recorded["result"]
    assert study.get("/analyses")["analyses"] == [recorded]


def test_an_analysis_comes_as_json_csv_or_html_by_accept(study):
    path = f"/analyses/{study.analyse(study.locked())['id']}"
    assert "0.01234567" in study.text(path, "text/csv")
    assert "H1" in study.text(path, "text/html")
    page = study.client.get(study.path + path, headers={"Accept": "text/html,*/*;q=0.8"})
    assert page.headers["Content-Security-Policy"].startswith("default-src 'none'")
    assert study.client.get(study.path + path, headers={"Accept": "image/png"}).status_code == 406
    study.get("/analyses/1", status=404)


def test_a_hash_that_this_study_only_drafted_is_refused_and_the_refusal_is_on_the_trail(study):
    draft = study.draft()
    problem = study.analyse(draft, status=409, source="Cut of 1 March")
    (refusal,) = study.get("/refusals")["refusals"]
    assert (refusal["code"], refusal["detail"]) == ("strategy_not_locked", problem["detail"])
    assert (refusal["strategy_hash"], refusal["source"]) == (draft["strategy_hash"], "Cut of 1 March")
    assert study.types()[2:] == ["analysis.refused"]


def test_a_refusal_keeps_none_of_the_evidence(study):
    problem = study.analyse(study.locked(), {"p_values": {"H1": 0.01234567}}, status=422)
    assert problem["errors"][0]["pointer"] == "/evidence/p_values"
    assert list(study.entries()[-1]["records"]) == ["refusal"]
    assert "1234567" not in str(study.export())


def test_an_analysis_is_on_the_trail_whatever_stopped_it(study, monkeypatch):
    lock = study.locked()
    path, too_long = f"{study.path}/analyses", {"CONTENT_LENGTH": str(2**30)}
    statuses = [
        study.client.post(path, json={}, environ_overrides=too_long).status_code,
        study.client.post(path, json={}, headers={"Idempotency-Key": "x" * 300}).status_code,
        study.client.post(path, json=[1]).status_code,
        study.client.post(f"{path}?purpose=final", json={}).status_code,
        study.client.post(path, data=b"--", content_type="multipart/form-data; boundary=x").status_code,
    ]
    study.upload(lock, bytes(range(256)), status=422)
    monkeypatch.setattr(analyses, "result_document", lambda *_: bytearray(2**62))
    study.analyse(lock, status=503)
    assert [each["status"] for each in study.get("/refusals")["refusals"]] == [*statuses, 422, 503]
    assert statuses == [413, 400, 422, 422, 400]
    assert study.get("/verification")["valid"]


@pytest.mark.parametrize("database_kind", ["sqlite"])
def test_no_shape_of_request_stops_its_refusal_from_being_recorded(study):
    rng, lock = random.Random(6), study.locked()
    values = [
        "null",
        "true",
        '"x"',
        "[]",
        "{}",
        "[[1]]",
        "1e999999999",
        "-1e-400",
        "9" * 400,
        '"final"',
        "0.5",
        '{"a": [0.5]}',
    ]
    shapes = ["@", '{"data": @}', '{"data": {"a": @}}', '{"results": @}', '{"results": [@, {"statistic": @}]}']
    for _ in range(100):
        fields = {"evidence": shapes, "purpose": ["@", '"final"'], "reason": ["@"]}
        fields["strategy_hash"] = ["@", json.dumps(lock["strategy_hash"])]
        members = ", ".join(f'"{name}": {rng.choice(choices)}' for name, choices in fields.items())
        body = re.sub("@", lambda _: rng.choice(values), f"{{{members}}}")
        response = study.client.post(f"{study.path}/analyses", data=body, content_type="application/json")
        assert (response.status_code in (409, 422), "receipt" in response.json) == (True, True), body
        if rng.random() < 0.03:
            lock = study.locked(graph(round(rng.random(), 3)))
    assert study.get("/verification")["valid"]


def test_a_server_heeds_locks_and_roles_that_another_server_changed(study, settings, client_for):
    analyst = study.add(client_for("pipeline"), "analyst")
    elsewhere = App(other := open_service(settings)).test_client()
    elsewhere.environ_base = analyst.client.environ_base
    analyst = analyst.seen_by(elsewhere)
    analyst.analyse(study.locked(), DUMMY, "dry_run")
    amended = study.locked(graph(0.6))
    analyst.analyse(amended, DUMMY, "dry_run")
    study.set_roles("pipeline", "auditor")
    analyst.analyse(amended, status=403)
    study.set_roles("pipeline", "analyst")
    analyst.analyse(amended, DUMMY, "dry_run")
    study.client.delete(f"{study.path}/members/pipeline")
    analyst.analyse(amended, status=404)
    other.database.close()


def test_a_second_final_analysis_of_a_name_needs_a_reason_and_both_stay_visible(study):
    lock = study.locked()
    study.analyse(lock, DUMMY, "dry_run")
    study.analyse(lock)
    assert "has had its final analysis" in study.analyse(lock, status=409)["detail"]
    study.analyse(lock, reason="A site was found to be fraudulent.")
    assert [each["repeat"] for each in study.get("/analyses")["analyses"]] == [False, False, True]


def test_an_analysis_names_the_entry_of_its_own_study_that_first_had_its_evidence(study):
    other = Study(study.client, "S2")
    other.analyse(other.locked(), REAL, "dry_run")
    lock = study.locked()
    sent = [study.analyse(lock, evidence, "dry_run") for evidence in (DUMMY, REAL, REAL)]
    assert study.analyse(lock)["first_sent"] == {"index": sent[1]["id"], "time": sent[1]["recorded_at"]}


def test_an_interim_analysis_of_a_strategy_that_plans_none_needs_a_reason(study):
    assert "plans no interim" in study.analyse(study.locked(), purpose="interim", status=409)["detail"]


def test_an_uploaded_file_is_kept_byte_for_byte_inside_its_salted_record_and_replays(study, tmp_path):
    analysis = study.upload(study.locked(), FILE)
    assert study.get(f"/analyses/{analysis['id']}")["file"] == {
        "field": "results",
        "name": "cut.csv",
        "size": len(FILE),
    }
    export = study.export()
    record = json.loads(export[f"records/{study.entries()[3]['records']['evidence'][7:]}"])
    assert (base64.b64decode(record["evidence"]["file"]["base64"]), len(record["salt"])) == (FILE, 32)
    replayed = study.post(f"/analyses/{analysis['id']}/replays", status=200)
    assert replayed == {"withheld": False, "reproduced": True, "differences": []}
    assert "reproduced" in run_verify(tmp_path, export, "--replay").output


def test_evidence_keeps_every_digit_that_it_was_sent_with(study):
    just_above = "0.01250000000000000000000001"  # As a float it would be 0.025 / 2, and so be rejected.
    body = json.dumps({"strategy_hash": study.locked()["strategy_hash"], "purpose": "final", "evidence": REAL})
    sent = study.client.post(
        f"{study.path}/analyses", data=body.replace("0.01234567", just_above), content_type="application/json"
    )
    assert not sent.json["result"]["hypotheses"][0]["rejected"]
    assert study.post("/analyses/3/replays", status=200)["reproduced"]


def test_a_replay_names_what_comes_out_differently(study, monkeypatch, tmp_path):
    study.analyse(study.locked())
    monkeypatch.setattr(replays, "result_document", lambda *_: alphalock.evaluate(graph(), DUMMY))
    replayed = study.post("/analyses/3/replays", status=200)
    assert not replayed["reproduced"]
    assert any("rejected of H1" in difference for difference in replayed["differences"])
    outcome = run_verify(tmp_path, study.export(), "--replay")
    assert (outcome.exit_code, "entry 3 is not reproduced" in outcome.output) == (1, True)


def test_each_planned_look_is_confirmatory_and_needs_no_reason(study):
    lock = study.locked(sequential())
    recorded = [
        study.analyse(lock, looks(LOOK_1), "interim"),
        study.analyse(lock, looks(LOOK_1, LOOK_2), "interim"),
        study.analyse(lock, looks(LOOK_1, LOOK_2, LOOK_3)),
    ]
    assert [(each["look"], each["confirmatory"], each["correction"]) for each in recorded] == [
        (look, True, False) for look in (1, 2, 3)
    ]


def test_changing_a_recorded_look_needs_a_reason_and_is_marked_as_a_correction(study):
    lock = study.locked(sequential())
    study.analyse(lock, looks(LOOK_1), "interim")
    study.analyse(lock, looks(LOOK_3), "dry_run")
    other_information = looks(LOOK_1, LOOK_2)
    other_information["results"][0]["information"] = 101
    corrected = looks((0.03, 0.32), LOOK_2)
    for evidence in (other_information, corrected):
        assert "corrects a look" in study.analyse(lock, evidence, "interim", status=409)["detail"]
    assert study.analyse(lock, corrected, "interim", reason="One event was adjudicated anew.")["correction"]
    assert not study.analyse(lock, looks((0.03, 0.32), LOOK_2, LOOK_3))["correction"]


def test_a_new_version_does_not_forget_the_recorded_looks(study):
    study.analyse(study.locked(sequential()), looks(LOOK_1), "interim")
    assert study.analyse(study.locked(sequential(0.9)), looks(LOOK_2), "interim", reason="Amended.")["correction"]


def test_an_analysis_that_ends_before_a_recorded_look_is_refused(study):
    lock = study.locked(sequential())
    study.analyse(lock, looks(LOOK_1, LOOK_2), "interim")
    assert study.analyse(lock, looks(LOOK_1), status=422, reason="Go back.")["code"] == "look_left_out"
