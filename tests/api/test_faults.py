"""The record survives faults, under real gunicorn workers and on both databases."""

import itertools
import json
import random
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from dataclasses import replace

import psutil
import pytest
import requests
from click.testing import CliRunner

from alphalock.cli import main
from tests.support.proxy import Proxy
from tests.support.servers import environment_for, wait_until

STRATEGY = {"alpha": 0.025, "hypotheses": ["PFS", "OS"], "procedure": {"type": "holm"}}
EVIDENCE = {"p_values": {"PFS": 0.01, "OS": 0.02}}
on_postgresql = pytest.mark.parametrize("database_kind", ["postgresql"], indirect=True)
on_sqlite = pytest.mark.parametrize("database_kind", ["sqlite"], indirect=True)


class Study:
    """A study with a drafted strategy. `server` may be swapped for another on the same store."""

    def __init__(self, server, study_id="S1"):
        self.server, self.path = server, f"/v1/studies/{study_id}"
        assert server.request("POST", "/v1/studies", json={"id": study_id, "title": "A trial"}).status_code == 201
        self.hash = self.post("strategies", {"name": "plan", "strategy": STRATEGY}).json()["strategy_hash"]

    def post(self, resource, body, server=None, **options):
        return (server or self.server).request("POST", f"{self.path}/{resource}", json=body, **options)

    def get(self, resource):
        response = self.server.request("GET", f"{self.path}/{resource}")
        assert response.status_code == 200, response.text
        return response

    def lock(self):
        return self.post("strategies/plan/versions/1/lock", {"strategy_hash": self.hash, "reason": "The plan"})

    def analyse(self, source, server=None):
        """`source` is also the idempotency key, so a repeat is the same write."""
        body = {"strategy_hash": self.hash, "evidence": EVIDENCE, "purpose": "dry_run", "source": source}
        return self.post("analyses", body, server, headers={"Idempotency-Key": source})

    def entry_types(self):
        return [entry["type"] for entry in self.get("trail").json()["entries"]]

    def assert_holds_exactly(self, acknowledged, folder):
        """Each of these analyses is recorded once, no other is, and the export verifies against their receipts."""
        recorded = Counter(analysis["id"] for analysis in self.get("analyses").json()["analyses"])
        assert recorded == Counter(answer["id"] for answer in acknowledged)
        assert self.entry_types().count("analysis.recorded") == len(acknowledged) == len(recorded)
        assert self.get("verification").json()["valid"]
        (folder / "export.zip").write_bytes(self.get("export").content)
        arguments = ["verify", str(folder / "export.zip")]
        for number, answer in enumerate(acknowledged):
            (folder / f"{number}.json").write_text(json.dumps(answer["receipt"]))
            arguments += ["--receipt", str(folder / f"{number}.json")]
        verdict = CliRunner().invoke(main, arguments)
        assert verdict.exit_code == 0, verdict.output


def locked_study(server):
    study = Study(server)
    assert study.lock().status_code == 201
    return study


def acknowledged(response):
    assert response.status_code == 201, response.text
    return response.json()


def assert_unavailable(response):
    assert (response.status_code, response.json()["code"]) == (503, "database_unavailable")
    assert int(response.headers["Retry-After"]) > 0


@contextmanager
def writing(study, writers, servers=(None,)):
    """Pipelines that record analyses throughout the block, each repeating a request until it has an answer."""
    answers, done = [], threading.Event()

    def send(source, server):
        with suppress(requests.ConnectionError, requests.exceptions.ChunkedEncodingError):
            return acknowledged(study.analyse(source, server))

    def write(writer):
        for number in itertools.takewhile(lambda _: not done.is_set(), itertools.count()):
            source, server = f"cut {writer}.{number}", servers[writer % len(servers)]
            answers.append(wait_until(lambda: send(source, server)))  # noqa: B023 (used at once)
            done.wait(len(answers) / 1000)  # Ever slower, so that all fit one page of a list.

    with ThreadPoolExecutor(writers) as pool:
        futures = [pool.submit(write, writer) for writer in range(writers)]
        try:
            yield answers
        finally:
            done.set()
            for future in futures:
                future.result()


