"""Random classical and gatekeeping strategies, and p-values that often tie with each other and with their levels."""

from decimal import Decimal
from fractions import Fraction
from itertools import combinations

from tests.support.documents import ids, strategy_of

ALPHA = Fraction(6, 100)  # Its halves, thirds, quarters, fifths and sixths are all short decimals.
WEIGHTED = ("bonferroni", "holm", "fallback", "hommel")
PLAIN = (
    *("fixed_sequence", "reverse_fixed_sequence", "intersection_union", "simes", "hochberg", "rom", "sidak"),
    *("holm_sidak", "benjamini_hochberg", "benjamini_yekutieli"),
)
TYPES = (*WEIGHTED, *PLAIN, "lehmann_romano", "shaffer", "gatekeeping")


def random_p_values(random, size):
    ties = [Decimal(thousandths) / 1000 for thousandths in (0, 3, 6, 10, 12, 15, 20, 24, 30, 36, 40, 45, 60, 1000)]
    return [
        random.choice(ties) if random.random() < 0.6 else Decimal(f"{10 ** random.uniform(-3.5, -0.5):.6f}")
        for _ in range(size)
    ]


def random_weights(random, size):
    """Some are 0, and some leave alpha unused."""
    counts = [random.choice([0, 1, 1, 1, 2, 2, 3, 4]) for _ in range(size)]
    total = max(1, sum(counts) + (random.random() < 0.2))
    return [f"{count}/{total}" for count in counts]


def all_pairs(groups):
    pairs = list(combinations(range(groups), 2))
    return {name: {f"G{a}": 1, f"G{b}": -1} for name, (a, b) in zip(ids(len(pairs)), pairs, strict=True)}


def random_contrasts(random, size):
    def contrast():
        coefficients = random.choice([(1, -1), (1, -1), (1, -1), (2, -1, -1), (1, 1, -1, -1)])
        return dict(zip(random.sample("ABCD", len(coefficients)), coefficients, strict=True))

    return {name: contrast() for name in ids(size)}


def random_families(random, size, tests=("bonferroni", "holm", "hochberg", "hommel")):
    names, families = random.sample(ids(size), size), []
    while names:
        count = random.randint(1, 4)
        family = {"hypotheses": names[:count], "test": random.choice(tests), "gate": "parallel"}
        del names[:count]
        if random.random() < 0.2:
            family["gate"] = "serial"
        if family["test"] != "bonferroni" and ((names and family["gate"] == "parallel") or random.random() < 0.3):
            family["gamma"] = random.choice(["0", "1/4", "1/2", "4/5"])
        if family["test"] != "hochberg" and random.random() < 0.5:
            family["weights"] = random_weights(random, len(family["hypotheses"]))
        families.append(family)
    return families


def random_strategy(random, kind, size):
    fields = {}
    if kind in WEIGHTED and random.random() < 0.6:
        fields = {"weights": random_weights(random, size)}
    elif kind == "lehmann_romano":
        fields = random.choice([{"k": random.randint(1, size)}, {"fdp": random.choice(["0", "1/4", "1/3", "1/2"])}])
    elif kind == "shaffer":
        fields = {"method": random.randint(1, 2), "contrasts": random_contrasts(random, size)}
    elif kind == "gatekeeping":
        fields = {"families": random_families(random, size), "retest": random.random() < 0.5}
    return strategy_of({"type": kind, **fields}, size, str(ALPHA), sides=2 if kind == "shaffer" else 1)
