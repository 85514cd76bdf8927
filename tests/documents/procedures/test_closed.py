"""The documents of closed tests: spellings, hashes, refusals and findings."""

import copy
import random
from decimal import Decimal

import pytest

import alphalock
from alphalock.documents.procedures import SCHEMAS
from alphalock.documents.strategy import read_canonical
from tests.support.closures import group, holm_graph, sequence_graph
from tests.support.documents import ids, parsed, refusal, strategy_of

MATRIX = [[1, 0.1, 0.2], [0.1, 1, 0.3], [0.2, 0.3, 1]]
GROUPED = holm_graph(
    5, groups=[group(range(3), "parametric", correlation=MATRIX, df=20)], calibration="common", exhaustive=True
)
SCHEME = [{"H1": 0.5, "H2": 0.5}, {"H1": 1}, {"H2": 1}]
FIRST = {"share": 0.5, "weights": [1, 0], "transitions": {"H1": {"H2": 1}}}
SECOND = {"share": 0.5, "weights": [0, 1], "transitions": {}}
STRATEGIES = {kind: SCHEMAS[kind].example["strategy"] for kind in ("entangled_graph", "closure", "reverse_graph")} | {
    "graph": strategy_of(GROUPED, 5)
}
HASHES = {
    "entangled_graph": "deda3efee055a73a2679840f116d9f7ba3fc171cf5e63bbd841da58a215487ac",
    "closure": "6f632d832c51a674eac0ca2fd561af7349558d3d3895d6d400a9899b5de8bd99",
    "reverse_graph": "c1ed2212dd3743ea2579a715ee79d2203499d613ddb6e3b12179fbe5fb9b7758",
    "graph": "bf4585bdeb80896c1061d80864df8619f829265770b91efb96c709538c89dbd2",
}


def closure(scheme):
    return {"type": "closure", "scheme": scheme}


def entangled(*components):
    return {"type": "entangled_graph", "components": list(components)}


def grouped(size, *groups, **more):
    return holm_graph(size, groups=list(groups), **more)


@pytest.mark.parametrize("kind", STRATEGIES)
def test_a_hash_never_changes_and_its_canonical_form_is_valid_input(kind):
    strategy = parsed(STRATEGIES[kind])
    assert strategy.hash == read_canonical(strategy.canonical).hash == f"sha256:{HASHES[kind]}"


@pytest.mark.parametrize(
    ("size", "one", "other"),
    [
        (3, holm_graph(3), grouped(3, group(range(3), "bonferroni"), calibration="common", exhaustive=False)),
        (3, holm_graph(3), grouped(3, group([0], "simes"), group([1], "parametric", correlation=0.5))),
        (
            4,
            grouped(4, group([0, 1], "simes"), group([2, 3], "hochberg")),
            grouped(4, group([3, 2], "hochberg"), group([1, 0], "simes"), calibration="common"),
        ),
        (
            3,
            grouped(3, group([0, 1, 2], "parametric", correlation=MATRIX)),
            grouped(3, group([2, 0, 1], "parametric", correlation=[[1, 0.2, 0.3], [0.2, 1, 0.1], [0.3, 0.1, 1]])),
        ),
        (2, closure(SCHEME), closure([{"H2": "1"}, {"H2": "1/2", "H1": "1/2"}, {"H1": 1.0}])),
        (2, entangled(FIRST, SECOND), entangled(SECOND, FIRST | {"share": 0}, FIRST | {"share": "1/2"})),
    ],
)
def test_spellings_of_one_strategy_share_a_hash(size, one, other):
    assert parsed(strategy_of(one, size)).hash == parsed(strategy_of(other, size)).hash


def test_each_change_of_meaning_changes_the_hash():
    changes = [{}, {"calibration": "per_group"}, {"exhaustive": False}, {"groups": []}]
    changes += [{"groups": [group(order, "parametric", correlation="observed")]} for order in ([0, 1, 2], [1, 0, 2])]
    changes += [{"groups": [], "exhaustive": False}]
    assert len({parsed(strategy_of(GROUPED | change, 5)).hash for change in changes}) == len(changes)


def test_bonferroni_groups_are_not_held_to_the_limit_of_a_closure():
    strategy = strategy_of(sequence_graph(40, groups=[group(range(40), "bonferroni")]), 40)
    result = alphalock.evaluate(strategy, {"p_values": dict.fromkeys(ids(40), 0.025)})
    assert all(hypothesis["rejected"] for hypothesis in result["hypotheses"])


def long_digits(size):
    rng = random.Random(1)
    edges = {name: {to: f"1/{rng.randrange(10**12, 10**13)}" for to in ids(size) if to != name} for name in ids(size)}
    return {"type": "graph", "weights": {"H1": 1}, "transitions": edges, "groups": [group([0, 1], "simes")]}


def chained(size):
    return [[round(0.5 ** abs(row - column), 12) for column in range(size)] for row in range(size)]


