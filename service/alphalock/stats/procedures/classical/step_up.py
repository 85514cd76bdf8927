"""The Simes test, and the step-up procedures that come from it (sections 2.6.7 and 2.6.9)."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.critical_values import CriticalValues, Divided, RomValues
from alphalock.stats.outcome import Outcome, Step, Verdict
from alphalock.stats.procedures.base import ErrorRate, Procedure
from alphalock.stats.procedures.classical.ranking import CHAPTER, MOST_UNWEIGHTED, RankedProcedure, Stepping, rising
from alphalock.stats.simulation import Decider, Scale
from alphalock.stats.wording import compared, figure

SIMES_DEPENDENCE = (
    "The p-values are independent or positively dependent, so that the Simes inequality holds. Under negative "
    "correlation the error rate can exceed alpha."
)


def simes_values(size: int, factor: Fraction | int = 1) -> Divided:
    """i * alpha / m, over a common factor."""
    return Divided([Fraction(size, rank) * factor for rank in range(1, size + 1)])


@dataclass(frozen=True)
class Simes(Procedure):
    type = "simes"
    title = "Simes global test"
    summary = "Tests whether all hypotheses are true. It gives global_p, and rejects no single hypothesis."
    source = f"Simes (1986); {CHAPTER} 2.6.7"
    most_hypotheses = MOST_UNWEIGHTED

    @property
    def error_rate(self) -> ErrorRate:
        return ErrorRate.WEAK_FAMILYWISE

    def test(self, evidence: Evidence) -> Outcome:
        setting, p, order = self.setting, evidence.p.tolist(), rising(self.setting, evidence.p_values)
        ranked = [evidence.p_values[position] for position in order]
        least_alphas = simes_values(setting.size).least_alphas(ranked, setting.alpha)
        rank = least_alphas.index(global_p := min(least_alphas))
        rejected, best = setting.rejects(global_p), order[rank]
        level = float(setting.alpha * (rank + 1) / setting.size)
        text = (
            f"The hypothesis that all are true is {'rejected' if rejected else 'not rejected'}, with a p-value of "
            f"{figure(global_p)}. It comes from {setting.ids[best]}, of rank {rank + 1:,}, with "
            f"{compared(p[best], level, rejected)}."
        )
        reason = "is not rejected: the Simes test concerns all hypotheses together. Use 'hommel' to test each one."
        verdicts = tuple(
            Verdict(p[position], 1.0, f"{name} {reason}", estimate=evidence.estimates.get(position))
            for position, name in enumerate(setting.ids)
        )
        return Outcome(setting, verdicts, (Step(setting.ids, rejected, text, p[best], level),), global_p)

    def assumptions(self) -> tuple[str, ...]:
        return (SIMES_DEPENDENCE,)

    def describe(self) -> tuple[str, ...]:
        return (
            f"The Simes (1986) test is applied to the hypothesis that all m = {self.setting.size:,} hypotheses are "
            "true. It rejects when, for some i, the i-th smallest p-value is at most i × alpha / m. No single "
            "hypothesis is rejected.",
        )

    def decider(self, scale: Scale) -> Decider:
        return lambda scores: np.zeros(scores.shape, dtype=np.bool_)


@dataclass(frozen=True)
class Hochberg(RankedProcedure):
    type = "hochberg"
    title = "Hochberg procedure"
    summary = "Holm's critical values, taken from the largest p-value: the first success rejects all smaller ones."
    source = f"Hochberg (1988); {CHAPTER} 2.6.9"
    stepping = Stepping.UP

    def critical_values(self) -> CriticalValues:
        return Divided(range(self.setting.size, 0, -1))

    def assumptions(self) -> tuple[str, ...]:
        return (SIMES_DEPENDENCE,)

    def describe(self) -> tuple[str, ...]:
        return (self.rule("the step-up procedure of Hochberg (1988)", "alpha / (m - i + 1)"),)


@dataclass(frozen=True)
class Rom(RankedProcedure):
    type = "rom"
    title = "Rom procedure"
    summary = "Hochberg's procedure with the larger critical values that are exact for independent p-values."
    source = f"Rom (1990); {CHAPTER} 2.6.9"
    most_hypotheses = 50
    stepping = Stepping.UP

    def critical_values(self) -> CriticalValues:
        return RomValues(self.setting.size)

    def assumptions(self) -> tuple[str, ...]:
        return ("The p-values are independent.",)

    def describe(self) -> tuple[str, ...]:
        levels = ", ".join(map(figure, self.critical_values().levels(self.setting.alpha)))
        return (self.rule("the step-up procedure of Rom (1990)", f"the i-th of {levels}, by that paper's recursion"),)
