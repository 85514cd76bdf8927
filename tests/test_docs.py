"""The docs' examples run, and their links lead somewhere."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import alphalock
from alphalock.documents.procedures import SCHEMAS
from tests.support.requirements import program

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


def requests_in(page):
    documents = (json.loads(block) for block in blocks(page, "json") if '"evidence"' in block and '"strategy"' in block)
    return [document for document in documents if document.keys() == {"strategy", "evidence"}]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_to_a_file_and_heading(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


def test_every_procedure_has_an_example_that_runs():
    requests = [request for page in PAGES for request in requests_in(page)]
    assert {alphalock.evaluate(**request)["procedure"] for request in requests} == set(SCHEMAS)


def test_the_readme_counts_the_procedures():
    assert f"**{len(SCHEMAS)} procedures" in PAGES[0].read_text()


def test_the_library_example_prints_the_rejection(capsys):
    exec(blocks(ROOT / "docs" / "evidence.md", "python")[0], {})
    assert capsys.readouterr().out == "['PFS']\n"


def test_the_readmes_first_screen_ends_in_a_verified_export(server, tmp_path):
    program("curl")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "admin-token").write_text(server.token)
    script = blocks(PAGES[0], "sh")[1].replace("http://127.0.0.1:8000", server.url)
    script = script.replace(".venv/bin/alphalock", f"{sys.executable} -m alphalock")
    environment = os.environ | {"no_proxy": "127.0.0.1"}
    run = subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    assert "final analysis of primary v1: prespecified, primary, confirmatory, reproduced" in run.stdout
    analysis = next(json.loads(line) for line in run.stdout.splitlines() if '"standing"' in line)
    assert [row["id"] for row in analysis["result"]["hypotheses"] if row["rejected"]] == ["PFS", "OS"]
