"""/docs in a real browser."""

import json
from contextlib import suppress

import pytest

from alphalock.documents.procedures import SCHEMAS
from tests.support.browser import open_browser
from tests.support.servers import wait_until
from tests.support.tour import tour

OPEN = ".opblock.is-open"


def authorise(browser, token):
    browser.click("button.authorize")
    browser.type(".auth-container input", token)
    browser.click(".auth-btn-wrapper button.authorize")
    browser.click(".auth-btn-wrapper button.btn-done")


def execute(browser, step):
    """Press Execute as a reader would, and return the status and the text that the page then shows."""
    summary = f".opblock-{step.method}[id$='-{step.operation['operationId']}'] .opblock-summary-control"
    browser.click(summary)
    for name, value in (step.copied | step.headers).items():
        browser.type(f"{OPEN} [data-param-name='{name}'] input", value)
    if step.example:
        browser.click(f"{OPEN} .examples-select option[value='{step.example}']")
    if browser.text(f"{OPEN} .btn-clear"):
        browser.click(f"{OPEN} .btn-clear")
    browser.click(f"{OPEN} button.execute")
    status = wait_until(lambda: browser.text(f"{OPEN} .live-responses-table tbody .response-col_status"))
    shown = browser.text(f"{OPEN} .live-responses-table .highlight-code pre")
    browser.click(summary)
    return status, shown


@pytest.mark.parametrize("database_kind", ["sqlite"], indirect=True)
def test_every_example_works_when_executed_and_the_page_needs_no_other_server(settings, start_server):
    server, evaluated = start_server(settings), set()

    def take(step):
        status, shown = execute(browser, step)
        assert status.startswith("2"), (step.method, step.path, step.example, shown)
        if step.path == "/v1/evaluate":
            evaluated.add(json.loads(shown)["procedure"])
        with suppress(TypeError, ValueError):
            return json.loads(shown)

    with open_browser() as browser:
        browser.open(f"{server.url}/docs")
        authorise(browser, server.token)
        tour(take)
        fetched = browser.run("return performance.getEntriesByType('resource').map(entry => entry.name)")
        assert browser.console() == []
    assert all(url.startswith(f"{server.url}/") for url in fetched)
    assert evaluated == set(SCHEMAS)
