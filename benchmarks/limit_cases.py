"""Requests at each limit, and just past it."""

from collections.abc import Callable

from alphalock.documents.json_text import JsonObject
from benchmarks.limit_requests import (
    Request,
    design,
    evaluate,
    even_design,
    every_look,
    gatekeeping,
    general_group,
    grouped,
    ids,
    linear_model,
    parametric,
    post,
    power,
    resampling,
    sequential,
    shaffer,
    shares,
    strategy,
    subjects,
    subjects_file,
    upload,
    whole_study,
)

Cases = dict[str, Callable[[], list[Request]]]


def _inspected(tested: JsonObject) -> list[Request]:
    return post("inspect", strategy=tested) + evaluate(tested)


def _with_edge(edge: str) -> list[Request]:
    return evaluate(strategy("graph", 2, **even_design(2, edge)))


def _long_edges(size: int, edge: str) -> JsonObject:
    """No two edges are alike: each has a number of its own in place of the braces."""
    rows = [[0 if i == j else edge.format(1000 + size * i + j) for j in range(size)] for i in range(size)]
    return {"weights": shares(size), "transitions": rows}


def _entangled(size: int, components: int) -> JsonObject:
    return strategy("entangled_graph", size, components=[{"share": f"1/{components}", **design(size, 3)}] * components)


def _scheme(size: int) -> JsonObject:
    sets = [[name for j, name in enumerate(ids(size)) if mask >> j & 1] for mask in range(1, 2**size)]
    return strategy("closure", size, scheme=[dict.fromkeys(members, f"1/{len(members)}") for members in sets])


def _results(size: int) -> JsonObject:
    return {"results": [{"hypothesis": name, "estimate": n / 20_000, "se": 1.1} for n, name in enumerate(ids(size))]}


def _labelled(size: int) -> JsonObject:
    return strategy("holm", size) | {"hypotheses": [{"id": name, "label": f"Gene {name}"} for name in ids(size)]}


def _scores_file(rows: int, responses: int) -> bytes:
    header = ",".join(["arm", *(f"y{number}" for number in range(responses))])
    return "\n".join([header, *(f"G{row % 2}" + f",{10 + row % 7}" * responses for row in range(rows))]).encode()


AT_LIMIT: Cases = {
    "Holm of 100,000": lambda: _inspected(strategy("holm", 100_000)),
    "Holm of 100,000 in a study": lambda: whole_study(strategy("holm", 100_000)),
    "Holm of 100,000 estimates": lambda: evaluate(strategy("holm", 100_000), _results(100_000)),
    "Hommel of 100,000": lambda: evaluate(strategy("hommel", 100_000)),
    "fallback of 100,000": lambda: evaluate(strategy("fallback", 100_000)),
    "Rom of 50": lambda: evaluate(strategy("rom", 50)),
    "Shaffer of 28": lambda: _inspected(shaffer(8)),
    "weighted Holm of 100": lambda: evaluate(strategy("holm", 100, weights=shares(100))),
    "weighted Hommel of 20": lambda: evaluate(strategy("hommel", 20, weights=shares(20))),
    "graph of 100": lambda: _inspected(strategy("graph", 100, **design(100))),
    "gatekeeping of 100": lambda: _inspected(gatekeeping(100)),
    "gatekeeping of 100 in pairs": lambda: evaluate(gatekeeping(100, 2)),
    "Simes closure of 20": lambda: _inspected(grouped(20, "simes", 20)),
    "reverse graph of 20": lambda: _inspected(strategy("reverse_graph", 20, **design(20))),
    "20 entangled graphs of 20": lambda: evaluate(_entangled(20, 20)),
    "written scheme of 16": lambda: evaluate(_scheme(16)),
    "intersections of 16": lambda: post("intersections", strategy=strategy("graph", 16, **design(16))),
    "intersections of 16 in Dunnett groups of 4": lambda: post(
        "intersections", strategy=grouped(16, "parametric", 4, 4, correlation=0.5)
    ),
    "parametric group of 12": lambda: _inspected(general_group(12, 12)),
    "parametric step-down of 50": lambda: _inspected(parametric("down", 50, general=True)),
    "Dunnett step-up of 10": lambda: _inspected(parametric("up", 10)),
    "20 looks at 29": lambda: every_look(29, 20),
    "boundaries of 20 looks": lambda: post("boundaries", strategy=sequential(16, 20)),
    "Shaffer-Royen of 28": lambda: evaluate(linear_model(8, "shaffer_royen"), subjects(200, 1, 8)),
    "100,000 rows": lambda: evaluate(linear_model(4, "step_down"), subjects(100_000, 1, 4)),
    "5,000 responses": lambda: evaluate(resampling(5_000, 10_000), subjects(200, 5_000)),
    "file of 50 MB": lambda: upload(resampling(54, 100), "data", subjects_file(100_000, 54)),
    "file of 50 MB in short cells": lambda: upload(resampling(5_000, 100), "data", _scores_file(3_400, 5_000)),
    "100,000,000 simulations": lambda: power(strategy("graph", 6, **design(6)), 10**8),
    "power of a graph of 100": lambda: power(strategy("graph", 100, **design(100))),
    "power of a Simes closure of 20": lambda: power(grouped(20, "simes", 20)),
    "power of Shaffer of 10": lambda: power(shaffer(5), 10**6),
    "power of Dunnett of 50": lambda: power(parametric("down", 50)),
    "expression of 200 characters": lambda: _with_edge("0." + "3" * 39 + "-1e-400*eps^4" + "+0" * 73),
}

