import copy
import hashlib
import random
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import alphalock
from alphalock.documents.procedures import SCHEMAS
from alphalock.documents.strategy import read_canonical
from tests.support.documents import parsed, refusal, strategy_of
from tests.support.graphs import graph_strategy, random_graph

STRATEGY = {
    "alpha": 0.025,
    "hypotheses": ["PFS", {"id": "OS", "label": "Survie générale", "scale": "ratio", "alternative": "less"}, "ORR"],
    "procedure": {
        "type": "graph",
        "weights": {"PFS": "1/5", "OS": 0.8},
        "transitions": {"PFS": {"OS": 1}, "OS": {"PFS": "1-eps", "ORR": "eps"}},
    },
}
# Written out from RFC 8785. Every release must give these bytes.
CANONICAL = (
    '{"alpha":"1/40","format":1,"hypotheses":[{"id":"PFS"},{"alternative":"less","id":"OS","label":"Survie générale",'
    '"scale":"ratio"},{"id":"ORR"}],"procedure":{"transitions":{"OS":{"ORR":"eps","PFS":"1-eps"},"PFS":{"OS":"1"}},'
    '"type":"graph","weights":{"OS":"4/5","PFS":"1/5"}},"sides":1}'
).encode()


def changed(document, path, value):
    document = copy.deepcopy(document)
    *parents, last = path
    place = document
    for key in parents:
        place = place[key]
    place[last] = value
    return document


def test_the_canonical_form_and_its_hash_are_pinned():
    strategy = parsed(STRATEGY)
    assert strategy.canonical == CANONICAL
    assert strategy.hash == f"sha256:{hashlib.sha256(CANONICAL).hexdigest()}"


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (["alpha"], "1/40"),
        (["alpha"], Decimal("2.50e-2")),
        (["sides"], 1),
        (["format"], 1),
        (["hypotheses", 0], {"id": "PFS", "alternative": "greater", "scale": "difference", "null_value": 0.0}),
        (["hypotheses", 1, "null_value"], "2/2"),
        (["hypotheses", 1, "label"], "Survie ge\u0301ne\u0301rale"),
        (["procedure", "weights"], [0.2, "8/10", 0]),
        (["procedure", "weights"], {"ORR": 0, "OS": 0.8000000000000002, "PFS": 0.19999999999999996}),
        (["procedure", "transitions"], [[0, 1, 0], ["-ε + 1", "0", "2*eps/2"], [0, 0, 0.0]]),
        (["procedure", "transitions", "ORR"], {"PFS": "eps-eps"}),
    ],
)
def test_spellings_of_one_strategy_share_a_hash(path, value):
    assert parsed(changed(STRATEGY, path, value)).canonical == CANONICAL


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (["alpha"], 0.024999999999999998),
        (["sides"], 2),
        (["hypotheses", 1, "label"], "Survie"),
        (["hypotheses", 1, "null_value"], 1.3),
        (["hypotheses", 1, "alternative"], "greater"),
        (["hypotheses", 1, "scale"], "difference"),
        (["procedure", "weights", "PFS"], 0.1999999999999),
        (["procedure", "transitions", "OS", "ORR"], "eps^2"),
    ],
)
def test_any_change_of_meaning_or_of_a_label_changes_the_hash(path, value):
    assert parsed(changed(STRATEGY, path, value)).hash != parsed(STRATEGY).hash


@pytest.mark.parametrize("seed", range(20))
def test_a_matrix_and_its_canonical_map_share_a_hash(seed):
    strategy = parsed(graph_strategy(*random_graph(random.Random(seed), 5, with_eps=True)))
    assert read_canonical(strategy.canonical).canonical == strategy.canonical


