"""Where the hypotheses of a graph stand, in units of the distance between neighbours."""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import fmean

import numpy as np
from scipy.optimize import isotonic_regression

from alphalock.stats.picture import GraphPicture

_LONGEST_ROW = 5
_MOST_TIERINGS = 3
_NODE_RADIUS = 0.3
_NEARLY_AS_CLEAR = 1.5
# What makes an arrangement hard to read, counted in crossings.
_DETOUR, _LENGTH, _RING, _WEIGHT_BELOW_TOP = 1.2, 0.1, 1.0, 1.2


@dataclass(frozen=True)
class Arrangement:
    spots: tuple[complex, ...]
    is_ring: bool = False


def arrangements(picture: GraphPicture) -> list[Arrangement]:
    """Tiers below the hypotheses with most weight, with less, and with any; and a ring.

    The clearest comes first, and those far less clear are left out.
    """
    thresholds = sorted(set(filter(None, picture.weights)), reverse=True) or [Fraction(0)]
    del thresholds[_MOST_TIERINGS - 1 : -1]
    tiered = [_placed(picture, list(_tiers(picture, least))) for least in reversed(thresholds)]
    candidates = [*tiered, ring(len(picture.weights))]
    clutter = {arrangement: round(_clutter(picture, arrangement), 6) for arrangement in candidates}
    ranked = sorted(clutter, key=clutter.__getitem__)
    return [arrangement for arrangement in ranked if clutter[arrangement] <= _NEARLY_AS_CLEAR * clutter[ranked[0]]]


def ring(size: int) -> Arrangement:
    """Clockwise from the top left. No straight edge meets a third hypothesis once a ring is wide enough."""
    radius = 0.5 / math.sin(math.pi / max(size, 2))
    angles = (math.pi * ((2 * position - 1) / size - 0.5) for position in range(size))
    return Arrangement(tuple(cmath.rect(radius, angle) for angle in angles), is_ring=True)


def balanced_rows(members: Sequence[int]) -> list[Sequence[int]]:
    length = math.ceil(len(members) / math.ceil(len(members) / _LONGEST_ROW))
    return [members[start : start + length] for start in range(0, len(members), length)]


def _tiers(picture: GraphPicture, least_weight: Fraction) -> Iterator[list[int]]:
    """Each tier has what the one above points at. What nothing points at starts at the top too, if it has weight."""
    weights, left = picture.weights, set(range(len(picture.weights)))
    targets = {target for row in picture.transitions for target in row}
    tier = [each for each in sorted(left) if weights[each] >= least_weight or (weights[each] and each not in targets)]
    while tier:
        yield tier
        left -= set(tier)
        tier = sorted({target for source in tier for target in picture.transitions[source]} & left or left)


def _placed(picture: GraphPicture, tiers: Sequence[Sequence[int]]) -> Arrangement:
    *upper, last = tiers
    is_reached = any(member in picture.transitions[tier[0]] for tier in upper for member in last)
    if all(len(tier) == 1 for tier in upper) and (len(last) == 1 or not is_reached):
        spots = _winding([member for tier in tiers for member in tier])
    else:
        spots = {}
        for tier in tiers:
            spots |= _tier_below(spots, tier, picture)
    return Arrangement(tuple(spots[position] for position in sorted(spots)))


def _winding(chain: Sequence[int]) -> dict[int, complex]:
    """A sequence runs left to right, and turns back where a row is full."""
    rows = balanced_rows(chain)
    return {
        member: complex(len(rows[0]) - 1 - column if depth % 2 else column, depth)
        for depth, row in enumerate(rows)
        for column, member in enumerate(row)
    }


def _tier_below(above: Mapping[int, complex], tier: Sequence[int], picture: GraphPicture) -> dict[int, complex]:
    """Each member stands as nearly below those that point at it as its neighbours allow."""
    wanted = {
        member: fmean([spot.real for source, spot in above.items() if member in picture.transitions[source]] or [0])
        for member in tier
    }
    top = max((spot.imag + 1 for spot in above.values()), default=0)
    spots = {}
    for depth, row in enumerate(balanced_rows(sorted(tier, key=wanted.__getitem__))):
        shifts = isotonic_regression([wanted[member] - column for column, member in enumerate(row)]).x
        for column, member in enumerate(row):
            spots[member] = complex(column + round(2 * shifts[column] + 1e-6) / 2, top + depth)
    return spots


def _clutter(picture: GraphPicture, arrangement: Arrangement) -> float:
    """Judged as if all edges were straight."""
    spots = np.array(arrangement.spots)
    edges = np.array([(source, target) for source, row in enumerate(picture.transitions) for target in row], int)
    sources, targets = edges.reshape(-1, 2).T
    start, span = spots[sources, None], (spots[targets] - spots[sources])[:, None]
    relative = np.round((spots - start) / span, 9)  # By edge and spot: the edge runs from 0 to 1 on the real axis.
    in_the_way = (relative.real > 0) & (relative.real < 1) & (abs(relative.imag * span) < _NODE_RADIUS)
    straddled = relative.imag[:, sources] * relative.imag[:, targets] < 0
    clutter = (straddled & straddled.T).sum() / 2 + _DETOUR * in_the_way.sum() + _LENGTH * abs(span).sum()
    has_weight = np.array(list(map(bool, picture.weights)))
    if arrangement.is_ring:
        return float(clutter + _RING * (1 + (~has_weight).sum()))
    return float(clutter + _WEIGHT_BELOW_TOP * (has_weight & (spots.imag > 0)).any())
