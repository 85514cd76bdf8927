"""The scripts in examples/, run against a real server."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.requirements import leave_out, program
from tests.support.servers import environment_for

EXAMPLES = Path(__file__).parents[1] / "examples"

# From algorithm 2 of Bretz et al. (2009): PFS has weight 1/5, so 5 p; then OS and ORR hold all of alpha.
EXPECTED = """Standing: prespecified
PFS: adjusted p 0.02061725, rejected
OS: adjusted p 0.02312345, rejected
ORR: adjusted p 0.02500049, not rejected
"""


def interpreter(script):
    if script == "workflow.py":
        return sys.executable
    if script == "workflow.sh":
        return program("curl") and program("jq") and program("sh")
    if subprocess.run([program("Rscript"), "-e", "library(httr); library(jsonlite)"], capture_output=True).returncode:
        leave_out("R lacks httr or jsonlite.")
    return program("Rscript")


@pytest.mark.parametrize("script", ["workflow.sh", "workflow.py", "workflow.R"])
def test_an_example_goes_from_the_lock_to_a_verified_export(server, script, tmp_path):
    def run(token):
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        environment = environment_for(server.settings, ALPHALOCK_URL=server.url, ALPHALOCK_TOKEN=token, PATH=path)
        command = [interpreter(script), EXAMPLES / script, script]
        return subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True)

    refused = run("unknown")
    assert refused.returncode != 0
    assert "The token is unknown" in refused.stderr
    for _ in range(2):
        done = run(server.token)
        assert done.returncode == 0, done.stdout + done.stderr
        assert EXPECTED in done.stdout
        assert "anchored through entry 4" in done.stdout.lower()
    assert len(server.request("GET", f"/v1/studies/{script}/analyses").json()["analyses"]) == 1


def test_the_examples_readme_shows_what_they_print():
    assert EXPECTED in (EXAMPLES / "README.md").read_text(encoding="utf-8")
