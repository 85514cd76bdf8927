from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alphalock import InvalidInput
from alphalock.documents.json_text import UnreadableJson, dumps, loads

QUICK = settings(max_examples=200, deadline=None, derandomize=True, database=None)
TEXT = st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0"), max_size=5)
DOCUMENTS = st.recursive(
    st.none() | st.booleans() | st.integers() | st.decimals(allow_nan=False, allow_infinity=False) | TEXT,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXT, inner, max_size=3),
    max_leaves=8,
)


def test_a_number_is_the_decimal_as_written():
    assert loads(b"[0.0175000000000000000001]") == [Decimal("0.0175000000000000000001")]


@pytest.mark.parametrize(
    ("source", "pointer", "words"),
    [
        (b'{"a": {"p": 1, "q": 2, "p": 1}}', "/a/p", "twice"),
        (b'{"a/b": [0, NaN]}', "/a~1b/1", "NaN"),
        (b"[-Infinity]", "/0", "Infinity"),
        (b'{"a": "x\\u0000"}', "/a", "NUL"),
        (b'{"a": {"\\ud800": 1}}', "/a", "surrogate"),
    ],
)
def test_ambiguous_json_is_refused_at_its_place(source, pointer, words):
    with pytest.raises(InvalidInput, match=words) as caught:
        loads(source)
    assert caught.value.problems[0].pointer == pointer
    assert not isinstance(caught.value, UnreadableJson)


@pytest.mark.parametrize(
    "source",
    [b"", b"{", b'"\xff"', b"[" * 40 + b"]" * 40, b"[" * 100_000, b"1" * 5_000, b"1e" + b"9" * 30],
    ids=["empty", "cut off", "not UTF-8", "deep", "very deep", "long integer", "long exponent"],
)
def test_what_cannot_be_read_is_unreadable(source):
    with pytest.raises(UnreadableJson):
        loads(source)


def test_millions_of_lists_are_refused_unparsed_but_brackets_in_text_do_not_count():
    with pytest.raises(InvalidInput, match="limit of 2,000,000 lists"):
        loads(b"[" + b"[]," * 2_000_001)
    assert loads(b'"' + b"[]" * 2_000_001 + b'"') == "[]" * 2_000_001


@QUICK
@given(DOCUMENTS)
def test_what_is_written_reads_back(document):
    assert loads(dumps(document)) == document


@QUICK
@given(DOCUMENTS, st.integers(0, 40), st.binary(max_size=3))
def test_damaged_json_is_read_or_refused(document, place, damage):
    source = dumps(document)
    try:
        read = loads(source[:place] + damage + source[place + 1 :])
    except InvalidInput:
        return
    assert loads(dumps(read)) == read


@pytest.mark.parametrize("text", ["", "]]}", "[[{", '\\"]', "\\\\", '\\\\\\"[', '\\"\\"'])
def test_brackets_and_quotation_marks_within_strings_do_not_count_as_nesting(text):
    def nested(pairs, innermost):
        return (f'["{text}",{{"{text}":' * pairs + innermost + "}]" * pairs).encode()

    assert loads(nested(16, "0"))
    with pytest.raises(UnreadableJson, match="nested more than 32"):
        loads(nested(16, "[]"))
