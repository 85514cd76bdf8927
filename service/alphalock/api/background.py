"""Long-running tasks beside the web workers, each in a process of its own."""

import logging
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from alphalock.api.routes import BackgroundTask
from alphalock.workflows.service import Service

STOP_SECONDS = 10
RESTART_SECONDS = 1

_log = logging.getLogger(__name__)


class BackgroundProcess:
    """Runs one task in a child of the server, and never outlives the server by more than STOP_SECONDS."""

    def __init__(self, task: BackgroundTask, service: Service) -> None:
        self._task = task
        self._service = service
        self._pid: int | None = None
        self._next_start = 0.0

    def keep_running(self, in_child: Callable[[], None]) -> None:
        """Start the task unless it is running. The new process calls `in_child` first."""
        if self._is_running() or time.monotonic() < self._next_start:
            return
        self._next_start = time.monotonic() + RESTART_SECONDS
        server = os.getpid()
        self._pid = os.fork()
        if self._pid == 0:
            try:
                in_child()
                self._task(self._service, _stopping_event(server))
            except Exception:
                _log.exception("The background task %s failed, and will be started again.", self._task.__name__)
            finally:
                os._exit(0)

    def ask_to_stop(self) -> None:
        if self._is_running() and self._pid:
            os.kill(self._pid, signal.SIGTERM)

    def wait(self) -> None:
        deadline = time.monotonic() + STOP_SECONDS
        while self._is_running() and self._pid:
            if time.monotonic() > deadline:
                os.kill(self._pid, signal.SIGKILL)
            time.sleep(0.02)

    def _is_running(self) -> bool:
        with suppress(ChildProcessError):  # gunicorn reaps every child that ends, this one too.
            if self._pid and os.waitpid(self._pid, os.WNOHANG) == (0, 0):
                return True
        self._pid = None
        return False


def _stopping_event(server: int) -> threading.Event:
    """An event that is set by SIGTERM, SIGINT and the death of the server."""
    stopping = threading.Event()
    signals: list[int] = []  # A handler must not set the event itself: it may interrupt the holder of its lock.

    def watch() -> None:
        while os.getppid() == server and not signals:
            time.sleep(0.1)
        stopping.set()
        time.sleep(STOP_SECONDS)
        os._exit(1)

    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGQUIT):
        signal.signal(number, lambda received, _frame: signals.append(received))
    threading.Thread(target=watch, daemon=True).start()
    return stopping
