from dataclasses import replace

import pytest
from click.testing import CliRunner

from alphalock.cli import main, qualify
from alphalock.documents.reference import reference_cases

APEX = next(case for case in reference_cases() if case.name == "apex")


@pytest.fixture
def run_with(monkeypatch, tmp_path):
    def run(*cases):
        monkeypatch.setattr(qualify, "reference_cases", lambda: list(cases))
        outcome = CliRunner().invoke(main, ["qualify", "--output", str(tmp_path / "report.html")])
        return outcome, (tmp_path / "report.html").read_text()

    return run


def test_the_report_has_versions_sources_and_expected_and_found_values(run_with):
    one_of_each = {(case.route, case.status): case for case in reference_cases() if case.topic in ("graph", "power")}
    outcome, report = run_with(APEX, *one_of_each.values())
    assert (outcome.exit_code, outcome.stdout[:20]) == (0, "5 of 5 cases passed.")
    assert "numpy " in report
    assert "published p-values, fixed sequence" in report
    assert report.count("adjusted_p 0.054") == 6


@pytest.mark.parametrize(
    "change",
    [
        {"expect": {"hypotheses": [{"adjusted_p": 0.05400001}, {}, {}]}},
        {"expect": {"hypotheses": [{"rejected": 0}, {}, {}]}},
        {"expect": {"hypotheses": [{}]}},
        {"expect": {"no_such_field": None}},
        {"status": 422},
    ],
)
def test_a_wrong_answer_fails_the_qualification_by_name(run_with, change):
    outcome, report = run_with(APEX, replace(APEX, name="changed", **change))
    assert outcome.exit_code == 1
    assert outcome.stdout.startswith("Failed: graph/changed")
    assert "<h2>Failures</h2>" in report
