"""Naive twins of closed tests and of the reverse graph, written from their definitions, and designs to try them on."""

import math
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np
from scipy import integrate, special

from tests.support.documents import ids, strategy_of
from tests.support.graphs import graph_strategy, naive_weights, random_graph, random_shares

ALPHA = Fraction(1, 40)


def intersections(size):
    return [members for count in range(1, size + 1) for members in combinations(range(size), count)]


def holm_graph(size, **more):
    edges = [[Fraction(source != target, size - 1) for target in range(size)] for source in range(size)]
    return {"type": "graph", "weights": [Fraction(1, size)] * size, "transitions": edges, **more}


def sequence_graph(size, **more):
    names = ids(size)
    edges = {source: {target: 1} for source, target in pairwise(names)}
    return {"type": "graph", "weights": {"H1": 1}, "transitions": edges, **more}


def group(members, test, **more):
    return {"hypotheses": [f"H{member + 1}" for member in members], "test": test, **more}


def random_scheme(rng, size, kind):
    """A procedure's document, and the weights of each intersection by the definition."""
    if kind == "closure":
        scheme = {}
        for members in intersections(size):
            own = dict(zip(members, random_shares(rng, len(members)), strict=True))
            scheme[members] = [own.get(j, Fraction(0)) for j in range(size)]
        maps = [{f"H{j + 1}": weights[j] for j in members} for members, weights in scheme.items()]
        return {"type": kind, "scheme": maps}, scheme
    shares = [Fraction(1)] if kind == "graph" else [Fraction(1, 4), Fraction(rng.choice([2, 3]), 4)]
    graphs = [random_graph(rng, size, with_eps=rng.random() < 0.3) for _ in shares]
    scheme = {
        members: list(np.dot(shares, [naive_weights(*graph, members) for graph in graphs]))
        for members in intersections(size)
    }
    documents = [graph_strategy(*graph)["procedure"] for graph in graphs]
    components = [
        {"share": share, "weights": part["weights"], "transitions": part["transitions"]}
        for share, part in zip(shares, documents, strict=True)
    ]
    return documents[0] if kind == "graph" else {"type": kind, "components": components}, scheme


def exhausted(scheme):
    return {members: [weight / (sum(weights) or 1) for weight in weights] for members, weights in scheme.items()}


def random_p_values(rng, size):
    """Many lie exactly at a likely level, or beside one by less than a float can show."""
    nudges = [0, 0, 0, Fraction(1, 10**25), Fraction(-1, 10**25)]
    at_levels = [ALPHA * Fraction(rng.choice([2, 4, 8, 8, 12, 16, 16]), 16) + rng.choice(nudges) for _ in range(size)]
    return [rng.choice([level, level, level, Fraction(rng.randint(0, 400), 10_000), 0, 1]) for level in at_levels]


def union_probability(thresholds, correlation):
    """P(some P_j <= a_j) for normal statistics with a common correlation, by adaptive quadrature."""
    critical = -special.ndtri(np.array(thresholds, dtype=float))

    def integrand(factor):
        inside = special.log_ndtr((critical - math.sqrt(correlation) * factor) / math.sqrt(1 - correlation)).sum()
        return -math.expm1(inside) * math.exp(-(factor**2) / 2) / math.sqrt(2 * math.pi)

    return integrate.quad(integrand, -9, 12, epsabs=1e-13, epsrel=1e-12, limit=200)[0]


def naive_group_p(test, w, p, correlation=None):
    """From the weights and p-values of a group's members in one intersection."""
    pairs = list(zip(w, p, strict=True))
    if not any(w):
        return 1
    if test == "simes":
        return min(own / below for own in p if (below := sum(weight for weight, other in pairs if other <= own)))
    if test == "hochberg":
        return min(own * rank / sum(w) for rank, own in enumerate(sorted(p, reverse=True), 1))
    q = min(own / weight for weight, own in pairs if weight)
    if test == "bonferroni" or sum(map(bool, w)) == 1 or not q:
        return q
    return union_probability([q * weight for weight in w], correlation) / sum(w)  # Xi et al. 2017, equation 7.


def naive_local_p(weights, members, p, groups, common=False):
    """`groups` are (members, test, correlation), and hold every hypothesis."""
    parts = [([j for j in own if j in members], test, correlation) for own, test, correlation in groups]
    if common and any(weights):  # Equation 5.
        q = min(p[j] / weights[j] for j in members if weights[j])
        spent = sum(
            union_probability([q * weights[j] for j in own], correlation)
            if test == "parametric"
            else q * sum(weights[j] for j in own)
            for own, test, correlation in parts
        )
        return min(1, spent / sum(weights))
    found = (naive_group_p(test, [weights[j] for j in own], [p[j] for j in own], rho) for own, test, rho in parts)
    return min(1, *found)


def naive_closure(scheme, p, groups, common=False):
    local = {members: naive_local_p(weights, members, p, groups, common) for members, weights in scheme.items()}
    return [max(value for members, value in local.items() if j in members) for j in range(len(p))]


def with_groups(procedure, size, groups, **more):
    documents = [group(own, test, **({} if rho is None else {"correlation": rho})) for own, test, rho in groups if own]
    return strategy_of({**procedure, "groups": documents, **more}, size)


def naive_reverse(scheme, p, alpha):
    """The steps of Gou (2020), section 2.2."""
    live = set(range(len(p)))
    while True:
        tested = [(members, weights) for members, weights in scheme.items() if len(members) == len(p) - len(live) + 1]
        missing = {k for k in live for members, w in tested if k in members and not (w[k] and p[k] <= w[k] * alpha)}
        if not missing:
            return live
        live -= missing


def decimals(p):
    """Terminating fractions as exact decimals."""
    return [Decimal(f"{int(value * 10**30)}e-30") for value in p]