def test_a_canonical_number_longer_than_any_that_may_be_sent_is_valid_input():
    edge = "1 - 1.234567890123e-400 - 1e-400*eps - 1e-399*eps^4"
    strategy = parsed(changed(STRATEGY, ["procedure", "transitions", "PFS", "OS"], edge))
    assert len(strategy.canonical) > 1_500
    assert read_canonical(strategy.canonical).hash == strategy.hash


@pytest.mark.parametrize(
    ("path", "value", "pointer", "words"),
    [
        (["alpha"], [0.025], "/alpha", "auto_unbox"),
        (["alpha"], True, "/alpha", "true is not a number"),
        (["alpha"], "eps", "/alpha", "only an edge"),
        (["alpha"], 0, "/alpha", "0.025"),
        (["sides"], 1.5, "/sides", "whole number"),
        (["format"], 2, "/format", "outside"),
        (["hypotheses"], [], "/hypotheses", "at least 1"),
        (["hypotheses", 2], "p f s", "/hypotheses/2", "case or spacing"),
        (["hypotheses", 2], "x" * 65, "/hypotheses/2", "64 characters"),
        (["hypotheses", 2], "A\nB", "/hypotheses/2", "cannot be printed"),
        (["hypotheses", 1, "null_value"], 0, "/hypotheses/1/null_value", "positive"),
        (["hypotheses", 1, "lable"], "x", "/hypotheses/1/lable", "Did you mean 'label'"),
        (["procedure", "type"], "grahp", "/procedure/type", "not one of"),
        (["procedure", "weights"], [0.5, 0.5], "/procedure/weights", "list of 3"),
        (["procedure", "weights"], [0.3334, 0.3334, 0.3334], "/procedure/weights", "'1/3'"),
        (["procedure", "weights", "os"], 0, "/procedure/weights/os", "Did you mean 'OS'"),
        (["procedure", "transitions", "OS", "ORR"], "-eps", "/procedure/transitions/OS/ORR", "negative"),
        (["procedure", "transitions", "OS", "ORR"], "2*eps", "/procedure/transitions/OS", "more than 1"),
    ],
)
def test_a_bad_strategy_is_refused_at_its_field_with_the_cause(path, value, pointer, words):
    problem = refusal(changed(STRATEGY, path, value))
    assert problem.pointer == f"/strategy{pointer}"
    assert words in problem.detail


def test_too_many_hypotheses_are_refused_with_the_limit():
    assert "limit of 100" in refusal(strategy_of({"type": "graph", "weights": {}, "transitions": {}}, 101)).detail


def test_remembering_a_strategy_does_not_confuse_1_with_true():
    assert parsed(changed(STRATEGY, ["sides"], 1)).canonical == CANONICAL
    assert refusal(changed(STRATEGY, ["sides"], True)).pointer == "/strategy/sides"


def paths(document, path=()):
    if path:
        yield path
    if isinstance(document, dict | list):
        for key in document if isinstance(document, dict) else range(min(len(document), 3)):
            yield from paths(document[key], (*path, key))


ODD_VALUES = st.recursive(
    st.sampled_from([None, True, 0, 1, -1, 2, 0.5, 1e-320, 1e300, 10**30, "", "H1", "eps", "1/3", "observed", "<0.1"])
    | st.sampled_from(["1e400", "1e-400", Decimal("1e-400"), Decimal("9e99999999"), Decimal("0e-99999999")]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["H1", "id", "type", ""]), inner),
    max_leaves=4,
)


@pytest.mark.parametrize("kind", SCHEMAS)
@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(data=st.data())
def test_a_damaged_request_is_answered_or_refused_with_a_pointer(kind, data):
    example = SCHEMAS[kind].example
    request = changed(example, data.draw(st.sampled_from(list(paths(example)))), data.draw(ODD_VALUES))
    try:
        answer = alphalock.evaluate(request["strategy"], request["evidence"])["hypotheses"]
    except alphalock.InvalidInput as error:
        answer = all(problem.pointer.startswith(("/strategy", "/evidence")) for problem in error.problems)
    assert answer
