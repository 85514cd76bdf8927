"""A real `alphalock serve` on a free loopback port."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import requests


def environment_for(settings, **extra):
    """The environment in which a command finds this installation, and no other."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("ALPHALOCK_")}
    given = {
        "ALPHALOCK_DATA_DIR": settings.data_dir,
        "ALPHALOCK_KEYS_DIR": settings.keys_dir,
        "ALPHALOCK_DATABASE_URL": settings.database_url.render_as_string(hide_password=False),
        "ALPHALOCK_ADMIN_TOKEN": settings.admin_token,
        "ALPHALOCK_DASK_ADDRESS": settings.dask_address,
        "ALPHALOCK_TSA_URL": settings.tsa_url,
        "ALPHALOCK_RATE_LIMIT": settings.rate_limit,
        "NO_PROXY": "127.0.0.1",
        "no_proxy": "127.0.0.1",
        **extra,
    }
    return inherited | {name: str(value) for name, value in given.items() if value is not None}


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"Gave up after {seconds} seconds."
        time.sleep(0.02)
    return outcome


class Server:
    """The server leads a process group of its own, so `kill` reaches its processes and no others."""

    def __init__(self, settings, log_file, workers=2, port=0, **environment):
        self.settings = settings
        self.token = settings.admin_token
        self._log_file = log_file
        with log_file.open("ab") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "alphalock", "serve", "--port", str(port), "--workers", str(workers)],
                env=environment_for(settings, **environment),
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
                start_new_session=True,
            )
        self.message = ""
        while "Workers:" not in self.message:
            line = self.process.stdout.readline()
            assert line, f"The server did not start:\n{self.log()}"
            self.message += line
        self.url = self.message.splitlines()[0].split()[-1]
        self.port = int(self.url.rpartition(":")[2])

    def request(self, method, path, token=None, headers=None, **options):
        """Each request has its own connection, so that requests spread over the workers."""
        with requests.Session() as session:
            session.trust_env = False
            headers = {"Authorization": f"Bearer {token or self.token}", **(headers or {})}
            return session.request(method, self.url + path, headers=headers, **{"timeout": 120, **options})

    def log(self):
        return self._log_file.read_text()

    def workers(self):
        """The web workers that are alive now."""
        booted = {int(pid) for pid in re.findall(r"Booting worker with pid: (\d+)", self.log())}
        return [child for child in psutil.Process(self.process.pid).children() if child.pid in booted]

    def stop(self):
        """Shut down gracefully, and return the exit status."""
        self.process.terminate()
        return self.process.wait(120)

    def kill(self):
        """`kill -9` the master, the workers and the background tasks at once."""
        if not self.process.stdout.closed:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.process.stdout.close()
