"""Studies, members and roles. The expected behaviour is that of docs/studies.md."""

import pytest

from alphalock.api.routes import all_routes
from alphalock.workflows import studies
from tests.support.studies import DUMMY, PASSWORD, Study, graph, run_verify

STUDY_ROUTES = [route for route in all_routes() if "<study>" in route.path]


def address(route, **given):
    values = {"study": "S1", "user": "statistician", "name": "primary", "int:version": 1, "int:analysis": 3} | given
    return (
        route.path.replace("<", "{")
        .replace(">", "}")
        .replace("int:", "")
        .format(**{name.removeprefix("int:"): value for name, value in values.items()})
    )


def test_a_locked_strategy_is_analysed_and_its_export_verifies_against_the_locks_receipt(study, tmp_path):
    lock = study.locked()
    study.unblind()
    analysis = study.analyse(lock)
    assert (analysis["standing"], analysis["role"], analysis["confirmatory"]) == ("prespecified", "primary", True)
    # Holm, from its definition: 0.0123 <= 0.025 / 2, and then 0.0432 > 0.025.
    assert [row["rejected"] for row in analysis["result"]["hypotheses"]] == [True, False]
    assert study.get("/verification") == {"valid": True, "problems": [], "size": 5, "timestamps": []}
    outcome = run_verify(tmp_path, study.export(), "--replay", receipts=[lock["receipt"]])
    assert outcome.exit_code == 0, outcome.output
    assert "anchored through entry 2" in outcome.output
    assert "prespecified, primary, confirmatory, reproduced" in outcome.output


def test_every_write_carries_the_receipt_of_its_own_entry(study, client_for):
    client_for("monitor")
    study.set_password()
    draft = study.draft()
    answers = [study.created, draft, study.sign(draft), study.lock(draft), study.set_roles("monitor", "auditor")]
    answers += [study.client.delete(f"{study.path}/members/monitor").json, study.unblind(), study.analyse(draft)]
    answers += [study.analyse(draft, {}, status=422), study.release()]
    assert [answer["receipt"]["size"] for answer in answers] == list(range(1, 11))
    assert study.get("/receipt") == answers[-1]["receipt"]


def test_the_creator_is_manager_author_and_analyst(study):
    assert study.get("/members/statistician")["roles"] == ["manager", "author", "analyst"]


@pytest.mark.parametrize("taken", ["S1", "s1"])
def test_a_studys_id_is_taken_in_every_case(study, client, taken):
    assert client.post("/v1/studies", json={"id": taken, "title": "Another"}).json["code"] == "study_exists"


@pytest.mark.parametrize("bad", ["a b", "a+b", "..", "a/b", "S1\n"])
def test_an_id_that_fits_no_address_or_checkpoint_is_refused(stateless_client, bad):
    response = stateless_client.post("/v1/studies", json={"id": bad, "title": "A trial"})
    assert (response.status_code, response.json["errors"][0]["pointer"]) == (422, "/id")


def test_to_anyone_but_a_member_even_an_administrator_a_study_does_not_exist(study, client):
    study.analyse(study.locked())
    for route in STUDY_ROUTES:
        known, unknown = (
            client.open(address(route, study=each), method=route.method, json={}) for each in ("S1", "S2")
        )
        assert (known.status_code, known.text.replace("S1", "S2")) == (404, unknown.text), route.path
    assert client.get("/v1/studies").json["studies"] == []
    assert len(study.entries()) == 4


@pytest.mark.parametrize(
    ("role", "allowed"),
    [
        ("manager", {"<user>"}),
        ("author", {"strategies", "signatures", "lock"}),
        ("analyst", {"unblindings", "analyses", "releases"}),
        ("auditor", set()),
    ],
)
def test_each_role_writes_only_what_is_its_own(study, client_for, role, allowed):
    study.analyse(study.locked(), DUMMY, "dry_run")
    member = study.add(client_for("colleague"), role)
    writes = [route for route in STUDY_ROUTES if route.method != "GET" and not route.path.endswith("replays")]
    for route in writes:
        response = member.client.open(address(route, user="nobody"), method=route.method, json={})
        assert (response.status_code != 403) == (route.path.rpartition("/")[2] in allowed), route.path


