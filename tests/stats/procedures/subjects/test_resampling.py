import json
import tracemalloc
from itertools import combinations

import numpy as np
import pytest
from scipy import stats
from threadpoolctl import threadpool_limits

from alphalock.stats.numerics.random_stream import RandomStream
from alphalock.stats.procedures.subjects import resampler
from tests.support.documents import column, refusal
from tests.support.subjects import (
    COVARIATES,
    adjusted,
    against_control,
    analyse,
    linear_model,
    resampling,
    shuffled,
    textbook_fit,
    trial,
)

METHODS = ["parametric", "bootstrap", "permutation"]
ENDPOINTS = ("u", "v", "w", "x")
SMALL, LARGER = trial(2, (8, 6), (0, 0.9), ENDPOINTS), trial(3, (21, 17), (0, 0.6), ENDPOINTS)
FOUR, ONE = against_control("AB", ENDPOINTS), against_control("AB")
DOSES = trial(1, (9, 6, 11, 7), (0, 0.9, 1.1, 1.4))


def naive_adjusted(observed, resampled, adjustment, itself):
    """Dmitrienko et al. (2009), section 2.8.1. `resampled` has one row a resample."""
    found, running = np.empty(len(observed)), 0
    order = np.argsort(-observed)
    for step, j in enumerate(order):
        largest = resampled[:, order[step if adjustment == "step_down" else 0 :]].max(axis=1)
        found[j] = running = max(running, ((largest >= observed[j] - 1e-9).sum() + itself) / (len(largest) + itself))
    return found


def events(data, cuts=(2.6, 2.0, 3.0, 1.0)):
    return data | {name: [int(y > cut) for y in data[name]] for name, cut in zip(ENDPOINTS, cuts, strict=True)}


@pytest.mark.parametrize(
    ("sides", "raw", "expected"),
    [  # R's multtest: mt.maxT with t.equalvar, over all 3,003 assignments.
        (1, [1310, 366, 49, 1019], [1467, 740, 156, 1467]),
        (2, [2612, 737, 82, 2035], [2656, 1466, 302, 2656]),
    ],
)
def test_all_permutations_give_the_p_values_of_multtest(sides, raw, expected):
    result = analyse(resampling(FOUR, "permutation", 3_003, sides=sides), SMALL)
    assert column(result, "p") == [count / 3_003 for count in raw]
    assert column(result, "adjusted_p") == [count / 3_003 for count in expected]
    assert column(result, "numerical_error") == [0] * 4


def test_with_one_resample_too_few_to_enumerate_the_data_counts_as_one_more():
    result, exact = analyse(resampling(FOUR, "permutation", 3_002), SMALL), np.array([1467, 740, 156, 1467]) / 3_003
    errors = np.array(column(result, "numerical_error"))
    assert errors == pytest.approx(np.sqrt(exact * (1 - exact) / 3_002), rel=0.1)
    assert (np.abs(column(result, "adjusted_p") - exact) < 3 * errors).all()
    assert adjusted(resampling(ONE, "permutation", 99), trial(1, (20, 20), (0, 9))) == [1 / 100]


@pytest.mark.filterwarnings("ignore:Precision loss")  # SciPy's, where all values of one arm are equal.
@pytest.mark.parametrize("adjustment", ["step_down", "single_step"])
@pytest.mark.parametrize(("statistic", "sides"), [("t", 1), ("t", 2), ("fisher", 1), ("fisher", 2)])
def test_enumeration_is_the_test_of_every_assignment(statistic, sides, adjustment):
    data = trial(5, (3, 5), (0, 1), ENDPOINTS)
    data = events(data) if statistic == "fisher" else data | {name: np.round(data[name]) for name in ENDPOINTS}

    def score(name, control):
        y = np.array(data[name])
        treated, side = np.delete(y, control), "two-sided" if sides == 2 else "less" if name == "v" else "greater"
        if statistic == "t":
            return -stats.ttest_ind(treated, y[control], alternative=side).pvalue
        return -stats.fisher_exact([[sum(arm), sum(1 - arm)] for arm in (treated, y[control])], side).pvalue

    scores = np.array([[score(name, list(control)) for name in ENDPOINTS] for control in combinations(range(8), 3)])
    fields = {"statistic": statistic, "sides": sides, "adjustment": adjustment}
    strategy = resampling(FOUR, "permutation", hypotheses={1: {"alternative": "less"}}, **fields)
    assert adjusted(strategy, data) == pytest.approx(naive_adjusted(scores[0], scores, adjustment, 0), abs=1e-12)


