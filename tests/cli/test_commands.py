import socket
import subprocess
import sys

import pytest
from click.testing import CliRunner

from alphalock.cli import main
from alphalock.store.schema import known_revisions
from tests.support.servers import environment_for


def run(settings, *arguments, **options):
    return CliRunner().invoke(main, arguments, env=environment_for(settings), **options)


def test_the_help_lists_every_command():
    listed = CliRunner().invoke(main, ["--help"]).output.partition("Commands:")[2].split()
    assert {"backup", "evaluate", "migrate", "openapi", "restore", "serve", "users", "verify"} <= set(listed)


@pytest.mark.parametrize("command", ["evaluate", "verify"])
def test_offline_commands_start_without_the_server(command):
    code = f"import sys, alphalock.cli.{command}; print(*sys.modules)"
    imported = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"flask", "gunicorn", "sqlalchemy", "alembic"} & set(imported)


@pytest.mark.parametrize(
    ("arguments", "environment", "sentence"),
    [
        (["sreve"], {}, "No such command"),
        (["users", "list"], {}, "There is no installation"),
        (["backup", "backup.zip"], {}, "There is no installation"),
        (["restore", __file__], {}, "was not written by `alphalock backup`"),
        (["migrate", "--data-dir", f"{__file__}/data"], {}, "Not a directory"),
        (["migrate"], {"ALPHALOCK_DATABASE_URL": f"sqlite:///{__file__}/no.db"}, "The database is unavailable"),
        (["serve"], {"ALPHALOCK_ADMIN_TOKEN": "short"}, "at least 32 characters"),
    ],
)
def test_bad_input_exits_2_with_a_sentence(tmp_path, arguments, environment, sentence):
    outcome = CliRunner().invoke(main, arguments, env={"ALPHALOCK_DATA_DIR": str(tmp_path), **environment})
    assert outcome.exit_code == 2
    assert sentence in outcome.stderr


def test_a_taken_port_stops_the_start_before_anything_is_made(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        outcome = CliRunner().invoke(main, ["serve", "--port", port, "--data-dir", str(tmp_path / "data")])
    assert outcome.exit_code == 2
    assert f"Cannot listen on 127.0.0.1, port {port}" in outcome.stderr
    assert not (tmp_path / "data").exists()


def test_migrating_twice_changes_nothing_the_second_time(empty_settings):
    assert f"from nothing to {known_revisions()[-1]}" in run(empty_settings, "migrate").output
    assert "already has" in run(empty_settings, "migrate").output


def test_an_operator_manages_users_without_a_token(settings, client):
    def whoami(token):
        return client.get("/v1/me", headers={"Authorization": f"Bearer {token.strip()}"})

    first = run(settings, "users", "add", "ana", "--name", "Trial statistician", "--administrator").output
    assert whoami(first).json["administrator"]
    assert run(settings, "users", "list").output.splitlines()[1] == "ana\tTrial statistician\t-\tadministrator"
    second = run(settings, "users", "issue-token", "ana", "--days", "30", "--label", "Pipeline").output
    first_line, second_line = run(settings, "users", "list-tokens", "ana").output.splitlines()
    assert second_line.endswith("Pipeline")
    run(settings, "users", "revoke-token", "ana", first_line.split()[0])
    assert (whoami(first).status_code, whoami(second).status_code) == (401, 200)
    assert "Reset" in run(settings, "users", "reset-password", "ana", input="a phrase of some length\n" * 2).output
    assert run(settings, "users", "issue-token", "nobody").exit_code == 2