def test_every_collection_has_its_get_and_an_auditor_reads_them_all(study, client_for):
    study.analyse(study.locked())
    auditor = study.add(client_for("inspector"), "auditor")
    gets = {route.path: route for route in STUDY_ROUTES if route.method == "GET"}
    for route in gets.values():
        with auditor.client.get(address(route)) as response:
            assert response.status_code == 200, route.path
    # A replay is a computation, and nothing of it is stored.
    assert {route.path.rpartition("/")[2] for route in STUDY_ROUTES if route.path not in gets} == {"replays"}


def test_a_manager_cannot_make_themselves_an_analyst_once_the_study_is_unblinded(study, client_for):
    manager = study.add(client_for("sponsor"), "manager")
    manager.set_roles("sponsor", "manager", "analyst")
    manager.set_roles("sponsor", "manager")
    study.unblind("interim")
    assert manager.set_roles("sponsor", "manager", "analyst", status=403)["code"] == "own_unblinding"
    study.set_roles("statistician", "manager", "analyst")
    study.set_roles("sponsor", "manager", "analyst")


def test_a_study_keeps_a_manager(study):
    assert study.set_roles("statistician", "author", status=409)["code"] == "last_manager"
    assert study.client.delete(f"{study.path}/members/statistician").status_code == 409


def test_a_removed_member_loses_the_study_and_stays_on_its_trail(study, client_for):
    author = study.add(client_for("writer"), "author")
    author.draft()
    assert [each["id"] for each in author.client.get("/v1/studies").json["studies"]] == ["S1"]
    assert study.client.delete(f"{study.path}/members/writer").json["roles"] == []
    author.get(status=404)
    assert author.client.get("/v1/studies").json["studies"] == []
    assert study.entries()[2]["actor"] == {
        "id": "writer",
        "name": "Trial writer",
        "organisation": None,
        "roles": ["author"],
    }
    assert study.client.delete(f"{study.path}/members/writer").status_code == 404


def test_roles_that_change_nothing_are_not_recorded(study):
    study.set_roles("statistician", "analyst", "author", "manager")
    assert study.types() == ["study.created"]


def test_members_are_limited(study, client_for, monkeypatch):
    monkeypatch.setattr(studies, "MAX_MEMBERS", 1)
    assert study.set_roles(client_for("second").user.id, "auditor", status=409)["code"] == "too_many_members"


def test_lists_are_paged_without_gaps_or_repeats(study, client_for):
    for number in range(1, 5):
        study.add(client_for(f"monitor{number}"), "auditor")
        study.draft(graph(number / 10))
    for path, name, count in [
        ("trail", "entries", 9),
        ("members", "members", 5),
        ("strategies", "strategies", 4),
        ("strategies/primary/versions", "versions", 4),
    ]:
        items, cursor = [], ""
        while cursor is not None:
            page = study.get(f"/{path}?limit=2&cursor={cursor}")
            items, cursor = items + page[name], page["next_cursor"]
        assert (len(items), items) == (count, study.get(f"/{path}")[name])


def test_a_reset_or_a_token_issued_for_someone_else_is_on_the_trail_of_each_of_their_studies(study, client):
    other, not_theirs = Study(study.client, "S2"), Study(client, "S3")
    study.set_password()
    assert study.client.post("/v1/users/statistician/tokens", json={}).status_code == 201
    token = client.post("/v1/users/statistician/tokens", json={}).json
    assert client.put("/v1/users/statistician/password", json={"password": PASSWORD}).status_code == 204
    for each in (study, other):
        _, issued, reset = each.entries()
        assert (issued["type"], issued["token_id"], issued["actor"]["id"]) == (
            "member.token_issued",
            token["id"],
            "admin",
        )
        assert (reset["type"], reset["member"]["id"]) == ("member.password_reset", "statistician")
        assert each.get("/verification")["valid"]
    assert not_theirs.types() == ["study.created"]
