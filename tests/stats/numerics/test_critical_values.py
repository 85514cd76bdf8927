from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from alphalock.stats.numerics.critical_values import RomValues, SidakValues, harmonic_number
from tests.support.naive_procedures import rom_value


def test_roms_values_make_the_step_up_test_exact():
    """Under independent uniform p-values it rejects with probability alpha."""
    levels = RomValues(6).levels(Fraction(1, 20))
    draws = np.sort(np.random.default_rng(1).random((1_000_000, 6)), axis=1)
    assert (draws <= levels).any(axis=1).mean() == pytest.approx(0.05, abs=3 * 0.00022)


@pytest.mark.parametrize("alpha", ["1e-9", "0.025", "0.5", "0.999"])
def test_roms_values_keep_their_digits_for_fifty_hypotheses(alpha):
    """Against the same recursion in mpmath."""
    with mpmath.workdps(60):
        expected = [float(rom_value(count, mpmath.mpf(alpha))) for count in range(50, 0, -1)]
    assert RomValues(50).levels(Fraction(alpha)) == pytest.approx(expected, rel=1e-11, abs=0)


def test_roms_values_rise_with_alpha_and_with_rank_and_lie_between_hochbergs_and_alpha():
    alphas = [Fraction(step, 100) for step in range(1, 101)]
    table = np.array([RomValues(50).levels(alpha) for alpha in alphas])
    assert (np.diff(table, axis=0) > 0).all()
    assert (np.diff(table, axis=1) > 0).all()
    assert (table >= np.array(alphas, dtype=float)[:, None] / np.arange(50, 0, -1)).all()


@pytest.mark.parametrize("size", [3, 12, 50])
def test_a_p_value_a_hair_from_roms_value_falls_on_its_own_side(size):
    alpha = Fraction(1, 40)
    with mpmath.workdps(120):
        value = rom_value(size, mpmath.mpf(1) / 40)
        below, above = (Decimal(mpmath.nstr(value + sign * mpmath.mpf("1e-80"), 100)) for sign in (-1, 1))
    least = [RomValues(size).least_alphas([p] + [Decimal(1)] * (size - 1), alpha)[0] for p in (below, above)]
    assert least[0] < alpha < least[1]


def test_a_p_value_exactly_at_roms_value_meets_it():
    """For three hypotheses the value is alpha / 3 + alpha^2 / 12."""
    alpha = Fraction(3, 100)
    assert RomValues(3).least_alphas([Decimal("0.010075"), Decimal(1), Decimal(1)], alpha)[0] == alpha


def test_a_p_value_exactly_at_sidaks_value_meets_it_and_a_hair_more_does_not():
    alpha = 1 - Fraction(99, 100) ** 5
    at, above = SidakValues([5, 5]).least_alphas([Decimal("0.01"), Decimal("0.01" + "0" * 150 + "1")], alpha)
    assert at == alpha < above


def test_a_tiny_p_value_keeps_its_digits_under_sidak():
    assert SidakValues([1000]).least_alphas([Decimal("1e-30")], Fraction(1, 20)) == pytest.approx(
        [1e-27], rel=1e-12, abs=0
    )


def test_harmonic_numbers_are_exact_or_a_hair_above():
    assert harmonic_number(4) == Fraction(25, 12)
    assert 0 < harmonic_number(3_000) - sum(Fraction(1, term) for term in range(1, 3_001)) < Fraction(1, 10**350)
