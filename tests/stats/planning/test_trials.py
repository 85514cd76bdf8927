"""The law of simulated trials, against SciPy's distributions, and what they share."""

import os
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

from tests.support.documents import strategy_of
from tests.support.planning import HOLM, answer_to, power_request, powers, simulated, work_of

MATRIX = [[1, -0.5, 0.2], [-0.5, 1, 0.6], [0.2, 0.6, 1]]
TUKEY = [[1, 0.5, -0.5], [0.5, 1, 0.5], [-0.5, 0.5, 1]]  # Singular.
Z = stats.norm.isf(0.025)


def alone(**more):
    return strategy_of({"type": "bonferroni"}, 1, **more)


def assert_within_error(figures, expected):
    for found, error, right in zip(powers(figures), powers(figures["standard_errors"]), expected, strict=True):
        assert abs(found - right) < 4 * error


def with_looks(function, *planned):
    names = [f"H{number + 1}" for number in range(len(planned))]
    spending = {
        name: {"function": function, "planned_information": each} for name, each in zip(names, planned, strict=True)
    }
    procedure = {"type": "group_sequential_graph", "weights": {"H1": 1}, "transitions": {}, "spending": spending}
    return strategy_of(procedure, names)


def errors_of(strategy, correlation):
    size = len(strategy["hypotheses"])
    plan = work_of(power_request(strategy, means=[0] * size, correlation=correlation)).request.plan
    trials = plan.simulator.trials
    mix = trials.mixer(plan.scenario(0).correlation)
    return np.concatenate([trials.errors(block, mix) for block in range(trials.blocks)], axis=-1)


@pytest.mark.parametrize(
    ("correlation", "expected"),
    [
        (0, np.eye(3)),
        (0.7, 0.7 + 0.3 * np.eye(3)),
        (1, np.ones((3, 3))),
        (-0.5, 1.5 * np.eye(3) - 0.5),
        (MATRIX, MATRIX),
        (TUKEY, TUKEY),
        ({"control_size": 300, "arm_sizes": [100, 100, 100]}, 0.25 + 0.75 * np.eye(3)),
    ],
)
def test_errors_have_the_scenarios_correlation(correlation, expected):
    np.testing.assert_allclose(np.cov(errors_of(HOLM, correlation)), expected, atol=0.015)


def test_over_looks_the_errors_are_correlated_brownian_motions():
    errors = errors_of(with_looks("pocock", [1, 2, 4], [3, None, 10]), 0.6)
    assert (errors[1, 1] == -np.inf).all()
    rows = {(0, 0): 0.25, (1, 0): 0.5, (2, 0): 1, (0, 1): 0.3, (2, 1): 1}
    expected = [
        [(1 if one[1] == other[1] else 0.6) * (min(s, t) / max(s, t)) ** 0.5 for other, t in rows.items()]
        for one, s in rows.items()
    ]
    np.testing.assert_allclose(np.cov([errors[row] for row in rows]), expected, atol=0.015)


def test_a_design_with_looks_ends_in_the_statistics_of_the_design_without():
    fixed = errors_of(strategy_of({"type": "holm"}, 2), 0.6)
    assert (errors_of(with_looks("pocock", [1, 2], [3, 10]), 0.6)[-1] == fixed).all()


def test_rejection_by_look_is_that_of_rpact():
    # rpact: getPowerAndAverageSampleNumber(getDesignGroupSequential(kMax = 3, typeOfDesign = "asOF"), 3, nMax = 1)
    by_look = [0.02395, 0.45171, 0.37086]
    figures = simulated(with_looks("obrien_fleming", [1, 2, 3]), 400_000, means=[3])
    assert figures["hypotheses"][0]["by_look"] == pytest.approx(by_look, abs=0.003)
    assert [powers(look)[0] for look in figures["looks"]] == pytest.approx(np.cumsum(by_look), abs=0.003)
    assert figures["looks"][-1]["standard_errors"] == figures["standard_errors"]


