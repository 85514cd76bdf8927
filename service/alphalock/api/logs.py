"""Logs as one JSON object a line, on standard error.

Nothing that could unblind may reach a log. So a request is logged without its body, query or headers, and an
exception without its message, which may quote evidence.
"""

import json
import logging
import os
import sys
import time
import traceback
from contextlib import suppress
from contextvars import ContextVar
from functools import lru_cache

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)


def write_log(level: str, message: str, facts: dict[str, object]) -> None:
    """Write one line in one system call, so that workers' lines never mix. A full disk must fail no request."""
    seconds, milliseconds = divmod(time.time_ns() // 10**6, 1000)
    line = {"time": f"{_clock_text(seconds)}.{milliseconds:03}Z", "level": level, "message": message, **facts}
    with suppress(OSError):
        os.write(2, f"{json.dumps(line)}\n".encode())


class JsonHandler(logging.Handler):
    """Sends the records of `logging`, gunicorn's among them, through `write_log`."""

    def emit(self, record: logging.LogRecord) -> None:
        facts: dict[str, object] = {"logger": record.name, "process": record.process}
        if request_id.get():
            facts["request_id"] = request_id.get()
        if record.exc_info and record.exc_info[0]:
            facts["exception"] = record.exc_info[0].__qualname__
            frames = traceback.extract_tb(record.exc_info[2])
            facts["traceback"] = [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames]
        message = record.getMessage()
        if message.startswith("Invalid request from"):  # gunicorn goes on to quote the header, perhaps a token.
            message = "A request was not valid HTTP."
        write_log(record.levelname.lower(), message, facts)


def log_as_json() -> None:
    """Route everything that this process and its children log or warn about through `JsonHandler`."""
    logging.basicConfig(handlers=[JsonHandler()], level=logging.WARNING, force=True)
    logging.getLogger("alphalock").setLevel(logging.INFO)
    logging.captureWarnings(True)
    sys.excepthook = lambda *failure: logging.getLogger(__name__).critical("A process failed.", exc_info=failure)


@lru_cache(maxsize=1)
def _clock_text(seconds: int) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(seconds))
