import copy

import pytest

import alphalock
from alphalock.documents.json_text import dumps, loads
from alphalock.documents.procedures import SCHEMAS
from alphalock.documents.replay import differences

RESULT = alphalock.evaluate(**SCHEMAS["graph"].example)


def with_first(**changes):
    result = copy.deepcopy(RESULT)
    result["hypotheses"][0] |= changes
    return result


def test_a_stored_result_is_reproduced_whatever_its_wording_and_versions():
    assert differences(loads(dumps(with_first(explanation="Other words.") | {"engine": {}})), RESULT) == []


@pytest.mark.parametrize("change", [{"rejected": False}, {"rejected": 1}, {"adjusted_p": 0.0050001}, {"level": None}])
def test_a_changed_decision_or_number_is_named(change):
    (sentence,) = differences(with_first(**change), RESULT)
    assert f"{next(iter(change))} of PFS" in sentence


def test_a_number_may_move_within_its_stated_error_and_no_further():
    recorded = with_first(adjusted_p=0.005, numerical_error=1e-6)
    assert differences(recorded, with_first(adjusted_p=0.0050015, numerical_error=1e-6)) == []
    assert differences(recorded, with_first(adjusted_p=0.0050025, numerical_error=1e-6)) != []


@pytest.mark.parametrize("hypotheses", [None, [], [1, 2, 3], [{}, {}, {}]])
def test_a_damaged_record_is_not_reproduced(hypotheses):
    assert differences(RESULT | {"hypotheses": hypotheses}, RESULT) != []
