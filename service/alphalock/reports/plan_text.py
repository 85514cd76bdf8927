"""A strategy in words, for the statistical analysis plan."""

from dataclasses import dataclass
from itertools import groupby

from alphalock.documents.strategy import Strategy
from alphalock.reports.drawing.text import printable
from alphalock.reports.numbers import exact
from alphalock.stats.errors import listed
from alphalock.stats.procedures.base import ErrorRate, Procedure, Severity
from alphalock.stats.setting import Alternative, Hypothesis, Setting
from alphalock.stats.wording import sided

MOST_WORDED_HYPOTHESES = 100

_ERROR_RATES = {
    ErrorRate.FAMILYWISE: "the familywise error rate in the strong sense: the probability of rejecting any true "
    "null hypothesis",
    ErrorRate.WEAK_FAMILYWISE: "the familywise error rate in the weak sense only: the probability of any rejection "
    "when all null hypotheses are true",
    ErrorRate.K_FAMILYWISE: "the k-familywise error rate: the probability of rejecting k or more true null hypotheses",
    ErrorRate.FALSE_DISCOVERY_RATE: "the false discovery rate: the expected share of true null hypotheses among "
    "those rejected",
    ErrorRate.FALSE_DISCOVERY_PROPORTION: "the probability that the share of true null hypotheses among those "
    "rejected exceeds its bound",
}


@dataclass(frozen=True)
class Wording:
    """An opening paragraph, a list of the hypotheses, and paragraphs on the method."""

    opening: str
    hypotheses: tuple[str, ...]
    method: tuple[str, ...]


def plan_text(strategy: Strategy) -> str:
    """Plain text, with a blank line between paragraphs."""
    words = wording(strategy.procedure)
    listing = "\n".join(f"- {line}" for line in words.hypotheses)
    identity = f"The hash of this strategy is {strategy.hash}."
    return "\n\n".join([words.opening, listing, *words.method, identity]) + "\n"


def wording(procedure: Procedure) -> Wording:
    setting = procedure.setting
    subject = "null hypothesis is" if setting.size == 1 else f"{setting.size:,} null hypotheses are"
    sides = sided(setting.sides)
    opening = (
        f"The following {subject} tested at an overall {sides} significance level of α = {exact(setting.alpha)}. "
        f"All p-values are {sides}."
    )
    control = " ".join([error_control(procedure.error_rate), *procedure.assumptions()])
    cautions = (f"Caution: {each.detail}" for each in procedure.findings() if each.severity is Severity.CRITICAL)
    return Wording(opening, _hypothesis_lines(setting), (*procedure.describe(), control, *cautions))


def error_control(rate: ErrorRate) -> str:
    return f"At level α, the procedure is designed to control {_ERROR_RATES[rate]}."


def significance_level(setting: Setting) -> str:
    return f"{sided(setting.sides)} α = {exact(setting.alpha)}"


def _hypothesis_lines(setting: Setting) -> tuple[str, ...]:
    """Neighbours without labels that state the same share a line. Those beyond the limit are mostly counted."""
    worded, others = setting.hypotheses[:MOST_WORDED_HYPOTHESES], setting.hypotheses[MOST_WORDED_HYPOTHESES:]
    lines = []
    for (_, claim), alike in groupby(worded, lambda each: (each.label and each.id, _claim(each, setting.sides))):
        names = [_name(hypothesis) for hypothesis in alike]
        lines.append(f"{', '.join(names)}: {'for each, ' if len(names) > 1 else ''}{claim}.")
    if others:
        is_uniform = len({(each.alternative, each.scale, each.null_value) for each in others}) == 1
        claim = _claim(others[0], setting.sides) if is_uniform else "as the canonical strategy states them"
        lines.append(f"{listed(each.id for each in others)}: {claim}.")
    return tuple(lines)


def _name(hypothesis: Hypothesis) -> str:
    return f"{hypothesis.id} ({printable(hypothesis.label)})" if hypothesis.label else hypothesis.id


def _claim(hypothesis: Hypothesis, sides: int) -> str:
    null = exact(hypothesis.null_value)
    if sides == 2:
        return f"the {hypothesis.scale} equals {null}, against the alternative that it differs from {null}"
    held, alternative = (
        ("at most", "greater") if hypothesis.alternative is Alternative.GREATER else ("at least", "less")
    )
    claim = f"the {hypothesis.scale} is {held} {null}, against the alternative that it is {alternative} than {null}"
    if not hypothesis.has_margin:
        return claim
    is_demanding = hypothesis.sign * (hypothesis.null_value - hypothesis.scale.no_effect) > 0
    return f"{claim} ({'superiority' if is_demanding else 'non-inferiority'} margin)"
