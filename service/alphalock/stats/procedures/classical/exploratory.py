"""Procedures for exploratory work, which control a weaker error rate than the familywise one (section 2.2.2)."""

import math
from dataclasses import dataclass
from fractions import Fraction

from alphalock.stats.numerics.critical_values import CriticalValues, Divided, harmonic_number
from alphalock.stats.procedures.base import ANY_DEPENDENCE, ErrorRate
from alphalock.stats.procedures.classical.ranking import RankedProcedure, Stepping
from alphalock.stats.procedures.classical.step_up import simes_values


@dataclass(frozen=True)
class _FalseDiscoveryRate(RankedProcedure):
    stepping = Stepping.UP

    @property
    def error_rate(self) -> ErrorRate:
        return ErrorRate.FALSE_DISCOVERY_RATE

    def wording(self, name: str, level: str) -> tuple[str, ...]:
        control = "This keeps the expected share of true hypotheses among those rejected at or below alpha."
        return (f"{self.rule(f'the step-up procedure of {name}', level)} {control}",)


@dataclass(frozen=True)
class BenjaminiHochberg(_FalseDiscoveryRate):
    type = "benjamini_hochberg"
    title = "Benjamini-Hochberg procedure"
    summary = "Exploratory: controls the false discovery rate under independence or positive dependence."
    source = "Benjamini and Hochberg (1995)"

    def critical_values(self) -> CriticalValues:
        return simes_values(self.setting.size)

    def assumptions(self) -> tuple[str, ...]:
        return ("The p-values are independent, or positively regression dependent on those of the true hypotheses.",)

    def describe(self) -> tuple[str, ...]:
        return self.wording("Benjamini and Hochberg (1995)", "i × alpha / m")


@dataclass(frozen=True)
class BenjaminiYekutieli(_FalseDiscoveryRate):
    type = "benjamini_yekutieli"
    title = "Benjamini-Yekutieli procedure"
    summary = "Exploratory: controls the false discovery rate under any dependence."
    source = "Benjamini and Yekutieli (2001)"

    def critical_values(self) -> CriticalValues:
        return simes_values(self.setting.size, harmonic_number(self.setting.size))

    def assumptions(self) -> tuple[str, ...]:
        return (ANY_DEPENDENCE,)

    def describe(self) -> tuple[str, ...]:
        return self.wording("Benjamini and Yekutieli (2001)", "i × alpha / (m × (1 + 1/2 + ... + 1/m))")


@dataclass(frozen=True)
class LehmannRomano(RankedProcedure):
    """Has either `k` or `fdp`."""

    type = "lehmann_romano"
    title = "Lehmann-Romano procedure"
    summary = "Exploratory: bounds the chance of k or more false rejections, or of a share of them above fdp."
    source = "Lehmann and Romano (2005)"
    stepping = Stepping.DOWN

    k: int | None
    fdp: Fraction | None

    @property
    def error_rate(self) -> ErrorRate:
        return ErrorRate.K_FAMILYWISE if self.k else ErrorRate.FALSE_DISCOVERY_PROPORTION

    def critical_values(self) -> CriticalValues:
        size, ranks = self.setting.size, range(1, self.setting.size + 1)
        too_many = (self.k or math.floor((self.fdp or 0) * rank) + 1 for rank in ranks)
        return Divided([Fraction(min(size, size + k - rank), k) for rank, k in zip(ranks, too_many, strict=True)])

    def assumptions(self) -> tuple[str, ...]:
        if not self.fdp:
            return (ANY_DEPENDENCE,)
        return (
            "The p-values of the true hypotheses are independent of the others, or satisfy the Simes inequality "
            "among themselves.",
        )

    def describe(self) -> tuple[str, ...]:
        if self.k:
            k, event = f"k = {self.k:,}", f"{self.k:,} or more true hypotheses are rejected"
        else:
            k = f"k is 1 plus the whole part of {self.fdp} × i"
            event = f"the share of true hypotheses among those rejected exceeds {self.fdp}"
        level = f"k × alpha / min(m, m + k - i), where {k}"
        rule = self.rule("the step-down procedure of Lehmann and Romano (2005)", level)
        return (f"{rule} The probability that {event} is then at most alpha.",)
