"""Where the blocks of a long simulation run: in threads, in processes, or on a Dask cluster.

A new process imports this module before it lowers its priority, so the module imports nothing heavy.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from importlib.util import find_spec

from alphalock.workflows.errors import SetupError

CONNECT_SECONDS = 5

_TASKS_A_CORE = 3
_CLUSTER_TASKS = 256  # A cluster can grow while it works, so this does not depend on its size.
NICENESS = 10  # Beside a busy web worker, a job then gets a tenth of the core.


@dataclass(frozen=True)
class Workers:
    """`room` is how many tasks may be handed out at once."""

    executor: Executor
    room: int


OpenWorkers = Callable[[], AbstractContextManager[Workers]]


class WorkersLost(Exception):
    """A process died or the scheduler is gone. Other workers can go on from the last progress."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def thread_workers() -> Iterator[Workers]:
    """For a caller's own program, whose main module new processes would run again."""
    executor = ThreadPoolExecutor(cores())
    try:
        yield Workers(executor, _TASKS_A_CORE * cores())
    finally:
        executor.shutdown(cancel_futures=True)


@contextmanager
def process_workers() -> Iterator[Workers]:
    """They run at low priority, and end with the block, even within a task."""
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(cores(), multiprocessing.get_context("spawn"), _become_worker) as executor:
        try:
            yield Workers(executor, _TASKS_A_CORE * cores())
        finally:
            for process in set(multiprocessing.active_children()) - others:
                process.kill()


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    """The scheduler runs a dead worker's tasks again by itself."""
    if find_spec("distributed") is None:
        raise SetupError("ALPHALOCK_DASK_ADDRESS needs Dask. Install AlphaLock with the extra 'cluster'.")
    from distributed import Client, KilledWorker

    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError):
        raise SetupError(
            f"No Dask scheduler answers at {address}. Start it, or unset ALPHALOCK_DASK_ADDRESS."
        ) from None
    with client:
        try:
            yield Workers(client.get_executor(pure=False), _CLUSTER_TASKS)  # type: ignore[no-untyped-call]
        except Exception as error:
            if isinstance(error, KilledWorker) or client.status != "running":
                raise WorkersLost from error
            raise


def _become_worker() -> None:
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")  # There is a process for each core already.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