PAST_LIMIT: Cases = {
    "Holm of 100,001": lambda: evaluate(strategy("holm", 100_001)),
    "power of 100,000 labelled": lambda: post("power", strategy=_labelled(100_000), scenarios=[{"means": [1]}]),
    "Rom of 51": lambda: evaluate(strategy("rom", 51)),
    "Rom of 100,000 labelled": lambda: post("inspect", strategy=_labelled(100_000) | {"procedure": {"type": "rom"}}),
    "Shaffer of 36": lambda: evaluate(shaffer(9)),
    "weighted Holm of 101": lambda: evaluate(strategy("holm", 101, weights=shares(101))),
    "weighted Holm of 100,000": lambda: post("inspect", strategy=strategy("holm", 100_000, weights=shares(100_000))),
    "weighted Hommel of 21": lambda: evaluate(strategy("hommel", 21, weights=shares(21))),
    "graph of 101": lambda: evaluate(strategy("graph", 101, **design(101))),
    "digits of a graph of 100": lambda: evaluate(strategy("graph", 100, **_long_edges(100, "0.00{}" + "7" * 30))),
    "long expressions in a graph of 100": lambda: evaluate(
        strategy("graph", 100, **_long_edges(100, "0.00{}" + "+1e-30*eps^4-1e-31*eps^2" * 7))
    ),
    "gatekeeping of 101": lambda: evaluate(gatekeeping(101)),
    "weighted Hommel family of 11": lambda: evaluate(gatekeeping(22, 11, "hommel")),
    "Simes closure of 21": lambda: evaluate(grouped(21, "simes", 21)),
    "reverse graph of 21": lambda: evaluate(strategy("reverse_graph", 21, **design(21))),
    "digits of a reverse graph of 20": lambda: evaluate(strategy("reverse_graph", 20, **_long_edges(20, "1/{}0007"))),
    "21 entangled graphs": lambda: evaluate(_entangled(20, 21)),
    "intersections of 17": lambda: post("intersections", strategy=strategy("graph", 17, **design(17))),
    "intersections of 20 with integrals": lambda: post(
        "intersections", strategy=grouped(20, "parametric", 2, 2, correlation=0.5)
    ),
    "integrals of intersections of 16": lambda: post("intersections", strategy=general_group(16, 12)),
    "integrals of a closure of 20": lambda: evaluate(general_group(20, 12)),
    "parametric group of 13": lambda: evaluate(general_group(13, 13)),
    "parametric step-down of 51": lambda: evaluate(parametric("down", 51, general=True)),
    "Dunnett step-up of 11": lambda: evaluate(parametric("up", 11)),
    "21 looks": lambda: every_look(2, 21),
    "20 looks at 30": lambda: every_look(30, 20),
    "boundaries of 17": lambda: post("boundaries", strategy=sequential(17, 3)),
    "levels of boundaries of 16": lambda: post(
        "boundaries", strategy=sequential(16, 3) | {"procedure": sequential(16, 3)["procedure"] | design(16)}
    ),
    "Shaffer-Royen of 36": lambda: evaluate(linear_model(9, "shaffer_royen"), subjects(200, 1, 9)),
    "100,001 rows": lambda: evaluate(linear_model(4, "step_down"), subjects(100_001, 1, 4)),
    "100,001 rows in a file": lambda: upload(linear_model(2, "step_down"), "data", subjects_file(100_001, 1)),
    "5,001 responses": lambda: evaluate(resampling(5_001, 100), subjects(10, 5_001)),
    "resamples times rows": lambda: evaluate(resampling(2, 10**6, "bootstrap"), subjects(100_000, 2)),
    "resamples times responses": lambda: evaluate(resampling(5_000, 10**6), subjects(40, 5_000)),
    "100,000,001 simulations": lambda: power(strategy("holm", 6), 10**8 + 1),
    "hours of simulation": lambda: power(grouped(20, "simes", 20), 10**8, 200),
    "201 scenarios": lambda: power(strategy("holm", 6), scenarios=201),
    "diagram of 100": lambda: post("diagram", strategy=strategy("graph", 100, **design(100))),
    "expression of 201 characters": lambda: _with_edge("1" + "+0" * 100),
    "expression of degree 5": lambda: _with_edge("eps^5"),
    "expression of 41 digits": lambda: _with_edge("0." + "3" * 41 + "*eps"),
    "expression with the exponent -401": lambda: _with_edge("1e-401"),
}

LARGE_PAST_LIMIT: Cases = {
    "body of 65 MiB": lambda: [Request("/v1/evaluate", b" " * 65 * 2**20)],
    "file of 54 MB": lambda: upload(resampling(58, 100), "data", subjects_file(100_000, 58)),
    "100,001 rows in a file of 50 MB": lambda: upload(resampling(54, 100), "data", subjects_file(100_001, 54)),
    "resamples times a file of 50 MB": lambda: upload(resampling(54, 10**6), "data", subjects_file(100_000, 54)),
    "100,001 rows in JSON of 55 MB": lambda: evaluate(resampling(54, 100), subjects(100_001, 54)),
    "100,001 estimates": lambda: evaluate(strategy("holm", 100_000), _results(100_001)),
    "written scheme of 17": lambda: evaluate(_scheme(17)),
}