@pytest.mark.parametrize(("factor", "shift"), [(0.1, 0), (0.1, 1e9), (1e-12, 0), (1 / 3, 7)])
def test_sums_that_are_equal_but_for_rounding_are_ties(factor, shift):
    whole, strategy = (
        SMALL | {name: np.round(SMALL[name]) for name in ENDPOINTS},
        resampling(FOUR, "permutation", 4_000),
    )
    assert adjusted(strategy, whole | {"u": whole["u"] * factor + shift}) == adjusted(strategy, whole)


@pytest.mark.parametrize("adjustment", ["step_down", "single_step"])
@pytest.mark.parametrize("responses", [2, 24], ids=["gathered", "scattered"])
def test_the_bootstrap_is_the_model_fitted_again_to_each_draw_of_residual_rows(responses, adjustment):
    names = [f"y{number:02}" for number in range(responses)]
    data, comparisons = trial(4, (8, 6, 7), (0, 0.5, 1), names), against_control("ABC", names)[1:]
    order = np.lexsort([data[name] for name in (*names[::-1], "age", "arm", "site")])
    data = {name: np.array(values)[order] for name, values in data.items()}
    design = np.c_[data["arm"][:, None] == list("ABC"), data["age"], data["site"][:, None] == np.unique(data["site"])]
    residuals = {name: data[name] - design @ np.linalg.lstsq(design, data[name])[0] for name in names}

    def t(responses):
        return np.divide(*textbook_fit(data | responses, comparisons, COVARIATES)[:2])

    drawn = RandomStream(1).with_replacement(199, 21)
    scores = np.array([t({name: errors[rows] for name, errors in residuals.items()}) for rows in drawn])
    result = analyse(resampling(comparisons, "bootstrap", 199, covariates=COVARIATES, adjustment=adjustment), data)
    assert column(result, "adjusted_p") == pytest.approx(naive_adjusted(t({}), scores, adjustment, 1), abs=1e-12)
    if adjustment == "single_step":
        critical = np.subtract(column(result, "estimate"), column(result, "lower")) / column(result, "se")
        assert critical == pytest.approx(np.sort(scores.max(axis=1))[-5], abs=1e-3)


@pytest.mark.parametrize(("adjustment", "sides"), [("step_down", 1), ("single_step", 1), ("single_step", 2)])
def test_simulation_of_one_response_tends_to_the_multivariate_t(adjustment, sides):
    hypotheses = {0: {"alternative": "less", "null_value": 2}}
    fields = {"covariates": COVARIATES, "adjustment": adjustment, "sides": sides, "hypotheses": hypotheses}
    simulated = analyse(resampling(against_control("ABCD"), "parametric", 100_000, **fields), DOSES)
    for found, exact in zip(
        simulated["hypotheses"],
        analyse(linear_model(against_control("ABCD"), **fields), DOSES)["hypotheses"],
        strict=True,
    ):
        assert found["adjusted_p"] == pytest.approx(exact["adjusted_p"], abs=4 * found["numerical_error"])
        if adjustment == "single_step":
            assert [found["lower"], found["upper"]] == pytest.approx([exact["lower"], exact["upper"]], abs=0.02)


@pytest.mark.parametrize("sizes", [(2, 2), (5, 4)], ids=["more responses than df", "fewer"])
def test_simulation_of_several_responses_is_that_of_whole_data_sets(sizes):
    data = trial(6, sizes, (0, 1.5), ENDPOINTS)
    control, treated = np.split(np.array([data[name] for name in ENDPOINTS]).T, sizes[:1])
    residuals = np.r_[control - control.mean(axis=0), treated - treated.mean(axis=0)]
    errors = np.random.default_rng(1).normal(size=(40_000, sum(sizes), sum(sizes))) @ residuals
    scores = stats.ttest_ind(errors[:, sizes[0] :], errors[:, : sizes[0]], axis=1).statistic
    expected = naive_adjusted(stats.ttest_ind(treated, control).statistic, scores, "step_down", 1)
    result = analyse(resampling(FOUR, "parametric", 40_000), data)
    assert (np.abs(column(result, "adjusted_p") - expected) < 5 * np.array(column(result, "numerical_error"))).all()


