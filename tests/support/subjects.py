"""Strategies on subject data, made-up trials, and a least-squares fit written from the textbook."""

import random
from itertools import combinations
from statistics import NormalDist

import numpy as np

import alphalock
from tests.support.documents import column, strategy_of

COVARIATES = [{"name": "age", "type": "numeric"}, {"name": "site", "type": "categorical"}]


def against_control(groups, responses=("y",)):
    return [(response, {group: 1, groups[0]: -1}) for response in responses for group in groups[1:]]


def all_pairs(groups):
    return [("y", {second: 1, first: -1}) for first, second in combinations(groups, 2)]


def _strategy(procedure, comparisons, hypotheses=None, alpha=0.025, sides=1, **fields):
    """`hypotheses` gives further fields by position, such as {0: {"alternative": "less"}}."""
    listing = [{"id": f"H{j + 1}", **(hypotheses or {}).get(j, {})} for j in range(len(comparisons))]
    by_id = {each["id"]: {"response": y, "contrast": c} for each, (y, c) in zip(listing, comparisons, strict=True)}
    return strategy_of({**procedure, "group": "arm", "comparisons": by_id, **fields}, listing, alpha, sides=sides)


def linear_model(comparisons, adjustment="single_step", **fields):
    return _strategy({"type": "linear_model", "adjustment": adjustment}, comparisons, **fields)


def resampling(comparisons, method, resamples=2_000, **fields):
    procedure = {"type": "resampling", "method": method, "statistic": "t", "resamples": resamples, "seed": 1}
    return _strategy(procedure, comparisons, **fields)


def trial(seed, sizes, effects, responses=("y",)):
    """Arms A, B, ... with correlated responses. Only `random()` is used, which no release of Python changes."""
    draw, normal = random.Random(seed).random, NormalDist().inv_cdf
    data = {name: [] for name in ("arm", "age", "site", "sex", *responses)}
    for arm, size, effect in zip("ABCDEFGH", sizes, effects, strict=False):
        for _ in range(size):
            age, site, own = int(40 + 30 * draw()), int(4 * draw()), normal(draw())
            row = {"arm": arm, "age": age, "site": f"s{site}", "sex": "FM"[draw() < 0.5]}
            for name in responses:
                row[name] = round(effect + age / 50 + site / 4 + 0.7 * own + 0.7 * normal(draw()), 2)
            for name, value in row.items():
                data[name].append(value)
    return data


def analyse(strategy, data, **beside):
    return alphalock.evaluate(strategy, {"data": data, **beside})


def adjusted(strategy, data):
    return column(analyse(strategy, data), "adjusted_p")


def shuffled(data, seed=1):
    """Rows and columns in another order."""
    order = random.Random(seed).sample(range(len(data["arm"])), len(data["arm"]))
    return {name: [values[row] for row in order] for name, values in reversed(data.items())}


def textbook_fit(data, comparisons, covariates=()):
    """Estimates, standard errors and df by the generalised inverse: Dmitrienko et al. (2009), section 2.7.5."""
    arms = sorted(set(data["arm"]))
    terms = [np.equal(data["arm"], arm) for arm in arms]
    for each in covariates:
        values = data[each["name"]]
        terms += [values] if each["type"] == "numeric" else [np.equal(values, level) for level in set(values)]
    design = np.array(terms, dtype=float).T
    inverse, df = np.linalg.pinv(design, 1e-10), len(design) - np.linalg.matrix_rank(design)
    estimates, errors = [], []
    for response, contrast in comparisons:
        y, weights = np.array(data[response]), np.array([contrast.get(arm, 0) for arm in arms]) @ inverse[: len(arms)]
        estimates.append(weights @ y)
        errors.append(np.sqrt(((y - design @ inverse @ y) ** 2).sum() / df * (weights @ weights)))
    return np.array(estimates), np.array(errors), df
