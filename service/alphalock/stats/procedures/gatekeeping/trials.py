"""Gatekeeping in floats, for many simulated trials at once: one column a trial."""

from collections.abc import Sequence

import numpy as np

from alphalock.stats.arrays import Booleans, Floats
from alphalock.stats.numerics.hommel import hommel_rejections
from alphalock.stats.numerics.weight_table import membership
from alphalock.stats.procedures.gatekeeping.family import Family, FamilyTest, Gate


def rejections(families: Sequence[Family], retest: bool, alpha: float, p: Floats) -> Booleans:
    rejected, levels = np.empty(p.shape, dtype=np.bool_), [np.full(p.shape[1], alpha)]
    for family in families:
        rows = list(family.members)
        rejected[rows] = own = _within(family, p[rows], levels[-1])
        levels.append(levels[-1] * passed_on(family, own))
    opened = own.all(axis=0)
    for number in reversed(range(len(families) - 1 if retest else 0)):
        rows = list(families[number].members)
        own = _within(families[number].untruncated(), p[rows], levels[number] * opened)
        rejected[rows] |= own
        opened = own.all(axis=0)
    return rejected


def _weights(family: Family) -> Floats:
    return np.array(list(family.weights.values()), dtype=np.float64)


def passed_on(family: Family, rejected: Booleans) -> Floats:
    in_part = float(1 - family.gamma) * (_weights(family) @ rejected) if family.gate is Gate.PARALLEL else 0.0
    return np.where(rejected.all(axis=0), 1.0, in_part)


def _truncated(family: Family, own: Floats, bonferroni: Floats | float) -> Floats:
    return float(family.gamma * family.total) * own + float(1 - family.gamma) * bonferroni


def holm_shares(family: Family, present: Booleans) -> Floats:
    weights = _weights(family)[:, None] * present
    total = weights.sum(axis=0)
    return _truncated(family, weights / np.where(total > 0, total, 1), weights)


def _within(family: Family, p: Floats, level: Floats) -> Booleans:
    """What the family's test rejects, with one level a trial."""
    weights = _weights(family)
    if not family.uses_simes:
        rejected = _step_down(family, p, level)
    elif family.test is FamilyTest.HOCHBERG:
        critical = _truncated(family, 1 / np.arange(len(p), 0, -1)[:, None], weights[0]) * level
        rejected = p <= (critical * (np.sort(p, axis=0) <= critical)).max(axis=0)
    elif family.has_equal_weights:
        ranks = np.arange(1, len(p) + 1)[:, None]
        rejected = hommel_rejections(p, lambda size: _truncated(family, ranks[:size] / size, weights[0]) * level)
    else:
        rejected = _weighted_hommel(family, p, level)
    return rejected & (level > 0) & (weights[:, None] > 0)


def _step_down(family: Family, p: Floats, level: Floats) -> Booleans:
    live = np.ones(p.shape, dtype=np.bool_)
    while (falling := live & (p <= holm_shares(family, live) * level)).any():
        live &= ~falling
    return ~live


def _weighted_hommel(family: Family, p: Floats, level: Floats) -> Booleans:
    weights, rejected = _weights(family), np.ones(p.shape, dtype=np.bool_)
    at_most = (p[None] <= p[:, None]).astype(np.float64)
    for present in membership(len(p)).T:
        if total := weights @ present:
            shares = _truncated(family, (weights * present / total) @ at_most, weights[:, None])
            rejected[present] &= (p <= shares * level)[present & (weights > 0)].any(axis=0)
    return rejected