def wait_for_more(answers, count):
    enough = len(answers) + count
    wait_until(lambda: len(answers) >= enough)


def test_under_16_writers_and_repeated_kills_each_acknowledged_write_is_there_once(settings, start_server, tmp_path):
    study = locked_study(start_server(settings))
    choose = random.Random(1).choice
    with writing(study, 16) as answers:
        for whole_server in (False, False, True, False, False, True):
            wait_for_more(answers, 16)
            if whole_server:
                study.server.kill()
                study.server = start_server(settings)
            else:
                with suppress(psutil.NoSuchProcess):
                    choose(study.server.workers()).kill()
        wait_for_more(answers, 16)
    study.assert_holds_exactly(answers, tmp_path)


def test_a_race_between_a_lock_and_an_unblinding_has_the_outcome_of_their_order_on_the_trail(settings, start_server):
    server = start_server(settings)
    for number in range(6):
        study = Study(server, f"S{number}")
        start = threading.Barrier(2, timeout=60)
        unblinding = {"kind": "final", "reason": "Database lock"}
        rivals = [study.lock, lambda: study.post("unblindings", unblinding)][:: (-1) ** number]  # noqa: B023
        with ThreadPoolExecutor(2) as pool:
            answers = list(pool.map(lambda rival: (start.wait(), acknowledged(rival()))[1], rivals))  # noqa: B023
        assert sorted(answer["receipt"]["size"] for answer in answers) == [3, 4]
        types = study.entry_types()
        locked_first = types.index("strategy.locked") < types.index("study.unblinded")
        final = {"strategy_hash": study.hash, "evidence": EVIDENCE, "purpose": "final", "reason": "The race"}
        assert acknowledged(study.post("analyses", final))["standing"] == ["post_hoc", "prespecified"][locked_first]
        assert study.get("verification").json()["valid"]


def test_simultaneous_repeats_of_a_request_record_it_once(settings, start_server, tmp_path):
    study = locked_study(start_server(settings))
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda _: acknowledged(study.analyse("the one cut")), range(8)))
    assert all(answer == answers[0] for answer in answers)
    study.assert_holds_exactly(answers[:1], tmp_path)


@contextmanager
def full_disk(server, service):
    """SQLite's file cannot grow. PostgreSQL fails each commit of a new entry, with its own error for a full disk."""
    if service.settings.sqlite_file:
        if not hasattr(psutil, "RLIMIT_FSIZE"):
            pytest.skip("Only Linux can limit the files of a running process.")
        workers = wait_until(lambda: len(server.workers()) == 2 and server.workers())
        _, most = workers[0].rlimit(psutil.RLIMIT_FSIZE)
        for worker in workers:
            worker.rlimit(psutil.RLIMIT_FSIZE, (service.settings.sqlite_file.stat().st_size, most))
        yield
        for worker in workers:
            worker.rlimit(psutil.RLIMIT_FSIZE, (most, most))
        return
    with service.database.write() as session:
        session.connection().exec_driver_sql(
            "CREATE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;"
            "CREATE CONSTRAINT TRIGGER fill AFTER INSERT ON entries INITIALLY DEFERRED "
            "FOR EACH ROW EXECUTE FUNCTION fill()"
        )
    yield
    with service.database.write() as session:
        session.connection().exec_driver_sql("DROP FUNCTION fill CASCADE")


def test_a_full_disk_gives_503_and_no_half_record_until_there_is_room(settings, service, start_server, tmp_path):
    study = locked_study(start_server(settings))
    answers = [acknowledged(study.analyse("before"))]
    with full_disk(study.server, service):
        while (response := study.analyse(f"cut {len(answers)}")).ok and len(answers) < 50:
            answers.append(response.json())  # The file's last pages still had room.
        assert_unavailable(response)
        assert study.get("verification").json()["valid"]
    answers.append(acknowledged(study.analyse(f"cut {len(answers)}")))
    study.assert_holds_exactly(answers, tmp_path)


