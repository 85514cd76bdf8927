import random
from contextlib import suppress
from decimal import Decimal

import numpy as np
import pytest

from alphalock import InvalidInput
from alphalock.documents.subject_data import read_subject_data
from alphalock.stats.evidence import Variable
from tests.support.subjects import COVARIATES, against_control, analyse, linear_model, resampling, trial

DOSE = Variable("dose", False, levels=("0", "2.5", "5.0"))
VARIABLES = (DOSE, Variable("y", True))
CLEAN = {"dose": [0, 5], "y": [1, Decimal("2.5")]}


def test_a_number_is_the_level_that_the_strategy_spells_in_any_way():
    column = [0, "0.0", Decimal("2.50"), 5, "5", "other", Decimal("7.50"), 7.5]
    assert read_subject_data({"dose": column}, [DOSE]).levels["dose"] == (
        *("0", "0", "2.5", "5.0", "5.0"),
        *("other", "7.5", "7.5"),
    )


def test_levels_that_spell_one_number_in_two_ways_stay_apart():
    variable = Variable("code", False, levels=("01", "1.0"))
    assert read_subject_data({"code": ["01", "1.0", 1]}, [variable]).levels["code"] == ("01", "1.0", "1")


def test_missing_values_are_kept_where_allowed_and_other_columns_are_not_read():
    optional = [Variable("dose", False, True), Variable("y", True, True)]
    data = read_subject_data({"dose": [None, " ", "a"], "y": [1, None, 2], "note": True}, optional)
    assert data.levels["dose"] == (None, None, "a")
    assert np.isnan(data.numbers["y"]).tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("document", "at", "cause"),
    [
        ([{"dose": 0, "y": 1}], "", "dataframe = 'columns'"),
        ({"dose": [0], "Y": [1]}, "", "Did you mean 'Y'?"),
        ({"dose": [], "y": []}, "", "no subjects"),
        ({"dose": [0] * 100_001, "y": []}, "", "limit of 100,000 rows"),
        (CLEAN | {"y": 1}, "/y", "not a list"),
        (CLEAN | {"y": [1]}, "/y", "has 1 entries"),
        (CLEAN | {"y": [1, None]}, "/y/1", "complete_cases"),
        (CLEAN | {"dose": ["", 0]}, "/dose/0", "missing value"),
        (CLEAN | {"y": [1, "NA"]}, "/y/1", "not a number"),
        (CLEAN | {"y": [True, 0]}, "/y/0", "not a number"),
        (CLEAN | {"dose": [0, [5]]}, "/dose/1", "not text or a number"),
        (CLEAN | {"y": [1, 10**400]}, "/y/1", "too large"),
        (CLEAN | {"y": [Decimal("-1e999"), 1]}, "/y/0", "too large"),
    ],
)
def test_a_fault_is_refused_at_its_place(document, at, cause):
    with pytest.raises(InvalidInput, match=cause) as caught:
        read_subject_data(document, VARIABLES)
    assert caught.value.problems[0].pointer == f"/evidence/data{at}"


def test_damaged_data_gets_a_sound_result_or_a_refusal():
    rng, comparisons, fields = random.Random(1), against_control("AB"), {"missing": "complete_cases"}
    strategies = [
        linear_model(comparisons, covariates=COVARIATES, **fields),
        resampling(comparisons, "permutation", 50, **fields),
        resampling(comparisons, "permutation", 50, statistic="fisher", **fields),
        resampling(comparisons, "bootstrap", 50, covariates=COVARIATES, adjustment="single_step", **fields),
        resampling(comparisons, "parametric", 50, covariates=COVARIATES, **fields),
    ]
    odd = [None, None, 0, 1, -0.0, 1e100, -1e100, 5e-324, 1e-139, 10**30, "A", "", Decimal("1e-400"), True, {}]
    answered = 0
    for seed in range(600):
        data = trial(seed, (rng.randint(1, 7), rng.randint(1, 7)), (0, 0))
        data["y"] = rng.choice([data["y"], [int(y > 1.5) for y in data["y"]]])
        for _ in range(rng.randint(1, 3)):
            values = data[rng.choice(["arm", "age", "site", "y"])]
            values[rng.randrange(len(values))] = rng.choice(odd)
        with suppress(InvalidInput):
            (verdict,) = analyse(rng.choice(strategies), data)["hypotheses"]
            assert 0 <= verdict["adjusted_p"] <= 1
            assert verdict.get("statistic", 0) is not None
            answered += 1
    assert answered > 100
