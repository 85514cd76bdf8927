import numpy as np
import pytest
from scipy import stats

from alphalock.stats.numerics.joint.law import JointLaw
from alphalock.stats.numerics.joint.levels import spending_constants
from alphalock.stats.numerics.joint.step_up import STEP_UP_ERROR, least_alphas, step_up_levels
from tests.support.joint import autoregressive, common, null_statistics


def test_independent_statistics_get_sidaks_levels():
    constants = spending_constants([(JointLaw(np.eye(6)), np.tri(6))], np.full(6, 0.025))
    assert constants == pytest.approx(1 - 0.975 ** (1 / np.arange(1, 7)), rel=1e-10)


def test_one_constant_serves_a_group_and_the_rest():
    """Xi et al. (2017), section 6.1: c is 1.033 for H2, H3 and H4 together, and 1.057 for H2 and H3 alone."""
    group = (JointLaw(common(2, 0.5)), np.array([[0.4, 0.2]] * 2))
    constants = spending_constants([group], np.array([0.025, 0.015]), np.array([0.4, 0]))
    assert constants / 0.025 == pytest.approx([1.033, 1.057], abs=5e-4)


@pytest.mark.parametrize(
    ("law", "allowed"),
    [
        (JointLaw(common(4, 0.999), 2), 1e-10),
        (JointLaw(common(4, 0.6), sides=2), 1e-10),
        (JointLaw(autoregressive(4, -0.7)), 2e-4),
    ],
)
def test_the_constants_spend_their_levels(law, allowed):
    weights, levels = np.random.default_rng(0).random((4, 4)), np.array([1e-100, 1e-6, 0.025, 0.9])
    thresholds = spending_constants([(law, weights)], levels)[:, None] * weights
    assert law.union(thresholds).values / levels == pytest.approx(1, rel=allowed)


def test_a_row_without_weight_or_level_gets_nothing():
    group = (JointLaw(common(2, 0.5)), np.array([[0, 0], [0.5, 0.5], [0, 0.5]]))
    assert spending_constants([group], np.array([0.025, 0, 0.025])).tolist() == [0, 0, 0.05]


def test_step_up_has_the_published_constants():
    """Dmitrienko et al. (2009), section 2.7.2, whose 2.36 and 2.45 are 2.3548 and 2.4450 when integrated anew."""
    critical = stats.norm.isf(step_up_levels(JointLaw(common(4, 0.5)), np.array([0.025]))[0])
    assert critical[:2] == pytest.approx([1.96, 2.22], abs=5e-3)
    assert critical[2:] == pytest.approx([2.3548, 2.4450], abs=5e-5)


@pytest.mark.parametrize("sides", [1, 2])
def test_step_up_of_independent_statistics_is_roms_procedure(sides):
    """Rom's (1990) recursion gives alpha, alpha / 2 and alpha / 3 + alpha² / 12."""
    levels = step_up_levels(JointLaw(np.eye(3), sides=sides), np.array([0.05]))[0]
    assert levels == pytest.approx([0.05, 0.025, 0.05 / 3 + 0.05**2 / 12], rel=STEP_UP_ERROR)


@pytest.mark.parametrize(
    ("correlation", "df", "sides"), [(0.5, 2, 1), (0.999, None, 1), (0.8, 12, 2), (1 - 1e-9, 5, 1)]
)
def test_the_second_step_up_level_spends_alpha(correlation, df, sides):
    """Two rejections or one: by inclusion and exclusion, alpha = 2 P(P1 <= a1 or P2 <= a2) - P(some P <= a1)."""
    law = JointLaw(common(2, correlation), df, sides)
    first, second = step_up_levels(law, np.array([0.025]))[0]
    mixed, both = law.union(np.array([[first, second], [first, first]])).values
    assert 2 * mixed - both == pytest.approx(0.025, rel=STEP_UP_ERROR)


def test_step_up_of_ten_true_hypotheses_rejects_with_chance_alpha():
    law, trials = JointLaw(common(10, 0.7), 4), 400_000
    rising = np.sort(null_statistics(np.random.default_rng(5), law.correlation, 4, trials), axis=0)
    rate = (rising >= law.critical(step_up_levels(law, np.array([0.1]))).T).any(axis=0).mean()
    assert rate == pytest.approx(0.1, abs=4 * (0.09 / trials) ** 0.5)


@pytest.mark.parametrize(("correlation", "df"), [(0.3, None), (0.999, 6)])
def test_the_least_alpha_is_where_the_level_meets_the_p_value(correlation, df):
    law, falling = JointLaw(common(5, correlation), df), np.array([0.9, 0.1, 0.01, 1e-4, 1e-12])
    levels = step_up_levels(law, least_alphas(law, falling)[1:])
    assert levels[:, 1:].diagonal() / falling[1:] == pytest.approx(1, rel=STEP_UP_ERROR)
