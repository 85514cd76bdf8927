"""Headless Chromium, driven over the WebDriver protocol."""

import base64
import os
import re
import subprocess
from contextlib import contextmanager

import requests

from tests.support.requirements import program
from tests.support.servers import wait_until

_FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--window-size=1200,1500",
    *["--no-sandbox"] * (os.geteuid() == 0),  # As root, Chromium does not start with its sandbox.
]


class Browser:
    def __init__(self, url, binary):
        self._http = requests.Session()
        self._http.trust_env = False
        self._url = url
        options = {"goog:chromeOptions": {"binary": binary, "args": _FLAGS}, "goog:loggingPrefs": {"browser": "ALL"}}
        self._url += "/" + self._send("", capabilities={"alwaysMatch": options})["sessionId"]

    def open(self, url):
        self._send("/url", url=url)

    def run(self, script, *arguments):
        return self._send("/execute/sync", script=script, args=arguments)

    def text(self, selector):
        return self.run("return document.querySelector(arguments[0])?.textContent", selector)

    def click(self, selector):
        self._send(f"/element/{self._find(selector)}/click")

    def type(self, selector, text):
        self._send(f"/element/{self._find(selector)}/value", text=str(text))

    def console(self):
        return [entry["message"] for entry in self._send("/se/log", type="browser")]

    def screenshot(self):
        return base64.b64decode(self._http.get(f"{self._url}/screenshot", timeout=120).json()["value"])

    def close(self):
        self._http.delete(self._url, timeout=120)

    def _find(self, selector):
        found = wait_until(lambda: self._send("/elements", using="css selector", value=selector))
        return next(iter(found[0].values()))

    def _send(self, path, **fields):
        response = self._http.post(self._url + path, json=fields, timeout=120)
        assert response.ok, response.json()["value"]["message"]
        return response.json()["value"]


@contextmanager
def open_browser():
    binary = program("chromium", "chromium-browser", "google-chrome")
    with subprocess.Popen([program("chromedriver"), "--port=0"], stdout=subprocess.PIPE, text=True) as driver:
        try:
            port = next(found[1] for line in driver.stdout if (found := re.search(r"successfully on port (\d+)", line)))
            browser = Browser(f"http://127.0.0.1:{port}/session", binary)
            try:
                yield browser
            finally:
                browser.close()
        finally:
            driver.terminate()
