"""`alphalock power`."""

import json

import pytest
from click.testing import CliRunner

from alphalock.cli import main
from alphalock.documents.planning import power, sample_size
from alphalock.documents.procedures import SCHEMAS
from alphalock.workflows import planning
from tests.support.planning import answer_to, power_request, size_request


def run(request, *options, encoding="utf-8"):
    content = json.dumps(request).encode(encoding)
    return CliRunner().invoke(main, ["power", "-", *options], content, {"ALPHALOCK_DASK_ADDRESS": None})


def row(output, name):
    return next(line for line in output.splitlines() if line.strip().startswith(name)).replace(name, "").split()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("request_", [power.EXAMPLE, size_request(simulations=500)])
def test_json_is_the_routes_answer(request_, encoding):
    assert json.loads(run(request_, "--json", encoding=encoding).stdout) == answer_to(request_)


def test_the_table_shows_each_figure_with_its_standard_error():
    scenario, output = answer_to(power.EXAMPLE)["scenarios"][1], run(power.EXAMPLE).stdout
    second = output.partition("Scenario 2: No effect on survival")[2]
    expected = [scenario["success"]["full label"], scenario["standard_errors"]["success"]["full label"]]
    assert [float(cell) for cell in row(second, "success: full label")] == pytest.approx(expected, rel=0.05)
    assert row(second, "OS (true)")[0] == "0.000"


def test_planned_looks_get_a_column_each():
    request = power_request(SCHEMAS["group_sequential_graph"].example["strategy"], 5_000, means=[4, 3])
    by_look = [look["any"] for look in answer_to(request)["scenarios"][0]["looks"]]
    assert [float(cell) for cell in row(run(request).stdout, "at least one rejected")[:3]] == by_look


def test_the_curve_marks_the_smallest_size():
    assert row(run(sample_size.EXAMPLE).stdout, "smallest")[0] == str(answer_to(sample_size.EXAMPLE)["size"])
    assert "is not reached" in run(size_request(max_size=9)).stdout


def test_names_stay_text():
    output = run(power_request(success={"[red]win\x1b[2J": "H1"}, means=[1, 2, 3], name="[/b]:smile:")).stdout
    assert "Scenario 1: [/b]:smile:" in output
    assert "success: [red]win?[2J" in output


def test_long_work_shows_a_progress_bar_beside_its_json(monkeypatch):
    assert run(power_request()).stderr == ""
    monkeypatch.setattr(planning, "PROMPT_SECONDS", 0)
    result = run(power_request(), "--json")
    assert "100%" in result.stderr
    assert json.loads(result.stdout) == answer_to(power_request())


@pytest.mark.parametrize(
    ("request_", "remark"), [(power_request(means=[1]), "/scenarios/0/means"), ([], "JSON object")]
)
def test_bad_input_exits_2_with_a_sentence(request_, remark):
    result = run(request_)
    assert result.exit_code == 2
    assert remark in result.stderr
