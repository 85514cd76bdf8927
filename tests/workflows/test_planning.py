"""An answer is the same however its work is cut up, wherever it runs, and however often it is interrupted."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

import alphalock
from alphalock.documents.json_text import dumps, loads
from alphalock.documents.planning.request import ENGINE
from alphalock.workflows import planning
from alphalock.workflows.errors import SetupError
from alphalock.workflows.planning import Progress
from alphalock.workflows.workers import Workers, process_workers, thread_workers
from tests.support.planning import HOLM, answer_to, power_request, size_request, work_of

SCENARIOS = [{"means": [3, 2, 0], "correlation": 0.3}, {"means": [1, 2, 3], "df": 9}, {"means": [0, 0, 0]}]
REQUESTS = {
    "power": {"strategy": HOLM, "scenarios": SCENARIOS, "success": {"win": "H1 & !H2"}, "simulations": 30_000},
    "sample size": size_request(simulations=9_000),
}


class Interrupted(Exception):
    pass


@pytest.fixture(params=REQUESTS)
def work(request):
    return work_of(REQUESTS[request.param])


@pytest.mark.parametrize("task_seconds", [1e-9, 0.004, 0.02, 100])
def test_the_size_of_tasks_changes_nothing(work, task_seconds, monkeypatch):
    monkeypatch.setattr(planning, "_TASK_SECONDS", task_seconds)
    with thread_workers() as workers:
        assert work.answer_on(workers, lambda progress: None, Progress()) == work.answer()


def test_other_processes_give_the_same_bytes(work):
    with process_workers() as workers:
        assert dumps(work.answer_on(workers, lambda progress: None, Progress())) == dumps(work.answer())


def test_work_interrupted_after_every_task_goes_on_from_its_saved_progress(work, monkeypatch):
    monkeypatch.setattr(planning, "_TASK_SECONDS", 1e-9)
    saved, answer = [Progress().to_bytes()], None

    def stop_at_first_progress(progress):
        if progress.to_bytes() != saved[-1]:
            saved.append(progress.to_bytes())
            raise Interrupted

    with ThreadPoolExecutor(1) as executor:
        while answer is None:
            with suppress(Interrupted):
                answer = work.answer_on(Workers(executor, 1), stop_at_first_progress, Progress.from_bytes(saved[-1]))
    shares = [Progress.from_bytes(each).share for each in saved]
    assert answer == work.answer()
    assert len(shares) > 12
    assert shares == sorted(shares)
    assert 0.5 < shares[-1] < 1


def test_progress_saved_by_another_version_is_dropped():
    saved = loads(Progress(share=0.5).to_bytes())
    assert Progress.from_bytes(dumps(saved)).share == 0.5
    assert Progress.from_bytes(dumps(saved | {"engine": ENGINE | {"numpy": "1.0"}})).share == 0


def test_a_worker_of_another_version_refuses_its_task():
    task = planning._Task(ENGINE | {"numpy": "1.0"}, planning.Kind.POWER, b"{}", (0,), range(1))
    with pytest.raises(SetupError, match="same versions"):
        task.run()


def test_the_library_gives_the_same_answer_for_long_work(monkeypatch):
    monkeypatch.delenv("ALPHALOCK_DASK_ADDRESS", raising=False)
    monkeypatch.setattr(planning, "PROMPT_SECONDS", 0)
    assert alphalock.power(power_request()) == answer_to(power_request())
