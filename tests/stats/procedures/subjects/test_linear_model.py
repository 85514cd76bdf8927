from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from alphalock.stats.numerics.joint.law import JointLaw
from tests.support.documents import column, refusal
from tests.support.subjects import (
    COVARIATES,
    adjusted,
    against_control,
    all_pairs,
    analyse,
    linear_model,
    shuffled,
    textbook_fit,
    trial,
)

DATA = trial(1, (9, 6, 11, 7), (0, 0.9, 1.1, 1.9))
DUNNETT, TUKEY = against_control("ABCD"), all_pairs("ABCD")
POOLED = [("y", {"A": -1, **dict.fromkeys(top, Fraction(1, len(top)))}) for top in ("D", "CD", "BCD")]
MARGINS = {j: {"null_value": 0.25} for j in range(3)}
ANCOVA = linear_model(DUNNETT, covariates=COVARIATES)
SEX = {"name": "sex", "type": "categorical"}


def with_covariate(values, kind="numeric"):
    return linear_model(DUNNETT, covariates=[*COVARIATES, {"name": "x", "type": kind}]), DATA | {"x": values}


@pytest.mark.parametrize(
    ("comparisons", "adjustment", "fields", "expected"),
    [  # R's multcomp: glht on lm(y ~ arm + age + site), adjusted by "single-step", "free" and "Westfall".
        (DUNNETT, "single_step", {}, [0.01799, 0.00308, 0.00197]),
        (DUNNETT, "step_down", {}, [0.00661, 0.00212, 0.00197]),
        (POOLED, "single_step", {"hypotheses": MARGINS}, [0.00569, 0.00197, 0.00261]),
        (TUKEY, "single_step", {"sides": 2}, [0.05939, 0.01085, 0.00700, 0.98791, 0.83569, 0.95315]),
        (TUKEY, "step_down", {"sides": 2}, [0.04312, 0.00938, 0.00701, 0.82474, 0.68408, 0.82474]),
        (TUKEY, "shaffer_royen", {"sides": 2}, [0.02602, 0.00700, 0.00700, 0.74879, 0.68408, 0.68408]),
    ],
)
def test_adjusted_p_values_are_those_of_multcomp(comparisons, adjustment, fields, expected):
    strategy = linear_model(comparisons, adjustment, covariates=COVARIATES, **fields)
    assert adjusted(strategy, DATA) == pytest.approx(expected, abs=5e-5)  # Its own error, at 100,000 points.


