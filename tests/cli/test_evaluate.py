import json

import pytest
from click.testing import CliRunner

import alphalock
from alphalock.cli import main
from tests.support.documents import strategy_of

STRATEGY = strategy_of({"type": "holm"}, ["[bold]PFS", "OS"])
EVIDENCE = {"p_values": {"[bold]PFS": 0.001, "OS": 0.0250000001}}


@pytest.fixture
def evaluate(tmp_path):
    def run(evidence, *options, encoding="utf-8"):
        (tmp_path / "strategy").write_text(json.dumps(STRATEGY), encoding)
        (tmp_path / "evidence").write_text(evidence, encoding)
        return CliRunner().invoke(main, ["evaluate", str(tmp_path / "strategy"), str(tmp_path / "evidence"), *options])

    return run


def test_the_table_shows_each_decision_with_ids_as_they_are_and_no_near_miss_rounded_to_alpha(evaluate):
    rows = [line.split() for line in evaluate(json.dumps(EVIDENCE)).output.splitlines()]
    assert ["[bold]PFS", "0.001", "0.0125", "0.002", "rejected"] in rows
    assert ["OS", "0.0250000001", "0.025", "0.0250000001", "not", "rejected"] in rows


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_output_is_the_librarys_result(evaluate, encoding):
    result = json.loads(evaluate(json.dumps(EVIDENCE), "--json", encoding=encoding).output)
    assert result.pop("file")["format"] == "json"
    assert result == alphalock.evaluate(STRATEGY, EVIDENCE)


def test_bad_input_exits_2_with_a_sentence(evaluate):
    run = evaluate("id,p\nOS,0.01")
    assert run.exit_code == 2
    assert "There is no result for [bold]PFS" in run.stderr


def test_a_hypothesis_can_be_declared_not_tested(evaluate):
    assert "1 of 2 rejected" in evaluate("id,p\nOS,0.01", "--not-tested", "[bold]PFS").output
