"""The search for the smallest size."""

import math

import pytest
from scipy import stats

from tests.support.documents import strategy_of
from tests.support.planning import answer_to, size_request, work_of

ALONE = strategy_of({"type": "bonferroni"}, 1)


def curve_of(answer):
    return {point["size"]: point["power"] for point in answer["curve"]}


def test_one_t_test_needs_the_size_that_r_gives():
    # R: power.t.test(delta = 1, power = 0.9, sig.level = 0.025, alternative = "one.sided") gives n = 22.02.
    answer = answer_to(size_request(ALONE, effects=[1], statistic="t", target_power=0.905, simulations=200_000))
    assert (answer["size"], answer["total_size"]) == (23, 46)
    assert curve_of(answer)[22] == pytest.approx(0.9, abs=0.003)


@pytest.mark.parametrize("ratio", [1, 2, 0.5])
def test_the_curve_is_that_of_the_two_sample_z_test(ratio):
    answer = answer_to(size_request(ALONE, effects=[0.3], allocation=ratio))
    for point in answer["curve"]:
        control, treated = point["size"], point["total_size"] - point["size"]
        assert 0 <= treated - ratio * control < 1
        exact = stats.norm.cdf(0.3 / (1 / control + 1 / treated) ** 0.5 - stats.norm.isf(0.025))
        assert abs(point["power"] - exact) < 4 * point["standard_error"]


@pytest.mark.parametrize("criterion", ["H1 & H2", "at_least(2, H1, H2, H3)", "all", "average", "H1 & !H3"])
def test_no_smaller_size_reaches_the_target(criterion):
    request = size_request(effects=[1.5, 1.0, 0.6], criterion=criterion, target_power=0.6, simulations=2_000)
    answer, plan = answer_to(request), work_of(request).request.plan
    every = plan.simulate(tuple(range(2, answer["size"] + 1)), plan.count)
    found = [(each.final.measures.get(criterion) or each.final.successes[0]).value for each in every]
    assert max(found[:-1]) < 0.6 <= found[-1] == answer["power"]
    assert {answer["size"] - 1, answer["size"], answer["size"] + 1} <= curve_of(answer).keys()


def test_a_peak_between_two_doublings_is_found():
    def peak(target):
        return answer_to(size_request(effects=[0.55, 0.4, 0.2], criterion="H1 & !H3", target_power=target))

    highest = peak(0.99)
    assert highest["power"] > max(power for size, power in curve_of(highest).items() if size.bit_count() == 1)
    assert peak(highest["power"])["reached"]


def test_a_huge_effect_needs_only_the_least_size():
    assert answer_to(size_request(ALONE, effects=[50]))["size"] == 2


@pytest.mark.parametrize(
    ("fields", "remedy"),
    [
        ({"effects": [0.5, 0.4, 0], "criterion": "H3"}, "More subjects did not raise it"),
        ({"criterion": "H1 & !H1"}, "More subjects did not raise it"),
        ({"max_size": 50}, "Raise max_size"),
    ],
)
def test_an_unreachable_target_is_said_to_be_so(fields, remedy):
    answer = answer_to(size_request(**fields))
    assert (answer["reached"], answer["size"], answer["total_size"], answer["arms"]) == (False, None, None, [])
    assert answer["power"] == max(curve_of(answer).values()) < 0.9
    assert max(curve_of(answer)) == fields.get("max_size", 10**6)
    assert remedy in answer["explanation"]


def test_arms_with_one_hypothesis_each_correlate_through_their_control():
    arms = [{"hypotheses": [name], "ratio": "1/3"} for name in ("H3", "H1", "H2")]
    derived = answer_to(size_request(allocation=arms, criterion="any"))
    assert derived == answer_to(size_request(allocation=arms, criterion="any", correlation=0.25))
    assert derived["total_size"] == derived["size"] + sum(arm["size"] for arm in derived["arms"])


def test_the_square_root_rule_can_be_written_with_all_its_digits():
    arms = [{"hypotheses": [name], "ratio": 3**-0.5} for name in ("H1", "H2", "H3")]
    answer = answer_to(size_request(allocation=arms, simulations=1_000))
    assert answer["arms"][0]["size"] == math.ceil(answer["size"] / 3**0.5)


def test_an_id_wins_over_a_measure_of_its_name():
    strategy = strategy_of({"type": "holm"}, ["all", "H2", "H3"])
    answer = answer_to(size_request(strategy, criterion="all"))
    assert answer["power"] == answer["scenario"]["hypotheses"][0]["power"] > answer["scenario"]["all"]
