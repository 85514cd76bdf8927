"""Versions, signatures and locks. The expected behaviour is that of docs/studies.md."""

import hashlib

import pytest

from alphalock.workflows import passwords, strategies
from alphalock.workflows.passwords import FREE_ATTEMPTS
from tests.support.studies import PASSWORD, Study, graph, version_path

EXPLORATORY = graph() | {"procedure": {"type": "benjamini_hochberg"}}


@pytest.fixture(autouse=True)
def cheap_passwords(monkeypatch):
    monkeypatch.setattr(passwords, "_COST", (16, 1, 1))


def test_the_same_name_again_makes_the_next_version_and_shows_the_differences(study):
    first, second = study.draft(), study.draft(graph() | {"alpha": 0.05})
    assert (first["version"], first["status"], first["differences"]) == (1, "draft", [])
    assert study.get(version_path(second))["differences"] == [{"pointer": "/alpha", "before": "1/40", "after": "1/20"}]
    assert study.get("/strategies/primary")["version"] == 2
    assert study.get(version_path(first))["strategy"] == first["strategy"]


def test_a_draft_needs_a_reason_once_a_version_of_its_name_is_locked(study):
    study.locked()
    assert study.draft(graph(0.6), status=409)["code"] == "reason_required"
    assert study.draft(graph(0.6), reason="The regulator asked.")["version"] == 2
    assert study.draft(graph(0.6), name="other")["version"] == 1


def test_an_invalid_draft_records_nothing(study):
    assert study.draft(graph() | {"alpha": 2}, status=422)["errors"][0]["pointer"] == "/strategy/alpha"
    for name in ("a/b", "..", " a", "a\tb"):
        assert study.draft(name=name, status=422)["errors"][0]["pointer"] == "/name"
    assert study.types() == ["study.created"]


def test_a_name_that_readers_would_take_for_another_is_refused(study):
    study.lock(study.draft(name="Plan für Japan"))
    assert study.draft(name="plan fürjapan", status=409)["code"] == "name_taken"


def test_a_lock_keeps_its_plan_document_and_exports_the_bytes_that_its_hash_is_of(study):
    document = {"title": "Statistical analysis plan", "version": "2.0", "sha256": "ab" * 32}
    lock = study.locked(document=document, reason="Signed off.")
    assert (lock["status"], study.get(f"{version_path(lock)}/lock")["document"]) == ("locked", document)
    digest = lock["strategy_hash"].removeprefix("sha256:")
    assert hashlib.sha256(study.export()[f"records/{digest}"]).hexdigest() == digest


def test_a_lock_is_refused_for_another_hash_a_second_time_and_behind_a_later_lock(study):
    first, second = study.draft(), study.draft(graph(0.6))
    assert study.lock(first, strategy_hash=second["strategy_hash"], status=409)["code"] == "hash_mismatch"
    study.lock(second)
    assert study.lock(second, status=409)["code"] == "already_locked"
    assert study.lock(first, status=409)["code"] == "later_version_locked"
    assert study.lock(first | {"version": 3}, status=404)["code"] == "version_not_found"
    assert study.types().count("strategy.locked") == 1


def test_a_critical_finding_must_be_acknowledged_and_that_stays_on_the_trail(study):
    draft = study.draft(EXPLORATORY)
    assert "not_familywise" in study.lock(draft, acknowledge=["another"], status=409)["detail"]
    study.lock(draft, acknowledge=["not_familywise", "another"])
    assert study.entries()[-1]["acknowledged"] == ["not_familywise"]
    analysis = study.analyse(draft)
    assert (analysis["standing"], analysis["confirmatory"]) == ("prespecified", False)


def test_a_further_name_is_primary_only_with_a_scope_and_a_reason(study):
    study.draft(name="drafted first")
    assert study.locked()["role"] == "primary"
    assert study.locked(graph(0.6), "sensitivity")["role"] == "supportive"
    assert study.locked(graph(0.7), "unexplained", scope="China")["role"] == "supportive"
    regional = study.locked(graph(0.8), "regional", scope="Japan", reason="Its own plan.")
    analysis = study.analyse(regional)
    assert (analysis["role"], analysis["scope"], analysis["confirmatory"]) == ("primary", "Japan", True)