@pytest.mark.parametrize(
    ("method", "statistic", "counts"),
    [
        ("parametric", "t", [6333, 761, 2422, 2422]),
        ("bootstrap", "t", [6359, 749, 2400, 2400]),
        ("permutation", "t", [6314, 749, 2382, 2382]),
        ("permutation", "fisher", [8112, 2211, 8112, 4641]),
    ],
)
def test_a_seed_gives_the_result_of_the_first_release(method, statistic, counts):
    """Recorded analyses must replay. That these methods are right is shown by the twins above."""
    data = events(LARGER) if statistic == "fisher" else LARGER
    assert adjusted(resampling(FOUR, method, 9_999, statistic=statistic), data) == [count / 10_000 for count in counts]


@pytest.mark.parametrize("method", METHODS)
def test_no_digit_depends_on_order_blocks_or_threads(method, monkeypatch):
    names = [f"y{number}" for number in range(30)]
    data = trial(1, (150, 151), (0, 0.2), names)
    strategy = resampling(against_control("AB", names), method, 300, adjustment="single_step")
    with threadpool_limits(1):
        first = analyse(strategy, data)
    monkeypatch.setattr(resampler, "_BLOCK_CELLS", 70_001 * 3)
    with threadpool_limits(2):
        second = analyse(strategy | {"hypotheses": strategy["hypotheses"][::-1]}, shuffled(data))
    assert json.dumps([first["hypotheses"], first["steps"]]) == json.dumps(
        [second["hypotheses"][::-1], second["steps"]]
    )
    strategy["procedure"]["seed"] = 2
    assert adjusted(strategy, data) != column(first, "adjusted_p")


@pytest.mark.parametrize("method", METHODS)
def test_memory_does_not_grow_with_the_resamples(method):
    def peak(resamples):
        tracemalloc.start()
        try:
            analyse(resampling(FOUR[:2], method, resamples, adjustment="single_step"), LARGER)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(40_000) * 1.1 > peak(200_000)


@pytest.mark.parametrize("sides", [1, 2])
def test_limits_exclude_the_null_value_exactly_when_the_hypothesis_is_rejected(sides):
    first = adjusted(resampling(FOUR, "bootstrap", 999, adjustment="single_step", sides=sides), LARGER)
    for alpha in [p + nudge for p in first for nudge in (0, -1e-6)]:
        strategy = resampling(FOUR, "bootstrap", 999, adjustment="single_step", sides=sides, alpha=alpha)
        result = analyse(strategy, LARGER)
        excluded = [(each["lower"] or 0) > 0 or (each["upper"] or 0) < 0 for each in result["hypotheses"]]
        assert excluded == column(result, "rejected")


def test_a_resample_without_variance_counts_against_the_data():
    result = analyse(resampling(ONE, "bootstrap", 20_000), {"arm": list("AABB"), "y": [0, 1, 1e6, 1e6 + 1]})
    assert column(result, "adjusted_p") == pytest.approx([1 / 4], abs=0.01)  # Each arm draws one residual twice.
    assert "had no variance" in result["warnings"][0]


def test_an_event_that_nobody_has_costs_the_others_nothing():
    data = events(LARGER) | {"x": [0] * 38}
    result = analyse(resampling(FOUR, "permutation", statistic="fisher"), data)
    assert column(result, "adjusted_p") == [*adjusted(resampling(FOUR[:3], "permutation", statistic="fisher"), data), 1]
    assert column(result, "events")[3] == {"A": 0, "B": 0}
    assert "'x'" in result["warnings"][0]


def test_chance_in_the_resamples_never_takes_an_adjusted_p_value_below_fishers():
    for seed in range(10):
        result = analyse(resampling(FOUR[:1], "permutation", 500, statistic="fisher", seed=seed), events(LARGER))
        assert column(result, "adjusted_p") >= column(result, "p")


