import math
from fractions import Fraction
from itertools import pairwise
from random import Random

import mpmath
import pytest

from alphalock.stats.numerics.schedule import RELATIVE_ERROR, Schedule
from alphalock.stats.numerics.spending import Spending, SpendingFunction
from tests.support.sequential import FUNCTIONS, naive_spent, naive_z_bounds

ALPHA = Fraction(1, 40)


def schedule_of(information, function="obrien_fleming", parameter=0, times=None):
    times = times or [Fraction(amount) / Fraction(information[-1]) for amount in information]
    spending = Spending(SpendingFunction(function), Fraction(parameter))
    return Schedule(spending, tuple(map(float, information)), tuple(times))


def z_of(schedule, level):
    return [bound.z for bound in schedule.bounds(Fraction(level))]


# Source: R's rpact 3.3.4, getDesignGroupSequential(sided = 1)$criticalValues with asOF, asP, asKD and asHSD.
@pytest.mark.parametrize(
    ("function", "parameter", "level", "information", "expected"),
    [
        ("obrien_fleming", 0, 0.025, [1, 2, 3], [3.710303, 2.511427, 1.993047]),
        ("obrien_fleming", 0, 0.005, [30, 55, 70, 90, 100], [4.992726, 3.609162, 3.177000, 2.767036, 2.649410]),
        ("pocock", 0, 0.025, [1, 2, 3, 4], [2.368328, 2.367524, 2.358168, 2.350036]),
        ("pocock", 0, 0.01, [4, 10], [2.560149, 2.527364]),
        ("power", 2, 0.025, [20, 45, 80, 100], [3.090232, 2.621862, 2.221655, 2.103588]),
        ("power", 0.5, 0.0125, [2, 3, 4], [2.372301, 2.641260, 2.677336]),
        ("hwang_shih_decani", -4, 0.025, [35, 70, 100], [2.983459, 2.492116, 2.003326]),
        (
            "hwang_shih_decani",
            1,
            0.05,
            range(1, 9),
            [2.353678, 2.291584, 2.239931, 2.202529, 2.176479, 2.159257, 2.149013, 2.144392],
        ),
    ],
)
def test_bounds_agree_with_rpact(function, parameter, level, information, expected):
    assert z_of(schedule_of(information, function, parameter), level) == pytest.approx(expected, abs=2e-5)


@pytest.mark.parametrize("spending", FUNCTIONS)
def test_twenty_looks_agree_with_the_naive_twin(spending):
    information = tuple(range(5, 25))
    function, parameter = spending["function"], spending.get("parameter", 0)
    cumulative = tuple(naive_spent(function, parameter, 0.025, amount / 24) for amount in information)
    found = z_of(schedule_of(information, function, parameter), ALPHA)
    assert found == pytest.approx(naive_z_bounds(information, cumulative), abs=1e-5)


@mpmath.workdps(22)
def first_crossing_at_third_look(information, bounds):
    """Given the second statistic the others are independent, so this is one integral, taken by mpmath."""
    (first, second, third), (b1, b2, b3) = map(mpmath.mpf, information), bounds
    back, forth = mpmath.sqrt(first / second), mpmath.sqrt(second / third)
    back_spread, forth_spread = mpmath.sqrt(1 - back**2), mpmath.sqrt(1 - forth**2)

    def integrand(z):
        uncrossed, crossing = mpmath.ncdf((b1 - back * z) / back_spread), mpmath.ncdf((forth * z - b3) / forth_spread)
        return mpmath.npdf(z) / mpmath.ncdf(-b3) * uncrossed * crossing

    edges = [(b1 / back, back_spread), (b3 * forth, forth_spread), (b2, forth_spread)]
    cuts = {centre + width * offset for centre, width in edges for offset in (-9, -3, 0, 3, 9)}
    return mpmath.quad(integrand, [-9, *sorted(cut for cut in cuts if -9 < cut < b2), b2]) * mpmath.ncdf(-b3)


