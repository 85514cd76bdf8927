"""Until it is released, only analysts see what could unblind."""

import hashlib
import json
import re

import pytest
import schemathesis

from alphalock.api.routes import all_routes
from tests.support.studies import REAL, Study, looks, run_verify, sequential, unzipped, version_path
from tests.support.tour import description

INTERIM = looks((0.0000123457, 0.3141592))
FILE = b"hypothesis,look,information,p\nH1,1,100,0.0000123457\nH2,1,100,0.3141592\n"
# All free text, and each number as it is sent, computed or printed. Points and commas keep them from matching a digest.
TRACES = ["SECRET", ".0000123", "1.23457e", "0.314", "1.73205", 'adjusted_p":0', '"rejected":true', "cut.csv"]


def interim_study(study):
    """Entries 4 and 5 are interim analyses, and 6 a refused one."""
    lock = study.locked(sequential())
    study.unblind("interim", reason="SECRET: the committee saw a benefit.")
    study.analyse(lock, INTERIM, "interim", reason="SECRET reason", source="SECRET source", key="first")
    study.upload(lock, FILE, "interim")
    study.analyse(lock, looks((1.73205, 0.5)), "interim", status=422, reason="SECRET too")
    return lock


def without_times(text):
    """Their seconds could look like a p-value."""
    return re.sub(r"\d\d:\d\d:\d\d\.\d+", "", text)


def everything_shown(client):
    """The answer of every route to every media type, for each entry as an analysis's id."""
    shown = []
    for route in all_routes():
        if route.public or route.body is not None or route.method == "DELETE":
            continue
        path = route.path.replace("<study>", "S1").replace("<user>", "statistician").replace("<name>", "primary")
        path = path.replace("<int:version>", "1")
        for address in {path.replace("<int:analysis>", str(index)) for index in range(3, 7)}:
            for media_type in route.media_types or ["*/*"]:
                with client.open(address, method=route.method, headers={"Accept": media_type}) as response:
                    body = unzipped(response.data) if response.mimetype == "application/zip" else response.text
                    if "<study>" in route.path:
                        assert response.status_code in (200, 404), address
                    if not route.path.startswith(("/v1/procedures", "/v1/templates")):
                        shown.append(f"{address} {response.headers} {body}")
    return without_times("\n".join(shown))


def every_write_answer(client, lock):
    """Routes with a body, each sent its example and an empty object, also under the analyst's idempotency key."""
    for route in all_routes():
        if route.body is not None and "<study>" in route.path:
            path = route.path.replace("<study>", "S1").replace("<user>", "nobody")
            path = path.replace("/strategies/<name>/versions/<int:version>", version_path(lock))
            for body in (route.example, {}):
                yield client.open(path, method=route.method, json=body, headers={"Idempotency-Key": "first"}).text


@pytest.mark.parametrize("role", ["manager", "author", "auditor"])
def test_no_route_or_log_shows_a_blinded_member_a_trace_of_an_interim_result(study, client_for, capfd, role):
    lock = interim_study(study)
    blinded = study.add(client_for("blinded"), role)
    shown = everything_shown(blinded.client) + without_times("".join(every_write_answer(blinded.client, lock)))
    logs = without_times("".join(capfd.readouterr()))
    assert '"withheld":true' in shown
    assert "/analyses" in logs
    assert [trace for trace in TRACES if trace in shown or trace in logs] == []


def test_the_same_walk_finds_the_traces_as_an_analyst_and_after_a_release(study, client_for):
    interim_study(study)
    blinded = study.add(client_for("blinded"), "auditor")
    study.release()
    for client in (study.client, blinded.client):
        shown = everything_shown(client)
        assert [trace for trace in TRACES if trace not in shown] == []


@pytest.mark.parametrize("database_kind", ["sqlite"])
def test_answers_fit_their_schemas_whether_withheld_or_not(study, client_for):
    interim_study(study)
    study.client.post(f"{study.path}/analyses", json=[])
    contract = schemathesis.openapi.from_dict(description())
    for member in (study, study.add(client_for("blinded"), "auditor")):
        for path in ("/analyses", "/analyses/{analysis}", "/refusals", "/unblindings", "/trail", ""):
            response = member.client.get(study.path + path.format(analysis=5))
            assert response.status_code == 200
            contract["/v1/studies/{study}" + path]["GET"].validate_response(response)


