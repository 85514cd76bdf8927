"""What is assumed to be true in simulated trials."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import optimize, special

from alphalock.stats.correlation import Correlation
from alphalock.stats.planning.trials import NODES, log_deviations
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.simulation import Scale

_EVERY = 4  # Every fourth node is enough for an integral.
_NODE_WEIGHTS = special.softmax(-(NODES[::_EVERY] ** 2) / 2)


@dataclass(frozen=True)
class Scenario:
    """`means` are those of the standardised statistics, positive in the direction of each alternative.

    With planned looks they belong to each hypothesis's last one. `df` serves where the strategy locks none.
    """

    means: tuple[float, ...]
    correlation: Correlation
    df: float | None = None
    name: str | None = None

    def true_hypotheses(self, sides: int) -> tuple[bool, ...]:
        return tuple(mean <= 0 if sides == 1 else mean == 0 for mean in self.means)


def dfs_of(procedure: Procedure, df: float | None) -> list[float | None]:
    return [procedure.locked_df(position) or df for position in range(procedure.setting.size)]


def means_for(powers: Sequence[float], procedure: Procedure, df: float | None) -> tuple[float, ...]:
    """The means at which each hypothesis, tested alone and once at the full alpha, has these powers."""
    alpha, sides = procedure.setting.float_alpha, procedure.setting.sides
    return tuple(_mean(power, alpha, own, sides) for power, own in zip(powers, dfs_of(procedure, df), strict=True))


@lru_cache(1_024)
def _mean(power: float, alpha: float, df: float | None, sides: int) -> float:
    if power == alpha or (df is None and sides == 1):
        return float(special.ndtri(power) - special.ndtri(alpha))
    deviations = np.ones(1) if df is None else np.exp(log_deviations(df)[::_EVERY])
    weights, bounds = np.ones(1) if df is None else _NODE_WEIGHTS, Scale(sides, df).critical(alpha) * deviations

    def excess(mean: float) -> float:
        tails = special.ndtr(mean - bounds) + (special.ndtr(-mean - bounds) if sides == 2 else 0)
        return float((weights * tails).sum()) - power

    far = (float(np.abs(bounds).max()) + 40) * (1 if power > alpha else -1)
    if excess(0) * excess(far) >= 0:  # The power differs from alpha, or from 1, by less than the integral's error.
        return min(far * 1e-300, far, key=lambda mean: abs(excess(mean)))
    return float(optimize.brentq(excess, 0, far, xtol=1e-12, maxiter=2_000))
