"""Gatekeeping with Bonferroni and Holm tests as a closed test: Dmitrienko et al. (2006), appendix, with truncation."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from alphalock.stats.arrays import Floats
from alphalock.stats.closure.schemes import Scheme, Weights
from alphalock.stats.numerics.weight_table import membership
from alphalock.stats.procedures.gatekeeping.family import Family
from alphalock.stats.procedures.gatekeeping.trials import holm_shares, passed_on


@dataclass(frozen=True)
class GatekeepingScheme(Scheme):
    """The members of an intersection get the levels that they would have with all other hypotheses rejected."""

    size: int
    families: tuple[Family, ...]

    def weights(self, mask: int) -> Weights:
        found, gain = [Fraction(0)] * self.size, Fraction(1)
        for family in self.families:
            holders = [member for member, weight in family.weights.items() if weight and mask >> member & 1]
            for member in holders:
                found[member] = gain * family.share(member, family.weights[member], family.weight_of(holders))
            gain *= family.passed_on([member for member in family.members if not mask >> member & 1])
        return tuple(found)

    def table(self) -> Floats:
        member, table, gain = membership(self.size), np.zeros((self.size, 1 << self.size)), np.ones(1 << self.size)
        for family in self.families:
            present = member[list(family.members)]
            table[list(family.members)] = gain * holm_shares(family, present)
            gain = gain * passed_on(family, ~present)
        return table
