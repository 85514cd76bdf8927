"""A strategy in words, for the statistical analysis plan."""

from collections.abc import Iterator

from alphalock.documents.strategy import Strategy
from alphalock.reports.numbers import exact
from alphalock.stats.procedures.base import ErrorRate
from alphalock.stats.setting import Alternative, Hypothesis, Setting

MOST_WORDED_HYPOTHESES = 100

ERROR_RATES = {
    ErrorRate.FAMILYWISE: "the familywise error rate in the strong sense (the probability of rejecting any true "
    "hypothesis)",
    ErrorRate.WEAK_FAMILYWISE: "the familywise error rate in the weak sense only (the probability of any rejection "
    "when all hypotheses are true)",
    ErrorRate.K_FAMILYWISE: "the k-familywise error rate (the probability of rejecting k or more true hypotheses)",
    ErrorRate.FALSE_DISCOVERY_RATE: "the false discovery rate (the expected share of true hypotheses among those "
    "rejected)",
    ErrorRate.FALSE_DISCOVERY_PROPORTION: "the probability that the share of true hypotheses among those rejected "
    "exceeds its bound",
}


def plan_text(strategy: Strategy) -> str:
    """Paragraphs with a blank line between them."""
    listing = "\n".join(f"- {line}" for line in hypothesis_lines(strategy.setting))
    identity = f"AlphaLock identifies this strategy by its hash, {strategy.hash}."
    return "\n\n".join([opening(strategy.setting), listing, *method(strategy), identity]) + "\n"


def opening(setting: Setting) -> str:
    subject = "One null hypothesis is" if setting.size == 1 else f"{setting.size:,} null hypotheses are"
    sides = sidedness(setting.sides)
    return f"{subject} tested at an overall {sides} significance level of α = {exact(setting.alpha)}, with {sides} p-values."


def sidedness(sides: int) -> str:
    return "one-sided" if sides == 1 else "two-sided"


def hypothesis_lines(setting: Setting) -> Iterator[str]:
    for hypothesis in setting.hypotheses[:MOST_WORDED_HYPOTHESES]:
        name = f"{hypothesis.id} ({' '.join(hypothesis.label.split())})" if hypothesis.label else hypothesis.id
        yield f"{name}: {_claim(hypothesis, setting.sides)}."
    if (further := setting.size - MOST_WORDED_HYPOTHESES) > 0:
        yield f"{further:,} more, up to {setting.ids[-1]}, as the canonical strategy lists them."


def method(strategy: Strategy) -> tuple[str, ...]:
    procedure = strategy.procedure
    control = f"The procedure controls, at level α, {ERROR_RATES[procedure.error_rate]}."
    return (*procedure.describe(), " ".join([control, *procedure.assumptions()]))


def _claim(hypothesis: Hypothesis, sides: int) -> str:
    null = exact(hypothesis.null_value)
    greater = hypothesis.alternative is Alternative.GREATER
    if sides == 2:
        held, alternative = "equals", "differs from"
    else:
        held, alternative = ("is at most", "is greater than") if greater else ("is at least", "is less than")
    claim = f"the {hypothesis.scale} {held} {null}, against the alternative that it {alternative} {null}"
    return f"{claim} ({_margin(hypothesis, sides)})" if hypothesis.has_margin else claim


def _margin(hypothesis: Hypothesis, sides: int) -> str:
    if sides == 2:
        return "a shifted null value"
    beyond_no_effect = hypothesis.sign * (hypothesis.null_value - hypothesis.scale.no_effect)
    return "a superiority margin" if beyond_no_effect > 0 else "a non-inferiority margin"


def significance_level(setting: Setting) -> str:
    return f"{sidedness(setting.sides)} α = {exact(setting.alpha)}"
