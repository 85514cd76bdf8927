"""The statistics of simulated trials.

Trials come in blocks. A block's random numbers follow from the seed, the block's number and the hypotheses' ids, and
from nothing else. So scenarios and strategies share them, and blocks can run anywhere and in any order.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np
from scipy import special

from alphalock.stats.arrays import Floats
from alphalock.stats.correlation import Common, Correlation
from alphalock.stats.procedures.base import Procedure

METHOD = "simulation/1"
"""Raised whenever the same seed would give other trials."""

NODES = np.linspace(-8.0, 8.0, 2049)
"""Normal scores at which the quantiles of an estimated standard deviation are computed."""

_MOST_BLOCK_TRIALS = 1 << 13
_LEAST_BLOCK_TRIALS = 1 << 8
_BLOCK_BITS = 17  # A block of fewer than 2^17 statistics stays in the cache.
_NOISE = 1e-10  # An eigenvalue below it is 0.
_STATISTICS, _VARIANCE = range(2)  # A block's two streams of random numbers.

Mixer = Callable[[Floats], Floats]
"""Turns independent normals (hypotheses, trials) into correlated ones. It may overwrite them."""


@dataclass(frozen=True)
class Trials:
    procedure: Procedure
    count: int
    seed: int

    @cached_property
    def block_trials(self) -> int:
        fitting = 1 << max(_BLOCK_BITS - self.procedure.setting.size.bit_length(), 0)
        return min(max(fitting, _LEAST_BLOCK_TRIALS), _MOST_BLOCK_TRIALS)

    @property
    def blocks(self) -> int:
        return -(-self.count // self.block_trials)

    def count_in(self, block: int) -> int:
        return min(self.block_trials, self.count - block * self.block_trials)

    @cached_property
    def fractions(self) -> Floats:
        """(looks, hypotheses): the share of its last planned information that each has; NaN where not analysed."""
        planned = np.array(self.procedure.planned_information, dtype=np.float64)
        fractions: Floats = planned / np.nanmax(planned, axis=0)
        return fractions

    @cached_property
    def times(self) -> tuple[float, ...]:
        """The distinct information fractions, falling from 1."""
        if not self.procedure.planned_looks:
            return (1.0,)
        return tuple(np.unique(self.fractions[self.fractions > 0])[::-1].tolist())

    def mixer(self, correlation: Correlation) -> Mixer:
        """The correlation describes the estimates as they are; a one-sided statistic is turned to its alternative."""
        setting, mix = self.procedure.setting, _root(correlation)
        signs = np.array([[float(hypothesis.sign)] for hypothesis in setting.hypotheses])
        if setting.sides == 2 or abs(signs.sum()) == setting.size:
            return mix
        return lambda normals: signs * mix(signs * normals)

    def errors(self, block: int, mix: Mixer) -> Floats:
        """Standard normal errors: (hypotheses, trials), or (looks, hypotheses, trials) with -inf where not analysed.

        Over looks they are Brownian motions in the information fraction. These are drawn backwards from their ends,
        so a design with looks ends in the very statistics of the design without.
        """
        generator = self._generator(block, _STATISTICS)

        def draw() -> Floats:
            normals = np.empty((len(self._by_id), self.count_in(block)))
            for position in self._by_id:
                generator.standard_normal(out=normals[position])
            return mix(normals)

        motion = draw()
        if not self.procedure.planned_looks:
            return motion
        errors, later = np.full((len(self.fractions), *motion.shape), -np.inf), 1.0
        for time in self.times:
            if time < later:
                motion = motion * (time / later) + draw() * math.sqrt(time * (1 - time / later))
            looks, hypotheses = np.nonzero(self.fractions == time)
            errors[looks, hypotheses], later = motion[hypotheses] / math.sqrt(time), time
        return errors

    def shifts(self, means: tuple[float, ...]) -> Floats:
        """What to add to the errors: at an earlier look, the mean shrinks with the root of the information."""
        shrinking = np.sqrt(np.nan_to_num(self.fractions)) if self.procedure.planned_looks else 1.0
        return np.expand_dims(np.array(means) * shrinking, -1)

    def deviations(self, block: int, df: float) -> Floats:
        """Each trial's estimated standard deviation, over the true one. Its rank is the same for every df."""
        ranks = self._generator(block, _VARIANCE).standard_normal(self.count_in(block))
        return np.exp(np.interp(ranks, NODES, log_deviations(df)))

    def _generator(self, block: int, stream: int) -> np.random.Generator:
        return np.random.Generator(np.random.SFC64(np.random.SeedSequence(self.seed, spawn_key=(block, stream))))

    @cached_property
    def _by_id(self) -> list[int]:
        """Drawing in this order gives a hypothesis the same numbers wherever a strategy lists it."""
        setting = self.procedure.setting
        return [setting.index[name] for name in sorted(setting.ids)]


@lru_cache(64)
def log_deviations(df: float) -> Floats:
    """The logarithm of sqrt(chi-square / df) at each of the NODES."""
    below, above = NODES[NODES < 0], NODES[NODES >= 0]
    gamma = [special.gammaincinv(df / 2, special.ndtr(below)), special.gammainccinv(df / 2, special.ndtr(-above))]
    logarithms: Floats = np.log(np.concatenate(gamma) * 2 / df) / 2
    return logarithms


def _root(correlation: Correlation) -> Mixer:
    """Multiplies by the symmetric square root of the correlation matrix.

    That root is unique, also for a singular matrix, so it does not depend on the signs that a library chooses.
    """
    if not isinstance(correlation, Common):
        values, vectors = np.linalg.eigh(correlation.matrix())
        return partial(np.matmul, vectors * np.sqrt(np.where(values > _NOISE, values, 0)) @ vectors.T)
    size, value = correlation.size, float(correlation.value)
    own, shared = math.sqrt(1 - value), math.sqrt(max(1 + (size - 1) * value, 0))

    def mix(normals: Floats) -> Floats:
        if value:
            common = normals.sum(axis=0) * ((shared - own) / size)
            normals *= own
            normals += common
        return normals

    return mix
