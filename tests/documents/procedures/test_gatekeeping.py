import pytest

from tests.support.documents import ids, parsed, refusal, strategy_of

FIRST = {"hypotheses": ["H1", "H2"], "test": "holm", "gamma": 0.5}
LAST = {"hypotheses": ["H3", "H4"], "test": "holm"}


def strategy(first=(), last=(), **fields):
    return strategy_of({"type": "gatekeeping", "families": [FIRST | dict(first), LAST | dict(last)], **fields}, 4)


@pytest.mark.parametrize(
    ("first", "last", "place", "remedy"),
    [
        ({"gamma": 1}, {}, "/0/gamma", "Give a gamma below 1"),
        ({"gamma": 1.5}, {}, "/0/gamma", "from 0 (Bonferroni) to 1"),
        ({}, {"gamma": -0.1}, "/1/gamma", "from 0 (Bonferroni) to 1"),
        ({"test": "bonferroni"}, {}, "/0/gamma", "Leave gamma out"),
        ({"test": "hochberg", "weights": [0.6, 0.4]}, {}, "/0/weights", "use 'holm' or 'hommel'"),
        ({"weights": [0.6, 0.6]}, {}, "/0/weights", "sum to at most 1"),
        ({"weights": {"H3": 1}}, {}, "/0/weights/H3", "not one of the hypotheses here"),
        ({}, {"hypotheses": ["H3", "H4", "H2"]}, "/1/hypotheses/2", "in family 1 and in family 2"),
        ({}, {"hypotheses": ["H3", "H4", "H3"]}, "/1/hypotheses/2", "twice in family 2"),
        ({}, {"hypotheses": ["H3", "h4"]}, "/1/hypotheses/1", "Did you mean 'H4'"),
        ({}, {"hypotheses": ["H3"]}, "", "No family holds H4"),
        ({}, {"hypotheses": []}, "/1/hypotheses", "at least 1"),
        ({"gate": "sequential"}, {}, "/0/gate", "parallel, serial"),
    ],
)
def test_an_invalid_family_is_refused_with_a_remedy(first, last, place, remedy):
    problem = refusal(strategy(first, last))
    assert problem.pointer == f"/strategy/procedure/families{place}"
    assert remedy in problem.detail


def test_the_default_gamma_is_refused_before_a_parallel_gate():
    families = [{"hypotheses": ["H1", "H2"], "test": "hochberg"}, LAST]
    assert "make the gate 'serial'" in refusal(strategy_of({"type": "gatekeeping", "families": families}, 4)).detail


def test_a_weighted_hommel_family_has_a_limit():
    families = [{"hypotheses": ids(11), "test": "hommel", "weights": {"H1": 1}}]
    assert "limit of 10" in refusal(strategy_of({"type": "gatekeeping", "families": families}, 11)).detail


def test_gain_factors_may_not_grow_without_bound():
    families = [{"hypotheses": [name], "test": "bonferroni", "weights": ["1e-300"]} for name in ids(4)]
    assert "digit growth" in refusal(strategy_of({"type": "gatekeeping", "families": families}, 4)).detail


@pytest.mark.parametrize(
    "spelling",
    [
        strategy({"gamma": "1/2", "gate": "parallel", "weights": [0.5, 0.5]}, {"gamma": 1}, retest=False),
        strategy({"hypotheses": ["H2", "H1"]}),
        strategy(last={"gate": "serial"}),
    ],
)
def test_spellings_share_a_hash(spelling):
    assert parsed(spelling).hash == parsed(strategy()).hash


def test_listed_weights_follow_the_familys_own_order():
    turned = strategy({"hypotheses": ["H2", "H1"], "weights": [0.25, 0.75]})
    assert parsed(turned).hash == parsed(strategy({"weights": {"H1": 0.75, "H2": 0.25}})).hash


def test_the_canonical_form_never_changes():
    assert parsed(strategy({"weights": [0.75, 0.25], "gate": "serial"}, retest=True)).document["procedure"] == {
        "type": "gatekeeping",
        "families": [FIRST | {"gamma": "1/2", "gate": "serial", "weights": {"H1": "3/4", "H2": "1/4"}}, LAST],
        "retest": True,
    }
    assert parsed(strategy()).hash == "sha256:0dd1ecd9a673c2726e99e90b6740c317db931fdb8c27ca14ab21acd057b726c7"
