import os
import re
import subprocess
import sys
from pathlib import Path

from tests.support.requirements import program

PAGE = Path(__file__).parents[1] / "docs" / "oncology-trial.md"
STEP = re.compile(r"```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)


def printed_by(commands, server, folder):
    """Runs the blocks in one shell, and returns what each one prints."""
    folders = [Path(sys.executable).parent, *(Path(program(name)).parent for name in ("curl", "jq"))]
    path = os.pathsep.join([*map(str, folders), os.environ["PATH"]])
    environment = os.environ | {"URL": server.url, "TOKEN": server.token, "PATH": path, "no_proxy": "127.0.0.1"}
    script = "set -eo pipefail\n" + "".join(f"{block}printf '\\f'\n" for block in commands)
    run = subprocess.run([program("bash"), "-c", script], cwd=folder, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout.split("\f")[:-1]


def test_every_command_of_the_page_prints_what_the_page_shows(server, tmp_path):
    commands, shown = zip(*STEP.findall(PAGE.read_text()), strict=True)
    assert printed_by(commands, server, tmp_path) == list(shown)
