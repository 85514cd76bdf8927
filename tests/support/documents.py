"""Short ways to write a strategy and to test evidence under it."""

import pytest

import alphalock
from alphalock.documents.python_values import from_python
from alphalock.documents.strategy import read_strategy


def ids(size):
    return [f"H{number}" for number in range(1, size + 1)]


def strategy_of(procedure, hypotheses, alpha=0.025, **more):
    """`hypotheses` is a list, or a number for H1, H2, ..."""
    listing = ids(hypotheses) if isinstance(hypotheses, int) else hypotheses
    return {"alpha": alpha, "hypotheses": listing, "procedure": procedure, **more}


def parsed(strategy):
    return read_strategy(from_python(strategy, "strategy"))


def evaluate_p(strategy, p_values):
    """The result for p-values in the order of the hypotheses."""
    return alphalock.evaluate(strategy, {"p_values": dict(zip(parsed(strategy).setting.ids, p_values, strict=True))})


def column(result, name):
    return [hypothesis.get(name) for hypothesis in result["hypotheses"]]


def refusal(strategy, evidence=None):
    """The first problem of a strategy, or of evidence under it."""
    with pytest.raises(alphalock.InvalidInput) as caught:
        parsed(strategy) if evidence is None else alphalock.evaluate(strategy, evidence)
    return caught.value.problems[0]
