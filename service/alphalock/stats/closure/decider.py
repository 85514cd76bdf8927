"""Decides simulated trials under a closed test, without visiting every intersection for every trial.

Shortcuts first reject what is sure to be rejected. Most trials end there, since the intersection of the
hypotheses left is not rejected and so blocks them all. Only the others have the subsets of those hypotheses tested.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from alphalock.stats.arrays import Booleans, Floats, Integers
from alphalock.stats.closure.groups import Group
from alphalock.stats.closure.lattice import halves
from alphalock.stats.closure.rational import LEAST_P
from alphalock.stats.simulation import Decider, Scale, closure_decider, shortcut_decider

MOST_VISITED = 10
"""Up to so many hypotheses, tests that rank no p-values are quickest by visiting every intersection."""

_PAIRS = 1 << 14  # Of a trial and an intersection, tested at once.


def closed_decider(levels: Floats, groups: Sequence[Group], scale: Scale, *, monotone: bool) -> Decider:
    """`levels[j, mask]` are local levels, and `groups` a partition. `monotone` is meant as for a scheme."""
    if len(levels) <= MOST_VISITED and not any(group.ranked for group in groups):
        return closure_decider(scale.critical(levels))
    critical = np.empty_like(levels)
    for position, row in enumerate(levels):
        critical[position] = scale.critical(row if monotone else _least_within(row, position))
    surely, bits = shortcut_decider(critical), 1 << np.arange(len(levels))[:, None]
    hopeful = scale.critical(float(levels.sum(axis=0).max()) * (1 + 1e-9))

    def decide(scores: Floats) -> Booleans:
        rejected: Booleans = surely(scores)
        candidates = ~rejected & (scores >= hopeful)
        trials = np.flatnonzero(candidates.any(axis=0))
        live = (~rejected[:, trials] * bits).sum(axis=0)
        ranked = _Ranked.of(levels, groups, np.maximum(scale.p_values(scores[:, trials]), LEAST_P))
        unsettled = ranked.unsettled(np.arange(len(trials)), live)
        free = live
        if monotone:
            unsettled = ranked.step_up(unsettled, live)
            # An intersection is no easier to reject with the hopeless hypotheses in it, so they can always stay.
            free = live & (candidates[:, trials] * bits).sum(axis=0)
        live[unsettled] = ranked.blocked(unsettled, live, free)[unsettled]
        rejected[:, trials] = live & bits == 0
        return rejected

    return decide


def _least_within(row: Floats, position: int) -> Floats:
    """A hypothesis's least level in each intersection's subsets that contain it."""
    least = row.copy()
    for other in range(len(row).bit_length() - 1):
        if other != position:
            without, containing = halves(least, other)
            np.minimum(containing, without, out=containing)
    return least


@dataclass(frozen=True)
class _Ranked:
    """For each group and trial, the members' p-values in rising order, and where their rows of `levels` start."""

    levels: Floats
    width: int
    groups: Sequence[tuple[Group, Floats, Integers]]

    @classmethod
    def of(cls, levels: Floats, groups: Sequence[Group], p: Floats) -> "_Ranked":
        ranked = []
        for group in groups:
            members = np.array(group.members, dtype=np.int64)
            own = p[members]
            order = own.argsort(axis=0) if group.ranked else np.indices(own.shape)[0]
            ranked.append((group, np.take_along_axis(own, order, axis=0), members[order] * levels.shape[1]))
        return cls(levels.ravel(), levels.shape[1], ranked)

    def rejects(self, trials: Integers, masks: Integers) -> Booleans:
        rejected = np.zeros(len(trials), dtype=np.bool_)
        for group, p, starts in self.groups:
            shares = group.shares(self.levels.take(row.take(trials) + masks) for row in starts)
            for own, level in zip(p, shares, strict=True):
                rejected |= own.take(trials) <= level
        return rejected

    def unsettled(self, trials: Integers, live: Integers) -> Integers:
        """The trials that reject the intersection of their live hypotheses."""
        return trials[self.rejects(trials, live[trials])]

    def step_up(self, trials: Integers, live: Integers) -> Integers:
        """Takes out of `live` what a monotone scheme is sure to reject, and returns the trials still unsettled.

        A hypothesis is sure when a p-value of its group, no smaller than its own, meets the level that it has with all
        of the group up to that p-value left out. With equal weights, this is Hochberg's procedure.
        """
        moving = trials
        while len(moving):
            before = live[moving]
            for group, p, starts in self.groups:
                bits, others = 1 << starts[:, moving] // self.width, live[moving]
                for rank in range(len(p)):
                    tested = slice(0 if group.ranked else rank, rank + 1)
                    others = others & ~bits[rank] if group.ranked else live[moving]
                    sure = p[rank, moving] <= self.levels.take(starts[tested, moving] + (others | bits[tested]))
                    live[moving] &= ~(sure * bits[tested]).sum(axis=0)
            moving = self.unsettled(moving[live[moving] != before], live)
        return self.unsettled(trials, live)

    def blocked(self, trials: Integers, live: Integers, free: Integers) -> Integers:
        """For these trials, the union of the intersections not rejected, among `live` less any part of `free`."""
        blocked = np.zeros_like(live)
        counts = 1 << np.bitwise_count(free[trials]).astype(np.int64)
        ends = np.cumsum(counts)
        for start in range(0, int(counts.sum()), _PAIRS):
            pairs = np.arange(start, min(start + _PAIRS, ends[-1]))
            places = np.searchsorted(ends, pairs, side="right")
            owners = trials[places]
            masks = live[owners] ^ _subsets(free[owners], ends[places] - pairs - 1)
            retained = ~self.rejects(owners, masks)
            np.bitwise_or.at(blocked, owners[retained], masks[retained])
        return blocked


def _subsets(sets: Integers, numbers: Integers) -> Integers:
    """The subset of each set that has this number: its bits say which members to take, from the lowest up."""
    subsets = np.zeros_like(sets)
    for digit in range(int(numbers.max()).bit_length()):
        lowest = sets & -sets
        subsets |= lowest * (numbers >> digit & 1)
        sets = sets ^ lowest
    return subsets
