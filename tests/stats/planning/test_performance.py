"""Every figure and its standard error, against a naive twin that loops over trials."""

import numpy as np
import pytest

from alphalock.stats.planning.criteria import AtLeast, Not, Rejected
from alphalock.stats.planning.performance import Measure, count, performance
from tests.support.planning import HOLM, answer_to, power_request, simulated

FIRST_BUT_NOT_SECOND = AtLeast(2, (Rejected(0), Not(Rejected(1))))


def naive_figures(trial, true):
    wrong = [rejected for rejected, is_true in zip(trial, true, strict=True) if is_true]
    right = [rejected for rejected, is_true in zip(trial, true, strict=True) if not is_true]
    figures = {"any": any(trial), "all": all(trial), "expected_rejections": sum(trial), "fwer": any(wrong)}
    figures["fdr"] = sum(wrong) / max(sum(trial), 1)
    if right:
        figures |= {"disjunctive": any(right), "conjunctive": all(right), "average": sum(right) / len(right)}
    return figures | dict(enumerate(trial)) | {"success": trial[0] and not trial[1]}


@pytest.mark.parametrize("true", [[False] * 3, [True] * 3, [True, False, False, True], [True] + [False] * 299])
def test_figures_are_means_over_trials_with_their_standard_errors(true):
    trials, rng = 200, np.random.default_rng(len(true))
    rejected = rng.random((len(true), trials)) < 1.3 * rng.random(trials) - 0.1
    counts = sum(count(part, true, [FIRST_BUT_NOT_SECOND]) for part in np.split(rejected, [77], axis=1))
    found = performance(counts, true, trials)
    figures = {**found.measures, **dict(enumerate(found.powers)), "success": found.successes[0]}
    by_trial = [naive_figures(trial, true) for trial in rejected.T.tolist()]
    assert figures.keys() == by_trial[0].keys()
    for name, figure in figures.items():
        values = [each[name] for each in by_trial]
        assert figure.value == pytest.approx(np.mean(values), abs=1e-9), name
        assert figure.standard_error == pytest.approx(np.std(values) / trials**0.5, abs=1e-9), name


def test_standard_errors_are_the_spread_between_seeds():
    runs = [answer_to({**power_request(HOLM, 2_000), "seed": seed})["scenarios"][0] for seed in range(200)]
    for measure in Measure:
        stated = np.mean([run["standard_errors"][measure] for run in runs])
        assert np.std([run[measure] for run in runs]) == pytest.approx(stated, rel=0.2), measure


def test_without_a_true_hypothesis_no_error_is_possible():
    figures = simulated(means=[1, 1, 1e-9])
    assert (figures["fwer"], figures["fdr"], figures["conjunctive"]) == (0, 0, figures["all"])


def test_without_a_false_hypothesis_there_is_no_power_to_report():
    figures = simulated(means=[0, -1, 0])
    assert (figures["disjunctive"], figures["conjunctive"], figures["average"]) == (None, None, None)
    assert figures["fwer"] == figures["any"] > 0
