"""Power for six hypotheses beside R's packages, its cost beside that of its random numbers, and its memory."""

from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np

import alphalock
from benchmarks.harness import Row, best_seconds, faster, peak_megabytes, run_r

TRIALS = 100_000
MANY_TRIALS = 100_000_000
AGREEMENT = 0.01  # Over four standard errors of the difference between two simulations.

# Three doses, each with a primary and a secondary endpoint: the graph of Bretz et al. 2009, figure 8, with edges
# between the primaries too. The doses share a control, and the endpoints correlate by 0.5.
IDS = ["H1", "H2", "H3", "H4", "H5", "H6"]
WEIGHTS = [1 / 3, 1 / 3, 1 / 3, 0, 0, 0]
TRANSITIONS = [
    [0, 0.25, 0.25, 0.5, 0, 0],
    [0.25, 0, 0.25, 0, 0.5, 0],
    [0.25, 0.25, 0, 0, 0, 0.5],
    [0, 0.5, 0.5, 0, 0, 0],
    [0.5, 0, 0.5, 0, 0, 0],
    [0.5, 0.5, 0, 0, 0, 0],
]
MARGINAL_POWER = [0.9, 0.85, 0.8, 0.8, 0.75, 0.7]
CORRELATION = np.kron([[1, 0.5], [0.5, 1]], 0.5 + np.eye(3) / 2).tolist()
GROUPS = {
    "Bonferroni": [],
    "Simes": [{"hypotheses": IDS, "test": "simes"}],
    "parametric": [{"hypotheses": part, "test": "parametric", "correlation": 0.5} for part in (IDS[:3], IDS[3:])],
}

# A peer that integrates anew in each trial is timed on a few trials, and its time is scaled up.
_PEERS = """
set.seed(1)
w <- input$weights; G <- input$transitions; R <- input$correlation; n <- input$trials; alpha <- 0.025
means <- qnorm(1 - alpha) + qnorm(input$power)
draw <- function(n) pnorm(mvtnorm::rmvnorm(n, means, R), lower.tail = FALSE)
known <- R; known[1:3, 4:6] <- known[4:6, 1:3] <- NA
by_graphicalMCP <- function(...) graph_calculate_power(
  graph_create(w, G), alpha, input$power, sim_n = n, sim_corr = R, ...)$power$power_local
timed <- function(work, trials = n, repeats = 2) {
  power <- NULL
  seconds <- best_seconds(function() power <<- work(trials), repeats)
  list(seconds = seconds * n / trials, power = if (trials == n) unname(power) else list())
}
by_gMCPLite <- function(trials, ...) apply(draw(trials), 1, function(p) gMCP(matrix2graph(G, w), p, alpha = alpha, ...))
answer(
  Bonferroni = list(
    graphicalMCP = timed(function(n) by_graphicalMCP()),
    lrstat = timed(function(n) colMeans(fadjpbon(w, G, draw(n)) <= alpha)),
    gMCPLite = timed(function(n) colMeans(graphTest(draw(n), w, alpha, G)), repeats = 5)),
  Simes = list(
    graphicalMCP = timed(function(n) by_graphicalMCP(test_types = "simes")),
    lrstat = timed(function(n) colMeans(fadjpsim(fwgtmat(w, G), draw(n), matrix(1, 1, 6)) <= alpha)),
    gMCPLite = timed(function(n) by_gMCPLite(n, test = "Simes"), 20)),
  parametric = list(
    graphicalMCP = timed(function(n) by_graphicalMCP(
      test_groups = list(1:3, 4:6), test_types = rep("parametric", 2), test_corr = list(R[1:3, 1:3], R[4:6, 4:6]))),
    lrstat = timed(function(n) fadjpdun(fwgtmat(w, G), draw(n), diag(2)[, rep(1:2, each = 3)], known), 20),
    gMCPLite = timed(function(n) by_gMCPLite(n, correlation = known), 20)))
"""
_LABELS = count()


def request(test: str, trials: int = TRIALS) -> dict[str, Any]:
    """Each has a label of its own, so that no cache knows its strategy."""
    groups = {"groups": GROUPS[test]} if GROUPS[test] else {}
    return {
        "strategy": {
            "alpha": 0.025,
            "hypotheses": [{"id": IDS[0], "label": f"Run {next(_LABELS)}"}, *IDS[1:]],
            "procedure": {"type": "graph", "weights": WEIGHTS, "transitions": TRANSITIONS, **groups},
        },
        "scenarios": [{"marginal_power": MARGINAL_POWER, "correlation": CORRELATION}],
        "simulations": trials,
    }


def rows() -> Iterator[Row]:
    yield _beside_drawing()
    yield _memory()
    peers = run_r(
        _PEERS,
        ["lrstat", "gMCPLite", "graphicalMCP"],
        weights=WEIGHTS,
        transitions=TRANSITIONS,
        correlation=CORRELATION,
        power=MARGINAL_POWER,
        trials=TRIALS,
    )
    for test in GROUPS:
        yield _beside_peers(test, peers[test])


def _beside_peers(test: str, peers: dict[str, Any]) -> Row:
    ours = [hypothesis["power"] for hypothesis in alphalock.power(request(test))["scenarios"][0]["hypotheses"]]
    for name, peer in peers.items():
        if peer["power"]:
            np.testing.assert_allclose(peer["power"], ours, rtol=0, atol=AGREEMENT, err_msg=f"{name}, {test}")
    seconds = best_seconds(lambda: alphalock.power(request(test)), repeats=100)  # About as long as a peer's runs.
    what = f"Power of 6 hypotheses with {test} tests, {TRIALS:,} trials"
    return faster(what, seconds, {name: peer["seconds"] for name, peer in peers.items()}, at_least=30)


def _beside_drawing() -> Row:
    """The baseline is the fastest way to draw: the same generator, into memory that is already there."""
    generator, normals = np.random.Generator(np.random.SFC64(1)), np.empty((len(IDS), TRIALS))
    works = [lambda: generator.standard_normal(out=normals), lambda: alphalock.power(request("Bonferroni"))]
    in_turns = [[best_seconds(work, repeats=3) for work in works] for _ in range(40)]  # Both meet the same load.
    drawing, ours = np.min(in_turns, axis=0).tolist()
    what = "Bonferroni power beside the drawing of its normal numbers"
    return Row(what, f"{ours:.3g} s; drawing {drawing:.3g} s", ours / drawing, "× the time", at_most=2.5)


def _memory() -> Row:
    """The library runs all blocks in one process, so no worker of a job holds more."""
    peak = peak_megabytes(f"import alphalock; alphalock.power({request('Bonferroni', MANY_TRIALS)!r})")
    return Row(f"Memory for {MANY_TRIALS:,} trials of 6 hypotheses", "peak of the process", peak, "MB", at_most=300)
