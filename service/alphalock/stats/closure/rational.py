"""The local tests that need no integral: all intersections in floats, and those in doubt in exact rationals.

Floats may overstate a local p-value, but never understate it by more than rounding. So whatever they clearly reject
is rejected, and only the rest needs a proof.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

import numpy as np

from alphalock.stats.arrays import Booleans, Floats, Integers
from alphalock.stats.closure.groups import Group
from alphalock.stats.closure.lattice import ROUNDING, mask_of
from alphalock.stats.closure.schemes import Scheme, Weights

LEAST_P = 1e-300
"""Smaller p-values count as this in floats."""

_BLOCK = 1 << 14
_LARGEST_BATCH = 1 << 10


@dataclass(frozen=True)
class _Witness:
    """The member of a group, by rank, whose p-value gives an intersection its local p-value."""

    group: Group
    rank: int
    ratio: Fraction

    @property
    def helpers(self) -> int:
        """In a monotone scheme its share rises as these join the intersection, and falls as any other does."""
        return mask_of(self.group.members[0 if self.group.ranked else self.rank : self.rank + 1])


@dataclass(frozen=True)
class RationalTests:
    """The p-values under a scheme, whose `table` this is. The members of each group stand in rising order of p."""

    scheme: Scheme
    table: Floats
    groups: tuple[Group, ...]
    p: Sequence[Fraction]
    alpha: Fraction
    _weights: dict[int, Weights] = field(default_factory=dict, init=False)

    @cached_property
    def float_p(self) -> Floats:
        return np.maximum(np.array(self.p, dtype=np.float64), LEAST_P)

    def local_p_values(self) -> Floats:
        """Of all intersections, in floats and capped at 1."""
        strength = np.ones(self.table.shape[1])
        for start in range(0, len(strength), _BLOCK):
            block, weights = strength[start : start + _BLOCK], self.table[:, start : start + _BLOCK]
            for group in self.groups:
                for member, share in zip(group.members, group.shares(weights[j] for j in group.members), strict=True):
                    np.maximum(block, share * (1 / self.float_p[member]), out=block)
        return 1 / strength

    def foresee(self, masks: Collection[int]) -> None:
        """Works out together the weights that will be asked for."""
        self._weights.update(self.scheme.several(masks))

    def weights(self, mask: int) -> Weights:
        if mask not in self._weights:
            self._weights[mask] = self.scheme.weights(mask)
        return self._weights[mask]

    def local_p(self, mask: int) -> Fraction:
        """Exact, and capped at 1."""
        witness = self._witness(self.weights(mask))
        return min(witness.ratio, Fraction(1)) if witness else Fraction(1)

    def blockers(self, masks: Integers, wanted: int) -> Iterator[int]:
        """Those of `masks` that are not rejected: one for each hypothesis in `wanted` that has any."""
        masks, count = masks[masks & wanted != 0], 1
        while len(masks):
            batch, masks, proven = self.scheme.several(masks[:count].tolist()), masks[count:], None
            for mask, weights in batch.items():
                if (witness := self._witness(weights)) and witness.ratio <= self.alpha:
                    proven = proven or (mask, witness)
                elif mask & wanted:
                    yield mask
                    wanted &= ~mask
            done = masks & wanted == 0
            if proven and self.scheme.monotone:
                done |= self._implied(*proven, masks)
            # Where one proof implies few others, it is quicker to prove many together.
            masks, count = masks[~done], 1 if done.sum() > count else min(2 * count, _LARGEST_BATCH)

    def _witness(self, weights: Weights) -> _Witness | None:
        candidates = (
            _Witness(group, rank, self.p[group.members[rank]] / share)
            for group in self.groups
            for rank, share in enumerate(group.shares(weights[member] for member in group.members))
            if share
        )
        return min(candidates, key=lambda witness: (witness.ratio, -witness.rank), default=None)  # The most helpers.

    def _implied(self, mask: int, witness: _Witness, masks: Integers) -> Booleans:
        """Which of `masks` are rejected because `mask` is. This is what settles a million ties in a few steps."""
        against = ~witness.helpers
        hardest = self._hardest(mask, witness) ^ against
        implied: Booleans = (masks ^ against) & hardest == hardest
        if self._twins:
            mirrored = masks & ~sum(self._twins) == mask & ~sum(self._twins)
            for twins in self._twins:
                mirrored &= np.bitwise_count(masks & twins) == (mask & twins).bit_count()
            implied |= mirrored
        return implied

    def _hardest(self, mask: int, witness: _Witness) -> int:
        """An intersection with fewer helpers and more others that the witness still rejects."""
        group, member = witness.group, witness.group.members[witness.rank]
        needed, hardest = self.float_p[member] / float(self.alpha) * (1 - ROUNDING), mask
        changes = [1 << position for position in range(len(self.table)) if ~(mask ^ witness.helpers) >> position & 1]
        while changes:
            weights = self.table[np.ix_(group.members, hardest ^ np.array(changes))]
            shares = list(group.shares(iter(weights)))[witness.rank]
            changes = [change for change, share in zip(changes, shares, strict=True) if share >= needed]
            hardest ^= changes.pop() if changes else 0
        if hardest == mask:
            return mask
        exact = self.scheme.weights(hardest)
        share = list(group.shares(exact[j] for j in group.members))[witness.rank]
        return hardest if share and self.p[member] <= share * self.alpha else mask

    @cached_property
    def _twins(self) -> list[int]:
        """Sets of hypotheses that have one group, one p-value and one role in the scheme."""
        classes: list[list[int]] = []
        for group in self.groups:
            own: list[list[int]] = []
            for j in group.members:
                alike = (twins for twins in own if self.p[twins[0]] == self.p[j])
                if found := next((twins for twins in alike if self.scheme.exchangeable(twins[0], j)), None):
                    found.append(j)
                else:
                    own.append([j])
            classes += own
        return [mask_of(twins) for twins in classes if len(twins) > 1]
