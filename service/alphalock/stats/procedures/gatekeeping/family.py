"""One family: its truncated test, and its gate. Everything here is a share of the level that the family gets."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import Self

from alphalock.stats.numerics.weight_table import members_of
from alphalock.stats.procedures.classical.ranking import Stepping
from alphalock.stats.setting import Setting

MOST_WEIGHTED_HOMMEL = 10

_NEVER = Fraction(1)  # No level reaches it.


class FamilyTest(StrEnum):
    BONFERRONI = "bonferroni"
    HOLM = "holm"
    HOCHBERG = "hochberg"
    HOMMEL = "hommel"

    @property
    def default_gamma(self) -> Fraction:
        return Fraction(self is not FamilyTest.BONFERRONI)


class Gate(StrEnum):
    PARALLEL = "parallel"
    SERIAL = "serial"


@dataclass(frozen=True)
class Demand:
    """The least level at which a family rejects a member.

    A stepwise test gives the `share` of that level for the member's rank; Hommel's gives the `hardest` intersection.
    """

    least_level: Fraction
    share: Fraction | None = None
    hardest: tuple[int, ...] = ()


@dataclass(frozen=True)
class Family:
    """`weights` is by the members' positions, in the strategy's order."""

    weights: Mapping[int, Fraction]
    test: FamilyTest
    gamma: Fraction
    gate: Gate = Gate.PARALLEL

    @cached_property
    def members(self) -> tuple[int, ...]:
        return tuple(self.weights)

    @cached_property
    def total(self) -> Fraction:
        return self.weight_of(self.members)

    @property
    def has_equal_weights(self) -> bool:
        return len(set(self.weights.values())) == 1

    @property
    def uses_simes(self) -> bool:
        return self.test in (FamilyTest.HOCHBERG, FamilyTest.HOMMEL) and self.gamma > 0 and len(self.members) > 1

    @property
    def test_in_words(self) -> str:
        name = self.test.capitalize()
        return name if self.gamma == self.test.default_gamma else f"truncated {name} (gamma = {self.gamma})"

    def untruncated(self) -> Self:
        return replace(
            self, test=FamilyTest.HOLM if self.test is FamilyTest.BONFERRONI else self.test, gamma=Fraction(1)
        )

    def weight_of(self, members: Iterable[int]) -> Fraction:
        return sum((self.weights[member] for member in members), Fraction(0))

    def passed_on(self, rejected: Collection[int]) -> Fraction:
        if len(rejected) == len(self.members):
            return Fraction(1)
        return (1 - self.gamma) * self.weight_of(rejected) if self.gate is Gate.PARALLEL else Fraction(0)

    def demands(self, setting: Setting, p: Sequence[Fraction]) -> dict[int, Demand]:
        """For each member, in rising order of p over weight."""
        ratios = {member: p[member] / weight for member, weight in self.weights.items() if weight}
        order = sorted(ratios, key=lambda member: (ratios[member], setting.ids[member]))
        if self.test is not FamilyTest.HOMMEL:
            found = self._stepwise(order, p)
        else:
            found = self._hommel(order, p) if self.has_equal_weights else self._weighted_hommel(order, p)
        weightless = {member: Demand(_NEVER, Fraction(0)) for member in self.members if member not in ratios}
        return dict(zip(order, found, strict=True)) | weightless

    def share(self, member: int, counted: Fraction, present: Fraction) -> Fraction:
        """Truncation mixes the test's own share, `counted` of the weight `present`, with Bonferroni's."""
        return self.gamma * self.total * counted / present + (1 - self.gamma) * self.weights[member]

    def _stepwise(self, order: Sequence[int], p: Sequence[Fraction]) -> Iterator[Demand]:
        left = list(accumulate(self.weights[member] for member in reversed(order)))[::-1]
        shares = [self.share(member, self.weights[member], left[rank]) for rank, member in enumerate(order)]
        stepping = Stepping.UP if self.test is FamilyTest.HOCHBERG else Stepping.DOWN
        least = stepping.adjusted([p[member] / share for member, share in zip(order, shares, strict=True)])
        return map(Demand, least, shares)

    def _simes(self, members: Sequence[int], p: Sequence[Fraction]) -> Fraction:
        """The p-value of the truncated Simes test of these members, given in rising order of p."""
        counted = list(accumulate(self.weights[member] for member in members))
        return min(p[member] / self.share(member, counted[rank], counted[-1]) for rank, member in enumerate(members))

    def _hommel(self, order: Sequence[int], p: Sequence[Fraction]) -> Iterator[Demand]:
        """With equal weights, the hardest intersection of each size joins a member to the largest p-values."""
        count, sizes = len(order), range(1, len(order) + 1)
        simes = [self._simes(order[-size:], p) for size in sizes]
        firsts = [self.share(order[0], Fraction(1), Fraction(size)) for size in sizes]
        for rank, member in enumerate(order):
            local = [min(p[member] / first, largest) for first, largest in zip(firsts, simes, strict=True)]
            start = count - 1 - local.index(max(local))
            yield Demand(max(local), hardest=(order[min(rank, start)], *order[start + 1 :]))

    def _weighted_hommel(self, order: Sequence[int], p: Sequence[Fraction]) -> Iterator[Demand]:
        by_p = sorted(order, key=lambda member: (p[member], self.weights[member]))  # The last of a tie counts for all.
        subsets = (tuple(by_p[rank] for rank in members_of(mask)) for mask in range(1, 1 << len(by_p)))
        demands = (Demand(self._simes(members, p), hardest=members) for members in sorted(subsets, key=len))
        falling = sorted(demands, key=lambda demand: demand.least_level, reverse=True)
        return (next(demand for demand in falling if member in demand.hardest) for member in order)
