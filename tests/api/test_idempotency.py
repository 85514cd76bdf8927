"""A repeat returns the first response and records nothing."""

from concurrent.futures import ThreadPoolExecutor

from sqlalchemy import text

from tests.support.studies import DUMMY, PASSWORD, REAL, graph, looks, sequential, tamper, version_path


def test_every_recording_post_of_a_study_is_answered_once(study):
    def twice(path, body, status=201):
        first, second = (
            study.client.post(path, json=body, headers={"Idempotency-Key": f"{path} {status}"}) for _ in range(2)
        )
        assert (first.status_code, second.status_code, second.data) == (status, status, first.data)
        assert (second.content_type, second.location) == (first.content_type, first.location)
        assert (first.headers.get("Idempotent-Replayed"), second.headers["Idempotent-Replayed"]) == (None, "true")
        return first.json

    study.set_password()
    twice("/v1/studies", {"id": "S2", "title": "Another"})
    draft = twice(f"{study.path}/strategies", {"name": "primary", "strategy": sequential()})
    analysis = {"strategy_hash": draft["strategy_hash"], "purpose": "interim", "evidence": looks((0.1, 0.2))}
    twice(f"{study.path}{version_path(draft)}/signatures", {"meaning": "authored", "password": PASSWORD})
    twice(f"{study.path}{version_path(draft)}/lock", {"strategy_hash": draft["strategy_hash"]})
    twice(f"{study.path}/unblindings", {"kind": "interim", "reason": "As planned."})
    twice(f"{study.path}/analyses/{twice(f'{study.path}/analyses', analysis)['id']}/replays", {}, 200)
    twice(f"{study.path}/analyses", analysis | {"evidence": {}}, 422)
    twice(f"{study.path}/releases", {"reason": "Reported."})
    assert len(study.types()) == len(set(study.types())) == 9


def test_the_same_key_with_another_body_or_route_gets_422(study):
    study.post("/strategies", {"name": "primary", "strategy": graph()}, key="k")
    assert (
        study.post("/strategies", {"name": "other", "strategy": graph()}, 422, "k")["code"] == "idempotency_key_reused"
    )
    study.post("/releases", {"reason": "Reported."}, 422, "k")
    assert len(study.entries()) == 2


def test_keys_are_per_user(study, client_for):
    body = {"name": "primary", "strategy": graph()}
    colleague = study.add(client_for("writer"), "author")
    assert [each.post("/strategies", body, key="k")["version"] for each in (study, colleague)] == [1, 2]


def test_a_request_that_recorded_nothing_does_not_use_up_its_key(study):
    path, body = "/strategies/primary/versions/1/lock", {"strategy_hash": "sha256:0"}
    study.post(path, body, 404, "k")
    study.post(path, {"strategy_hash": study.draft()["strategy_hash"]}, 201, "k")


def test_a_file_sent_again_with_another_boundary_is_the_same_request(study):
    lock, content = study.locked(), b"hypothesis,p\nH1,0.1\nH2,0.2\n"
    first, second = (study.upload(lock, content, headers={"Idempotency-Key": "k"}) for _ in range(2))
    assert first == second


def test_twins_sent_at_the_same_moment_get_one_answer_and_one_entry(study, app):
    lock = study.locked()

    def send(_):
        client = app.test_client()
        client.environ_base = study.client.environ_base
        return study.seen_by(client).analyse(lock, key="k")

    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(send, range(6)))
    assert answers == answers[:1] * 6
    assert study.types()[3:] == ["analysis.recorded"]


def test_a_kept_reply_cannot_be_read_or_changed_in_the_database(study, service):
    lock = study.locked()
    study.analyse(lock, REAL, "dry_run", key="k")
    with service.database.read() as session:
        assert b"1234567" not in session.scalar(text("SELECT ciphertext FROM replies"))
    tamper(service, "UPDATE replies SET ciphertext = :other", other=repr(DUMMY).encode())
    assert study.analyse(lock, REAL, "dry_run", key="k", status=409)["code"] == "reply_damaged"
