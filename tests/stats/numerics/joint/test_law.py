import itertools
import os
import subprocess
import sys

import numpy as np
import pytest
from scipy import special, stats

from alphalock.stats.numerics.joint.all_pairs import group_count, range_excess
from alphalock.stats.numerics.joint.law import ROUGH, Accuracy, JointLaw
from alphalock.stats.numerics.joint.tabulated import TABLE_ERROR, normal_chance, normal_quantile
from tests.support.joint import autoregressive, common, normal_union, t_pair_union, t_union

THREE = np.array([[1, 0.6, -0.3], [0.6, 1, 0.25], [-0.3, 0.25, 1]])


def union(law, thresholds, *more):
    found = law.union(np.array([thresholds], dtype=float), *more)
    return found.values[0], found.errors[0]


def product(loadings, df=None, sides=1):
    return JointLaw(np.outer(loadings, loadings), df, sides)


def sampled(law):
    """The same law, with its product form hidden."""
    twin = JointLaw(law.correlation, law.df, law.sides)
    vars(twin)["loadings"] = None
    return twin


def assert_right(found, expected, allowed):
    value, error = found
    assert abs(value - expected) <= error <= allowed


@pytest.mark.parametrize(
    ("thresholds", "loadings", "sides"),
    [
        ([0.01, 0.02, 0.005], [0.3, 0.8, -0.6], 1),
        ([0.01, 0.02, 0.005], [0.3, 0.8, -0.6], 2),
        ([0.01] * 4, [0.999**0.5] * 4, 1),
        ([0.7, 0.2, 0.5], [0.999**0.5, 0.2, -0.9], 1),
        ([1e-12, 2e-12, 1e-12], [0.95] * 3, 1),
        ([1e-200] * 3, [0.999**0.5] * 3, 1),
        ([0.02, 0.03], [0.9, -0.9], 2),
        ([1e-12, 3e-12], [0.95, 0.95], 1),
    ],
)
def test_product_form_agrees_with_mpmath_to_ten_digits(thresholds, loadings, sides):
    expected = normal_union(thresholds, loadings, sides)
    assert_right(union(product(loadings, sides=sides), thresholds), expected, 2e-10 * expected)


@pytest.mark.parametrize("df", [2, 2.5, 30, 5000])
@pytest.mark.parametrize("correlation", [-0.8, 0.5, 0.999])
@pytest.mark.parametrize("thresholds", [[0.02, 0.01], [0.5, 0.7], [1e-12, 1e-12]])
def test_two_t_statistics_agree_with_mpmath_to_ten_digits(thresholds, correlation, df):
    expected = t_pair_union(thresholds, correlation, df)
    value, error = union(JointLaw(common(2, correlation), df), thresholds)
    assert value == pytest.approx(expected, rel=1e-10)
    assert abs(value - expected) <= error + 1e-15 * expected


@pytest.mark.parametrize(
    ("loadings", "df", "sides"),
    [([0.3, 0.8, -0.6], 2, 1), ([0.999**0.5] * 3, 2, 2), ([0.7] * 50, 3.5, 1), ([0.5, 0.9, 0.99, 0.1], 120, 2)],
)
def test_t_statistics_agree_with_nested_quadrature(loadings, df, sides):
    thresholds = np.linspace(0.004, 0.012, len(loadings))
    assert_right(union(product(loadings, df, sides), thresholds), t_union(thresholds, loadings, df, sides), 1e-9)


@pytest.mark.parametrize("df", [None, 1, 7.3])
def test_some_of_m_arms_beats_the_control_with_chance_m_over_m_plus_one(df):
    assert_right(union(JointLaw(common(50, 0.5), df), [0.5] * 50), 50 / 51, 1e-9)


@pytest.mark.parametrize("loadings", [[1, 0.5, 0.8], [1, -1, 0.3]])
def test_loadings_of_one_give_sheppards_orthant_probability(loadings):
    angles = sum(np.arcsin(a * b) for a, b in itertools.combinations(loadings, 2))
    assert union(product(loadings), [0.5] * 3)[0] == pytest.approx(7 / 8 - angles / (4 * np.pi), abs=1e-12)