@pytest.mark.parametrize(("df", "mean"), [(1, 0), (1, 5), (2.5, 3), (20, 0), (20, 3), (1e15, 3)])
def test_t_statistics_follow_the_noncentral_t_law(df, mean):
    expected = stats.nct.sf(stats.t.isf(0.025, df), df, mean) if df < 1e6 else stats.norm.sf(Z - mean)
    assert_within_error(simulated(alone(), means=[mean], df=df), [expected])


def test_a_two_sided_test_rejects_in_either_direction():
    figures = simulated(alone(alpha=0.05, sides=2), means=[-0.5])
    assert_within_error(figures, [stats.norm.sf(Z - 0.5) + stats.norm.sf(Z + 0.5)])
    assert figures["true_hypotheses"] == []


@pytest.mark.parametrize("sides", [1, 2])
@pytest.mark.parametrize("df", [None, 2, 15])
@pytest.mark.parametrize("power", [0.03, 0.8, 0.999999])
def test_marginal_power_is_that_of_the_hypothesis_tested_alone(sides, df, power):
    figures = simulated(alone(sides=sides), 1, marginal_power=[power], **({"df": df} if df else {}))
    mean = figures["hypotheses"][0]["mean"]
    bound = (stats.t(df) if df else stats.norm).isf(0.025 / sides)
    tails = [(stats.nct(df, shift) if df else stats.norm(shift)).sf(bound) for shift in (mean, -mean)]
    assert sum(tails[:sides]) == pytest.approx(power, abs=1e-8)


@pytest.mark.parametrize("assumed", [{}, {"df": 7}])
@pytest.mark.parametrize("sides", [1, 2])
def test_a_marginal_power_of_alpha_makes_the_hypothesis_true(sides, assumed):
    assert simulated(alone(sides=sides), 1, marginal_power=[0.025], **assumed)["true_hypotheses"] == ["H1"]


def test_a_hypothesis_of_less_has_its_correlations_turned_and_its_mean_as_given():
    turned = strategy_of({"type": "holm"}, ["H1", {"id": "H2", "alternative": "less"}, "H3"])
    mirrored = (np.array(MATRIX) * np.outer([1, -1, 1], [1, -1, 1])).tolist()
    expected = simulated(HOLM, means=[2, 3, 0], correlation=MATRIX)
    assert simulated(turned, means=[2, 3, 0], correlation=mirrored) == expected
    assert simulated(turned, means=[2, 3, 0], correlation=MATRIX) != expected


def test_a_scenario_gets_the_same_trials_whatever_stands_beside_it():
    scenarios = [
        {"means": [3, 2, 0], "correlation": 0.3},
        {"means": [1, 2, 3], "correlation": MATRIX, "df": 9},
        {"means": [2, 2, 2], "correlation": 0.3},
    ]
    together = answer_to({"strategy": HOLM, "scenarios": scenarios, "simulations": 20_000})["scenarios"]
    assert together == [simulated(HOLM, 20_000, **scenario) for scenario in scenarios]


def test_strategies_share_their_trials_whatever_the_order_of_their_hypotheses():
    """Holm and Bonferroni reject something in the very same trials, so their estimates agree to the last digit."""
    means = {"H1": 2, "H2": 1, "H3": 1.5}
    reordered = strategy_of({"type": "bonferroni"}, ["H3", "H1", "H2"])
    assert simulated(reordered, means=means, correlation=0.5)["any"] == simulated(means=means, correlation=0.5)["any"]


def test_another_seed_gives_other_trials():
    first, second = (answer_to({**power_request(), "seed": seed}) for seed in (1, 2))
    assert (first["seed"], second["seed"]) == (1, 2)
    assert first["scenarios"] != second["scenarios"]
    assert answer_to(power_request()) == first


def test_the_number_of_blas_threads_changes_nothing():
    size = 60
    correlation = [[round(0.8 ** abs(i - j), 6) for j in range(size)] for i in range(size)]
    request = power_request(strategy_of({"type": "hochberg"}, size), 10_000, means=[3] * size, correlation=correlation)
    code = f"import alphalock; print(alphalock.power({request!r}))"
    outputs = {
        subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"OPENBLAS_NUM_THREADS": threads})
        for threads in ("1", "2")
    }
    assert len(outputs) == 1
