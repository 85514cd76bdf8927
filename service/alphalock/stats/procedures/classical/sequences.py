"""Two procedures that test at the full alpha because of what their claims mean (sections 2.3.2 and 2.6.6)."""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from alphalock.stats.errors import InvalidInput, pointer
from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.critical_values import Divided
from alphalock.stats.outcome import Outcome, Step, Verdict
from alphalock.stats.procedures.base import ANY_DEPENDENCE, Finding, Procedure, Severity
from alphalock.stats.procedures.classical.named_graphs import in_sequence
from alphalock.stats.procedures.classical.ranking import CHAPTER, MOST_UNWEIGHTED, Ranking, Stepping, decision, rising
from alphalock.stats.setting import Alternative, EffectScale, Hypothesis
from alphalock.stats.simulation import Decider, Scale
from alphalock.stats.wording import compared, figure


@dataclass(frozen=True)
class IntersectionUnion(Procedure):
    type = "intersection_union"
    title = "Intersection-union test"
    summary = "For co-primary claims: all hypotheses are rejected if every p-value is at most alpha, and else none."
    source = f"Berger (1982); {CHAPTER} 2.3.2"
    most_hypotheses = MOST_UNWEIGHTED

    def test(self, evidence: Evidence) -> Outcome:
        setting, p, level = self.setting, evidence.p.tolist(), self.setting.float_alpha
        weakest = rising(setting, evidence.p_values)[-1]
        largest = Fraction(evidence.p_values[weakest])
        rejected = setting.rejects(largest)
        reason = f"the largest p-value, that of {setting.ids[weakest]}, is {compared(p[weakest], level, rejected)}"
        verdicts = tuple(
            Verdict(
                p[position], largest, f"{decision(name, rejected)}: {reason}.", level, evidence.estimates.get(position)
            )
            for position, name in enumerate(setting.ids)
        )
        text = f"{'Every' if rejected else 'No'} hypothesis is rejected: {reason}."
        return Outcome(setting, verdicts, (Step(setting.ids, rejected, text, p[weakest], level),), global_p=largest)

    def assumptions(self) -> tuple[str, ...]:
        return (ANY_DEPENDENCE,)

    def describe(self) -> tuple[str, ...]:
        return (
            "The hypotheses are co-primary, and are tested by an intersection-union test (Berger 1982). All are "
            "rejected if every p-value is at most alpha. Otherwise none is rejected.",
        )

    def decider(self, scale: Scale) -> Decider:
        critical = scale.critical(self.setting.float_alpha)
        return lambda scores: np.tile(scores.min(axis=0) >= critical, (len(scores), 1))


@dataclass(frozen=True)
class ReverseFixedSequence(Procedure):
    type = "reverse_fixed_sequence"
    title = "Reverse fixed-sequence procedure"
    summary = "For nested hypotheses, the hardest claim first: the first rejection carries all later ones with it."
    source = f"Morikawa and Yoshida (1995); {CHAPTER} 2.6.6"
    most_hypotheses = MOST_UNWEIGHTED

    def __post_init__(self) -> None:
        latest: dict[tuple[EffectScale, Alternative], Hypothesis] = {}
        for position, later in enumerate(self.setting.hypotheses):
            earlier = latest.get((later.scale, later.alternative))
            if earlier and _is_harder(later, earlier):
                raise InvalidInput.at(
                    pointer("strategy", "hypotheses", position),
                    f"{later.id}, with null value {figure(later.null_value)}, is a harder claim than {earlier.id}, "
                    f"with {figure(earlier.null_value)}. List the hardest claim first (superiority, then "
                    "non-inferiority), or keep this order and use 'fixed_sequence'.",
                )
            latest[later.scale, later.alternative] = later

    def test(self, evidence: Evidence) -> Outcome:
        size, p = self.setting.size, evidence.p_values
        outcome = Ranking(self.setting, evidence, range(size)[::-1], Divided([1] * size), Stepping.UP).outcome()
        if not (larger := [position for position in range(1, size) if p[position] > p[position - 1]]):
            return outcome
        warning = (
            f"The p-value rises along the sequence, at {self.setting.named(larger)}. Nested hypotheses tested on the "
            "same data cannot give that, and without nesting the error rate is not controlled."
        )
        return replace(outcome, warnings=(warning,))

    def assumptions(self) -> tuple[str, ...]:
        return (
            "The hypotheses are nested: they test one estimate of one effect against ever easier null values, so "
            "that the p-values never rise along the sequence.",
        )

    def describe(self) -> tuple[str, ...]:
        return (
            "The hypotheses are nested, and are tested in a reverse fixed sequence from the hardest claim: "
            f"{in_sequence(self.setting)}. Each is tested at the full alpha. Testing stops at the first that is "
            "rejected, and all after it are rejected too.",
        )

    def own_findings(self) -> tuple[Finding, ...]:
        pairs = pairwise(self.setting.hypotheses)
        if not (unclear := next((pair for pair in pairs if self.setting.sides == 2 or not _is_harder(*pair)), None)):
            return ()
        detail = (
            f"The strategy does not show that rejecting {unclear[0].id} implies rejecting {unclear[1].id}, and without "
            "that the error rate is not controlled. Make it one-sided, and give the hypotheses one scale, one "
            "alternative and ever easier null values; or use 'fixed_sequence'."
        )
        return (Finding("nesting_not_shown", Severity.CRITICAL, detail),)

    def decider(self, scale: Scale) -> Decider:
        critical = scale.critical(self.setting.float_alpha)
        return lambda scores: np.logical_or.accumulate(scores >= critical)


def _is_harder(one: Hypothesis, other: Hypothesis) -> bool:
    comparable = one.scale is other.scale and one.alternative is other.alternative
    return comparable and one.sign * (one.null_value - other.null_value) > 0
