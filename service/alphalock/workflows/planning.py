"""Answering a request for power or sample size: at once, or task by task on workers.

The tasks follow from the request alone and return whole numbers. So the answer is the same on any workers, and
after any number of interruptions.
"""

import os
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, CancelledError, Future, wait
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from itertools import islice, product
from typing import Self

import numpy as np

from alphalock.documents.json_text import Json, JsonObject, dumps, loads
from alphalock.documents.planning.power import read_power_request
from alphalock.documents.planning.request import ENGINE, Request
from alphalock.documents.planning.sample_size import read_sample_size_request
from alphalock.stats.arrays import Integers
from alphalock.stats.planning.power import Plan
from alphalock.workflows.errors import SetupError
from alphalock.workflows.workers import OpenWorkers, Workers, WorkersLost, cluster_workers

PROMPT_SECONDS = 2

_TASK_SECONDS = 0.25
_WATCH_SECONDS = 0.1
_UNFINISHED = 0.99  # The most progress that is reported before the answer.


class Kind(StrEnum):
    POWER = "power"
    SAMPLE_SIZE = "sample_size"


_READERS: Mapping[Kind, Callable[[Json], Request[Plan]]] = {
    Kind.POWER: read_power_request,
    Kind.SAMPLE_SIZE: read_sample_size_request,
}


@dataclass(frozen=True)
class Round:
    """The sum of a round's first `tasks` tasks."""

    tasks: int
    counts: Integers


@dataclass(frozen=True)
class Progress:
    """How far the work has come, with all that it takes to go on from there."""

    share: float = 0
    rounds: tuple[Round, ...] = ()

    def to_bytes(self) -> bytes:
        rounds = [[each.tasks, each.counts.tolist()] for each in self.rounds]
        return dumps({"format": 1, "engine": ENGINE, "share": self.share, "rounds": rounds})

    @classmethod
    def from_bytes(cls, saved: bytes | None) -> Self:
        """Other versions may draw other numbers, so their progress is dropped."""
        document = loads(saved or b"{}")
        if (document.get("format"), document.get("engine")) != (1, ENGINE):
            return cls()
        rounds = tuple(Round(tasks, np.array(counts, dtype=np.int64)) for tasks, counts in document["rounds"])
        return cls(float(document["share"]), rounds)


Watch = Callable[[Progress], None]
"""Called several times a second. It stops the work by raising."""


@dataclass(frozen=True)
class Work:
    kind: Kind
    document: Json
    request: Request[Plan]

    @classmethod
    def read(cls, kind: Kind, document: Json) -> Self:
        return cls(kind, document, _READERS[kind](document))

    @property
    def is_prompt(self) -> bool:
        return self.request.plan.seconds <= PROMPT_SECONDS

    def answer(self) -> JsonObject:
        """In this thread."""
        return self.request.answer(self.request.plan.count)

    def answer_on(self, workers: Workers, watch: Watch, start: Progress) -> JsonObject:
        return self.request.answer(_Spread(self, workers, watch, start).count)

    def finish(self, local: OpenWorkers, watch: Watch = lambda progress: None) -> JsonObject:
        """Without a server: long work goes to the cluster, if the environment names one."""
        if self.is_prompt:
            return self.answer()
        address = os.environ.get("ALPHALOCK_DASK_ADDRESS", "").strip()
        with cluster_workers(address) if address else local() as workers:
            return self.answer_on(workers, watch, Progress())


@dataclass(frozen=True)
class _Task:
    """The request travels as JSON, and the worker reads it as the server did."""

    engine: Mapping[str, str]
    kind: Kind
    body: bytes
    points: tuple[int, ...]
    blocks: range

    def run(self) -> Integers:
        if self.engine != ENGINE:
            raise SetupError(f"A worker runs {ENGINE}, and not {self.engine}. Install the same versions on all.")
        return _plan(self.kind, self.body).count(self.points, self.blocks)


@lru_cache(2)
def _plan(kind: Kind, body: bytes) -> Plan:
    """A worker keeps a plan, and with it the levels that it has solved."""
    return Work.read(kind, loads(body)).request.plan


class _Spread:
    """Runs each round of a plan on workers, but for the tasks that the progress already holds."""

    def __init__(self, work: Work, workers: Workers, watch: Watch, progress: Progress) -> None:
        self._kind, self._body, self._plan = work.kind, dumps(work.document), work.request.plan
        self._workers, self._watch, self._progress = workers, watch, progress
        self._rounds_done = self._points_done = 0

    def count(self, points: tuple[int, ...]) -> Integers:
        earlier, saved = self._progress.rounds[: self._rounds_done], self._progress.rounds[self._rounds_done :]
        reached = saved[0] if saved else Round(0, self._plan.simulator.no_counts(len(points)))
        parts, ranges = self._split(points)
        tasks = len(parts) * len(ranges)
        for part, counts in self._results(points, islice(product(parts, ranges), reached.tasks, None)):
            reached = Round(reached.tasks + 1, reached.counts.copy())
            reached.counts[part] += counts
            share = (self._points_done + len(points) * reached.tasks / tasks) / len(self._plan.likely_points)
            self._progress = Progress(min(share, _UNFINISHED), (*earlier, reached))
        self._rounds_done += 1
        self._points_done += len(points)
        return reached.counts

    def _split(self, points: tuple[int, ...]) -> tuple[list[slice], list[range]]:
        """A task takes `length` blocks at `width` points: at as many as can be, since points share their draws."""
        simulator, scenarios = self._plan.simulator, [self._plan.scenario(point) for point in points]
        trials = simulator.trials
        fitting = max(1, int(_TASK_SECONDS * len(points) / (simulator.effort(scenarios).trial * trials.block_trials)))
        width = min(fitting, simulator.most_at_once(scenarios))
        length = fitting // width
        return (
            [slice(first, first + width) for first in range(0, len(points), width)],
            [range(trials.blocks)[first : first + length] for first in range(0, trials.blocks, length)],
        )

    def _results(
        self, points: tuple[int, ...], todo: Iterator[tuple[slice, range]]
    ) -> Iterator[tuple[slice, Integers]]:
        """In the order of the tasks, so that their number says which are done."""
        handed_out: deque[tuple[slice, Future[Integers]]] = deque()
        try:
            while True:
                self._watch(self._progress)
                for part, blocks in islice(todo, self._workers.room - len(handed_out)):
                    task = _Task(ENGINE, self._kind, self._body, points[part], blocks)
                    handed_out.append((part, self._workers.executor.submit(_Task.run, task)))
                if not handed_out:
                    return
                part, first = handed_out[0]
                wait([first], _WATCH_SECONDS)
                if first.done():
                    yield part, handed_out.popleft()[1].result()
        except (BrokenExecutor, CancelledError, OSError) as error:
            raise WorkersLost from error
