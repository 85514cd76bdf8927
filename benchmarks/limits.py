"""Every limit, tried through the web application under caps on memory and CPU time. Needs Linux.

`python -m benchmarks.limits [WORD...]` prints every case, or those whose names hold one of the words.
"""

import multiprocessing
import os
import resource
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

from alphalock.api.app import App
from alphalock.api.routes import all_routes
from alphalock.workflows.installation import open_service
from alphalock.workflows.settings import Settings
from benchmarks.harness import Row
from benchmarks.limit_cases import AT_LIMIT, LARGE_PAST_LIMIT, PAST_LIMIT
from benchmarks.limit_requests import Request, names_a_limit
from tests.support import databases

MEMORY_CAP = 2 * 2**30
SECONDS_CAP = 120

_CASES = AT_LIMIT | PAST_LIMIT | LARGE_PAST_LIMIT
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Attempt:
    """`said` is the status and, of a problem, its text."""

    case: str
    path: str
    as_expected: bool
    said: str
    seconds: float
    megabytes: float

    @property
    def name(self) -> str:
        return f"{self.case} ({self.path.rpartition('/')[2]})"


def _in_child(work: Callable[..., _Result], *arguments: Any) -> _Result:
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as child:
        return child.submit(work, *arguments).result()


def _requests(case: str) -> Sequence[Request]:
    return _CASES[case]()


def _attempt(settings: Settings, case: str, request: Request) -> Attempt:
    """Processes that the request starts, such as a workbook's reader, count too."""
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS_CAP, SECONDS_CAP))
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())  # The request log.
    client = App(open_service(settings)).test_client()
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {databases.ADMIN_TOKEN}"
    start = sum(os.times()[:4])
    response = request.send(client)
    seconds = sum(os.times()[:4]) - start
    peak = max(resource.getrusage(whose).ru_maxrss for whose in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    answered = response.status_code < 300
    as_expected = answered if case in AT_LIMIT else names_a_limit(response)
    said = f"{response.status_code} {'' if answered else response.get_json()['detail']}"
    return Attempt(case, request.path, as_expected, said, seconds, peak * 1024 / 1e6)


def attempts(cases: Sequence[str]) -> Iterator[Attempt]:
    """Requests are built in a child too, so that this process stays as small as a fresh web worker."""
    all_routes()  # Imported once, and not in every child.
    with tempfile.TemporaryDirectory() as folder, databases.prepared_settings("sqlite", Path(folder, "new")) as new:
        for number, case in enumerate(cases):
            with databases.copied_settings(new, Path(folder, str(number))) as settings, threadpool_limits(1):
                for request in _in_child(_requests, case):
                    try:
                        yield _in_child(_attempt, settings, case, request)
                    except BrokenExecutor:
                        yield Attempt(case, request.path, False, "stopped by a cap", SECONDS_CAP, 0)


def rows() -> Iterator[Row]:
    tried = list(attempts(list(_CASES)))
    failed = [each.name for each in tried if not each.as_expected]
    measured = "; ".join([f"of {len(tried)} requests", *failed])
    yield Row("Limits: refused at one, or not past one", measured, len(failed), "requests", at_most=0)
    for what, cases, bound in (
        ("refusal", PAST_LIMIT, 1),
        ("refusal of a body above 5 MB", LARGE_PAST_LIMIT, 1),
        ("answer", AT_LIMIT, None),
    ):
        slowest = max((each for each in tried if each.case in cases), key=lambda each: each.seconds)
        yield Row(f"Limits: the slowest {what}", slowest.name, slowest.seconds, "s of CPU", at_most=bound)
    largest = max(tried, key=lambda each: each.megabytes)
    yield Row("Limits: the largest peak memory", largest.name, largest.megabytes, "MB", at_most=MEMORY_CAP // 10**6)


def main(words: list[str]) -> int:
    all_expected = True
    for each in attempts([case for case in _CASES if not words or any(word in case for word in words)]):
        verdict = "ok" if each.as_expected else "WRONG"
        print(f"{verdict:5} {each.seconds:6.2f} s {each.megabytes:5.0f} MB  {each.name}: {each.said}", flush=True)
        all_expected &= each.as_expected
    return 0 if all_expected else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