@pytest.fixture
def proxy(settings):
    with closing(Proxy(settings.database_url.host, settings.database_url.port or 5432)) as started:
        yield started


@pytest.fixture
def study_behind_proxy(settings, proxy, start_server):
    url = settings.database_url.set(host="127.0.0.1", port=proxy.port, query={"sslmode": "disable"})
    return locked_study(start_server(replace(settings, database_url=url)))


@on_postgresql
def test_a_lost_postgresql_gives_503_until_it_is_back(proxy, study_behind_proxy, tmp_path):
    study = study_behind_proxy
    proxy.cut()
    assert_unavailable(study.analyse("while lost"))
    assert_unavailable(study.server.request("GET", "/readyz"))
    assert study.server.request("GET", "/healthz").ok
    proxy.mend()
    answers = [acknowledged(study.analyse("while lost"))]

    proxy.cut()
    proxy.mend()
    answers += [acknowledged(study.analyse(f"after an unnoticed restart {number}")) for number in range(4)]
    study.assert_holds_exactly(answers, tmp_path)


@on_postgresql
def test_a_write_whose_commit_went_unanswered_is_repeated_without_a_second_record(proxy, study_behind_proxy, tmp_path):
    study = study_behind_proxy
    proxy.cut_after(b"unanswered", b"COMMIT")
    assert_unavailable(study.analyse("unanswered"))
    proxy.mend()
    assert study.entry_types().count("analysis.recorded") == 1
    study.assert_holds_exactly([acknowledged(study.analyse("unanswered"))], tmp_path)


@on_sqlite
def test_a_lost_sqlite_file_gives_503_until_it_is_back(settings, start_server, tmp_path):
    study = locked_study(start_server(settings))
    moved = settings.sqlite_file.rename(tmp_path / "moved.db")
    for _ in range(4):
        assert_unavailable(study.analyse("while lost"))
    assert not settings.sqlite_file.exists()
    moved.rename(settings.sqlite_file)
    study.assert_holds_exactly([acknowledged(study.analyse("while lost"))], tmp_path)


@on_postgresql
def test_two_servers_on_one_postgresql_keep_one_trail_and_agree_on_tokens(settings, start_server, tmp_path):
    one, other = start_server(settings), start_server(replace(settings, data_dir=tmp_path / "other"))
    study = locked_study(one)
    with writing(study, 8, [one, other]) as answers:
        wait_for_more(answers, 40)
    assert {answer["source"][:5] for answer in answers} >= {"cut 0", "cut 1"}
    study.assert_holds_exactly(answers, tmp_path)

    issued = acknowledged(one.request("POST", "/v1/users/admin/tokens"))
    assert all(other.request("GET", "/v1/me", token=issued["token"]).ok for _ in range(8))
    assert one.request("DELETE", f"/v1/users/admin/tokens/{issued['id']}").ok
    assert {other.request("GET", "/v1/me", token=issued["token"]).status_code for _ in range(8)} == {401}


def test_a_backup_of_the_live_store_restores_and_verifies(settings, empty_settings, start_server, tmp_path):
    def run(command, where):
        outcome = CliRunner().invoke(main, [command, str(tmp_path / "backup.zip")], env=environment_for(where))
        assert outcome.exit_code == 0, outcome.output

    study = locked_study(start_server(settings))
    with writing(study, 4) as answers:
        wait_for_more(answers, 8)
        before = list(answers)
        run("backup", settings)
        wait_for_more(answers, 8)
    run("restore", empty_settings)

    study.server = start_server(empty_settings)
    size = study.get("receipt").json()["size"]
    saved = [answer for answer in answers if answer["receipt"]["size"] <= size]
    assert all(answer in saved for answer in before)
    assert len(saved) < len(answers)
    study.assert_holds_exactly([*saved, acknowledged(study.analyse("after the restore"))], tmp_path)
