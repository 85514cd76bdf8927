import json
import random

import numpy as np
import pytest

from alphalock import InvalidInput
from tests.support.files import file_refusal, read_upload, workbook
from tests.support.subjects import against_control, linear_model, resampling

CONTRAST = [("y", {"Médicament": 1, "0": -1})]
SITE = [{"name": "site", "type": "categorical"}]
STRATEGY = linear_model(CONTRAST, covariates=SITE)
LENIENT = linear_model(CONTRAST, covariates=SITE, missing="complete_cases")
CLEAN = "arm,site,y\n0,1,1.25\nMédicament,2,-0.5\nMédicament,1,3\n"
ROWS = [["arm", "site", "y"], [0, 1, 1.25], ["Médicament", 2.0, -0.5], ["Médicament", "1", "3"]]

SAVED = {
    **{encoding: CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "cp1252")},
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "titles, blank rows and notes": "Listing 3\n\n" + CLEAN.replace("\n", "\n\n") + "Source: the final cut\n",
    "capitals and spaces": CLEAN.upper().replace(",", " , "),
    "a dose with a point": CLEAN.replace("\n0,", "\n0.0,"),
    "R write.csv": '"","y","arm","site"\n"1",1.25,"0",1\n"2",-5e-01,"Médicament",2\n"3",3,"Médicament",1\n',
    "a workbook": workbook(Notes=[["Read me"]], Data=ROWS),
    "JSON columns": json.dumps({name: values for name, *values in zip(*ROWS[:3], ["Médicament", 1, 3], strict=True)}),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_file_gives_the_same_subjects_however_it_was_saved(content):
    data = read_upload(content, STRATEGY, "data").data
    assert data.levels == {"arm": ("0", "Médicament", "Médicament"), "site": ("1", "2", "1")}
    assert data.numbers["y"].tolist() == [1.25, -0.5, 3]


@pytest.mark.parametrize("mark", ["", "NA", ".", "NaN", "#N/A"])
def test_a_missing_value_is_refused_by_its_row_unless_the_strategy_allows_it(mark):
    content = CLEAN.replace("2,-0.5", f"{mark},{mark}")
    assert "Row 3" in file_refusal(content, STRATEGY, "data")
    data = read_upload(content, LENIENT, "data").data
    assert data.levels["site"] == ("1", None, "1")
    assert np.isnan(data.numbers["y"]).tolist() == [False, True, False]


def test_na_is_a_group_where_the_strategy_names_it_and_else_earns_a_warning():
    named = read_upload("arm,y\nNA,1\nEU,2\n", linear_model([("y", {"NA": 1, "EU": -1})]), "data")
    assert named.data.levels["arm"] == ("NA", "EU")
    assert any("'NA'" in warning for warning in read_upload(CLEAN.replace(",2,", ",NA,"), LENIENT, "data").warnings)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace("site", "centre"), "no column is named 'site'"),
        (CLEAN.replace("site,y", "site,y,y"), "2 columns are named 'y'"),
        ("a,b\n1,2\n", "No header names"),
        ("arm,site,y\n", "no subjects"),
        (CLEAN.replace("-0.5", "<0.5"), "Row 3"),
        (CLEAN.replace("-0.5", "1e200"), "too large"),
        (CLEAN.replace("-0.5", "inf"), "Row 3"),
        (CLEAN.replace("-0.5", "-0,5"), "Row 3"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_place(content, cause):
    assert cause in file_refusal(content, STRATEGY, "data")


def test_one_column_never_stands_for_two_that_differ_in_case():
    strategy = resampling(against_control("AB", ["y", "Y"]), "bootstrap")
    assert "no column is named 'Y'" in file_refusal("arm,y\nA,1\nB,2\n", strategy, "data")


def test_short_rows_under_a_wide_header_count_in_full_towards_the_limit():
    names = [f"y{number}" for number in range(600)]
    strategy = resampling(against_control("AB", names), "bootstrap", missing="complete_cases")
    assert "26,000,000 cells" in file_refusal(",".join(["arm", *names]) + "\nA,1" * 44_000, strategy, "data")


def test_a_damaged_file_is_read_or_refused():
    rng, read = random.Random(1), 0
    for _ in range(1_000):
        content = bytearray(CLEAN.encode())
        for _ in range(rng.randint(1, 4)):
            place = rng.randrange(len(content))
            content[place : place + rng.randint(0, 2)] = rng.choice(
                [b",", b";", b"\n", b'"', b"e9", b"\xff", b"-", b""]
            )
        try:
            data = read_upload(bytes(content), LENIENT, "data").data
        except InvalidInput:
            continue
        assert len(data.levels["arm"]) == len(data.numbers["y"])
        assert not np.isinf(data.numbers["y"]).any()
        read += 1
    assert read > 50
