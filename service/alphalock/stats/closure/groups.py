"""Groups of hypotheses, and the share of alpha that a local test gives each member of an intersection.

An intersection is rejected when some p-value is at most its share of alpha, and that share is not 0. The functions
here take the weights as fractions, for one intersection, or as arrays, for many at once.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from itertools import accumulate
from typing import Any, TypeVar

from alphalock.stats.arrays import Floats
from alphalock.stats.correlation import Dependence

Weight = TypeVar("Weight", Fraction, Floats)


class LocalTest(StrEnum):
    BONFERRONI = "bonferroni"
    SIMES = "simes"
    HOCHBERG = "hochberg"
    PARAMETRIC = "parametric"


@dataclass(frozen=True)
class Group:
    """Only a parametric group has a `dependence`."""

    members: tuple[int, ...]
    test: LocalTest
    dependence: Dependence | None = None

    @property
    def ranked(self) -> bool:
        """Whether a member's share depends on the rank of its p-value."""
        return self.test in (LocalTest.SIMES, LocalTest.HOCHBERG)

    def shares(self, weights: Iterable[Weight]) -> Iterable[Weight]:
        """From the members' weights to their shares, both in rising order of p.

        A parametric group gets Bonferroni's shares, which its own never fall below.
        """
        if self.test is LocalTest.SIMES:
            return accumulate(weights)
        return _hochberg_shares(list(weights)) if self.test is LocalTest.HOCHBERG else weights


def _hochberg_shares(weights: Sequence[Any]) -> Iterator[Any]:
    """The group's weight over the number of members from this one on. Weights being equal, a member is one with any."""
    total, later = sum(weights), sum(weight > 0 for weight in weights)
    for weight in weights:
        present = weight > 0
        later = later - present
        yield total * present / (later + 1)


def ungrouped(groups: Iterable[Group], size: int) -> tuple[int, ...]:
    grouped = {member for group in groups for member in group.members}
    return tuple(position for position in range(size) if position not in grouped)


def partition(groups: Iterable[Group], size: int) -> tuple[Group, ...]:
    """The ranked groups, and one Bonferroni group of all other hypotheses."""
    ranked = [group for group in groups if group.ranked]
    return (*ranked, Group(ungrouped(ranked, size), LocalTest.BONFERRONI))
