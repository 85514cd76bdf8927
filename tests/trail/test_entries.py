import json
from contextlib import suppress
from datetime import UTC

import pytest
import rfc8785
from hypothesis import given, settings
from hypothesis import strategies as st

from alphalock.trail import entries as events
from alphalock.trail.codec import Malformed
from alphalock.trail.entries import is_canonical, parse_entry
from alphalock.trail.verification import verify
from tests.support.trails import START, Forgery

TEXT = st.text(st.characters(codec="utf-8"))
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(st.characters()),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(TEXT, inner, max_size=2),
    max_leaves=4,
)


@settings(derandomize=True, max_examples=150)
@given(TEXT, TEXT, st.integers(0, 2**53 - 1), st.datetimes(timezones=st.just(UTC)))
def test_a_leaf_is_what_the_rfc8785_package_writes_and_reads_back_the_same(name, reason, version, time):
    document = events.PlanDocument(reason, name, "0" * 64)
    entry = Forgery().add(events.StrategyLocked(name, version, "sha256:0", reason, document, None, (name,)), time=time)
    assert entry.leaf() == rfc8785.dumps(entry.document())
    assert parse_entry(entry.leaf()) == entry
    assert b"\n" not in entry.leaf()


@pytest.mark.parametrize(
    "change",
    [{"index": True}, {"index": 0.0}, {"format": 2}, {"type": "study.deleted"}, {"extra": 1}, {"time": "2030-01-01"}],
)
def test_an_entry_with_a_wrong_or_unknown_field_is_malformed(change):
    with pytest.raises(Malformed):
        parse_entry(json.dumps(Forgery().entries[0].document() | change).encode())


def test_a_key_given_twice_is_not_canonical():
    leaf = Forgery().entries[0].leaf()
    assert is_canonical(leaf)
    assert not is_canonical(b'{"title":"Another",' + leaf[1:])


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.data())
def test_any_value_in_any_field_gives_a_verdict_and_never_an_exception(data):
    forgery = Forgery()
    forgery.lock()
    forgery.unblind(occurred_at=START.replace(year=2031))
    forgery.analyse()
    dossier = forgery.dossier()
    place = data.draw(st.integers(0, 4))
    document = forgery.entries[place].document()
    document[data.draw(st.sampled_from(sorted(document)))] = data.draw(JSON)
    leaf = json.dumps(document).encode()
    with suppress(ValueError):
        leaf = rfc8785.dumps(document)
    unchanged, dossier.leaves[place] = leaf == dossier.leaves[place], leaf
    assert verify(dossier).verdict.valid == unchanged