def test_names_and_locks_are_limited(study, monkeypatch):
    study.locked()
    monkeypatch.setattr(strategies, "MAX_NAMES", 1)
    monkeypatch.setattr(strategies, "MAX_LOCKS", 1)
    assert study.draft(name="second", status=409)["code"] == "too_many_strategies"
    assert study.locked(graph(0.6), status=409)["code"] == "too_many_locks"


def test_a_signature_shows_name_time_and_meaning_and_is_bound_to_the_hash(study):
    study.set_password()
    draft = study.draft()
    study.sign(draft, "authored")
    (signature,) = study.get(version_path(draft))["signatures"]
    entry = study.entries()[-1]
    assert (signature["recorded_by"]["name"], signature["meaning"]) == ("Trial statistician", "authored")
    assert (entry["time"], entry["strategy_hash"]) == (signature["recorded_at"], draft["strategy_hash"])
    assert PASSWORD not in str(study.export())


def test_a_signature_needs_the_signers_own_password_and_wrong_attempts_are_throttled(study, clock):
    draft = study.draft()
    assert study.sign(draft, status=409)["code"] == "no_password"
    study.set_password()
    for _ in range(FREE_ATTEMPTS):
        assert study.sign(draft, password="somebody else's", status=403)["code"] == "wrong_password"
    study.sign(draft, status=429)
    assert "strategy.signed" not in study.types()
    clock.advance(minutes=2)
    study.sign(draft)


def test_a_signature_shows_a_password_that_an_administrator_chose(study, client):
    client.put("/v1/users/statistician/password", json={"password": PASSWORD})
    assert study.sign(study.draft())["password_set_by"] == "admin"


def test_a_user_can_be_created_with_a_first_password_and_not_at_all_with_a_short_one(study, client, app):
    user = {"id": "reviewer", "name": "Reviewing statistician"}
    assert client.post("/v1/users", json=user | {"password": "short"}).status_code == 422
    token = client.post("/v1/users", json=user | {"password": PASSWORD}).json["token"]
    study.set_roles("reviewer", "author")
    reviewer = app.test_client()
    reviewer.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {token}"
    assert study.seen_by(reviewer).sign(study.draft())["password_set_by"] == "admin"


def test_null_stands_for_an_absent_remark_or_time_but_never_for_a_release_of_everything(study):
    lock = study.lock(study.draft(reason=None), reason=None, scope=None)
    study.draft(reason=None, status=409)
    study.unblind(occurred_at=None)
    assert study.analyse(lock, reason=None, source=None)["confirmatory"]
    study.analyse(lock, reason=None, status=409)
    study.release(analyses=None, status=422)


@pytest.mark.parametrize("number", [2, 2.1])
def test_a_plans_version_may_be_a_number(study, number):
    document = {"title": "Analysis plan", "version": number, "sha256": "0" * 64}
    study.locked(document=document | {"version": True}, status=422)
    assert study.locked(document=document)["lock"]["document"]["version"] == str(number)


def test_a_time_may_have_the_small_letters_that_rfc_3339_allows(study):
    assert study.unblind(occurred_at="2001-02-03t04:05:06z")["as_of"] == "2001-02-03T04:05:06.000000Z"


def test_a_lock_waits_for_approvals_of_that_version_from_different_people(client_for):
    study = Study(client_for("statistician"), required_approvals=2)
    colleague = study.add(client_for("reviewer"), "author")
    study.set_password()
    colleague.set_password()
    colleague.sign(study.draft())
    draft = study.draft(graph(0.6))
    study.sign(draft)
    study.sign(draft)
    colleague.sign(draft, "reviewed")
    assert study.lock(draft, status=409)["code"] == "approvals_missing"
    colleague.sign(draft)
    study.lock(draft)
    assert study.get("/verification")["valid"]
