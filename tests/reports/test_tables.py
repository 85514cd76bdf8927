import csv
import io
import json
import random
from dataclasses import replace

import pytest

from alphalock.reports.tables import result_csv, trail_csv
from tests.support.rich_study import analysis_in


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def with_fields(views, **fields):
    analysis = analysis_in(views.analyst, views.ids.final)
    return result_csv(replace(analysis, result={"hypotheses": [analysis.result["hypotheses"][0] | fields]}))


def test_numbers_keep_their_sign_and_every_digit(views):
    analysis = analysis_in(views.analyst, views.ids.final)
    for row, recorded in zip(rows_of(result_csv(analysis)), analysis.result["hypotheses"], strict=True):
        assert (row["hypothesis"], row["rejected"]) == (recorded["id"], json.dumps(recorded["rejected"]))
        for name in ("p", "adjusted_p", "level", "estimate", "se", "lower", "upper"):
            assert (float(row[name]) if row[name] else None) == recorded[name]
    assert row["estimate"] == "-1.873"


def test_each_row_says_whether_its_analysis_is_confirmatory(views):
    rows = rows_of(result_csv(analysis_in(views.analyst, views.ids.post_hoc)))
    assert {(row["standing"], row["role"], row["confirmatory"]) for row in rows} == {
        ("post_hoc", "supportive", "false")
    }


def test_what_a_procedure_adds_becomes_further_columns(views):
    (row,) = rows_of(with_fields(views, rejected_at=2, looks=[{"look": 1, "note": "a;=b"}]))
    assert (row["rejected_at"], json.loads(row["looks"])) == ("2", [{"look": 1, "note": "a;=b"}])


@pytest.mark.parametrize("text", ["=1+1", "+1", "-2+3", "@SUM(A1)", " =1", "＝1", "\tcell"])
def test_text_that_could_be_a_formula_gets_an_apostrophe(views, text):
    assert rows_of(with_fields(views, label=text))[0]["label"] == f"'{text}"


def test_no_cell_is_a_formula_however_a_spreadsheet_splits_the_rows(views):
    rng = random.Random(1)
    for _ in range(300):
        label = "".join(rng.choices('=@+a;\t\n\r" ', k=6))
        text = with_fields(views, label=label)
        assert rows_of(text)[0]["label"].replace("'", "") == label
        for delimiter in ",;\t":
            cells = [cell for row in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter) for cell in row]
            assert [cell for cell in cells if cell.lstrip(" ")[:1] in ("=", "@", "+")] == []


def test_a_withheld_result_is_one_row_that_says_so(views):
    (row,) = rows_of(result_csv(analysis_in(views.auditor, views.ids.final)))
    assert (row["withheld"], row["p"], row["rejected"]) == ("true", "", "")
    assert "withheld" in row["explanation"]


def test_a_damaged_result_is_not_called_withheld(views):
    (row,) = rows_of(result_csv(replace(analysis_in(views.analyst, views.ids.final), result=None)))
    assert (row["withheld"], row["explanation"]) == ("false", "The result is damaged or missing.")


def test_the_trail_has_a_row_for_each_entry_with_all_its_fields(views):
    entries = views.analyst.entries
    for row, entry in zip(rows_of(trail_csv(entries)), entries, strict=True):
        document = entry.document()
        assert (int(row["index"]), row["time"], row["type"]) == (document["index"], document["time"], document["type"])
        assert (row["actor_name"], json.loads(row["records"])) == (document["actor"]["name"], document["records"])
        frame = {"format", "study", "index", "time", "type", "actor", "records", "previous"}
        assert json.loads(row["details"]) == {name: document[name] for name in document.keys() - frame}
