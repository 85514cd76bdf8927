import pytest

from alphalock.documents.procedures import SCHEMAS
from alphalock.reports.plan_text import error_control, plan_text
from alphalock.stats.procedures.base import ErrorRate
from tests.support.documents import parsed, strategy_of


def text_of(hypotheses, **more):
    return plan_text(parsed(strategy_of({"type": "holm"}, hypotheses, **more)))


@pytest.mark.parametrize("kind", SCHEMAS)
def test_the_text_has_the_method_its_assumptions_and_the_hash(kind):
    strategy = parsed(SCHEMAS[kind].example["strategy"])
    procedure, text = strategy.procedure, plan_text(strategy)
    wanted = [*strategy.setting.ids, *procedure.describe(), *procedure.assumptions(), strategy.hash]
    assert [part for part in [*wanted, error_control(procedure.error_rate)] if part not in text] == []


def test_each_error_rate_has_its_own_words():
    assert len({error_control(rate) for rate in ErrorRate}) == len(ErrorRate)


def test_a_critical_finding_is_part_of_the_text():
    strategy = parsed(strategy_of({"type": "benjamini_hochberg"}, 3))
    assert f"Caution: {strategy.procedure.findings()[0].detail}" in plan_text(strategy)
    assert "Caution" not in text_of(3)


def test_alpha_is_exact_and_has_its_sides():
    assert "two-sided significance level of α = 0.05. All p-values are two-sided." in text_of(2, alpha=0.05, sides=2)
    assert "hypothesis is tested at an overall one-sided significance level of α = 1/60." in text_of(1, alpha="1/60")


@pytest.mark.parametrize(
    ("fields", "null", "alternative"),
    [
        ({}, "difference is at most 0", "greater than 0."),
        ({"null_value": -0.1}, "difference is at most -0.1", "greater than -0.1 (non-inferiority margin)."),
        ({"null_value": 2}, "difference is at most 2", "greater than 2 (superiority margin)."),
        ({"scale": "ratio", "alternative": "less"}, "ratio is at least 1", "less than 1."),
        (
            {"scale": "ratio", "alternative": "less", "null_value": 1.3},
            "ratio is at least 1.3",
            "less than 1.3 (non-inferiority margin).",
        ),
    ],
)
def test_a_hypothesis_is_stated_with_its_direction_scale_and_margin(fields, null, alternative):
    line = f"- MACE (Major events): the {null}, against the alternative that it is {alternative}\n"
    assert line in text_of([{"id": "MACE", "label": "Major\nevents", **fields}])


def test_a_two_sided_hypothesis_has_no_direction():
    assert "equals 0, against the alternative that it differs from 0." in text_of(1, sides=2)


def test_only_neighbours_that_state_the_same_share_a_line():
    lines = [line for line in text_of(["A", "B", {"id": "C", "alternative": "less"}]).splitlines() if line[:1] == "-"]
    assert [line.partition(":")[0] for line in lines] == ["- A, B", "- C"]


def test_a_hundred_thousand_hypotheses_fit_on_a_page():
    text = text_of(100_000)
    assert "100,000 null hypotheses" in text
    assert "H107 and 99,893 more: the difference is at most 0" in text
    assert len(text) < 3_000
