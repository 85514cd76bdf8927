"""The procedures that rest on Šidák's inequality."""

from dataclasses import dataclass

from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.critical_values import CriticalValues, SidakValues
from alphalock.stats.outcome import Outcome
from alphalock.stats.procedures.classical.named_graphs import marginal_limits, with_limits
from alphalock.stats.procedures.classical.ranking import RankedProcedure, Stepping
from alphalock.stats.wording import figure

_SOURCE = "Šidák (1967)"


@dataclass(frozen=True)
class _SidakProcedure(RankedProcedure):
    def critical_values(self) -> CriticalValues:
        size = self.setting.size
        return SidakValues([size] * size if self.stepping is Stepping.SINGLE else range(size, 0, -1))

    def assumptions(self) -> tuple[str, ...]:
        correlations = "no negative correlation" if self.setting.sides == 1 else "any correlation"
        return (f"The p-values are independent, or come from jointly normal statistics with {correlations}.",)


@dataclass(frozen=True)
class Sidak(_SidakProcedure):
    type = "sidak"
    title = "Šidák procedure"
    summary = "Each hypothesis is tested at the level that is exact for independent p-values."
    source = _SOURCE
    stepping = Stepping.SINGLE

    def test(self, evidence: Evidence) -> Outcome:
        outcome = super().test(evidence)
        return with_limits(outcome, marginal_limits(evidence, outcome)) if evidence.estimates else outcome

    def describe(self) -> tuple[str, ...]:
        level = SidakValues([self.setting.size]).levels(self.setting.alpha)[0]
        return (
            "The hypotheses are tested by the Šidák (1967) procedure. Each is rejected when its p-value is at most "
            f"1 - (1 - alpha)^(1/{self.setting.size}), about {figure(level)}.",
        )


@dataclass(frozen=True)
class HolmSidak(_SidakProcedure):
    type = "holm_sidak"
    title = "Holm-Šidák procedure"
    summary = "Šidák tests in steps, from the smallest p-value."
    source = f"Holm (1979); {_SOURCE}"
    stepping = Stepping.DOWN

    def describe(self) -> tuple[str, ...]:
        return (self.rule("the step-down Holm-Šidák procedure", "1 - (1 - alpha)^(1/(m - i + 1))"),)
