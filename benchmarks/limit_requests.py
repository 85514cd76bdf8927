"""Ordinary requests of any size, for trying the limits."""

import io
import json
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
from flask.testing import FlaskClient
from werkzeug.datastructures import FileStorage
from werkzeug.test import TestResponse, encode_multipart

from alphalock.documents.json_text import JsonObject, loads
from alphalock.documents.strategy import read_strategy


@dataclass(frozen=True)
class Request:
    path: str
    body: bytes | None = None
    content_type: str = "application/json"

    def send(self, client: FlaskClient) -> TestResponse:
        method = "GET" if self.body is None else "POST"
        return client.open(self.path, method=method, data=self.body, content_type=self.content_type, buffered=True)


def names_a_limit(response: TestResponse) -> bool:
    return response.status_code in (413, 422) and "limit" in response.get_json()["detail"]


def post(route: str, **body: Any) -> list[Request]:
    return [Request(f"/v1/{route}", json.dumps(body).encode())]


def evaluate(strategy: JsonObject, evidence: JsonObject | None = None) -> list[Request]:
    return post("evaluate", strategy=strategy, evidence=evidence or p_values(strategy))


def upload(strategy: JsonObject, part: str, content: bytes) -> list[Request]:
    file = FileStorage(io.BytesIO(content), "cut.csv")
    boundary, body = encode_multipart({"strategy": json.dumps(strategy), part: file})
    return [Request("/v1/evaluate", body, f"multipart/form-data; boundary={boundary}")]


def power(strategy: JsonObject, simulations: int = 100_000, scenarios: int = 1, **fields: Any) -> list[Request]:
    scenario = {"means": [3] * len(strategy["hypotheses"]), "correlation": 0.9}
    return post("power", strategy=strategy, scenarios=[scenario] * scenarios, simulations=simulations, **fields)


def whole_study(strategy: JsonObject) -> list[Request]:
    named = read_strategy(loads(json.dumps(strategy))).hash
    return [
        *post("studies", id="S", title="A trial"),
        *post("studies/S/strategies", name="primary", strategy=strategy),
        *post("studies/S/strategies/primary/versions/1/lock", strategy_hash=named),
        *post("studies/S/analyses", strategy_hash=named, evidence=p_values(strategy), purpose="final"),
        Request("/v1/studies/S/report"),
        Request("/v1/studies/S/export"),
    ]


def ids(size: int) -> list[str]:
    return [f"H{number}" for number in range(1, size + 1)]


def strategy(kind: str, size: int, **fields: Any) -> JsonObject:
    return {"alpha": 0.025, "hypotheses": ids(size), "procedure": {"type": kind, **fields}}


def p_values(tested: JsonObject) -> JsonObject:
    """Spread around the levels, so that there are many steps and little can be skipped."""
    names = tested["hypotheses"]
    values = np.geomspace(0.002 / len(names), 0.03, len(names))
    return {"p_values": dict(zip(names, np.random.default_rng(1).permutation(values).tolist(), strict=True))}


def shares(size: int, digits: int = 15, seed: int = 0) -> list[float]:
    """Random, as R prints them, and just short of 1 in all."""
    drawn = np.random.default_rng(seed).uniform(0.1, 1, size)
    return [float(f"{share:.{digits}g}") for share in drawn / drawn.sum() * (1 - 10.0 ** (1 - digits))]


def design(size: int, digits: int = 15) -> JsonObject:
    """A complete graph with random weights and edges."""
    rows = [shares(size - 1, digits, seed) for seed in range(1, size + 1)]
    return {"weights": shares(size, digits), "transitions": [[*row[:i], 0, *row[i:]] for i, row in enumerate(rows)]}


def even_design(size: int, edge: str | None = None) -> JsonObject:
    rows = [[0 if i == j else edge or f"1/{size - 1}" for j in range(size)] for i in range(size)]
    return {"weights": [f"1/{size}"] * size, "transitions": rows}


def general_correlation(size: int) -> list[list[float]]:
    drawn = np.random.default_rng(2).normal(size=(3 * size, size + 1))
    matrix: list[list[float]] = np.asarray(np.corrcoef((drawn[:, 1:] + drawn[:, :1]).T)).round(6).tolist()
    return matrix


def grouped(size: int, test: str, members: int, groups: int = 1, **fields: Any) -> JsonObject:
    names = ids(size)
    listed = [{"hypotheses": names[n * members : (n + 1) * members], "test": test, **fields} for n in range(groups)]
    return strategy("graph", size, **design(size), groups=listed)


def general_group(size: int, members: int, groups: int = 1) -> JsonObject:
    return grouped(size, "parametric", members, groups, correlation=general_correlation(members), df=40)


def parametric(step: str, size: int, *, general: bool = False) -> JsonObject:
    return strategy("parametric", size, step=step, correlation=general_correlation(size) if general else 0.5, df=40)


def gatekeeping(size: int, members: int = 10, test: str = "holm") -> JsonObject:
    parts = [ids(size)[first : first + members] for first in range(0, size, members)]
    families = [{"hypotheses": part, "test": test, "weights": shares(len(part)), "gamma": 0.5} for part in parts]
    del families[-1]["gamma"]
    return strategy("gatekeeping", size, families=families)


def pairs(groups: int) -> JsonObject:
    contrasts = [{f"G{first}": 1, f"G{second}": -1} for first, second in combinations(range(groups), 2)]
    return dict(zip(ids(len(contrasts)), contrasts, strict=True))


def shaffer(groups: int) -> JsonObject:
    return strategy("shaffer", len(pairs(groups)), method=2, contrasts=pairs(groups)) | {"sides": 2}


def sequential(size: int, looks: int) -> JsonObject:
    plan = {"function": "obrien_fleming", "planned_information": [50 * look for look in range(1, looks + 1)]}
    return strategy("group_sequential_graph", size, **even_design(size), spending=dict.fromkeys(ids(size), plan))


def every_look(size: int, looks: int) -> list[Request]:
    rows = [
        {"hypothesis": name, "look": look, "information": 51 * look, "p": p * looks / look / 2}
        for name, p in p_values(sequential(size, looks))["p_values"].items()
        for look in range(1, looks + 1)
    ]
    return evaluate(sequential(size, looks), {"results": rows})


def subjects(rows: int, responses: int, groups: int = 2) -> JsonObject:
    values = np.random.default_rng(3).normal(size=(responses, rows)).round(6) + np.arange(rows) % groups
    columns = {f"y{number}": column for number, column in enumerate(values.round(6).tolist())}
    return {"data": {"arm": [f"G{row % groups}" for row in range(rows)], **columns}}


def subjects_file(rows: int, responses: int) -> bytes:
    columns = subjects(rows, responses)["data"]
    return "\n".join(",".join(map(str, row)) for row in [columns, *zip(*columns.values(), strict=True)]).encode()


def linear_model(groups: int, adjustment: str) -> JsonObject:
    comparisons = {name: {"response": "y0", "contrast": contrast} for name, contrast in pairs(groups).items()}
    fields = {"group": "arm", "comparisons": comparisons, "adjustment": adjustment}
    return strategy("linear_model", len(comparisons), **fields) | {"sides": 2}


def resampling(responses: int, resamples: int, method: str = "permutation") -> JsonObject:
    comparisons = {name: {"response": f"y{n}", "contrast": pairs(2)["H1"]} for n, name in enumerate(ids(responses))}
    fields = {"group": "arm", "comparisons": comparisons, "resamples": resamples, "seed": 1}
    return strategy("resampling", responses, method=method, statistic="t", **fields)
