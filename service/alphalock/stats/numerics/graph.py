"""A weighted graph of hypotheses, and the exact removal of a vertex (Bretz et al. 2009, algorithm 1).

The paper's update divides by 1 - g_lj g_jl. The form here is equivalent and has no subtraction. Each row carries
its leak, the share that it passes to nobody, so that every row sums to 1. Removing j sends what pointed at j along
j's row; a row then drops its edge to itself and is scaled back to 1. Without subtraction, only the leading term
c * eps^k of an entry can matter in the limit, and a row is kept as integers that stand in the right proportion.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from alphalock.stats.numerics.polynomial import ONE, Polynomial

LEAK = -1

Transitions = tuple[Mapping[int, Polynomial], ...]
"""For each source, its nonzero edges by target."""

Term = tuple[int, int]
"""An integer coefficient and an order in eps."""


@dataclass(frozen=True, slots=True)
class Row:
    """Shares by target, or by LEAK: coefficient / total * eps^order. `total` sums the coefficients of order 0."""

    terms: Mapping[int, Term]
    total: int

    @classmethod
    def of(cls, entries: Mapping[int, Polynomial]) -> Self:
        leak = ONE - Polynomial.sum(entries.values())
        leading = {target: entry.leading for target, entry in {**entries, LEAK: leak}.items() if entry}
        common = math.lcm(*(value.denominator for value, _ in leading.values()))
        return cls.scaled(
            {key: (value.numerator * (common // value.denominator), order) for key, (value, order) in leading.items()}
        )

    @classmethod
    def scaled(cls, terms: Mapping[int, Term]) -> Self:
        """The row with these proportions. Without any, all is leak."""
        terms = terms or {LEAK: (1, 0)}
        lowest = min(order for _, order in terms.values())
        common = math.gcd(*(value for value, _ in terms.values()))
        if lowest or common > 1:
            terms = {target: (value // common, order - lowest) for target, (value, order) in terms.items()}
        return cls(terms, sum(value for value, order in terms.values() if not order))

    def bypassing(self, removed: int, onward: "Row", own: int | None) -> "Row":
        """This row, whose vertex is `own`, with its share for `removed` sent along that vertex's row."""
        if removed not in self.terms:
            return self
        via, via_order = self.terms[removed]
        terms = {key: (value * onward.total, order) for key, (value, order) in self.terms.items() if key != removed}
        for target, (value, onward_order) in onward.terms.items():
            order = via_order + onward_order
            held, held_order = terms.get(target, (0, order))
            if target != own and order <= held_order:
                terms[target] = (via * value + (held if order == held_order else 0), order)
        return Row.scaled(terms)

    def numerator(self, target: int) -> int:
        """The share of `target` in the limit, times `total`."""
        value, order = self.terms.get(target, (0, 0))
        return 0 if order else value

    def edges(self) -> dict[int, Polynomial]:
        """The leading terms as edges. An edge of 1 beside edges in eps gives way to them, as in '1-eps'."""
        shares = {
            key: Polynomial.term(Fraction(value, self.total), order) for key, (value, order) in self.terms.items()
        }
        for target in [target for target, entry in shares.items() if entry == ONE]:
            shares[target] = ONE - Polynomial.sum(entry for key, entry in shares.items() if key != target)
        return {target: shares[target] for target in sorted(shares) if target != LEAK}


@dataclass(frozen=True, eq=False)
class Graph:
    """The weights as one more row, and a row for each vertex not yet removed."""

    size: int
    weights: Row
    rows: Mapping[int, Row]

    @classmethod
    def of(cls, weights: Sequence[Fraction], transitions: Transitions) -> Self:
        """Weights and edges must be nonnegative, and no sum may exceed 1."""
        first = Row.of({vertex: Polynomial.of(weight) for vertex, weight in enumerate(weights)})
        return cls(len(weights), first, {vertex: Row.of(edges) for vertex, edges in enumerate(transitions)})

    def weight(self, vertex: int) -> Fraction:
        return Fraction(self.weights.numerator(vertex), self.weights.total)

    def all_weights(self) -> tuple[Fraction, ...]:
        """A weight for each vertex; 0 for those removed."""
        return tuple(self.weight(vertex) for vertex in range(self.size))

    def without(self, removed: Iterable[int]) -> "Graph":
        """The graph after these vertices are rejected, in whichever order."""
        weights, rows = self.weights, dict(self.rows)
        for vertex in removed:
            onward = rows.pop(vertex)
            weights = weights.bypassing(vertex, onward, None)
            rows = {source: row.bypassing(vertex, onward, source) for source, row in rows.items()}
        return Graph(self.size, weights, rows)

    def within(self, members: Iterable[int]) -> "Graph":
        """The graph of one intersection hypothesis."""
        return self.without(self.rows.keys() - set(members))

    def digits(self) -> int:
        """About how long the integers can grow: they are minors of the matrix of rows."""
        bits = (max(value for value, _ in row.terms.values()).bit_length() for row in self.rows.values())
        return math.ceil((sum(bits) + self.weights.total.bit_length()) * math.log10(2))
