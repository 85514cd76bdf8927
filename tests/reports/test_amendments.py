from alphalock.reports.amendments import MOST_CHANGES, changes
from tests.support.documents import parsed, strategy_of

HOLM = {"type": "holm"}


def between(before, after):
    return changes(parsed(before).canonical, parsed(after).canonical)


def test_a_new_hypothesis_is_one_change_and_shifts_no_other():
    rows = between(strategy_of(HOLM, ["A", "B"]), strategy_of(HOLM, ["New/1", "A", "B"])).rows
    assert rows == [("Hypothesis New/1", "not tested", "tested (alternative = greater, scale = difference)")]


def test_a_new_order_shows_because_a_sequence_follows_it():
    before, after = (strategy_of({"type": "fixed_sequence"}, ids) for ids in (["A", "B"], ["B", "A"]))
    assert between(before, after).rows == [("Order of the hypotheses", "A, B", "B, A")]


def test_alpha_direction_margin_and_procedure_are_named():
    before = strategy_of(HOLM, ["A"])
    after = strategy_of({"type": "hochberg"}, [{"id": "A", "alternative": "less", "null_value": 1.3}], alpha=0.05)
    assert set(between(before, after).rows) == {
        ("Alpha", "0.025", "0.05"),
        ("Alternative of A", "greater", "less"),
        ("Null value of A", "no margin", "1.3"),
        ("Procedure", "holm", "hochberg"),
    }


def test_a_change_within_a_family_counts_families_from_one():
    def gatekeeping(test):
        families = [{"hypotheses": ["H1"], "test": "bonferroni"}, {"hypotheses": ["H2", "H3"], "test": test}]
        return strategy_of({"type": "gatekeeping", "families": families}, 3)

    assert between(gatekeeping("holm"), gatekeeping("hommel")).rows == [
        ("Families › number 2 › test", "holm", "hommel")
    ]


def test_changes_beyond_the_limit_are_counted():
    table = between(strategy_of(HOLM, 1), strategy_of(HOLM, 1_001))
    assert (len(table.rows), table.left_out) == (MOST_CHANGES, 1_000 - MOST_CHANGES)
