import copy
from random import Random

import pytest

from alphalock import InvalidInput, evaluate
from alphalock.documents.json_text import dumps
from alphalock.documents.procedures import SCHEMAS
from tests.support.documents import parsed, refusal
from tests.support.sequential import design, random_design, spending

EXAMPLE = SCHEMAS["group_sequential_graph"].example
HALVES = spending(1, 2)


def follower(leader, *information):
    return spending(*information or (1, 2), spending_time={"follows": leader})


def test_the_canonical_form_never_changes():
    first = spending(0.5, 1, function="hwang_shih_decani", parameter=-4, spending_time="minimum")
    assert parsed(design(first, follower("H1", None, 80), look_back=True)).canonical == (
        b'{"alpha":"1/40","format":1,"hypotheses":[{"id":"H1"},{"id":"H2"}],'
        b'"procedure":{"look_back":true,"spending":{'
        b'"H1":{"function":"hwang_shih_decani","parameter":"-4","planned_information":["1/2","1"],'
        b'"spending_time":"minimum"},"H2":{"function":"obrien_fleming","planned_information":[null,"80"],'
        b'"spending_time":{"follows":"H1"}}},"transitions":{"H1":{"H2":"1"},"H2":{"H1":"1"}},'
        b'"type":"group_sequential_graph","weights":{"H1":"1/2","H2":"1/2"}},"sides":1}'
    )


def test_defaults_written_out_and_other_spellings_share_a_hash():
    spelled = design(spending("2/2", 2.0, spending_time="observed"), look_back=False)
    assert parsed(spelled).hash == parsed(design(HALVES)).hash != parsed(design(HALVES, look_back=True)).hash


@pytest.mark.parametrize("seed", range(10))
def test_the_canonical_form_is_valid_input_with_the_same_hash(seed):
    strategy = parsed(random_design(Random(seed), size=4, look_count=4))
    assert parsed(strategy.document).hash == strategy.hash


@pytest.mark.parametrize(
    ("strategy", "where", "words"),
    [
        (design(spending(2, 2)), "/H1/planned_information/1", "does not increase"),
        (design(spending(2, None, 1)), "/H1/planned_information/2", "from 2 at look 1 to 1 at look 3"),
        (design(spending(0, 1)), "/H1/planned_information/0", "must be positive"),
        (design(spending(9_999_999, 10_000_000)), "/H1/planned_information/1", "one part in a million"),
        (design(spending(None, None)), "/H1/planned_information", "at no look"),
        (design(HALVES, spending(1)), "/H2/planned_information", "null where"),
        (design(spending(*range(1, 22))), "/H1/planned_information", "limit of 20"),
        (design(spending(1, 2, function="power")), "/H1/parameter", "needs a parameter"),
        (design(spending(1, 2, function="power", parameter=0)), "/H1/parameter", "from 0.01 to 40, not 0"),
        (design(spending(1, 2, parameter=1)), "/H1/parameter", "takes no parameter"),
        (design(spending(1, 2, spending_time="planned")), "/H1/spending_time", "not observed, minimum or"),
        (design(follower("H1")), "/H1/spending_time", "cycle: H1 follows H1"),
        (design(follower("H2"), follower("H3"), follower("H2")), "/H2/spending_time", "H2 follows H3 follows H2"),
        (design(follower("h1")), "/H1/spending_time/follows", "Did you mean 'H1'"),
        (design(spending(None, 2), follower("H1")), "/H2/spending_time", "not analysed at look 1"),
        (design(HALVES, HALVES, spending={"H1": HALVES}), "", "no spending for H2"),
        (design(HALVES, spending={"H1": HALVES, "OS": HALVES}), "/OS", "not one of the hypotheses"),
        (design(*[spending(*range(1, 21))] * 40), "", "limit on sequential integration"),
    ],
)
def test_spending_that_cannot_be_followed_is_refused(strategy, where, words):
    problem = refusal(strategy)
    assert problem.pointer == f"/strategy/procedure/spending{where}"
    assert words in problem.detail


def test_two_sided_use_is_refused_with_a_way_out():
    problem = refusal(design(HALVES, alpha=0.05) | {"sides": 2})
    assert problem.pointer == "/strategy/sides"
    assert "half of the two-sided alpha" in problem.detail


def test_long_edges_at_many_looks_are_refused():
    size = 60
    edges = [[0 if source == target else f"1/{10**30 + source}" for target in range(size)] for source in range(size)]
    assert "at each of 8 looks" in refusal(design(*[spending(*range(1, 9))] * size, transitions=edges)).detail


def places(document):
    for key, member in list(document.items() if isinstance(document, dict) else enumerate(document)):
        yield document, key
        if isinstance(member, dict | list):
            yield from places(member)


def test_any_value_in_any_place_gets_an_answer_or_a_refusal():
    values = [None, True, 0, -1, 1, 2, 3, 1e-99, 1e99, 1e308, 5e-324, "1e400", "eps", "OS", "pocock", [], [1], {}]
    random, outcomes = Random(1), set()
    for _ in range(600):
        request = copy.deepcopy(EXAMPLE)
        plans = request["strategy"]["procedure"]["spending"]
        plans["OS"] |= {"function": "power", "parameter": 1.5, "spending_time": {"follows": "PFS"}}
        holder, key = random.choice([*places(plans), *places(request["evidence"])])
        holder[key] = random.choice(values)
        try:
            assert b"NaN" not in dumps(evaluate(**request))
            outcomes.add("answer")
        except InvalidInput:
            outcomes.add("refusal")
    assert outcomes == {"answer", "refusal"}