LATE_IMBALANCE = holm_graph(3, groups=[group([0, 1], "hochberg")]) | {"transitions": {"H3": {"H1": 1}}}
HAIRLINE = LATE_IMBALANCE | {"weights": ["1/2", "0.5-1e-30", 0], "transitions": {}}
HARD_GROUPS = [group(range(start, start + 9), "parametric", correlation=chained(9)) for start in (0, 9)]
REFUSALS = [
    (3, grouped(3, group([0, 1], "simes"), group([1, 2], "bonferroni")), "groups/1/hypotheses/0", "H2 is listed twice"),
    (3, grouped(3, group([0, 7], "simes")), "groups/0/hypotheses/1", "not a hypothesis"),
    (3, grouped(3, group([], "simes")), "groups/0/hypotheses", "at least 1"),
    (3, grouped(3, group([0, 1], "simes", correlation=0.5)), "groups/0/correlation", "only a parametric test"),
    (3, grouped(3, group([0, 1], "parametric")), "groups/0/correlation", "needs a correlation"),
    (3, grouped(3, group(range(3), "parametric", correlation=-0.9)), "groups/0/correlation", "semi-definite"),
    (3, LATE_IMBALANCE, "groups/0/test", "intersection of H1 and H2, H1 has 2/3 and H2 has 1/3"),
    (3, HAIRLINE, "groups/0/test", "needs equal weights"),
    (
        4,
        grouped(4, group([0, 1], "simes"), group([2, 3], "parametric", correlation=0), calibration="common"),
        "calibration",
        "Use 'per_group'",
    ),
    (13, grouped(13, group(range(13), "parametric", correlation=0.5)), "groups/0/hypotheses", "limit of 12"),
    (18, grouped(18, *HARD_GROUPS, calibration="common"), "groups", "size times its integrals"),
    (20, long_digits(20), "transitions", "digit growth"),
    (2, closure(SCHEME[:2]), "scheme", "lacks the intersection of H2"),
    (2, closure([*SCHEME, {"H2": 0.5}]), "scheme/3", "twice"),
    (2, closure([*SCHEME, {"H3": 0.5}]), "scheme/3/H3", "not a hypothesis"),
    (2, closure([*SCHEME, {}]), "scheme/3", "no intersection"),
    (2, closure([{"H1": 0.5, "H2": 0.6}, *SCHEME[1:]]), "scheme/0", "sum to 11/10"),
    (2, closure([*SCHEME[:2], {"H2": -1}]), "scheme/2/H2", "negative"),
    (2, closure([*SCHEME[:2], {"H2": True}]), "scheme/2/H2", "not a number"),
    (2, entangled(FIRST, SECOND, SECOND), "components", "sum to 3/2"),
    (2, entangled(FIRST | {"share": 0}), "components", "sum to 0"),
    (2, entangled(FIRST, SECOND | {"share": -0.5}), "components/1/share", "from 0 to 1"),
    (2, entangled(FIRST, SECOND | {"weights": [1, 1]}), "components/1/weights", "sum to 2"),
]


@pytest.mark.parametrize(("size", "procedure", "place", "words"), REFUSALS)
def test_an_invalid_design_is_refused_at_drafting_with_its_place(size, procedure, place, words):
    problem = refusal(strategy_of(procedure, size))
    assert problem.pointer == f"/strategy/procedure/{place}"
    assert words in problem.detail


def test_a_closure_of_more_than_20_is_refused_with_a_way_out():
    assert "use Bonferroni tests only" in refusal(strategy_of(grouped(21, group([0, 1], "simes")), 21)).detail


@pytest.mark.parametrize(
    ("procedure", "expected"),
    [
        (closure(SCHEME), []),
        (closure([*SCHEME[:2], {"H2": 0.25}]), ["alpha_unused", "not_consonant"]),
        (closure([*SCHEME[:2], {"H2": 0.25}]) | {"exhaustive": True}, []),
        (closure([{"H1": 1, "H2": 0}, {"H1": 1}, {"H2": 0}]), ["never_rejected", "alpha_unused"]),
        (entangled(FIRST, SECOND), ["graph_improvable"]),
        (entangled(SECOND), ["alpha_unused", "never_rejected"]),
        ({"type": "graph", "weights": [0.5, 0], "transitions": {}, "exhaustive": True}, ["never_rejected"]),
    ],
)
def test_findings_name_the_flaws_of_a_scheme(procedure, expected):
    assert [finding.code for finding in parsed(strategy_of(procedure, 2)).procedure.findings()] == expected


def places(document):
    if isinstance(document, dict | list):
        for key in list(document) if isinstance(document, dict) else range(len(document)):
            yield document, key
            yield from places(document[key])


@pytest.mark.parametrize("kind", STRATEGIES)
def test_a_damaged_strategy_is_refused_or_else_can_be_analysed(kind):
    junk = [
        None,
        True,
        0,
        1,
        -1,
        "eps",
        "",
        "observed",
        "simes",
        "H1",
        "1e-400",
        Decimal("1e400"),
        [],
        [1],
        {},
        {"H1": 1},
    ]
    rng, refused = random.Random(1), 0
    for _ in range(150):
        strategy = copy.deepcopy(STRATEGIES[kind])
        holder, key = rng.choice(list(places(strategy["procedure"])))
        holder[key] = rng.choice(junk)
        try:
            procedure = parsed(strategy).procedure
        except alphalock.InvalidInput:
            refused += 1
            continue
        assert procedure.describe()
        procedure.findings()
        alphalock.evaluate(strategy, {"p_values": dict.fromkeys(strategy["hypotheses"], 0.01), "correlation": 0.5})
    assert 0 < refused < 150
