"""Requests a second under gunicorn, driven by wrk, beside a bare Flask route under the same gunicorn."""

import json
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from flask import Flask, jsonify, request

from alphalock.api.server import listen, run_gunicorn
from benchmarks.harness import PeerMissing, Row
from tests.support import databases
from tests.support.servers import Server

WORKERS = 2
CONNECTIONS = 16
SECONDS = 4
ROUNDS = 3
MEMORY_REQUESTS = 100_000

# Two doses with three endpoints each. A dose's level moves down its endpoints, then to the other dose.
IDS = [f"H{number}" for number in range(1, 7)]
STRATEGY = {
    "alpha": 0.025,
    "hypotheses": IDS,
    "procedure": {
        "type": "graph",
        "weights": {"H1": 0.5, "H2": 0.5},
        "transitions": {
            "H1": {"H2": 0.5, "H3": 0.5},
            "H2": {"H1": 0.5, "H4": 0.5},
            "H3": {"H5": 1},
            "H4": {"H6": 1},
            "H5": {"H2": 1},
            "H6": {"H1": 1},
        },
    },
}
EVIDENCE = {"p_values": dict.fromkeys(IDS, "<p>")}

# Every request has new p-values, from 0 to 0.03 and mostly small, so that from none to all six are rejected.
_SCRIPT = """
local paths, body, turn = {%s}, [==[%s]==], 0
local headers = {["Content-Type"] = "application/json", ["Authorization"] = "Bearer %s"}
local function p() return string.format("%%.8f", 0.03 * math.random() ^ 2) end
math.randomseed(os.time())
function request()
  turn = turn %% #paths + 1
  return wrk.format("POST", paths[turn], headers, (body:gsub('"<p>"', p)))
end
"""


@dataclass(frozen=True)
class Load:
    url: str
    paths: list[str]
    body: dict

    def run(self, seconds: int = SECONDS) -> tuple[int, float]:
        """How many requests were answered, and how many a second. Every one must succeed."""
        with tempfile.NamedTemporaryFile("w", suffix=".lua") as script:
            script.write(_SCRIPT % (json.dumps(self.paths)[1:-1], json.dumps(self.body), databases.ADMIN_TOKEN))
            script.flush()
            command = ["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{seconds}s", "--timeout=30s", "-s", script.name, self.url]
            report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        if "Non-2xx" in report or "Socket errors" in report:
            raise RuntimeError(f"Requests failed:\n{report}")
        return int(re.findall(r"(\d+) requests in", report)[0]), float(re.findall(r"Requests/sec:\s+(\S+)", report)[0])


def rows() -> Iterator[Row]:
    if not shutil.which("wrk") or databases.why_no_postgresql():
        raise PeerMissing("wrk and PostgreSQL are needed")
    evaluation = {"strategy": STRATEGY, "evidence": EVIDENCE}
    with ExitStack() as stack:
        sqlite, postgresql = (stack.enter_context(_service(kind)) for kind in ("sqlite", "postgresql"))
        studies = [f"S{number}" for number in range(CONNECTIONS)]
        rate = _median_rates(
            echo=Load(stack.enter_context(_echo()), ["/echo"], evaluation),
            sqlite=Load(sqlite.url, ["/v1/evaluate"], evaluation),
            postgresql=Load(postgresql.url, ["/v1/evaluate"], evaluation),
            spread=_analyses(postgresql, studies),
            single=_analyses(postgresql, ["alone"]),
        )
        for what, ours, name, base, target in (
            ("/v1/evaluate, graph of six, SQLite", "sqlite", "Flask echo", "echo", 30),
            ("/v1/evaluate, graph of six, PostgreSQL", "postgresql", "Flask echo", "echo", 30),
            (f"Recorded analyses, PostgreSQL, {len(studies)} studies", "spread", "evaluate", "postgresql", 100 / 3),
            ("Recorded analyses, PostgreSQL, one study", "single", "evaluate", "postgresql", None),
        ):
            measured = f"{rate[ours]:,.0f} a second; {name} {rate[base]:,.0f}"
            yield Row(what, measured, 100 * rate[ours] / rate[base], "%", at_least=target and round(target, 2))
        yield _memory(sqlite, Load(sqlite.url, ["/v1/evaluate"], evaluation))


def _median_rates(**loads: Load) -> dict[str, float]:
    """The loads take turns, after one round to warm up, so that a busy moment of the machine favours none."""
    rounds = [{name: load.run(SECONDS if turn else 1)[1] for name, load in loads.items()} for turn in range(ROUNDS + 1)]
    return {name: statistics.median(rates[name] for rates in rounds[1:]) for name in loads}


def _memory(server: Server, load: Load) -> Row:
    def megabytes() -> float:
        return sum(worker.memory_info().rss for worker in server.workers()) / 1e6

    before, answered = megabytes(), 0
    while answered < MEMORY_REQUESTS:
        answered += load.run(10)[0]
    after = megabytes()
    measured = f"{before:.1f} MB before, {after:.1f} MB after {answered:,} requests"
    return Row("Growth of the workers' memory", measured, 100 * (after / before - 1), "%", at_most=2)


def _analyses(server: Server, studies: list[str]) -> Load:
    def post(path: str, body: dict) -> dict:
        response = server.request("POST", f"/v1/studies{path}", json=body)
        response.raise_for_status()
        return response.json()

    for study in studies:
        post("", {"id": study, "title": "Load"})
        locked = {
            "strategy_hash": post(f"/{study}/strategies", {"name": "plan", "strategy": STRATEGY})["strategy_hash"]
        }
        post(f"/{study}/strategies/plan/versions/1/lock", locked)
    body = {**locked, "evidence": EVIDENCE, "purpose": "dry_run"}
    return Load(server.url, [f"/v1/studies/{study}/analyses" for study in studies], body)


@contextmanager
def _service(kind: str) -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as folder, databases.empty_settings(kind, Path(folder, "data")) as settings:
        server = Server(settings, Path(folder, "log"), WORKERS)
        try:
            yield server
        finally:
            server.kill()


@contextmanager
def _echo() -> Iterator[str]:
    command = [sys.executable, "-m", __name__]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.terminate()


def _serve_echo() -> None:
    app = Flask(__name__)
    app.add_url_rule("/echo", "echo", lambda: jsonify(request.get_json()), methods=["POST"])
    listener = listen("127.0.0.1", 0)
    print(f"http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
    run_gunicorn(app, listener, WORKERS)


if __name__ == "__main__":
    _serve_echo()
