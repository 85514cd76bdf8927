"""Short ways to write group-sequential designs, and a naive twin written from Maurer and Bretz (2013)."""

import math
from fractions import Fraction
from functools import cache

import numpy as np
from scipy import optimize, special

from tests.support.documents import ids, strategy_of

FUNCTIONS = [
    {"function": "obrien_fleming"},
    {"function": "pocock"},
    {"function": "power", "parameter": 2},
    {"function": "power", "parameter": 0.5},
    {"function": "hwang_shih_decani", "parameter": -4},
    {"function": "hwang_shih_decani", "parameter": 1},
]


def spending(*information, function="obrien_fleming", **more):
    return {"function": function, "planned_information": list(information), **more}


def design(*plans, weights=None, transitions=None, alpha=0.025, **more):
    """A strategy with a plan for each of H1, H2, ... The graph is Holm's unless another is given."""
    size = len(plans)
    holm = [[0 if source == target else f"1/{size - 1}" for target in range(size)] for source in range(size)]
    procedure = {
        "type": "group_sequential_graph",
        "weights": weights or [f"1/{size}"] * size,
        "transitions": holm if transitions is None else transitions,
        "spending": dict(zip(ids(size), plans, strict=True)),
    }
    return strategy_of(procedure | more, size, alpha)


def looks(**by_hypothesis):
    """Evidence from a list for each hypothesis, whose entries are (information, p), "skipped", or None for no row."""
    return {
        "results": [
            {"hypothesis": name, "look": look}
            | ({"skipped": True} if entry == "skipped" else {"information": entry[0], "p": entry[1]})
            for name, entries in by_hypothesis.items()
            for look, entry in enumerate(entries, 1)
            if entry
        ]
    }


def random_design(random, size, look_count):
    """Any graph, functions and spending times. H1 is analysed at every look, so that others can follow it."""

    def shares(places):
        counts = [random.choice([0, 1, 2, 5]) if place in places else 0 for place in range(size)]
        total = sum(counts) + random.choice([0, 0, 0, 1])
        return [f"{count}/{total or 1}" for count in counts]

    plans = []
    for position in range(size):
        analysed = random.sample(range(look_count), random.randint(1, look_count) if position else look_count)
        information = [100 * (look + 1) + 10 * position if look in analysed else None for look in range(look_count)]
        rule = random.choice(["observed", "minimum", *[{"follows": "H1"}] * bool(position)])
        plans.append(spending(*information, **random.choice(FUNCTIONS), spending_time=rule))
    transitions = [shares(set(range(size)) - {source}) for source in range(size)]
    return design(*plans, weights=shares(range(size)), transitions=transitions, look_back=random.random() < 0.5)


def naive_spent(function, parameter, level, time):
    if function == "obrien_fleming":
        return 2 * special.ndtr(special.ndtri(level / 2) / math.sqrt(time))
    if function == "pocock":
        return level * math.log(1 + (math.e - 1) * time)
    if function == "power":
        return level * time**parameter
    return level * (1 - math.exp(-parameter * time)) / (1 - math.exp(-parameter))


@cache
def naive_z_bounds(information, cumulative):
    """Carries the density of the score forward on an even grid, by Simpson's rule. Good to about 1e-5."""
    bounds, scores, mass = [], np.zeros(1), np.ones(1)
    for amount, step, spent in zip(
        information, np.sqrt(np.diff(information, prepend=0)), np.diff(cumulative, prepend=0), strict=True
    ):

        def excess(z, amount=amount, step=step, spent=spent, scores=scores, mass=mass):
            return mass @ special.ndtr((scores - z * math.sqrt(amount)) / step) - spent

        bounds.append(optimize.brentq(excess, -8, 30) if spent > 0 else math.inf)
        grid, spacing = np.linspace(-7, min(bounds[-1], 12), 301, retstep=True)
        simpson = np.array([1, *[4, 2] * 149, 4, 1]) * spacing * math.sqrt(amount) / 3
        kernel = np.exp(-(((grid[:, None] * math.sqrt(amount) - scores) / step) ** 2) / 2)
        scores, mass = grid * math.sqrt(amount), simpson * (kernel @ mass) / (step * math.sqrt(2 * math.pi))
    return bounds


def naive_removal(weights, edges, gone):
    """Algorithm 1 of Bretz et al. (2009), on maps by id."""
    left = [name for name in weights if name != gone]

    def edge(source, target):
        loop = edges[source][gone] * edges[gone][source]
        through = edges[source][target] + edges[source][gone] * edges[gone][target]
        return 0 if source == target or loop == 1 else through / (1 - loop)

    return (
        {name: weights[name] + weights[gone] * edges[gone][name] for name in left},
        {source: {target: edge(source, target) for target in left} for source in left},
    )


def naive_graph(strategy):
    names, procedure = strategy["hypotheses"], strategy["procedure"]

    def by_id(row):
        return dict(zip(names, map(Fraction, row), strict=True))

    return by_id(procedure["weights"]), dict(zip(names, map(by_id, procedure["transitions"]), strict=True))


def naive_looks_of_rejection(strategy, evidence, alpha):
    """Runs the trial look by look, and computes a hypothesis's bounds afresh whenever it is tested."""
    plans, rows = strategy["procedure"]["spending"], {(r["hypothesis"], r["look"]): r for r in evidence["results"]}

    def time(name, look):
        planned, rule = plans[name]["planned_information"], plans[name]["spending_time"]
        if not any(planned[look:]):
            return 1
        if isinstance(rule, dict):
            return time(rule["follows"], look)
        observed = rows[name, look]["information"]
        return min(
            1, (min(observed, planned[look - 1]) if rule == "minimum" else observed) / max(filter(None, planned))
        )

    def crosses(name, level, now):
        own = [rows[name, look] for look in range(1, now + 1) if "p" in rows.get((name, look), {})]
        if not (own and level):
            return False
        function, parameter = plans[name]["function"], plans[name].get("parameter")
        cumulative = tuple(naive_spent(function, parameter, level, time(name, row["look"])) for row in own)
        bounds = naive_z_bounds(tuple(row["information"] for row in own), cumulative)
        crossed = [-special.ndtri(row["p"]) >= bound for row, bound in zip(own, bounds, strict=True)]
        return any(crossed) if strategy["procedure"]["look_back"] else crossed[-1]

    (weights, edges), rejected_at = naive_graph(strategy), dict.fromkeys(strategy["hypotheses"])
    for look in range(1, max(look for _, look in rows) + 1):
        while gone := next((name for name, weight in weights.items() if crosses(name, weight * alpha, look)), None):
            rejected_at[gone] = look
            weights, edges = naive_removal(weights, edges, gone)
    return list(rejected_at.values())
