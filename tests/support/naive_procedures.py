"""Naive twins of the classical and gatekeeping procedures, written from their definitions in exact arithmetic.

Each takes p-values and alpha as fractions, and gives the set of positions rejected.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations
from math import comb, floor


def subsets(members):
    return [set(subset) for size in range(1, len(members) + 1) for subset in combinations(members, size)]


def closure(members, rejects):
    """Rejects whatever lies in no intersection that stands."""
    return set(members).difference(*(subset for subset in subsets(members) if not rejects(subset)))


def meets(p, level):
    return level > 0 and p <= level


def step_down(p, passes):
    """`passes(p, i)` tests the i-th smallest p-value, counted from 1."""
    order = sorted(range(len(p)), key=p.__getitem__)
    return set(order[: next((rank for rank, j in enumerate(order) if not passes(p[j], rank + 1)), len(p))])


def step_up(p, passes):
    order = sorted(range(len(p)), key=p.__getitem__)
    return set(order[: max((rank + 1 for rank, j in enumerate(order) if passes(p[j], rank + 1)), default=0)])


def bonferroni(p, alpha, weights):
    return {j for j in range(len(p)) if meets(p[j], weights[j] * alpha)}


def truncated(test, p, alpha, weights, gamma):
    """The closure of the local test whose critical values are gamma of the test's and 1 - gamma of Bonferroni's."""

    def rejects(subset):
        def counted(j):
            if test == "hommel":
                return sum(weights[k] for k in subset if p[k] <= p[j]) / sum(weights[k] for k in subset)
            if test == "hochberg":
                return Fraction(1, 1 + sum(p[k] > p[j] for k in subset))
            return weights[j] / sum(weights[k] for k in subset)

        return any(
            meets(p[j], alpha * (gamma * sum(weights) * counted(j) + (1 - gamma) * weights[j]))
            for j in subset
            if weights[j]
        )

    return closure(range(len(p)), rejects)


def fallback(p, alpha, weights):
    rejected, level = set(), 0
    for j, weight in enumerate(weights):
        level = alpha * weight + (level if j - 1 in rejected else 0)
        if meets(p[j], level):
            rejected.add(j)
    return rejected


@cache
def rom_value(count, alpha):
    """Rom (1990): the critical value of the count-th largest p-value."""
    if count == 1:
        return alpha
    earlier = sum(comb(count, j) * rom_value(j + 1, alpha) ** (count - j) for j in range(1, count - 1))
    return (sum(alpha**j for j in range(1, count)) - earlier) / count


def lehmann_romano(p, alpha, k=None, fdp=None):
    m = len(p)
    if k:
        return step_down(p, lambda value, i: value <= (k * alpha / m if i <= k else k * alpha / (m + k - i)))
    share = Fraction(fdp)
    return step_down(p, lambda value, i: value <= (floor(share * i) + 1) * alpha / (m + floor(share * i) + 1 - i))


def rank_of(vectors):
    rows, rank = [list(map(Fraction, vector)) for vector in vectors], 0
    while rows := [row for row in rows if any(row)]:
        pivot, rank = rows.pop(), rank + 1
        column = next(place for place, entry in enumerate(pivot) if entry)
        rows = [[a - b * row[column] / pivot[column] for a, b in zip(row, pivot, strict=True)] for row in rows]
    return rank


@cache
def possible_sets(vectors):
    """Every set of contrasts that implies no further one."""

    def is_closed(subset):
        own = [vectors[j] for j in subset]
        return all(rank_of([*own, vectors[j]]) > rank_of(own) for j in range(len(vectors)) if j not in subset)

    return [set(), *filter(is_closed, subsets(range(len(vectors))))]


def shaffer(p, alpha, method, contrasts):
    groups = sorted({group for contrast in contrasts.values() for group in contrast})
    possible = possible_sets(tuple(tuple(each.get(group, 0) for group in groups) for each in contrasts.values()))

    def divisor(value, i):
        if method == 1:
            return max(len(true) for true in possible if len(true) <= len(p) - i + 1)
        return max(len(true) for true in possible if min((p[j] for j in true), default=value) == value)

    return step_down(p, lambda value, i: value * max(1, divisor(value, i)) <= alpha)


def gatekeeping(p, alpha, families, retest=False):
    """Hypotheses are named H1, H2, ..., and weights are lists."""

    def tested(family, level, gamma):
        members = [int(name[1:]) - 1 for name in family["hypotheses"]]
        weights = list(map(Fraction, family.get("weights", [Fraction(1, len(members))] * len(members))))
        own = truncated(family["test"], [p[j] for j in members], level, weights, gamma)
        return {members[j] for j in own}, sum(weights[j] for j in own), len(own) == len(members)

    rejected, levels = set(), [alpha]
    for family in families:
        gamma = Fraction(family.get("gamma", family["test"] != "bonferroni"))
        own, weight, whole = tested(family, levels[-1], gamma)
        rejected |= own
        levels.append(levels[-1] * (1 if whole else 0 if family.get("gate") == "serial" else (1 - gamma) * weight))
    for number in reversed(range(len(families) - 1)):
        if retest and whole:
            own, _, whole = tested(families[number], levels[number], 1)
            rejected |= own
    return rejected


def rejected_by(procedure, p, alpha):
    """What the procedure, given as its document, rejects."""
    m, options = len(p), {key: value for key, value in procedure.items() if key != "type"}
    weights = list(map(Fraction, options.get("weights", [Fraction(1, m)] * m)))
    harmonic = sum(Fraction(1, i) for i in range(1, m + 1))
    return {
        "bonferroni": lambda: bonferroni(p, alpha, weights),
        "holm": lambda: truncated("holm", p, alpha, weights, 1),
        "hommel": lambda: truncated("hommel", p, alpha, weights, 1),
        "fallback": lambda: fallback(p, alpha, weights),
        "fixed_sequence": lambda: {j for j in range(m) if max(p[: j + 1]) <= alpha},
        "reverse_fixed_sequence": lambda: {j for j in range(m) if min(p[: j + 1]) <= alpha},
        "intersection_union": lambda: set(range(m)) if max(p) <= alpha else set(),
        "simes": set,
        "hochberg": lambda: step_up(p, lambda value, i: value <= alpha / (m - i + 1)),
        "rom": lambda: step_up(p, lambda value, i: value <= rom_value(m - i + 1, alpha)),
        "sidak": lambda: {j for j in range(m) if (1 - p[j]) ** m >= 1 - alpha},
        "holm_sidak": lambda: step_down(p, lambda value, i: (1 - value) ** (m - i + 1) >= 1 - alpha),
        "benjamini_hochberg": lambda: step_up(p, lambda value, i: value <= i * alpha / m),
        "benjamini_yekutieli": lambda: step_up(p, lambda value, i: value <= i * alpha / m / harmonic),
        "lehmann_romano": lambda: lehmann_romano(p, alpha, **options),
        "shaffer": lambda: shaffer(p, alpha, **options),
        "gatekeeping": lambda: gatekeeping(p, alpha, **options),
    }[procedure["type"]]()