def test_enumeration_gives_a_lone_event_fishers_p_value_to_the_last_digit():
    data = {"arm": ["B"] * 7 + ["A"] * 7, "y": [1] * 6 + [0] * 7 + [1]}
    result = analyse(resampling(ONE, "permutation", 3_432, statistic="fisher"), data)
    assert column(result, "p") == column(result, "adjusted_p") == [(7 * 7 + 1) / 3_432]  # Hypergeometric: 6 or 7.


def test_an_exact_p_value_equal_to_alpha_rejects():
    data = {"arm": list("AAABBB"), "y": [0, 0, 0, 1, 1, 1]}
    result = analyse(resampling(ONE, "permutation", statistic="fisher", alpha=0.05), data)
    assert (column(result, "p"), column(result, "rejected")) == ([0.05], [True])
    assert "only 20 assignments" in analyse(resampling(ONE, "permutation", statistic="fisher"), data)["warnings"][0]


@pytest.mark.parametrize("method", METHODS)
def test_a_hypothesis_that_is_not_tested_stays_in_the_family(method):
    strategy = resampling(FOUR, method, adjustment="single_step")
    result = analyse(strategy, LARGER, not_tested=["H1"])
    assert column(result, "adjusted_p") == [1, *adjusted(strategy, LARGER)[1:]]


@pytest.mark.parametrize("method", METHODS)
def test_true_hypotheses_are_rejected_at_about_alpha_beside_a_false_one(method):
    def errs(seed):
        data = trial(seed, (14, 10), (0, 0), ENDPOINTS)
        data["u"] = [y + 4 * (arm == "B") for y, arm in zip(data["u"], data["arm"], strict=True)]
        return min(adjusted(resampling(FOUR, method, 49, seed=seed), data)[1:]) <= 0.2

    assert np.mean([errs(seed) for seed in range(300)]) == pytest.approx(0.2, abs=0.06)  # 2.6 standard errors.


def test_bootstrap_limits_cover_all_effects_as_often_as_promised():
    def covers(seed):
        strategy = resampling(FOUR, "bootstrap", 49, seed=seed, adjustment="single_step", alpha=0.2)
        return max(column(analyse(strategy, trial(seed, (14, 10), (0, 1), ENDPOINTS)), "lower")) < 1

    assert np.mean([covers(seed) for seed in range(300)]) == pytest.approx(0.8, abs=0.06)


@pytest.mark.parametrize(
    ("strategy", "data", "at", "cause"),
    [
        (resampling(ONE, "permutation"), DOSES, "/evidence/data/arm", "also holds 'C' and 'D'"),
        (
            resampling(FOUR, "permutation", statistic="fisher"),
            events(SMALL) | {"w": [2] * 14},
            "/evidence/data/w",
            "2.0",
        ),
        *((resampling(FOUR, each), SMALL | {"v": [3] * 14}, "/evidence/data/v", "constant") for each in METHODS),
        (resampling(against_control("AC", "u"), "bootstrap"), SMALL, "/evidence/data/arm", "'C', in the contrast"),
        *(
            (resampling(ONE, each, 10**7), trial(1, (1_000, 1_000), (0, 0)), "/strategy/procedure/resamples", "allows")
            for each in METHODS[1:]
        ),
    ],
)
def test_data_that_cannot_be_resampled_is_refused_with_its_cause(strategy, data, at, cause):
    problem = refusal(strategy, {"data": data})
    assert problem.pointer == at
    assert cause in problem.detail


@pytest.mark.parametrize(("method", "responses", "subjects"), [("permutation", 5_000, 12), ("bootstrap", 1, 100_000)])
def test_data_at_the_limits_is_analysed(method, responses, subjects):
    arms = np.arange(subjects) % 2
    values = np.random.default_rng(1).normal(size=(responses, subjects))
    values[0] += 100 * arms
    data = {f"y{number}": row for number, row in enumerate(values)}
    first, *others = adjusted(resampling(against_control("01", data), method, 99), data | {"arm": arms})
    assert first == 1 / 100 < min(others, default=1)
