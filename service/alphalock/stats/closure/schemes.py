"""Weighting schemes (Xi et al. 2017, section 2). An intersection is a mask with one bit for each member."""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Self

import numpy as np

from alphalock.stats.arrays import Floats
from alphalock.stats.numerics.graph import Graph, Row
from alphalock.stats.numerics.weight_table import members_of, membership, weight_table
from alphalock.stats.procedures.graph_design import GraphDesign

Weights = tuple[Fraction, ...]
"""One for each hypothesis of the strategy; 0 outside the intersection."""

_LEAST_TOTAL = 1e-290  # Below it floats lose digits. Dividing by it instead can only understate a weight.
_ZERO = Fraction(0)


class Scheme(ABC):
    @abstractmethod
    def weights(self, mask: int) -> Weights: ...

    def several(self, masks: Collection[int]) -> dict[int, Weights]:
        """The weights of one or more intersections, which may share some of the work."""
        return {mask: self.weights(mask) for mask in masks}

    @abstractmethod
    def table(self) -> Floats:
        """A new array of all weights: `table[j, mask]`. Rounding aside, none above 1e-300 is overstated."""

    @property
    def monotone(self) -> bool:
        """Whether it is known that a new member never lowers the weight of a set it joins, nor raises any other."""
        return False

    def exchangeable(self, first: int, second: int) -> bool:
        """Whether it is known that swapping two hypotheses leaves the scheme as it is."""
        return False


@dataclass(frozen=True)
class Component:
    share: Fraction
    design: GraphDesign


@dataclass(frozen=True)
class GraphScheme(Scheme):
    """The share-weighted sum of the weights of one or more graphs."""

    components: tuple[Component, ...]

    @classmethod
    def of(cls, design: GraphDesign) -> Self:
        return cls((Component(Fraction(1), design),))

    def weights(self, mask: int) -> Weights:
        return self.several([mask])[mask]

    def several(self, masks: Collection[int]) -> dict[int, Weights]:
        shares, size = [component.share for component in self.components], self.components[0].design.setting.size
        rows = [_weight_rows(component.design.graph, masks) for component in self.components]
        return {mask: _summed(shares, [own[mask] for own in rows], size) for mask in masks}

    def table(self) -> Floats:
        tables = map(_graph_table, self.components)
        total = next(tables)
        for table in tables:
            total += table
        return total

    @property
    def monotone(self) -> bool:
        return True

    def exchangeable(self, first: int, second: int) -> bool:
        swap = {first: second, second: first}
        return all(
            design.weights[first] == design.weights[second]
            and all(
                design.transitions[swap.get(source, source)] == {swap.get(to, to): edge for to, edge in row.items()}
                for source, row in enumerate(design.transitions)
            )
            for design in (component.design for component in self.components)
        )


def _weight_rows(graph: Graph, masks: Collection[int]) -> dict[int, Row]:
    """Removes only once what several intersections lack. The edges of a vertex that they all hold play no part."""
    lacking = {vertex: sum(not mask >> vertex & 1 for mask in masks) for vertex in graph.rows}
    graph = replace(graph, rows={vertex: row for vertex, row in graph.rows.items() if lacking[vertex]})
    graph = graph.without([vertex for vertex in graph.rows if lacking[vertex] == len(masks)])
    if not graph.rows:
        return dict.fromkeys(masks, graph.weights)
    bit = 1 << max(graph.rows, key=lacking.__getitem__)
    without, containing = [mask for mask in masks if not mask & bit], [mask for mask in masks if mask & bit]
    return _weight_rows(graph, without) | _weight_rows(graph, containing)


def _summed(shares: Sequence[Fraction], rows: Sequence[Row], size: int) -> Weights:
    common = math.lcm(*(share.denominator * row.total for share, row in zip(shares, rows, strict=True)))
    sums = [0] * size
    for share, row in zip(shares, rows, strict=True):
        factor = share.numerator * common // (share.denominator * row.total)
        sums = [held + factor * row.numerator(vertex) for vertex, held in enumerate(sums)]
    return tuple(Fraction(numerator, common) if numerator else _ZERO for numerator in sums)


def _graph_table(component: Component) -> Floats:
    table = weight_table(component.design.graph)
    if component.share != 1:
        table *= float(component.share)
    return table


@dataclass(frozen=True)
class ProportionalScheme(Scheme):
    """The members of an intersection share the total weight in proportion to their initial weights."""

    initial: Weights

    def weights(self, mask: int) -> Weights:
        own = tuple(weight if mask >> position & 1 else _ZERO for position, weight in enumerate(self.initial))
        return _scaled(own, total_weight(self.initial))

    def table(self) -> Floats:
        table = _rescale(membership(len(self.initial)) * np.array(self.initial, dtype=np.float64)[:, None])
        table *= float(sum(self.initial))
        return table

    @property
    def monotone(self) -> bool:
        return True

    def exchangeable(self, first: int, second: int) -> bool:
        return self.initial[first] == self.initial[second]


@dataclass(frozen=True)
class ExplicitScheme(Scheme):
    """For every mask, the weights of its members in rising order of position."""

    size: int
    listed: Mapping[int, tuple[Fraction, ...]]

    def weights(self, mask: int) -> Weights:
        own = dict(zip(members_of(mask), self.listed[mask], strict=True))
        return tuple(own.get(position, _ZERO) for position in range(self.size))

    def table(self) -> Floats:
        table = np.zeros((self.size, 1 << self.size))
        weights = (weight for mask in range(1, 1 << self.size) for weight in self.listed[mask])
        table.T[membership(self.size).T] = [weight.numerator / weight.denominator for weight in weights]
        return table


@dataclass(frozen=True)
class ExhaustiveScheme(Scheme):
    """Another scheme, with each intersection's weights raised in proportion until they sum to 1 (section 4.2)."""

    inner: Scheme

    def weights(self, mask: int) -> Weights:
        return _scaled(self.inner.weights(mask), Fraction(1))

    def table(self) -> Floats:
        return _rescale(self.inner.table())

    @property
    def monotone(self) -> bool:
        return self.inner.monotone

    def exchangeable(self, first: int, second: int) -> bool:
        return self.inner.exchangeable(first, second)


def _rescale(table: Floats) -> Floats:
    """Makes each column that has any weight sum to 1, in place."""
    table /= np.maximum(table.sum(axis=0), _LEAST_TOTAL)
    return table


def total_weight(weights: Sequence[Fraction]) -> Fraction:
    """Their sum, reduced only once."""
    common = math.lcm(*(weight.denominator for weight in weights))
    return Fraction(sum(weight.numerator * (common // weight.denominator) for weight in weights), common)


def _scaled(weights: Weights, total: Fraction) -> Weights:
    present = total_weight(weights)
    factor = total / present if present else _ZERO
    return tuple(weight * factor if weight else weight for weight in weights)
