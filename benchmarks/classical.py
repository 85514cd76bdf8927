"""How Holm and Hommel grow with the number of p-values: the whole of `alphalock.evaluate`."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import alphalock
from benchmarks.harness import Row, best_seconds

SMALL, LARGE = 10_000, 100_000


def seconds(kind: str, size: int) -> float:
    """A tenth of the hypotheses are false, so that there is much to reject."""
    p = np.random.default_rng(1).random(size)
    p[: size // 10] **= 12
    p_values = {f"H{number}": value for number, value in enumerate(np.random.default_rng(2).permutation(p).tolist())}
    strategy = {"alpha": 0.025, "hypotheses": list(p_values), "procedure": {"type": kind}}
    return best_seconds(partial(alphalock.evaluate, strategy, {"p_values": p_values}), repeats=3)


def rows() -> Iterator[Row]:
    for kind in ("holm", "hommel"):
        small, large = seconds(kind, SMALL), seconds(kind, LARGE)
        what = f"{kind.capitalize()} on {LARGE:,} p-values, beside {SMALL:,}"
        yield Row(what, f"{large:.3g} s; {small:.3g} s", large / small, "× as long", at_most=15)
