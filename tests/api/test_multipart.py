import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alphalock.api.multipart import Part, read_parts, split_parts
from alphalock.api.problems import Unreadable
from alphalock.api.schemas import Verbatim
from alphalock.documents.evidence import EvidenceSchema, Upload
from alphalock.documents.fields import Document, Text, Whole
from alphalock.stats.errors import InvalidInput


class FormSchema(Document):
    reason = Text()
    version = Whole()
    evidence = Verbatim(EvidenceSchema)


def read(*parts):
    return read_parts([Part(name, "", content) for name, content in parts], FormSchema())


def encoded(content, disposition='name="results"; filename="p.csv"'):
    return f"--b\r\nContent-Disposition: form-data; {disposition}\r\n\r\n".encode() + content + b"\r\n--b--\r\n"


def test_text_parts_stay_text_and_the_others_are_json():
    assert read(("reason", b"12"), ("version", b"12")) == ({"reason": "12", "version": 12}, None)


def test_a_blank_field_counts_as_not_sent():
    assert read(("reason", b""), ("evidence", b""), ("data", b"")) == ({}, None)


def test_fields_of_the_evidence_may_be_parts_beside_the_file():
    document, upload = read(("df", b"30"), ("evidence", b'{"not_tested": ["OS"]}'), ("results", b"id,p"))
    assert document == {"evidence": {"df": 30, "not_tested": ["OS"]}}
    assert upload == Upload("results", "", b"id,p")


@pytest.mark.parametrize(
    ("parts", "place"),
    [
        ([("reason", b"one"), ("reason", b"two")], "/reason"),
        ([("reason", b"\xe9")], "/reason"),
        ([("reason", b"\0")], "/reason"),
        ([("version", b"one")], "/version"),
        ([("file", b"id,p")], "/file"),
        ([("results", b"p"), ("data", b"y")], "/evidence"),
        ([("evidence", b"[]"), ("df", b"1")], "/evidence"),
        ([("evidence", b'{"df": 1}'), ("df", b"1")], "/evidence/df"),
        ([("evidence", b'{"df": NaN}')], "/evidence/df"),
    ],
)
def test_an_ambiguous_form_is_refused_at_its_part(parts, place):
    with pytest.raises(InvalidInput) as refusal:
        read(*parts)
    assert refusal.value.problems[0].pointer == place


@settings(derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([b"\r", b"\n", b"\r\n", b"-", b"--", b"\0", b"\xff", b"p"])).map(b"".join))
def test_a_file_arrives_byte_for_byte(content):
    assert split_parts(encoded(content), "b") == [Part("results", "p.csv", content)]


def test_a_body_cut_short_anywhere_is_refused():
    whole = encoded(b"id,p\r\nOS,0.0123")
    for length in range(len(whole) - len(b"\r\n")):
        with pytest.raises(Unreadable):
            split_parts(whole[:length], "b")


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.integers(0, 90), st.integers(0, 5), st.binary(max_size=8), st.sampled_from(["b", "b", "b", "", "é"]))
def test_a_damaged_body_is_read_or_refused(start, length, patch, boundary):
    whole = encoded(b"id,p")
    try:
        parts = split_parts(whole[:start] + patch + whole[start + length :], boundary)
    except Unreadable:
        return
    assert all(part.filename.isprintable() for part in parts)


def test_a_file_gives_the_result_of_the_same_numbers_as_json(stateless_client):
    strategy = {"alpha": 0.025, "hypotheses": ["PFS", "OS"], "procedure": {"type": "holm"}}
    form = {
        "strategy": (io.BytesIO(json.dumps(strategy).encode()), "strategy.json"),
        "results": (io.BytesIO(b"hypothesis,p\nOS,0.03\nPFS,0.01\n"), "results.csv"),
    }
    as_json = {"strategy": strategy, "evidence": {"p_values": {"PFS": 0.01, "OS": 0.03}}}
    from_file = stateless_client.post("/v1/evaluate", data=form).json
    assert from_file["hypotheses"] == stateless_client.post("/v1/evaluate", json=as_json).json["hypotheses"]