@pytest.mark.parametrize(
    "information", [(100, 200, 300), (999, 1000, 2000), (500, 999_999, 1_000_000), (1, 9998, 9999)]
)
@pytest.mark.parametrize("level", [0.025, 1e-12, 1e-100])
def test_the_last_bound_spends_the_rest_to_ten_digits_at_tiny_levels_and_close_looks(information, level):
    bounds = z_of(schedule_of(information, "power", 1), level)
    rest = level * (information[2] - information[1]) / information[2]
    assert float(first_crossing_at_third_look(information, bounds)) / rest == pytest.approx(1, abs=RELATIVE_ERROR / 100)


def test_an_interim_next_to_the_final_look_keeps_six_decimals():
    # Source: brute-force integration of the bivariate normal density.
    assert z_of(schedule_of([999, 1000]), ALPHA)[1] == pytest.approx(2.003861, abs=5e-7)


def test_the_repeated_p_value_of_a_bound_is_its_level_and_bounds_fall_as_the_level_rises():
    random, extremes = (
        Random(1),
        [("power", 40), ("power", "1/100"), ("hwang_shih_decani", 40), ("hwang_shih_decani", -40)],
    )
    for _ in range(60):
        information = [1.0]
        for _ in range(random.randint(1, 4)):
            information.append(information[-1] * (1 + 10 ** random.uniform(-4, 0.5)))
        schedule = schedule_of(information, *random.choice([("obrien_fleming",), ("pocock",), *extremes]))
        levels = [1e-12, 0.001, 0.025, 0.3, 0.6, 0.99]
        for lower, higher in pairwise(z_of(schedule, level) for level in levels):
            assert all(a > b for a, b in zip(lower, higher, strict=True))
        level, analysis = Fraction(random.choice(levels[1:])), random.randrange(1, len(information))
        nominal = Fraction(schedule.bounds(level)[analysis].nominal_p)
        assert schedule.repeated_p(analysis, nominal) / level == pytest.approx(1, abs=RELATIVE_ERROR)


def test_repeated_p_values_agree_with_lrstat():
    # Source: R's lrstat 0.2.15, repeatedPValue(), with spending times of its own and with a shortfall.
    following = schedule_of([529, 700, 800], times=[Fraction(events, 295) for events in (185, 245, 295)])
    times = [Fraction(110, 300), Fraction(215, 300), Fraction(1)]
    short = schedule_of([110, 215, 280], "hwang_shih_decani", -4, times)
    for schedule, p_values, expected in [
        (following, [0.2, 0.15, 0.1], [0.310167, 0.225899, 0.123219]),
        (short, [0.002, 0.008, 0.02], [0.032145, 0.029204, 0.021881]),
    ]:
        found = [float(schedule.repeated_p(number, Fraction(p))) for number, p in enumerate(p_values)]
        assert found == pytest.approx(expected, abs=2e-6)


def test_a_look_too_early_for_floats_has_a_finite_bound_and_costs_the_last_look_nothing():
    early, last = z_of(schedule_of([1, 1_000_000]), ALPHA)
    assert early == pytest.approx(2241.4027, abs=1e-3)  # z(0.0125) / sqrt(t), from the definition
    assert last == pytest.approx(1.959963985, abs=1e-9)


def test_a_look_that_spends_nothing_cannot_be_crossed_even_by_a_p_value_of_zero():
    schedule = schedule_of([300, 320], times=[Fraction(1), Fraction(1)])
    assert z_of(schedule, ALPHA)[1] == math.inf
    assert schedule.repeated_p(1, Fraction(0)) == 1


@pytest.mark.parametrize(("p", "expected"), [(0, 0), (1, 1), (Fraction(9, 10), 1)])
def test_extreme_p_values_have_repeated_p_values_of_zero_or_one(p, expected):
    assert schedule_of([1, 2, 3], "power", 3).repeated_p(1, Fraction(p)) == expected


def test_a_p_value_below_every_float_is_never_taken_for_zero():
    assert 0 < schedule_of([1, 2, 3]).repeated_p(1, Fraction(1, 10**400)) < 1e-190