@pytest.mark.parametrize(
    ("law", "thresholds", "expected"),
    [  # R's mvtnorm 1.1.3: TVPACK for three statistics, Miwa for six.
        (JointLaw(THREE), [0.01, 0.004, 0.02], 0.0326413840378),
        (JointLaw(THREE, 2), [0.01, 0.004, 0.02], 0.029065862168),
        (JointLaw(THREE, 7), [0.01, 0.004, 0.02], 0.0313922729317),
        (JointLaw(autoregressive(6, 0.8)), np.arange(1, 7) * 0.002, 0.0278781016027),
        (JointLaw(autoregressive(6, 0.8), sides=2), np.arange(1, 7) * 0.002, 0.029385671902),
    ],
)
def test_general_correlations_agree_with_mvtnorm(law, thresholds, expected):
    assert law.loadings is None
    assert_right(union(law, thresholds), expected, 5e-6)


@pytest.mark.parametrize(("df", "threshold"), [(None, 0.002), (20, 0.002), (None, 0.3)])
def test_all_pairs_of_eight_groups_have_scipys_studentized_range(df, threshold):
    pairs = np.array([np.eye(8)[i] - np.eye(8)[j] for i, j in itertools.combinations(range(8), 2)])
    law = JointLaw(pairs @ pairs.T / 2, df, sides=2)
    expected = stats.studentized_range.sf(law.critical(np.array(threshold)) * 2**0.5, 8, df or np.inf)
    assert union(law, [threshold] * 28)[0] == pytest.approx(expected, rel=1e-9)
    assert_right(union(law, [threshold * (1 + 1e-12)] + [threshold] * 27), expected, 5e-6)  # Unequal, so sampled.


@pytest.mark.parametrize("groups", [3, 4, 5, 10])
def test_all_pairs_are_known_in_any_order_and_with_any_signs_and_nothing_else_is(groups):
    rng = np.random.default_rng(groups)
    pairs = np.array(
        [np.eye(groups + 1)[i] - np.eye(groups + 1)[j] for i, j in itertools.combinations(range(groups), 2)]
    )
    pairs = rng.permutation(pairs) * rng.choice([-1, 1], (len(pairs), 1))
    assert group_count(pairs @ pairs.T / 2) == groups
    pairs[-1] = np.eye(groups + 1)[0] - np.eye(groups + 1)[groups]
    assert group_count(pairs @ pairs.T / 2) is None
    assert group_count(common(len(pairs), 0.5)) is None


def test_a_tiny_range_probability_keeps_its_digits():
    # Far out, two pairs hardly ever pass together, so Bonferroni's sum is the value.
    assert range_excess(np.array([30.0]), 8)[0] == pytest.approx(27 * 2 * stats.norm.sf(30), rel=1e-12, abs=0)


def test_three_statistics_that_sum_to_zero_never_all_stay_negative():
    assert union(JointLaw(common(3, -0.5)), [0.5] * 3)[0] == pytest.approx(1, abs=1e-7)


def test_fifty_statistics_are_sampled_to_the_stated_error():
    law = product(np.linspace(-0.5, 0.9, 50))
    assert_right(union(sampled(law), [0.0006] * 50), union(law, [0.0006] * 50)[0], 5e-6)


@pytest.mark.parametrize("accuracy", [ROUGH, Accuracy(seconds=0.01)])
def test_the_error_of_sampling_is_honest(accuracy):
    """Against quadrature, also with correlations within 1e-8 of 1. The error is meant to hold 99 times in 100."""
    rng, misses = np.random.default_rng(4), []
    for _ in range(40):
        size = rng.integers(3, 8)
        loadings = [rng.uniform(-1, 1, size), 1 - 10 ** -rng.uniform(0, 8, size), np.full(size, rng.random())]
        law = product(loadings[rng.integers(3)], [None, None, 2, 11.5][rng.integers(4)], rng.integers(1, 3))
        thresholds = np.array([[0.4], [0.05], [0.01], [1e-4], [1e-30]]) * rng.uniform(0.3, 1, (5, size))
        exact, found = law.union(thresholds), sampled(law).union(thresholds, accuracy)
        misses += list(np.abs(found.values - exact.values) / (found.errors + exact.errors + 1e-15 * exact.values))
    assert np.mean(np.array(misses) > 1) <= 0.01
    assert 0.2 < max(misses) < 2


@pytest.mark.parametrize("threshold", [1e-12, 1e-200])
@pytest.mark.parametrize("df", [None, 2, 300])
def test_a_tiny_sampled_probability_keeps_three_digits(threshold, df):
    law = product([0.99, 0.9, 0.95, -0.5], df)
    assert union(sampled(law), [threshold] * 4)[0] / union(law, [threshold] * 4)[0] == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize("correlation", [common(5, 0.3), common(5, -0.25), autoregressive(5, 0.999)])
