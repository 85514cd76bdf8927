"""Seeded random graphs, and a naive twin of the graphical procedure written from Bretz et al. (2009)."""

from fractions import Fraction
from itertools import combinations

from tests.support.documents import strategy_of

TINY = Fraction(1, 10**60)  # Stands in for eps: results then differ from the limit by less than 1e-40.


def random_shares(rng, size, leave_out=None):
    """Sixteenths with many zeros, that sum to 1 more often than not."""
    places = [place for place in range(size) if place != leave_out]
    chosen = rng.sample(places, rng.randint(1, len(places))) if places else []
    counts = [0] * size
    for _ in range(rng.choice([16, 16, 16, 11, 0]) if chosen else 0):
        counts[rng.choice(chosen)] += 1
    return [Fraction(count, 16) for count in counts]


def random_graph(rng, size, with_eps):
    """Weights, and a matrix of (constant, coefficient of eps, coefficient of eps squared)."""
    matrix = []
    for source in range(size):
        row = [[share, 0, 0] for share in random_shares(rng, size, source)]
        donor = max(row)
        for target, edge in enumerate(row):
            if with_eps and donor[0] and not edge[0] and target != source and rng.random() < 0.5:
                order, coefficient = rng.choice([1, 1, 2]), rng.randint(1, 3)
                edge[order] += coefficient
                donor[order] -= coefficient + (rng.random() < 0.2)
        matrix.append(row)
    return random_shares(rng, size), matrix


def graph_strategy(weights, matrix, **more):
    transitions = [[f"{a} + ({b})*eps + ({c})*eps^2" for a, b, c in row] for row in matrix]
    return strategy_of({"type": "graph", "weights": weights, "transitions": transitions}, len(weights), **more)


def naive_weights(weights, matrix, members):
    """Algorithm 1 as printed, with its subtraction."""
    w, size = list(weights), len(weights)
    g = [[a + b * TINY + c * TINY**2 for a, b, c in row] for row in matrix]
    live = set(range(size))
    for j in sorted(live - set(members)):
        live.remove(j)
        w = [w[i] + w[j] * g[j][i] if i in live else 0 for i in range(size)]
        g = [
            [
                (g[i][k] + g[i][j] * g[j][k]) / (1 - g[i][j] * g[j][i])
                if i in live and k in live and i != k and g[i][j] * g[j][i] < 1
                else 0
                for k in range(size)
            ]
            for i in range(size)
        ]
    return [Fraction(weight).limit_denominator(10**18) for weight in w]


def naive_adjusted(weights, matrix, p):
    """The largest weighted Bonferroni p-value over the intersections that hold each hypothesis."""
    size, adjusted = len(p), [Fraction(0)] * len(p)
    for count in range(1, size + 1):
        for members in combinations(range(size), count):
            w = naive_weights(weights, matrix, members)
            local = min([1, *(p[i] / w[i] for i in members if w[i])])
            adjusted = [max(value, local) if i in members else value for i, value in enumerate(adjusted)]
    return adjusted
