"""Closed tests beside R. Each of our times starts from the request document, so it includes reading the graph."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from typing import Any

import numpy as np
from scipy import special

import alphalock
from alphalock.documents.python_values import from_python
from alphalock.documents.strategy import read_strategy
from alphalock.stats.numerics.weight_table import descending_masks, weight_table
from benchmarks.harness import Row, best_seconds, faster, peak_megabytes, run_r

_LRSTAT_SIMES = """
weights <- fwgtmat(input$w, input$G)
answer(
  weights = best_seconds(function() fwgtmat(input$w, input$G)),
  simes = best_seconds(function() fadjpsim(fwgtmat(input$w, input$G), input$p)),
  sample = weights[seq(1, nrow(weights), 97), ], adjusted = fadjpsim(weights, input$p))
"""
_PARAMETRIC_PEERS = """
set.seed(1)
peers <- list(
  lrstat = function() fadjpdun(fwgtmat(input$w, input$G), input$p, corr = input$R),
  graphicalMCP = function() graph_test_closure(graph_create(input$w, input$G), input$p, test_types = "parametric",
                                               test_corr = list(input$R))$outputs$adjusted_p,
  gMCPLite = function() gMCP(matrix2graph(input$G, input$w), input$p, correlation = input$R, alpha = 0.025)@adjPValues)
adjusted <- list()
seconds <- sapply(names(peers), function(name) best_seconds(function() adjusted[[name]] <<- c(peers[[name]]()), 1))
fastest <- which.min(seconds)
seconds[fastest] <- min(seconds[fastest], best_seconds(peers[[fastest]]))
answer(seconds = as.list(seconds), adjusted = lapply(adjusted, unname), weights = fwgtmat(input$w, input$G))
"""
_RUNS = count()


def design(size: int) -> tuple[list[float], list[list[float]], list[float]]:
    """Uneven weights and all edges, in 1024ths so that their floats sum to 1, and p-values on both sides of alpha."""
    rng = np.random.default_rng(size)

    def split(parts: int) -> list[float]:
        return ((rng.multinomial(1_024 - parts, np.full(parts, 1 / parts)) + 1) / 1_024).tolist()

    edges = [np.insert(split(size - 1), source, 0).tolist() for source in range(size)]
    return split(size), edges, rng.permutation(np.geomspace(0.0005, 0.06, size)).round(5).tolist()


def request(size: int, run: int = 0, **test: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    """Each run has its own label, so that no strategy is remembered from the run before."""
    weights, edges, p = design(size)
    ids = [f"H{number}" for number in range(1, size + 1)]
    graph = {"type": "graph", "weights": weights, "transitions": edges, "groups": [{"hypotheses": ids, **test}]}
    strategy = {"alpha": 0.025, "hypotheses": [{"id": ids[0], "label": f"Run {run}"}, *ids[1:]], "procedure": graph}
    return strategy, {"p_values": dict(zip(ids, p, strict=True))}


def timed(work: Callable[..., Any], size: int, **test: Any) -> tuple[float, Any]:
    requests = [request(size, next(_RUNS), **test) for _ in range(10)]
    return best_seconds(lambda: work(*requests.pop()), repeats=9), work(*requests.pop())


def adjusted_p(strategy: dict[str, Any], evidence: dict[str, Any]) -> list[float]:
    return [hypothesis["adjusted_p"] for hypothesis in alphalock.evaluate(strategy, evidence)["hypotheses"]]


def all_weights(strategy: dict[str, Any], _: object) -> np.ndarray:
    return weight_table(read_strategy(from_python(strategy, "strategy")).procedure.design.graph)


def simes_rows() -> Iterator[Row]:
    w, edges, p = design(16)
    peer = run_r(_LRSTAT_SIMES, ["lrstat"], w=w, G=edges, p=p)
    seconds, table = timed(all_weights, 16, test="bonferroni")
    np.testing.assert_allclose(table.T[descending_masks(16)[::97]], peer["sample"], atol=1e-12)
    yield faster("All weights of 16 hypotheses", seconds, {"lrstat": peer["weights"]}, at_least=20)
    seconds, adjusted = timed(adjusted_p, 16, test="simes")
    np.testing.assert_allclose(adjusted, peer["adjusted"], atol=1e-12)
    yield faster("Simes closure of 16", seconds, {"lrstat": peer["simes"]}, at_least=20)


def memory_row() -> Row:
    code = f"import alphalock\nalphalock.evaluate(*{request(20, test='simes')!r})"
    seconds = best_seconds(partial(adjusted_p, *request(20, test="simes")), repeats=1)
    return Row("Simes closure of 20, peak memory", f"{seconds:.3g} s", peak_megabytes(code), "MB", at_most=1_000)


def by_two_factors(weights: np.ndarray, p: np.ndarray, loadings: np.ndarray) -> np.ndarray:
    """The whole closure by a product rule over two common factors, given which the statistics are independent."""
    nodes, masses = special.roots_hermitenorm(80)
    means = (loadings[:, :1, None] * nodes[:, None] + loadings[:, 1:, None] * nodes).reshape(len(p), -1)
    masses, spread = np.outer(masses, masses).ravel() / (2 * np.pi), np.sqrt(1 - (loadings**2).sum(axis=1))[:, None]
    local = []
    for own in weights:
        critical = -special.ndtri(own / (own / p).max())[:, None]
        local.append(masses @ -np.expm1(special.log_ndtr((critical - means) / spread).sum(axis=0)) / own.sum())
    return np.where(weights > 0, np.array(local)[:, None], 0).max(axis=0)


def parametric_rows(kind: str, loadings: np.ndarray, speed: float, error: float) -> Iterator[Row]:
    w, edges, p = design(8)
    correlation = np.where(np.eye(8), 1, loadings @ loadings.T).round(12).tolist()
    peer = run_r(_PARAMETRIC_PEERS, ["lrstat", "graphicalMCP", "gMCPLite"], w=w, G=edges, p=p, R=correlation)
    seconds, adjusted = timed(
        adjusted_p, 8, test="parametric", correlation=correlation[0][1] if kind == "common" else correlation
    )
    true = by_two_factors(np.array(peer["weights"]), np.array(p), loadings)
    errors = {name: np.abs(np.array(found) - true).max() for name, found in peer["adjusted"].items()}
    assert min(errors.values()) < 1e-4, "R solves the same problem"
    what = f"Parametric closure of 8, {kind} correlation"
    yield faster(what, seconds, peer["seconds"], at_least=speed)
    beside = "; ".join(f"{name} {value:.2g}" for name, value in errors.items())
    yield Row(f"{what}, largest error", beside, np.abs(adjusted - true).max(), "", at_most=error)


def rows() -> Iterator[Row]:
    yield memory_row()
    yield from simes_rows()
    yield from parametric_rows("common", np.full((8, 2), 0.5), speed=30, error=1e-9)
    uneven = np.array([[0.7, 0.6, 0.5, 0.7, 0.4, 0.6, 0.8, 0.5], [0.4, 0.5, -0.3, -0.4, 0.6, 0.1, -0.2, -0.3]]).T
    yield from parametric_rows("general", uneven, speed=2, error=5e-6)