@pytest.mark.parametrize(("df", "sides"), [(None, 1), (1, 1), (4, 2)])
def test_a_probability_lies_between_the_largest_threshold_and_bonferroni(correlation, df, sides):
    rng = np.random.default_rng(1)
    thresholds = rng.choice([0, 5e-324, 1e-290, 1e-270, 1e-9, 0.01, 0.5, 0.999, 1], (40, 5)) * (
        rng.random((40, 5)) < 0.7
    )
    found = JointLaw(correlation, df, sides).union(thresholds, ROUGH)
    assert (thresholds.max(axis=1) <= found.values).all()
    assert (found.values <= np.minimum(thresholds.sum(axis=1) * (1 + 1e-15), 1)).all()
    assert np.isfinite(found.errors).all()


def test_statistics_that_are_the_same_count_once():
    assert union(JointLaw(common(3, 1.0)), [0.02, 0.025, 0.01]) == (0.025, 0)
    assert union(JointLaw(common(2, -1.0), sides=2), [0.02, 0.025]) == (0.025, 0)
    assert union(JointLaw(common(2, -1.0)), [0.02, 0.025])[0] == pytest.approx(0.045, rel=1e-12)


def test_rounding_on_the_diagonal_changes_nothing():
    assert union(JointLaw(THREE - 2e-16 * np.eye(3)), [0.01] * 3) == union(JointLaw(THREE), [0.01] * 3)


@pytest.mark.parametrize("loadings", [[0.2, -0.7, 0.9, 0], [0, 0, 0, 0], [0, 0.6, 0, -0.6], [1, 1, 0.5, 0.5]])
def test_product_form_is_found_in_a_matrix(loadings):
    law = product(loadings)
    assert np.outer(law.loadings, law.loadings)[np.triu_indices(4, 1)] == pytest.approx(
        law.correlation[np.triu_indices(4, 1)]
    )


@pytest.mark.parametrize(
    "matrix", [common(3, -0.2), [[1, 0.8, 0.8], [0.8, 1, 0.5], [0.8, 0.5, 1]], autoregressive(4, 0.5)]
)
def test_product_form_is_not_seen_where_there_is_none(matrix):
    assert JointLaw(np.array(matrix)).loadings is None


@pytest.mark.parametrize("law", [JointLaw(common(5, 0.4), 9), JointLaw(autoregressive(5, -0.6), 9)])
def test_a_row_does_not_depend_on_the_others(law):
    rng = np.random.default_rng(2)
    thresholds = rng.uniform(0, 0.1, (12, 5)) * (rng.random((12, 5)) < 0.8)
    assert law.union(thresholds, ROUGH).values.tolist() == [union(law, row, ROUGH)[0] for row in thresholds]


def test_an_error_that_spans_the_decisive_value_is_refined():
    expected = 0.0326413840378  # mvtnorm's TVPACK, as above.
    value, error = union(JointLaw(THREE), [0.01, 0.004, 0.02], Accuracy(), expected + 1e-7)
    assert abs(value - expected) <= error
    assert value + error < expected + 1e-7


def test_the_bytes_are_the_same_in_every_process_and_with_any_threads():
    script = (
        "import numpy as np; from alphalock.stats.numerics.joint.law import ROUGH, JointLaw\n"
        "apart = np.abs(np.subtract.outer(range(50), range(50)))\n"
        "for matrix in 0.7**apart, np.full((50, 50), 0.4):\n"
        "    print(JointLaw(matrix, 9).union(np.full((1, 50), 0.001), ROUGH).values[0].hex())"
    )
    here = [
        union(JointLaw(matrix, 9), [0.001] * 50, ROUGH)[0].hex()
        for matrix in (autoregressive(50, 0.7), common(50, 0.4))
    ]
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "4", "PYTHONHASHSEED": "7"}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).split() == here


def test_the_tables_keep_their_stated_error():
    x = np.random.default_rng(3).uniform(-9, 9, 100_000)
    assert np.abs(normal_chance(x) - special.ndtr(x)).max() < TABLE_ERROR
    assert np.abs(special.ndtr(normal_quantile(special.ndtr(x))) - special.ndtr(x)).max() < TABLE_ERROR
