"""gunicorn, set up for this service."""

import gc
import itertools
import logging
import os
import socket
import struct
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any
from wsgiref.types import WSGIApplication, WSGIEnvironment

from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter
from gunicorn.glogging import Logger
from threadpoolctl import threadpool_limits

from alphalock.api.app import App
from alphalock.api.background import BackgroundProcess
from alphalock.api.logs import log_as_json
from alphalock.api.routes import route_modules
from alphalock.store.database import POOL_SIZE
from alphalock.workflows.errors import SetupError

SHUTDOWN_SECONDS = 90  # Longer than the longest computation that is answered directly.
STUCK_SECONDS = 300
SILENT_CLIENT_SECONDS = 60
DISCARD_SECONDS = 10


def listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        reason = str(error.strerror or error).partition(" (")[0]
        raise SetupError(f"Cannot listen on {host}, port {port}: {reason}. Choose another --host or --port.") from None
    # Connections inherit these. Without them, a client that vanishes in mid-request would hold a thread for good.
    for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
        listener.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", SILENT_CLIENT_SECONDS, 0))
    return listener


def serve(app: App, listener: socket.socket, workers: int) -> None:
    """Serve until SIGTERM, which lets the requests under way finish, or SIGINT, which does not."""

    def give_metrics_row(arbiter: Arbiter, worker: Any) -> None:
        taken = {sibling.metrics_row for sibling in arbiter.WORKERS.values()}
        app.metrics.row = worker.metrics_row = next(row for row in itertools.count() if row not in taken)

    app.service.database.close()
    background = [BackgroundProcess(task, app.service) for module in route_modules() for task in module.tasks]
    run_gunicorn(app, listener, workers, background, pre_fork=give_metrics_row, post_request=_discard_refused_body)


def run_gunicorn(
    app: WSGIApplication,
    listener: socket.socket,
    workers: int,
    background: Sequence[BackgroundProcess] = (),
    **hooks: object,
) -> None:
    log_as_json()
    # The workers already fill the cores. The variable is for libraries that are loaded later.
    threadpool_limits(1)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    gc.freeze()  # Or each worker's collector would touch, and so copy, everything that was imported.
    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        # A threaded worker's heartbeat goes on while a request computes, so `timeout` ends only a stuck process.
        "worker_class": "gthread",
        "threads": POOL_SIZE,
        "timeout": STUCK_SECONDS,
        "graceful_timeout": SHUTDOWN_SECONDS,
        "keepalive": 5,
        "preload_app": True,
        "logger_class": _Logger,
        "control_socket_disable": True,
        # Otherwise a SCRIPT_NAME header from the proxy's address could make gunicorn answer 500.
        "forwarder_headers": "",
        **hooks,
    }
    _Arbiter(_Application(app, options), background).run()


def _discard_refused_body(_worker: object, _request: object, environ: WSGIEnvironment) -> None:
    """Many clients read no answer before they have sent everything, and would see only a broken pipe."""
    if "alphalock.code" in environ:
        deadline = time.monotonic() + DISCARD_SECONDS
        with suppress(OSError):
            while environ["wsgi.input"].read(2**16) and time.monotonic() < deadline:
                pass


class _Application(BaseApplication):  # type: ignore[misc]
    def __init__(self, app: WSGIApplication, options: Mapping[str, object]) -> None:
        self._app = app
        self._options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            if name in self.cfg.settings:  # Earlier versions have no control socket to disable.
                self.cfg.set(name, value)

    def load(self) -> WSGIApplication:
        return self._app


class _Arbiter(Arbiter):  # type: ignore[misc]
    """The master process, which here looks after the background tasks too."""

    def __init__(self, application: _Application, background: Sequence[BackgroundProcess]) -> None:
        self._background = background
        super().__init__(application)

    def manage_workers(self) -> None:
        super().manage_workers()
        for process in self._background:
            process.keep_running(self._close_listeners)

    def stop(self, graceful: bool = True) -> None:
        for process in self._background:
            process.ask_to_stop()
        super().stop(graceful)
        for process in self._background:
            process.wait()

    def _close_listeners(self) -> None:
        for listener in self.LISTENERS:
            listener.close()


class _Logger(Logger):  # type: ignore[misc]
    """Hands gunicorn's own messages to the JSON log."""

    def setup(self, cfg: object) -> None:
        self.error_log.setLevel(logging.INFO)
        self.error_log.propagate = True
