"""/docs in a real browser."""

import json
from contextlib import suppress
from pathlib import Path

import pytest

from alphalock.documents.procedures import SCHEMAS
from tests.support.browser import open_browser
from tests.support.servers import wait_until
from tests.support.tour import tour

OPEN = ".opblock.is-open"
RESULTS = Path(__file__).parents[2] / "examples" / "results.csv"


def authorise(browser, token):
    browser.click("button.authorize")
    browser.type(".auth-container input", token)
    browser.click(".auth-btn-wrapper button.authorize")
    browser.click(".auth-btn-wrapper button.btn-done")


def unfold(browser, method, operation_id):
    """Have this operation open, and no other."""
    block = f".opblock-{method}[id$='-{operation_id}']"
    if browser.text(f"{block}.is-open") is None:
        if browser.text(OPEN):
            browser.click(f"{OPEN} .opblock-summary-control")
        browser.click(f"{block} .opblock-summary-control")


def execute(browser):
    """Press Execute as a reader would, and return the successful answer that the page then shows."""
    if browser.text(f"{OPEN} .btn-clear"):
        browser.click(f"{OPEN} .btn-clear")
    browser.click(f"{OPEN} button.execute")
    status = wait_until(lambda: browser.text(f"{OPEN} .live-responses-table tbody .response-col_status"))
    shown = browser.text(f"{OPEN} .live-responses-table .highlight-code pre")
    assert status.startswith("2"), (browser.text(f"{OPEN} .request-url pre"), shown)
    with suppress(TypeError, ValueError):
        return json.loads(shown)


@pytest.mark.parametrize("database_kind", ["sqlite"], indirect=True)
def test_every_example_body_works_when_executed_and_the_page_needs_no_other_server(settings, start_server):
    server, evaluated = start_server(settings), set()

    def take(step):
        if not step.example:  # Each step costs the viewer a second or two, and test_contract.py takes them all.
            return None
        unfold(browser, step.method, step.operation["operationId"])
        for name, value in (step.copied | step.headers).items():
            browser.type(f"{OPEN} [data-param-name='{name}'] input", value)
        browser.click(f"{OPEN} .examples-select option[value='{step.example}']")
        answer = execute(browser)
        if step.path == "/v1/evaluate":
            evaluated.add(answer["procedure"])
        return answer

    with open_browser() as browser:
        browser.open(f"{server.url}/docs")
        authorise(browser, server.token)
        tour(take)
        fetched = browser.run("return performance.getEntriesByType('resource').map(entry => entry.name)")
        assert browser.console() == []
    assert all(url.startswith(f"{server.url}/") for url in fetched)
    assert evaluated == set(SCHEMAS)


def test_a_file_can_be_sent_from_the_page(server):
    with open_browser() as browser:
        browser.open(f"{server.url}/docs")
        authorise(browser, server.token)
        unfold(browser, "post", "evaluate")
        browser.click(f"{OPEN} .body-param-content-type option[value='multipart/form-data']")
        browser.type(f"{OPEN} [data-property-name='results'] input[type='file']", RESULTS)
        assert execute(browser)["hypotheses"][0]["p"] == 0.00412345  # As in the file.