def test_single_step_limits_are_those_of_multcomp():
    assert column(analyse(ANCOVA, DATA), "lower") == pytest.approx([0.0643, 0.3421, 0.4596], abs=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_estimates_and_statistics_are_the_textbook_ones(seed):
    data, covariates = trial(seed, (5 + seed, 9, 4, 7), (0, 1, 0, 2)), [*COVARIATES, SEX][seed % 3 :][: seed + 1]
    result = analyse(linear_model(DUNNETT, covariates=covariates, hypotheses=MARGINS), data)
    estimates, errors, df = textbook_fit(data, DUNNETT, covariates)
    assert column(result, "estimate") == pytest.approx(estimates, rel=1e-9)
    assert column(result, "se") == pytest.approx(errors, rel=1e-9)
    assert column(result, "statistic") == pytest.approx((estimates - 0.25) / errors, rel=1e-9)
    assert column(result, "p") == pytest.approx(stats.t.sf((estimates - 0.25) / errors, df), rel=1e-9)
    assert column(result, "df") == [df] * 3


def test_less_is_greater_with_the_contrast_turned_round():
    turned = [("y", {"B": -1, "A": 1}), *DUNNETT[1:]]
    less = analyse(linear_model(turned, "step_down", hypotheses={0: {"alternative": "less", "null_value": -0.1}}), DATA)
    greater = analyse(linear_model(DUNNETT, "step_down", hypotheses={0: {"null_value": 0.1}}), DATA)
    assert column(less, "adjusted_p") == pytest.approx(column(greater, "adjusted_p"), rel=1e-9)
    assert column(less, "upper")[0] == pytest.approx(-column(greater, "lower")[0])


@pytest.mark.parametrize("seed", range(3))
def test_shaffer_royen_is_the_step_down_test_over_all_partitions_of_the_groups(seed):
    sizes, pairs = (5, 8, 6, 7), list(combinations(range(4), 2))
    result = analyse(linear_model(TUKEY, "shaffer_royen", sides=2), trial(seed, sizes, (0, 0.5, 1.5, 2)))
    p, weights = column(result, "p"), np.array([np.eye(4)[b] - np.eye(4)[a] for a, b in pairs]) / np.sqrt(sizes)
    weights /= np.linalg.norm(weights, axis=1, keepdims=True)
    law, running = JointLaw(weights @ weights.T, sum(sizes) - 4, 2), 0
    true_sets = {tuple(means[a] == means[b] for a, b in pairs) for means in np.ndindex(4, 4, 4, 4)}
    for j in np.argsort(p):
        possible = [each for each in true_sets if each[j] and min(np.compress(each, p)) == p[j]] or [np.eye(6)[j]]
        running = max(running, *law.union(np.array(possible) * p[j]).values)
        assert column(result, "adjusted_p")[j] == pytest.approx(running, abs=1e-5)


def test_shaffer_royen_takes_all_pairs_of_eight_groups_and_beats_holm():
    result = analyse(linear_model(all_pairs("ABCDEFGH"), "shaffer_royen", sides=2), trial(3, [8] * 8, range(8)))
    p, found = np.array(column(result, "p")), np.array(column(result, "adjusted_p"))
    holm = np.maximum.accumulate(np.sort(p) * np.arange(28, 0, -1))
    assert (p <= found).all()
    assert (found[p.argsort()] <= holm).all()


def test_shaffer_royen_gives_equal_p_values_one_decision():
    data = {"arm": list("AAABBBCCC"), "y": [0, 1, 2, 3, 4, 5, 3, 4, 5]}
    first, second, third = adjusted(linear_model(all_pairs("ABC"), "shaffer_royen", sides=2), data)
    assert first == second < third == 1


def test_the_order_of_rows_changes_no_digit():
    assert analyse(ANCOVA, shuffled(DATA)) == analyse(ANCOVA, DATA)


@pytest.mark.parametrize(
    ("name", "factor", "shift"),
    [("age", 1, 1e9), ("age", 1e-30, 0), ("age", 1e90, 0), ("y", 1e-12, 0), ("y", 1e95, 0), ("y", 100, 1e12)],
)
def test_the_scale_of_a_column_changes_no_p_value(name, factor, shift):
    moved = DATA | {name: [value * factor + shift for value in DATA[name]]}
    assert adjusted(ANCOVA, moved) == pytest.approx(adjusted(ANCOVA, DATA), rel=1e-9)


@pytest.mark.parametrize(
    "values",
    [
        [7.3] * 33,
        [age / 7 + 1e9 for age in DATA["age"]],
        [age / 10 + (site == "s1") / 3 for age, site in zip(DATA["age"], DATA["site"], strict=True)],
    ],
)
def test_a_covariate_that_follows_from_the_others_changes_nothing_and_is_named(values):
    result = analyse(*with_covariate(values))
    assert column(result, "adjusted_p") == pytest.approx(adjusted(ANCOVA, DATA), rel=1e-9)
    assert "'x' adds nothing" in result["warnings"][0]


def test_a_factor_nested_in_another_costs_no_degree_of_freedom():
    result = analyse(*with_covariate(["NS"[site < "s2"] for site in DATA["site"]], "categorical"))
    assert column(result, "df") == column(analyse(ANCOVA, DATA), "df")


def test_a_level_for_each_of_many_pairs_gives_the_paired_t_test():
    y = np.random.default_rng(1).normal(size=(5_000, 2)) + np.arange(5_000)[:, None]
    data = {"arm": ["A", "B"] * 5_000, "pair": np.arange(10_000) // 2, "y": y.ravel()}
    strategy = linear_model(against_control("AB"), covariates=[{"name": "pair", "type": "categorical"}], sides=2)
    assert adjusted(strategy, data) == pytest.approx([stats.ttest_rel(*y.T).pvalue], rel=1e-8)


def test_a_model_with_too_many_terms_is_refused_by_its_widest_column():
    data = {"arm": ["A", "B"] * 2_000, "y": list(range(4_000)), "s": np.arange(4_000) // 2, "t": np.arange(4_000) // 3}
    strategy = linear_model(against_control("AB"), covariates=[{"name": c, "type": "categorical"} for c in "st"])
    assert "'t' has 1,334" in refusal(strategy, {"data": data}).detail


@pytest.mark.parametrize("kind", ["numeric", "categorical"])
def test_a_contrast_that_a_covariate_gives_away_is_refused_alone(kind):
    strategy, data = with_covariate([1e9 + 0.1 * (arm == "C") for arm in DATA["arm"]], kind)
    assert "The contrast of H2 cannot be estimated" in refusal(strategy, {"data": data}).detail
    others = linear_model(against_control("ABD"), covariates=strategy["procedure"]["covariates"])
    assert column(analyse(others, data), "se") == pytest.approx(column(analyse(ANCOVA, DATA), "se")[::2])


@pytest.mark.parametrize(
    ("change", "at", "cause"),
    [
        ({"y": [0.1] * 33}, "/y", "'y' is constant, so"),
        ({"y": [1e-200 * age for age in range(33)]}, "/y", "'y' is constant"),
        ({"y": [age / 3 + 1e6 for age in DATA["age"]]}, "/y", "constant once groups and covariates"),
        ({"arm": [arm.replace("C", "c") for arm in DATA["arm"]]}, "/arm", "'C', in the contrast of H2, has no subject"),
        ({"age": [None, *DATA["age"][1:]]}, "/age/0", "missing value"),
        ({"arm": list("ABCD"), "y": [1, 2, 3, 5], "age": [1] * 4, "site": [1] * 4}, "", "as many parameters"),
    ],
)
def test_data_that_cannot_be_analysed_is_refused_with_its_cause(change, at, cause):
    problem = refusal(ANCOVA, {"data": DATA | change})
    assert problem.pointer == f"/evidence/data{at}"
    assert cause in problem.detail


def test_complete_cases_leaves_out_and_counts_rows_with_any_missing_value():
    strategy = linear_model(DUNNETT, covariates=COVARIATES, missing="complete_cases")
    gaps = [("y", 0), ("age", 0), ("age", 1), ("site", 2), ("arm", 3), ("sex", 4)]
    result = analyse(strategy, {k: [None if (k, i) in gaps else x for i, x in enumerate(v)] for k, v in DATA.items()})
    assert result["hypotheses"] == analyse(ANCOVA, {name: values[4:] for name, values in DATA.items()})["hypotheses"]
    assert (result["rows_left_out"], result["group_sizes"]) == (4, {"A": 5, "B": 6, "C": 11, "D": 7})
    assert "4 of 33" in result["warnings"][0]
    assert "no subject is left" in refusal(strategy, {"data": DATA | {"y": [None] * 33}}).detail


def test_a_group_that_no_contrast_names_counts_towards_the_variance_with_a_warning():
    result = analyse(linear_model(against_control("ABC")), DATA)
    assert column(result, "df") == [29, 29]
    assert "No contrast names 'D'" in result["warnings"][0]


def test_levels_of_a_covariate_that_look_alike_earn_a_warning():
    result = analyse(ANCOVA, DATA | {"site": ["S1 ", *DATA["site"][1:]]})
    assert "'S1 ' and 's1'" in result["warnings"][0]


@pytest.mark.parametrize("adjustment", ["single_step", "step_down", "shaffer_royen"])
def test_a_hypothesis_that_is_not_tested_frees_no_level(adjustment):
    strategy = linear_model(DUNNETT, adjustment, sides=2)
    result, whole = analyse(strategy, DATA, not_tested=["H3"]), adjusted(strategy, DATA)
    assert (column(result, "adjusted_p")[2], column(result, "estimate")[2]) == (1, None)
    assert np.greater_equal(column(result, "adjusted_p"), whole).all()


def test_the_limits_cover_all_effects_as_often_as_promised():
    strategy, effects = linear_model(against_control("ABC"), covariates=COVARIATES, alpha=0.2), (0, 1, -2)
    limits = [column(analyse(strategy, trial(seed, (12, 6, 8), effects)), "lower") for seed in range(400)]
    assert np.less(limits, effects[1:]).all(axis=1).mean() == pytest.approx(0.8, abs=0.05)  # 2.5 standard errors.
