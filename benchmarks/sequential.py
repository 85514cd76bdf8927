"""Group-sequential bounds and repeated p-values, beside rpact and lrstat."""

from collections.abc import Iterator
from itertools import count

import numpy as np

import alphalock
from alphalock.documents.boundaries import boundaries_document
from alphalock.documents.strategy import read_strategy
from benchmarks.harness import Row, best_seconds, faster, run_r

_LOOKS = 4
_PEERS = """
rates <- seq_along(input$p) / length(input$p)
by_rpact <- function() getDesignGroupSequential(typeOfDesign = "asOF", informationRates = rates)$criticalValues
by_lrstat <- function() getBound(length(rates), rates, 0.025, "sfOF")
repeated <- function() repeatedPValue(length(rates), "sfOF", p = input$p, information = rates)
answer(z = by_rpact(), repeated_p = repeated(), rpact = best_seconds(by_rpact), lrstat = best_seconds(by_lrstat),
       repeating = best_seconds(repeated))
"""
_labels = count()


def _strategy():
    """Each call has a new label, so that no cache helps."""
    spending = {"OS": {"function": "obrien_fleming", "planned_information": list(range(1, _LOOKS + 1))}}
    procedure = {"type": "group_sequential_graph", "weights": [1], "transitions": {}, "spending": spending}
    return {"alpha": "1/40", "hypotheses": [{"id": "OS", "label": str(next(_labels))}], "procedure": procedure}


def rows() -> Iterator[Row]:
    p_values = np.linspace(0.001, 0.02, _LOOKS).tolist()
    results = [{"hypothesis": "OS", "look": look, "information": look, "p": p} for look, p in enumerate(p_values, 1)]

    def z_bounds():
        (level,) = boundaries_document(read_strategy(_strategy()))["hypotheses"][0]["levels"]
        return [look["z_bound"] for look in level["looks"]]

    def repeated_p():
        (verdict,) = alphalock.evaluate(_strategy(), {"results": results})["hypotheses"]
        return [look["repeated_p"] for look in verdict["looks"]]

    peers = run_r(_PEERS, ["rpact", "lrstat"], p=p_values)
    np.testing.assert_allclose(z_bounds(), peers["z"], atol=1e-4)
    np.testing.assert_allclose(repeated_p(), peers["repeated_p"], atol=1e-4)
    bounds = {name: peers[name] for name in ("rpact", "lrstat")}
    yield faster(f"Group-sequential bounds, {_LOOKS} looks", best_seconds(z_bounds), bounds, None)
    yield faster(f"Repeated p-values, {_LOOKS} looks", best_seconds(repeated_p), {"lrstat": peers["repeating"]}, None)
