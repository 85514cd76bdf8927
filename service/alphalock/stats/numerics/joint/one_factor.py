"""Normal statistics with correlations λ_i λ_j: Z_j = λ_j X + sqrt(1 - λ_j²) E_j, independent given the factor X.

The factor is integrated out by Gauss-Legendre panels. A statistic's chance of passing its critical value rises over a
stretch of X that narrows as λ nears 1, and the panels are short only there. So the work is bounded, even at λ = 1.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from alphalock.stats.arrays import Floats, Integers
from alphalock.stats.numerics.joint.scale import NEGLIGIBLE

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_REACH = math.sqrt(2 * NEGLIGIBLE)
_PANEL = 7.0  # In standard deviations of the narrowest bump that the integrand can have there.
_LEAST_SPREAD = 1e-14
_MATCH = 2e-14
_PRINTED = 5e-12  # A misfit that 12 printed decimals leave. It is harmless only away from a correlation of 1.
_FAR = 1e3


def loadings_of(correlation: Floats) -> Floats | None:
    """The λ with correlation[i, j] = λ_i λ_j and |λ| <= 1, if there are any."""
    apart = correlation - np.diag(np.diag(correlation))
    first, second = np.unravel_index(np.abs(apart).argmax(), apart.shape)
    strongest = apart[first, second]
    if strongest == 0:
        return np.zeros(len(apart))
    third = np.abs(apart[first] * apart[second]).argmax()
    linked = apart[first, third] * apart[second, third] != 0
    square = strongest * apart[first, third] / apart[second, third] if linked else abs(strongest)
    if square <= 0:
        return None
    loadings = apart[first] / math.sqrt(square)
    loadings[first] = math.sqrt(square)
    loadings = np.clip(loadings, -1, 1)
    misfit = np.outer(loadings, loadings) - apart
    np.fill_diagonal(misfit, 0)
    return loadings if (np.abs(misfit) <= _MATCH + _PRINTED * (1 - apart**2)).all() else None


@dataclass(frozen=True)
class FactorNodes:
    """Values of the factor and their weights, as (panels, nodes), and the row that each panel belongs to."""

    rows: Integers
    values: Floats
    weights: Floats

    def chance(self, critical: Floats, loading: Floats, sides: int) -> Floats:
        """Of one statistic in each row passing its critical value, given the factor."""
        steepness = 1 / _spread(loading)[self.rows, None]
        mean, bound = loading[self.rows, None] * self.values, np.minimum(critical, _FAR)[self.rows, None]
        chance: Floats = special.ndtr((mean - bound) * steepness)
        return chance if sides == 1 else chance + special.ndtr((-bound - mean) * steepness)

    def integrate(self, integrand: Floats, rows: int) -> Floats:
        return np.bincount(self.rows, (integrand * self.weights).sum(axis=1), rows).astype(np.float64)


def factor_excess(critical: Floats, loadings: Floats, sides: int) -> Floats:
    """For each row, P(some statistic passes its critical value, but not the first). The first value is the least."""
    nodes = excess_nodes(critical, loadings, sides)
    some = np.zeros_like(nodes.values)
    for column in range(critical.shape[1] - 1, 0, -1):
        some += (1 - some) * nodes.chance(critical[:, column], loadings[:, column], sides)
    return nodes.integrate(some * (1 - nodes.chance(critical[:, 0], loadings[:, 0], sides)), len(critical))


def _spread(loadings: Floats) -> Floats:
    spread: Floats = np.maximum(np.sqrt((1 - loadings) * (1 + loadings)), _LEAST_SPREAD)
    return spread


def _span(critical: Floats, loadings: Floats, radius: Floats) -> tuple[Floats, Floats]:
    """The range of X in which some statistic can pass its critical value, with (X, E_j) within that radius of 0."""
    direction, opening = np.arccos(loadings), np.arccos(np.clip(critical / radius, -1, 1))
    low, high = np.cos(np.minimum(direction + opening, math.pi)), np.cos(np.maximum(direction - opening, 0))
    possible = critical < radius
    return np.where(possible, low * radius, radius).min(axis=1), np.where(possible, high * radius, -radius).max(axis=1)


def excess_nodes(critical: Floats, loadings: Floats, sides: int) -> FactorNodes:
    """Nodes wherever the first statistic may stay below its critical value while another passes its own.

    A two-sided integrand is even, so its positive half is counted twice.
    """
    critical = np.clip(critical, -_FAR, _FAR)
    loadings = loadings if sides == 1 else np.abs(loadings)
    radius = np.hypot(np.maximum(critical[:, :1], 0), _REACH)
    others = _span(critical[:, 1:], loadings[:, 1:], radius)
    first = _span(-critical[:, :1], -loadings[:, :1], radius)
    low = np.maximum(np.maximum(others[0], first[0]), -np.inf if sides == 1 else 0)[:, None]
    high = np.maximum(np.minimum(others[1], first[1])[:, None], low)
    edges = np.clip(_edges(critical, loadings, low), low, high)
    edges = np.sort(np.concatenate([low, edges, high], axis=1), axis=1)
    rows, places = np.nonzero(edges[:, 1:] > edges[:, :-1])
    start = edges[rows, places, None]
    half = (edges[rows, places + 1, None] - start) / 2
    values = start + half * (1 + _NODES)
    return FactorNodes(rows, values, np.exp(-0.5 * values**2) * (half * (_WEIGHTS * sides / math.sqrt(2 * math.pi))))


def _edges(critical: Floats, loadings: Floats, origin: Floats) -> Floats:
    """Edges of panels around each statistic's rise, and around 0 for the density of X.

    Their spacings differ by powers of 2 and count from one origin, so that statistics which rise together share panels.
    """
    sharpness = 1 + 2 * math.log(critical.shape[1])
    critical, loadings = (np.concatenate([part, np.zeros_like(origin)], axis=1) for part in (critical, loadings))
    spread = _spread(loadings)
    wanted = _PANEL * spread / np.sqrt(spread**2 + sharpness * loadings**2)
    shortest = wanted.min(axis=1, keepdims=True)
    spacing = shortest * np.exp2(np.floor(np.log2(wanted / shortest)))
    first = np.floor((loadings * critical - _REACH * spread - origin) / spacing)
    count = np.ceil(2 * _REACH * spread / spacing) + 1
    steps = np.minimum(np.arange(count.max() + 1), count[:, :, None])
    edges: Floats = origin[:, :, None] + (first[:, :, None] + steps) * spacing[:, :, None]
    edges[:, 1:-1] = np.clip(edges[:, 1:-1], *_uncertain(critical[:, 1:-1], loadings[:, 1:-1]))
    return edges.reshape(len(origin), -1)


def _uncertain(critical: Floats, loadings: Floats) -> tuple[Floats, Floats]:
    """The range of X outside which one of these statistics surely passes, so that the others' rises do not show."""
    sure = (critical + _REACH * _spread(loadings)) / np.maximum(np.abs(loadings), _MATCH)
    low, high = np.where(loadings < 0, -sure, -np.inf), np.where(loadings > 0, sure, np.inf)
    return low.max(axis=1)[:, None, None], high.min(axis=1)[:, None, None]
