"""Adjusted p-values without the closure: each is the least alpha at which the stepwise procedure rejects.

A family's rejection gain factor never falls as alpha grows, and changes only at earlier adjusted p-values. So it is
a short staircase, and a hypothesis is rejected from the first alpha at which alpha times the factor meets its demand.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from alphalock.stats.procedures.gatekeeping.family import Demand, Family
from alphalock.stats.setting import Setting


@dataclass(frozen=True)
class GainFactor:
    """Each stair is an alpha below 1, and the positive factor that holds from there on."""

    stairs: tuple[tuple[Fraction, Fraction], ...] = ((Fraction(0), Fraction(1)),)

    def at(self, alpha: Fraction) -> Fraction:
        return next((factor for start, factor in reversed(self.stairs) if start <= alpha), Fraction(0))

    def least_alpha(self, level: Fraction) -> Fraction:
        return min([Fraction(1), *(max(start, level / factor) for start, factor in self.stairs)])

    def after(self, family: Family, adjusted: Mapping[int, Fraction]) -> "GainFactor":
        """The next family's: Dmitrienko et al. (2006), section 3."""
        stairs = []
        for alpha in sorted({*(start for start, _ in self.stairs), *adjusted.values()} - {Fraction(1)}):
            rejected = [member for member in family.members if adjusted[member] <= alpha]
            if factor := self.at(alpha) * family.passed_on(rejected):
                stairs.append((alpha, factor))
        return GainFactor(tuple(stairs))


@dataclass(frozen=True)
class Round:
    """One test of one family. Only a retest has `opens`: the least alpha at which it takes place."""

    number: int
    family: Family
    gain: GainFactor
    demands: Mapping[int, Demand]
    adjusted: Mapping[int, Fraction]
    opens: Fraction | None


def rounds(setting: Setting, families: Sequence[Family], retest: bool, p: Sequence[Fraction]) -> list[Round]:
    """Each family in turn; then, with `retest`, backwards from the last but one.

    A retest opens once the round before it rejects its whole family, and is at least as lenient as the first test.
    """

    def round_of(number: int, family: Family, gain: GainFactor, opens: Fraction | None = None) -> Round:
        demands, floor = family.demands(setting, p), opens or Fraction(0)
        adjusted = {member: max(floor, gain.least_alpha(demand.least_level)) for member, demand in demands.items()}
        return Round(number, family, gain, demands, adjusted, opens)

    found = [round_of(1, families[0], GainFactor())]
    for number, family in enumerate(families[1:], 2):
        found.append(round_of(number, family, found[-1].gain.after(found[-1].family, found[-1].adjusted)))
    for first in found[-2::-1] if retest else ():
        found.append(round_of(first.number, first.family.untruncated(), first.gain, max(found[-1].adjusted.values())))
    return found
