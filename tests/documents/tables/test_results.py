import io
import json
import random
import zipfile
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

from alphalock import InvalidInput
from alphalock.stats.evidence import Estimate
from tests.support.documents import strategy_of
from tests.support.files import file_refusal, read_upload, workbook

IDS = ["PFS", "OS", "Sécurité"]
P = (Decimal("0.0004"), Decimal("0.0123"), Decimal("0.2"))
STRATEGY = strategy_of({"type": "holm"}, IDS)
CLEAN = "hypothesis,p\nPFS,0.0004\nOS,0.0123\nSécurité,0.2\n"
ROWS = [["hypothesis", "p"], *([name, float(p)] for name, p in zip(IDS, P, strict=True))]
ONE = strategy_of({"type": "holm"}, ["OS"])
HAZARD = strategy_of({"type": "holm"}, [{"id": "OS", "scale": "ratio", "alternative": "less"}])
SAS_FILES = ("results.sas7bdat", "results-v5.xpt", "results-v8.xpt")  # CLEAN, written by R's haven.

SAVED = {
    **{encoding: CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "Mac": CLEAN.replace("\n", "\r").encode("mac_roman"),
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ",") + ";\r\n",
    "declared delimiter": "sep=|\n" + CLEAN.replace(",", "|"),
    "tabs": CLEAN.replace(",", "\t"),
    "quoted decimal commas": 'hypothesis,p\nPFS,"0,0004"\nOS,"0,0123"\nSécurité,"0,2"',
    "titles, blank rows and notes": "Table 3: OS, PFS\nStudy 1, p\n\n" + CLEAN.replace("\n", "\n\n") + "Note: a, b\n",
    "the header again": CLEAN.replace("OS,", "hypothesis,p\nOS,"),
    "R write.csv": '"","term","p.value"\n"1","OS",0.0123\n"2","PFS",4e-04\n"3","Sécurité",0.2\n',
    "R row names": '"","p.value","p.adj"\n"OS",0.0123,1\n"PFS",4e-04,1\n"Sécurité",0.2,1\n',
    "R write.table": '"hypothesis" "p"\n"1" "OS" 0.0123\n"2" "PFS" 4e-04\n"3" "Sécurité" 0.2\n',
    "R printed": "         Pr(>t)\nPFS      0.0004 ***\nOS       0.0123 *\nSécurité 0.2000\n",
    "pandas": "Unnamed: 0,endpoint,pvalue\n0,PFS,0.0004\n1,OS,0.0123\n2,Sécurité,0.2\n",
    "SAS listing": "Obs   PARAMCD   Raw p\n---   ---   ---\n1   PFS   <.0004\n2   OS   .0123\n3   SÉCURITÉ   .2",
    "CDISC": "PARAM,PARAMCD,PVALUE\nProgression,pfs  ,0.0004\nSurvival, os,0.0123\nSafety,SÉCURITÉ\xa0,0.2\n",
    "stars and words": 'hypothesis,P-value\nPFS,p < 0.0004***\nOS,"=""0.0123"""\nSécurité,p = 0.2 n.s.\n',
    "both sides, named": "id,p (two-sided),p (one-sided)\nPFS,0.0008,0.0004\nOS,0.0246,0.0123\nSécurité,0.4,0.2\n",
    "JSON evidence": json.dumps({"p_values": dict(ROWS[1:])}),
    "JSON map": json.dumps(dict(ROWS[1:])),
    "JSON records": json.dumps([{"p.value": p, "_row": name} for name, p in ROWS[1:]]),
    "JSON columns": json.dumps({"PARAMCD": IDS, "PVALUE": list(map(float, P))}),
    "JSON columns by row name": json.dumps({"p": dict(ROWS[1:])}),
    "JSON split": json.dumps({"columns": ROWS[0], "index": [0, 1, 2], "data": ROWS[1:]}),
    "XLSX": workbook(Cover=[["Study 1"]], Results=[["Efficacy"], [], *([None, *row] for row in ROWS)]),
    **{name: Path(__file__).with_name(name).read_bytes() for name in SAS_FILES},
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_file_as_people_save_it_gives_the_clean_files_p_values(content):
    assert read_upload(content, STRATEGY).p_values == P


@pytest.mark.parametrize(("name", "encoding"), [("Přežití", "cp1250"), ("Выживаемость", "cp1251"), ("生存", "cp932")])
def test_the_code_page_is_the_one_that_spells_the_strategys_ids(name, encoding):
    assert read_upload(f"id;p\n{name};0,2".encode(encoding), strategy_of({"type": "holm"}, [name])).p_values == P[2:]


def test_the_evidence_says_how_its_file_was_read():
    file = read_upload("Title\nPARAMCD;N;PVALUE;Año\nOS;20;0,01\n".encode("cp1252"), ONE).file
    assert (file.encoding, file.delimiter, file.decimal_mark) == ("windows-1252", "semicolon", "comma")
    assert (file.header_row, file.rows, file.other_rows) == (2, 1, 1)
    assert (file.columns, file.other_columns) == ({"hypothesis": "PARAMCD", "p": "PVALUE"}, ("N", "Año"))


@pytest.mark.parametrize(
    ("content", "strategy", "expected"),
    [
        ("Label,Estimate,StdErr,DF\nOS,−1.5,0.5,40", ONE, Estimate(-1.5, 0.5, 40)),
        ("contrast;estimate;SE;df\nOS;1.234,5;0,5;Inf", ONE, Estimate(1234.5, 0.5)),
        (",coef,exp(coef),se(coef)\nOS,-0.357,0.7,0.1", HAZARD, Estimate(0.7, 0.1)),
        ("Parameter,DF,Estimate,StdErr,ChiSq,HazardRatio\nOS,1,-0.357,0.1,12.7,0.7", HAZARD, Estimate(0.7, 0.1)),
    ],
)
def test_estimates_are_read_on_their_hypothesiss_scale(content, strategy, expected):
    assert read_upload(content, strategy).estimates == {0: expected}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        *((f"id,p\nOS,{cell}", ["Row 2, column 'p'", "OS", "missing"]) for cell in ("", ".", "NA", "#N/A")),
        ("id,p,estimate,se\nOS,,1,0.1", ["Row 2, column 'p'", "missing"]),
        ("id,p\nOS,0.1\n\nos,0.1", ["Row 4", "OS has two results"]),
        ("id,p\nOS,0.1\nORR,0.1", ["Row 3, column 'id'", "'ORR' is not a hypothesis"]),
        ("id,p\nOS,1.2", ["Row 2, column 'p'", "OS", "not a p-value"]),
        ("id,p\nOS,2%", ["Row 2, column 'p'", "percent"]),
        ("id,p\nOS,ns", ["Row 2, column 'p'", "not a number"]),
        ("id,p\nOS,0,04", ["Row 2"]),
        ("hypothesis,p\nOS,0,04", ["Row 2"]),
        ("id,p,note\nOS,0,04", ["Row 2, column 'p'", "decimal comma"]),
        ("id;estimate;se\nOS;1,234;1", ["Row 2, column 'estimate'", "thousands"]),
        ("id;estimate;se\nOS;1.234;0,5", ["Row 2, column 'estimate'", "thousands"]),
        ("id,p,p.1\nOS,0.1,0.2", ["Row 1", "'p' and 'p.1'"]),
        ("id,p,Pr > |t|\nOS,0.1,0.2", ["Row 1", "'p' and 'Pr > |t|'"]),
        ("id,adj.p.value\nOS,0.1", ["column 'adj.p.value'", "adjusted"]),
        (",Adjusted\nid,p\nOS,0.1", ["column 'p'", "adjusted"]),
        *((f"id,{name}\nOS,0.1", [name, "two-sided"]) for name in ("Pr(>|z|)", "P>|t|", "Probt", "Pr > ChiSq")),
        ("id,Sig. (2-tailed),estimate,se\nOS,0.1,1,1", ["two-sided"]),
        (",Two-sided\nid,p-value\nOS,0.1", ["Row 2, column 'p-value'", "two-sided"]),
        ("id,Pr(<t)\nOS,0.1", ["Row 2", "other tail"]),
        ("id,HR,se\nOS,0.7,0.1", ["estimate of OS as a difference"]),
        ("OS,0.1", ["No header"]),
        ('id,p\n"OS\tlate",0.1\nOS,0.1', ["Row 2, column 'id'", "not a hypothesis"]),
        ('// results\n{"p_values": {"OS": 0.1}}', ["not JSON", "line 1"]),
        ("", ["empty"]),
        (b"\x00\x01\x02\xff", ["no format"]),
        (b"\xd0\xcf\x11\xe0 and so on", ["XLSX"]),
        (b"PK\x03\x04 and so on", ["damaged"]),
        (b"HEADER RECORD*******LIBRARY and so on", ["damaged"]),
        (workbook(Main=[["id", "p"], ["OS", 0.1]], Other=[["id", "p"], ["OS", 0.2]]), ["'Main' and 'Other'"]),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_what_is_ambiguous_is_refused_with_its_row_and_column(content, words):
    detail = file_refusal(content, ONE)
    assert [word for word in words if word not in detail] == [], detail


def test_a_one_sided_column_is_refused_under_a_two_sided_strategy():
    assert "holds one-sided" in file_refusal("id,p_one_sided\nOS,0.02", ONE | {"sides": 2})


def test_a_coefficient_is_not_taken_for_a_ratio():
    assert "as a ratio" in file_refusal("id,coef,se\nOS,0.2,0.1", HAZARD)


def test_two_columns_that_name_the_rows_differently_are_refused():
    assert "'id' and 'name'" in file_refusal("id,name,p\nH1,H2,0.1\nH2,H1,0.2", strategy_of({"type": "holm"}, 2))


def test_row_numbers_are_not_taken_for_numeric_ids():
    evidence = read_upload(",endpoint,p\n1,2,0.2\n2,1,0.0004", strategy_of({"type": "holm"}, ["1", "2"]))
    assert evidence.p_values == (P[0], P[2])


def test_a_title_that_says_two_sided_earns_a_warning():
    assert "two-sided" in read_upload("Two-sided tests\n\nid,p\nOS,0.02", ONE).warnings[0]


def test_a_missing_estimate_beside_a_p_value_earns_a_warning():
    assert "no estimate" in read_upload("id,p,estimate,se\nOS,0.02,NA,1", ONE).warnings[0]


def test_an_empty_row_is_allowed_for_a_hypothesis_listed_as_not_tested():
    assert read_upload(CLEAN.replace("0.2", "NA"), STRATEGY, not_tested=["Sécurité"]).p_values == (*P[:2], 1)


def test_a_workbook_that_unpacks_beyond_the_limit_is_refused_unread():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(51 * 2**20))
    assert "once unpacked" in file_refusal(content.getvalue(), ONE)


def test_a_workbook_with_a_cell_in_its_far_corner_is_refused():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(content)
    assert "cells" in file_refusal(content.getvalue(), ONE)


def test_a_damaged_text_file_is_read_or_refused():
    rng, outcomes = random.Random(0), set()
    samples = [content.encode() for content in SAVED.values() if isinstance(content, str)]
    for _ in range(2_000):
        content = bytearray(rng.choice(samples))
        for _ in range(rng.randint(1, 3)):
            place = rng.randrange(len(content))
            content[place : place + rng.randint(0, 3)] = rng.choices(
                b'\0\xff\n\r\t ,;."<*e-019[]{}', k=rng.randint(0, 2)
            )
        try:
            outcomes.add(len(read_upload(bytes(content), STRATEGY).p_values))
        except InvalidInput:
            outcomes.add("refused")
    assert outcomes == {3, "refused"}
