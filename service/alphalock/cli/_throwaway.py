"""A real server in a temporary folder, and a small client for it."""

import json
import os
import secrets
import subprocess
import sys
import urllib.error
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import click

from alphalock.documents.json_text import JsonObject

ALPHALOCK = (sys.executable, "-P", "-m", "alphalock")

_WITHOUT_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))
_PATIENCE_SECONDS = 120


@dataclass(frozen=True)
class Client:
    url: str
    token: str

    def get(self, path: str) -> bytes:
        return self._send(path, None)

    def post(self, path: str, document: JsonObject) -> JsonObject:
        answer: JsonObject = json.loads(self._send(path, json.dumps(document).encode()))
        return answer

    def _send(self, path: str, body: bytes | None) -> bytes:
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        try:
            with _WITHOUT_PROXY.open(
                urllib.request.Request(self.url + path, body, headers), timeout=_PATIENCE_SECONDS
            ) as response:
                content: bytes = response.read()
        except urllib.error.HTTPError as error:
            raise click.ClickException(f"{path} answered {error.code}: {error.read().decode()}") from None
        return content


@contextmanager
def throwaway_server(folder: Path) -> Iterator[Client]:
    """It takes none of the caller's settings, so that it can never touch a real database."""
    token, log_file = secrets.token_urlsafe(32), folder / "server.log"
    environment = {name: value for name, value in os.environ.items() if not name.startswith("ALPHALOCK_")}
    environment["ALPHALOCK_ADMIN_TOKEN"] = token
    command = [*ALPHALOCK, "serve", "--port", "0", "--workers", "2", "--data-dir", str(folder / "data")]
    with (
        log_file.open("w") as log,
        subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=log, text=True) as server,
    ):
        try:
            if not (greeting := server.stdout and server.stdout.readline()):
                raise click.ClickException(f"The server did not start. {log_file.read_text()}")
            yield Client(greeting.split()[-1], token)
        finally:
            server.terminate()
