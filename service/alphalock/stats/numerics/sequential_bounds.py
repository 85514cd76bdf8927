"""One-sided group-sequential bounds, by recursive integration over the looks.

The statistics form a Markov chain with correlation r = sqrt(I_j / I_k), in either direction: given one, the other is
normal with mean r z and standard deviation sqrt(1 - r^2). What is carried from look to look is the probability of no
earlier crossing given the present statistic. Unlike a density, it does not underflow at tiny levels, and nothing is
ever subtracted. The nodes are Gauss-Legendre panels whose width follows the step between looks.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np
from scipy import special

from alphalock.stats.arrays import Floats

LEAST_GROWTH = Fraction(1, 1_000_000)
"""Of information from look to look, as a share of the later one. The number of nodes goes with its inverse root."""

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_PANEL = 4.5  # Standard deviations that one panel integrates to about 1e-12.
_REACH = 8.0  # Standard deviations beyond which a normal law holds under 1e-15.
_LOG_NEGLIGIBLE = math.log(1e-305)
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
_BLOCK = 512  # Nodes whose kernel is held at once.
_LAST_NEWTON_STEP = 1e-7  # In standard deviations; the error left is about its square.
_MOST_NEWTON_STEPS = 60


@dataclass(frozen=True, slots=True)
class _Look:
    """A look that spends something. Its bound lies between `least` and `most`."""

    information: float
    log_spent: float
    least: float
    most: float


@dataclass(frozen=True, slots=True)
class _Survivors:
    """A look's statistic on rising nodes below its bound. `mass` is weight times P(no earlier crossing | node)."""

    information: float
    bound: float
    nodes: Floats
    mass: Floats


def z_bounds(information: Sequence[float], log_spent: Sequence[float]) -> list[float]:
    """The bounds that are first crossed, under the null hypothesis, with these probabilities.

    A look that spends nothing has an infinite bound. One that spends less than a float can hold gets the bound of a
    single test, which errs on the safe side.
    """
    most = (-special.ndtri_exp(log_spent)).tolist()
    least = (-special.ndtri_exp(np.logaddexp.accumulate(log_spent))).tolist()
    spending = [number for number, spent in enumerate(log_spent) if spent > _LOG_NEGLIGIBLE]
    looks = [_Look(information[number], log_spent[number], least[number], most[number]) for number in spending]
    solved = dict(zip(spending, _recursion(looks), strict=True))
    return [solved.get(number, single) for number, single in enumerate(most)]


def work_of_bounds(information: Sequence[float]) -> float:
    """What `z_bounds` costs at most, in units of about a microsecond: a fixed part for each step, and its nodes."""
    return sum(250 + 20 / _link(earlier, later)[1] for earlier, later in pairwise(information))


def _link(earlier: float, later: float) -> tuple[float, float]:
    """The correlation of two looks, and the standard deviation of either statistic given the other."""
    return math.sqrt(earlier / later), math.sqrt((later - earlier) / later)


def _recursion(looks: Sequence[_Look]) -> Iterator[float]:
    past: list[_Survivors] = []
    for number, look in enumerate(looks):
        bound = _solve(past[-1], look) if past else look.most
        yield bound
        if later := looks[number + 1 :]:
            nodes, mass = _grid(look.information, bound, past, later)
            if past:
                mass *= _uncrossed(past[-1], look.information, nodes)
            past.append(_Survivors(look.information, bound, nodes, mass))


def _grid(
    information: float, bound: float, past: Sequence[_Survivors], later: Sequence[_Look]
) -> tuple[Floats, Floats]:
    """Nodes and weights from the bound down to where no later bound is within reach.

    Panels resolve the step to the next look everywhere, and the blurred edge of each earlier bound where it shows.
    """
    links = [_link(information, look.information) for look in later]
    floor = min(r * look.least - _REACH * spread for look, (r, spread) in zip(later, links, strict=True))
    zones = []
    for earlier in reversed(past):
        r, spread = _link(earlier.information, information)
        zones.append((max(floor, (earlier.bound - _REACH * spread) / r), r / spread))
    edges = [bound]
    for foot, sharpness in [*zones, (min(floor, bound - links[0][1]), 0)]:
        top, width = edges[-1], _PANEL / math.hypot(1 / links[0][1], sharpness)
        edges += [top - width * panel for panel in range(1, math.ceil((top - foot) / width) + 1)]
    rising = np.array(edges[::-1])[:, None]
    half = (rising[1:] - rising[:-1]) / 2
    return (rising[:-1] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel()


def _uncrossed(previous: _Survivors, information: float, nodes: Floats) -> Floats:
    """P(no earlier crossing | the statistic is at this node). Only previous nodes within reach enter each sum."""
    r, spread = _link(previous.information, information)
    sources, centres = previous.nodes / spread, nodes * (r / spread)
    first = sources.searchsorted(centres - _REACH)
    band = max(int((sources.searchsorted(centres + _REACH) - first).max()), len(_NODES))
    first = np.minimum(first, len(sources) - band)
    sums = np.empty(len(nodes))
    for start in range(0, len(nodes), _BLOCK):
        block = slice(start, start + _BLOCK)
        near = first[block, None] + np.arange(band)
        kernel = np.exp(-0.5 * np.square(sources[near] - centres[block, None]))
        sums[block] = np.einsum("ij,ij->i", kernel, previous.mass[near])
    return sums / (spread * math.sqrt(2 * math.pi))


def _solve(previous: _Survivors, look: _Look) -> float:
    """Newton's method on the log probability of a first crossing. That is concave, so it converges from above."""
    r, spread = _link(previous.information, look.information)
    nearby = previous.nodes.searchsorted(min(r * look.least, previous.bound) - _REACH * spread)
    nodes, mass = previous.nodes[nearby:], np.maximum(previous.mass[nearby:], math.ulp(0))
    log_mass, means = np.log(mass) - nodes**2 / 2 - _LOG_ROOT_TWO_PI, nodes * (r / spread)
    scaled = min(look.most / spread, r * previous.bound / spread + look.most)
    for _ in range(_MOST_NEWTON_STEPS):
        excess = means - scaled
        terms = log_mass + special.log_ndtr(excess)
        largest = terms.max()
        crossing = np.exp(terms - largest).sum()
        density = np.exp(log_mass - excess**2 / 2 - (largest + _LOG_ROOT_TWO_PI)).sum()
        step = float((math.log(crossing) + largest - look.log_spent) * crossing / density)
        scaled += step
        if abs(step) < _LAST_NEWTON_STEP:
            break
    return scaled * spread
