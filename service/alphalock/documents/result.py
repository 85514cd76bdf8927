"""A result as JSON."""

import dataclasses
import math
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from importlib.metadata import version

import numpy as np

from alphalock.documents.json_text import Json, JsonObject
from alphalock.documents.strategy import Strategy
from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.graph import LEAK, Graph, Row
from alphalock.stats.outcome import Outcome, Step, Verdict
from alphalock.stats.procedures.graph_design import MOST_REMEMBERED_SIZE
from alphalock.stats.setting import Hypothesis, Setting
from alphalock.stats.wording import figure

VERSIONS = {name: version(name) for name in ("alphalock", "numpy", "scipy")}

_NO_LIMITS = "No confidence limits are given"


def result_document(strategy: Strategy, evidence: Evidence) -> JsonObject:
    """Tests the evidence under the strategy. Parts of the document are shared between calls: do not change it."""
    procedure, setting = strategy.procedure, strategy.setting
    outcome = procedure.test(evidence)
    hypotheses = [_hypothesis(setting, *pair) for pair in zip(setting.hypotheses, outcome.verdicts, strict=True)]
    document = {
        "strategy_hash": strategy.hash,
        "procedure": procedure.type,
        "alpha": setting.float_alpha,
        "sides": setting.sides,
        "error_rate": procedure.error_rate.value,
        "assumptions": list(procedure.assumptions()),
        "warnings": [*evidence.warnings, *outcome.warnings, *_cautions(outcome, evidence)],
        "hypotheses": hypotheses,
        "steps": [_step(step, setting.ids) for step in outcome.steps],
        "engine": {**VERSIONS, "method": f"{procedure.type}/{procedure.method_version}"},
    }
    if evidence.file:
        document["file"] = {key: value for key, value in plain(evidence.file).items() if value is not None}
    if outcome.global_p is not None:
        document["global_p"] = setting.reported(outcome.global_p)
    return document | plain(outcome.particulars) if outcome.particulars else document


def plain(value: object) -> Json:
    """Dataclasses, fractions and arrays as JSON. An infinite number is null."""
    if isinstance(value, float | Fraction | np.floating):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, np.generic | np.ndarray):
        return plain(value.tolist())
    if dataclasses.is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {key: plain(member) for key, member in value.items()}
    return [plain(member) for member in value] if isinstance(value, tuple | list) else value


def _hypothesis(setting: Setting, hypothesis: Hypothesis, verdict: Verdict) -> JsonObject:
    adjusted_p = setting.reported(verdict.adjusted_p)
    document: JsonObject = {
        "id": hypothesis.id,
        "p": None if verdict.p is None else float(verdict.p),
        "adjusted_p": adjusted_p,
        "rejected": setting.rejects(adjusted_p),
        "explanation": verdict.explanation,
    }
    if hypothesis.label is not None:
        document["label"] = hypothesis.label
    if verdict.level is not None:
        document["level"] = float(verdict.level)
    if verdict.estimate:
        document |= {"estimate": plain(verdict.estimate.value), "se": plain(verdict.estimate.se)}
    if verdict.limits:
        document |= plain(verdict.limits)
    if verdict.numerical_error is not None:
        document["numerical_error"] = float(verdict.numerical_error)
    return document | plain(verdict.particulars) if verdict.particulars else document


def _cautions(outcome: Outcome, evidence: Evidence) -> list[str]:
    """What holds for every procedure: an error that spans alpha, and limits that the decision does not bear out."""
    setting, undecided, at_odds = outcome.setting, [], []
    for position, verdict in enumerate(outcome.verdicts):
        error, limits = verdict.numerical_error, verdict.limits
        if error and abs(setting.reported(verdict.adjusted_p) - setting.float_alpha) < error:
            undecided.append(position)
        if limits:
            null_value = float(setting.hypotheses[position].null_value)
            covered, strictly = limits.lower <= null_value <= limits.upper, limits.lower < null_value < limits.upper
            if strictly if setting.rejects(verdict.adjusted_p) else not covered:
                at_odds.append(position)
    cautions = []
    if undecided:
        cautions.append(
            f"The adjusted p-value of {setting.named(undecided)} lies within its numerical error of alpha, "
            "so the decision could go either way."
        )
    if at_odds:
        cautions.append(
            f"The confidence limits of {setting.named(at_odds)} disagree with the decision. The limits rest on the "
            "estimate and its standard error, and the decision on the p-value."
        )
    is_said = any(warning.startswith(_NO_LIMITS) for warning in outcome.warnings)
    if evidence.estimates and not is_said and not any(verdict.limits for verdict in outcome.verdicts):
        cautions.append(f"{_NO_LIMITS}: this procedure has none that agree with its decisions.")
    return cautions


def _step(step: Step, ids: tuple[str, ...]) -> JsonObject:
    document: JsonObject = {"hypotheses": list(step.hypotheses), "rejected": bool(step.rejected), "text": step.text}
    if step.p is not None:
        document["p"] = float(step.p)
    if step.level is not None:
        document["level"] = float(step.level)
    if step.passed_on is not None:
        document["passed_on"] = step.passed_on
    if step.graph is not None:
        document["graph"] = (_remembered_graph if len(ids) <= MOST_REMEMBERED_SIZE else _graph)(step.graph, ids)
    return document | plain(step.particulars) if step.particulars else document


def _graph(graph: Graph, ids: tuple[str, ...]) -> JsonObject:
    rows = {ids[source]: _edges(row, ids) for source, row in graph.rows.items()}
    return {
        "weights": {ids[vertex]: graph.weights.numerator(vertex) / graph.weights.total for vertex in graph.rows},
        "transitions": {source: edges for source, edges in rows.items() if edges},
    }


_remembered_graph = lru_cache(1_024)(_graph)


def _edges(row: Row, ids: tuple[str, ...]) -> JsonObject:
    """Each edge in the limit, or its leading term where that limit is 0."""
    return {
        ids[target]: _infinitesimal(Fraction(value, row.total), order) if order else value / row.total
        for target, (value, order) in sorted(row.terms.items())
        if target != LEAK
    }


def _infinitesimal(coefficient: Fraction, order: int) -> str:
    power = "eps" if order == 1 else f"eps^{order}"
    return power if coefficient == 1 else f"{figure(coefficient)}*{power}"