def test_a_blinded_members_report_is_the_same_whatever_the_results(client_for):
    def report(study_id, evidence):
        study = Study(client_for("statistician"), study_id)
        study.analyse(study.locked(sequential()), evidence, "interim")
        blinded = study.add(client_for("blinded"), "auditor")
        pages = [
            blinded.text("/report", "text/html"),
            *(blinded.text("/analyses/3", each) for each in ("text/html", "text/csv")),
        ]
        return [len(page.replace("&#43;", "+")) for page in pages]

    assert report("S1", INTERIM) == report("S2", looks((0.9, 0.8)))


def test_no_unsalted_digest_of_evidence_or_a_file_is_shown_even_to_an_analyst(study):
    lock, digest = study.locked(sequential()), hashlib.sha256(FILE).hexdigest()
    study.upload(lock, FILE, "interim")
    study.upload(lock, FILE, "interim")
    study.upload({"strategy_hash": f"sha256:{digest}"}, FILE, "interim", status=409)
    first, second = (set(entry["records"].values()) for entry in study.entries()[3:5])
    assert first.isdisjoint(second)
    assert digest not in everything_shown(study.client)


def test_a_blinded_members_export_verifies_and_says_what_was_withheld(study, client_for, tmp_path):
    lock = interim_study(study)
    export = study.add(client_for("blinded"), "auditor").export()
    closed = {digest for entry in study.entries()[3:] for digest in entry["records"].values()}
    assert set(export["withheld.txt"].decode().split()) == closed
    assert [name for name in export if name.startswith("records/")] == [f"records/{lock['strategy_hash'][7:]}"]
    outcome = run_verify(tmp_path, export, "--replay", receipts=[lock["receipt"]])
    assert outcome.exit_code == 0
    assert f"{len(closed)} records that could unblind were withheld" in outcome.output
    assert "prespecified, primary, confirmatory, withheld, so not replayed" in outcome.output


def test_a_release_with_a_list_opens_those_analyses_and_nothing_else(study, client_for):
    interim_study(study)
    blinded = study.add(client_for("blinded"), "auditor")
    assert study.release(analyses=[4, 2], status=422)["errors"][0]["pointer"] == "/analyses/1"
    study.release(analyses=[], status=422)
    study.release(analyses=[4])
    assert [each["withheld"] for each in blinded.get("/analyses")["analyses"]] == [False, True]
    assert blinded.get("/analyses/4")["source"] == "SECRET source"
    assert blinded.get("/unblindings")["unblindings"][0]["withheld"]
    assert blinded.get("/refusals")["refusals"][0]["withheld"]


def test_a_release_without_a_list_opens_later_analyses_too(study, client_for):
    blinded, lock = study.add(client_for("blinded"), "auditor"), study.locked()
    before = study.analyse(lock, REAL, "dry_run")
    assert blinded.get(f"/analyses/{before['id']}")["withheld"]
    study.release()
    after = study.analyse(lock)
    assert blinded.get(f"/analyses/{after['id']}")["result"] == after["result"]


def test_an_idempotent_repeat_is_not_shown_to_someone_who_is_no_longer_an_analyst(study):
    lock = interim_study(study)
    study.set_roles("statistician", "manager")
    problem = study.analyse(lock, INTERIM, "interim", 403, "first", reason="SECRET reason", source="SECRET source")
    assert [trace for trace in TRACES if trace in without_times(json.dumps(problem))] == []


@pytest.mark.parametrize(
    ("read", "analyses"),
    [
        (lambda study: study.get("/analyses/4"), [4]),
        (lambda study: study.text("/analyses/4", "text/csv"), [4]),
        (lambda study: study.text("/analyses/5", "text/html"), [5]),
        (lambda study: study.post("/analyses/5/replays", status=200), [5]),
        (lambda study: study.get("/analyses"), [4, 5]),
        (lambda study: study.get("/refusals"), [6]),
        (lambda study: study.text("/report", "text/html"), [4, 5, 6]),
        (lambda study: study.export(), [4, 5, 6]),
    ],
)
def test_an_analysts_reading_of_interim_results_is_on_the_trail(study, read, analyses):
    interim_study(study)
    read(study)
    viewed = [entry for entry in study.entries() if entry["type"] == "analysis.viewed"]
    assert [(entry["actor"]["id"], entry["analyses"]) for entry in viewed] == [("statistician", analyses)]


def test_a_reading_that_shows_nothing_closed_is_not_on_the_trail(study, client_for):
    interim_study(study)
    study.add(client_for("blinded"), "auditor").get("/analyses/4")
    study.release(analyses=[4])
    assert "receipt" not in study.get("/analyses/4")
    assert "analysis.viewed" not in study.types()
