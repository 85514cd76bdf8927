"""Permutation tests beside multtest, and their memory."""

from collections.abc import Iterator

import numpy as np

import alphalock
from benchmarks.harness import Row, best_seconds, faster, peak_megabytes, run_r

_ENDPOINTS, _SUBJECTS, _RESAMPLES = 100, 200, 10_000
_PEER = """
run <- function() mt.maxT(input$responses, input$treated, test = "t.equalvar", side = "upper", B = input$resamples)
found <- run()
answer(adjusted_p = found$adjp[order(found$index)], seconds = best_seconds(run))
"""


def request(endpoints, subjects, **fields):
    """Correlated endpoints, of which some have an effect."""
    random, treated = np.random.default_rng(1), np.arange(subjects) % 2
    errors = random.normal(size=(endpoints, subjects)) + random.normal(size=subjects)
    responses = (errors + np.linspace(-0.5, 1, endpoints)[:, None] * treated).round(4)
    data = {f"y{number}": values for number, values in enumerate(responses.tolist())}
    comparisons = {name: {"response": name, "contrast": {"1": 1, "0": -1}} for name in data}
    procedure = {"type": "resampling", "statistic": "t", "group": "arm", "comparisons": comparisons, "seed": 1}
    strategy = {"alpha": 0.025, "hypotheses": list(data), "procedure": procedure | fields}
    return strategy, {"data": data | {"arm": treated.tolist()}}


def _speed() -> Row:
    """Ours includes reading the request. The strategy is too long for the cache."""
    strategy, evidence = request(_ENDPOINTS, _SUBJECTS, method="permutation", resamples=_RESAMPLES)
    *responses, treated = evidence["data"].values()
    peer = run_r(_PEER, ["multtest"], responses=responses, treated=treated, resamples=_RESAMPLES)
    for verdict, theirs in zip(alphalock.evaluate(strategy, evidence)["hypotheses"], peer["adjusted_p"], strict=True):
        assert abs(verdict["adjusted_p"] - theirs) <= 6 * verdict["numerical_error"] + 3 / _RESAMPLES
    ours = best_seconds(lambda: alphalock.evaluate(strategy, evidence))
    what = f"{_RESAMPLES:,} permutations of {_ENDPOINTS} endpoints on {_SUBJECTS} subjects"
    return faster(what, ours, {"multtest": peer["seconds"]}, at_least=10)


def _memory(method: str, adjustment: str) -> Row:
    few, many = (
        peak_megabytes(
            "import alphalock\nfrom benchmarks.resampling import request\n"
            f"alphalock.evaluate(*request(2, 50, method={method!r}, adjustment={adjustment!r}, resamples={resamples}))"
        )
        for resamples in (20_000, 2_000_000)
    )
    what = f"Memory for 2,000,000 resamples against 20,000: {method}, {adjustment}"
    return Row(what, f"{many:.0f} MB; {few:.0f} MB", many / few, "× as much", at_most=1.05)


def rows() -> Iterator[Row]:
    yield _memory("permutation", "step_down")
    yield _memory("bootstrap", "single_step")
    yield _speed()
