import hashlib

import pytest

from tests.support.documents import parsed, refusal, strategy_of
from tests.support.random_procedures import PLAIN, WEIGHTED, all_pairs

PAIRS = {"type": "shaffer", "method": 2, "contrasts": all_pairs(3)}


@pytest.mark.parametrize(
    ("procedure", "canonical"),
    [
        *(({"type": kind}, f'"type":"{kind}"') for kind in PLAIN),
        *(({"type": kind, "weights": [0.5, "1/2"]}, f'"type":"{kind}"') for kind in WEIGHTED),
        *(({"type": kind, "weights": [0, 0.75]}, f'"type":"{kind}","weights":{{"H2":"3/4"}}') for kind in WEIGHTED),
        ({"type": "lehmann_romano", "k": 2.0}, '"k":2,"type":"lehmann_romano"'),
        ({"type": "lehmann_romano", "fdp": 0.1}, '"fdp":"1/10","type":"lehmann_romano"'),
        (
            {"type": "shaffer", "method": 1, "contrasts": {"H2": {"B": 0.5, "A": -0.5, "C": 0}, "H1": {"C": 1}}},
            '"contrasts":{"H1":{"C":"1"},"H2":{"A":"-1/2","B":"1/2"}},"method":1,"type":"shaffer"',
        ),
    ],
)
def test_the_hash_never_changes(procedure, canonical):
    text = (
        '{"alpha":"1/40","format":1,"hypotheses":[{"id":"H1"},{"id":"H2"}],"procedure":{' + canonical + '},"sides":2}'
    )
    assert parsed(strategy_of(procedure, 2, sides=2)).hash == f"sha256:{hashlib.sha256(text.encode()).hexdigest()}"


@pytest.mark.parametrize(
    ("strategy", "place", "remedy"),
    [
        (strategy_of({"type": "hochberg", "weights": [0.6, 0.4]}, 2), "/procedure/weights", "is no field here"),
        (strategy_of({"type": "holm", "weights": [0.6, 0.6]}, 2), "/procedure/weights", "sum to at most 1"),
        (strategy_of({"type": "rom"}, 51), "/hypotheses", "limit of 50"),
        (strategy_of({"type": "lehmann_romano"}, 2), "/procedure", "exactly one of k"),
        (strategy_of({"type": "lehmann_romano", "k": 1, "fdp": 0.1}, 2), "/procedure/fdp", "exactly one of k"),
        (strategy_of({"type": "lehmann_romano", "k": 3}, 2), "/procedure/k", "only 2 hypotheses"),
        (strategy_of({"type": "lehmann_romano", "fdp": 10}, 2), "/procedure/fdp", "Write 10% as 0.1"),
        (strategy_of(PAIRS, 3), "/sides", "Set sides to 2"),
        (strategy_of(PAIRS, ["H1", "H2", {"id": "H3", "null_value": 1}], sides=2), "/hypotheses/2/null_value", "Leave"),
        (strategy_of(PAIRS, 4, sides=2), "/procedure/contrasts", "H4 has no contrast"),
        (strategy_of(PAIRS, 2, sides=2), "/procedure/contrasts/H3", "not one of the hypotheses"),
        (strategy_of(PAIRS | {"contrasts": {"H1": {"A": 0}}}, 1, sides=2), "/procedure/contrasts/H1", "not all 0"),
        (strategy_of(PAIRS | {"method": 3}, 3, sides=2), "/procedure/method", "1 to 2"),
        (strategy_of(PAIRS, 29, sides=2), "/hypotheses", "limit of 28"),
        (
            strategy_of({"type": "reverse_fixed_sequence"}, [{"id": "NI", "null_value": -1}, "Superiority"]),
            "/hypotheses/1",
            "List the hardest claim first",
        ),
    ],
)
def test_an_invalid_strategy_is_refused_with_a_remedy(strategy, place, remedy):
    problem = refusal(strategy)
    assert problem.pointer == f"/strategy{place}"
    assert remedy in problem.detail


def test_all_pairs_of_eight_groups_are_within_the_limit():
    assert parsed(strategy_of(PAIRS | {"contrasts": all_pairs(8)}, 28, sides=2)).procedure.true_sets.sizes()[-2] == 21
