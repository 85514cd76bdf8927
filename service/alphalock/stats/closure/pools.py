"""Weighted parametric tests of intersections (Xi et al. 2017, section 4).

A pool is a set of hypotheses whose levels are raised by one constant. With `per_group` calibration each parametric
group is a pool (equations 6 and 7); with `common`, all hypotheses are one (equation 5).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alphalock.stats.arrays import Floats, Integers
from alphalock.stats.closure.lattice import distinct_columns, likely_distinct_columns
from alphalock.stats.numerics.joint.law import FINE, ROUGH, STANDARD, Accuracy, JointLaw, Probabilities
from alphalock.stats.numerics.joint.levels import spending_constants

_BLOCK = 1 << 15
_LEAST_DIVISOR = 1e-290


@dataclass(frozen=True)
class Pool:
    """`members` lists the statistics of each law in turn, and then the hypotheses that are in no group."""

    members: tuple[int, ...]
    laws: tuple[JointLaw, ...]

    @cached_property
    def by_quadrature(self) -> bool:
        """Whether every integral is quick, and as precise as it can be at any accuracy."""
        return all(law.size == 2 or law.loadings is not None for law in self.laws)

    @cached_property
    def _rows(self) -> Integers:
        """The members as a column, to index a table with."""
        return np.array(self.members)[:, None]

    def least_p_values(self, table: Floats, p: Floats) -> Floats:
        """For all intersections, what the pool's local p-value would be with perfect correlation: a lower bound."""
        least = np.full(table.shape[1], np.inf)
        for start in range(0, len(least), _BLOCK):
            weights = table[self.members, start : start + _BLOCK]
            parts, rest = self._split(weights)
            divisor = weights.sum(axis=0) * self._strength(weights, p)
            largest = rest + sum(own.max(axis=1) for _, own in parts)
            np.divide(largest, divisor, out=least[start : start + _BLOCK], where=divisor > _LEAST_DIVISOR)
        return least

    def p_values(self, table: Floats, masks: Integers, p: Floats, alpha: float | None) -> Probabilities:
        """Local p-values where the pool has weight. They are rough or, given alpha, precise and refined near it."""
        kinds, places = distinct_columns([table[member, masks] for member in self.members])
        weights = table[self._rows, masks[kinds]]
        thresholds, total = weights / self._strength(weights, p), weights.sum(axis=0)
        if alpha is None:
            spent = self._spent(thresholds, ROUGH)
        else:
            accuracy = Accuracy(STANDARD.tolerance * total.min() / len(self.laws), STANDARD.seconds / len(self.laws))
            spent = self._spent(thresholds, accuracy, alpha * total)
        return Probabilities((spent.values / total)[places], (spent.errors / total)[places])  # Equation 7.

    def _strength(self, weights: Floats, p: Floats) -> Floats:
        """1 / q, where q is the least p / weight."""
        strength: Floats = (weights / p[self._rows]).max(axis=0)
        return strength

    def _spent(self, thresholds: Floats, accuracy: Accuracy, decisive: Floats | None = None) -> Probabilities:
        """The left side of equation 5 for each column, refined where its error spans the decisive value."""
        parts, rest = self._split(thresholds)
        found = [law.union(own, accuracy) for law, own in parts]
        values, errors = np.array([part.values for part in found]), np.array([part.errors for part in found])
        if decisive is not None:
            for column in np.flatnonzero(np.abs(rest + values.sum(axis=0) - decisive) < errors.sum(axis=0)):
                for number, (law, own) in enumerate(parts):
                    aim = decisive[column] - rest[column] - values[:, column].sum() + values[number, column]
                    finer = law.union(own[[column]], accuracy if len(parts) == 1 else FINE, aim)
                    values[number, column], errors[number, column] = finer.values[0], finer.errors[0]
        return Probabilities(rest + values.sum(axis=0), errors.sum(axis=0))

    def raise_levels(self, levels: Floats, seconds: float) -> None:
        """Turns the members' Bonferroni levels into their parametric ones, in place, refining for about so long."""
        kinds, places = distinct_columns([levels[member] for member in self.members])
        accuracy, constants = Accuracy(seconds=min(STANDARD.seconds, seconds / len(kinds))), []
        for start in range(0, len(kinds), _BLOCK):
            block = levels[self._rows, kinds[start : start + _BLOCK]]
            parts, rest = self._split(block)
            constants.append(spending_constants(parts, block.sum(axis=0), rest, accuracy))  # Equations 5 and 6.
        factors = np.maximum(np.concatenate(constants), 1)[places]
        for member in self.members:
            levels[member] *= factors

    def cost(self, table: Floats) -> float:
        """Nominal seconds for one rough integral of each distinct intersection."""
        kinds = likely_distinct_columns([table[member] for member in self.members])
        blocks = (table[self._rows, kinds[start : start + _BLOCK]] for start in range(0, len(kinds), _BLOCK))
        return sum(law.cost(own) for block in blocks for law, own in self._split(block)[0])

    def _split(self, columns: Floats) -> tuple[Sequence[tuple[JointLaw, Floats]], Floats]:
        """Each law with its members' entries, one row an intersection; and the sum of the other entries."""
        *own, rest = np.split(columns, np.cumsum([law.size for law in self.laws]))
        return [(law, part.T) for law, part in zip(self.laws, own, strict=True)], rest.sum(axis=0)
