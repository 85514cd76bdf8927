"""Dunnett's tests, for any weights and correlation: single-step, step-down and step-up."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction

import numpy as np

from alphalock.stats.closure.closed_test import listed_intersections
from alphalock.stats.correlation import Dependence
from alphalock.stats.errors import InvalidInput, pointer, procedure_pointer
from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.joint.law import MOST_STATISTICS, JointLaw
from alphalock.stats.numerics.joint.levels import EVALUATIONS
from alphalock.stats.numerics.weight_table import membership
from alphalock.stats.outcome import Intersection, Outcome
from alphalock.stats.procedures import min_p_deciders
from alphalock.stats.procedures.base import Finding, Procedure, Severity
from alphalock.stats.procedures.graph_design import unused_alpha
from alphalock.stats.procedures.min_p import MinP
from alphalock.stats.procedures.step_up import MOST_STEP_UP_HYPOTHESES, StepUp
from alphalock.stats.simulation import Decider, Effort, Scale, step_up_decider
from alphalock.stats.wording import figure, share

_MOST_LISTING_SECONDS = 20


class Direction(StrEnum):
    SINGLE = "single"
    DOWN = "down"
    UP = "up"


_RULES = {
    Direction.SINGLE: (
        "The hypotheses are tested by the single-step parametric test (Dunnett 1955; with weights, Xi et al. 2017). "
        "Their levels are in proportion to their weights, and as large as the joint distribution allows. A hypothesis "
        "is rejected when its p-value is at most its level."
    ),
    Direction.DOWN: (
        "The hypotheses are tested by the step-down parametric test (Dunnett and Tamhane 1991; with weights, Xi et al. "
        "2017). Their levels are in proportion to their weights, and as large as the joint distribution allows. A "
        "hypothesis is rejected when its p-value is at most its level. The levels are then worked out anew for the "
        "hypotheses that are left, and testing goes on until none of them can be rejected."
    ),
    Direction.UP: (
        "The hypotheses are tested by the step-up Dunnett test (Dunnett and Tamhane 1992). The p-values are compared, "
        "from the largest to the smallest, with falling levels that follow from the joint distribution. The first that "
        "is at most its level rejects its hypothesis and all those with smaller p-values."
    ),
}


@dataclass(frozen=True)
class Parametric(Procedure):
    type = "parametric"
    title = "Parametric (Dunnett) test"
    summary = "Single-step, step-down or step-up tests that use the joint normal or t distribution of the statistics."
    source = "Xi, Glimm, Maurer and Bretz (2017), section 5; Dmitrienko et al. (2009), section 2.7"
    most_hypotheses = MOST_STATISTICS

    step: Direction
    dependence: Dependence
    weights: tuple[Fraction, ...]

    def __post_init__(self) -> None:
        if self.step is not Direction.UP:
            return
        if self.setting.size > MOST_STEP_UP_HYPOTHESES:
            detail = f"There are {self.setting.size} hypotheses, beyond the step-up limit of {MOST_STEP_UP_HYPOTHESES}."
            raise InvalidInput.beyond_limit(pointer("strategy", "hypotheses"), f"{detail} Use step 'down'.")
        if not self._equally_weighted or not self.weights[0]:
            detail = "The step-up test needs equal weights above 0. Leave the weights out, or use step 'down'."
            raise InvalidInput.at(procedure_pointer("weights"), detail)
        if law := self.dependence.planned_law():
            self._step_up(law)

    def test(self, evidence: Evidence) -> Outcome:
        law = self.dependence.law(evidence)
        if self.step is Direction.UP:
            outcome = self._step_up(law).test(evidence)
        else:
            tests = MinP(self.setting, law, self.weights)
            outcome = tests.single_step(evidence) if self.step is Direction.SINGLE else tests.step_down(evidence)
        return replace(outcome, warnings=(*self.dependence.warnings(evidence), *outcome.warnings))

    def _step_up(self, law: JointLaw) -> StepUp:
        common = law.common_correlation
        if common is not None and common >= 0:
            return StepUp(self.setting, law, self._total_weight)
        found = "differs between pairs" if common is None else f"is {figure(common)}"
        turned = len({hypothesis.sign for hypothesis in self.setting.hypotheses}) > self.setting.sides
        raise InvalidInput.at(
            pointer("evidence", "correlation") if self.dependence.observed else procedure_pointer("correlation"),
            f"The step-up test needs one common correlation of at least 0, but this one {found}"
            f"{' once its signs are turned for the alternative less' * turned}. Step 'down' takes any correlation.",
        )

    @property
    def _total_weight(self) -> Fraction:
        return sum(self.weights, Fraction(0))

    @property
    def _equally_weighted(self) -> bool:
        return len(set(self.weights)) == 1

    @property
    def observes_correlation(self) -> bool:
        return self.dependence.observed

    def locked_df(self, hypothesis: int) -> float | None:
        return self.dependence.locked_df

    def assumptions(self) -> tuple[str, ...]:
        assumed = [f"Under the null hypotheses the statistics are {self.dependence.describe()}."]
        if self.dependence.observed:
            assumed.append("Where that correlation is estimated, the error rate is controlled in large samples only.")
        return tuple(assumed)

    def describe(self) -> tuple[str, ...]:
        shares = ", ".join(
            f"{name} {share(weight)}" for name, weight in zip(self.setting.ids, self.weights, strict=True)
        )
        weights = "All hypotheses have the same weight." if self._equally_weighted else f"The weights are: {shares}."
        unused = "".join(f" {finding.detail}" for finding in unused_alpha(self._total_weight))
        return _RULES[self.step], f"{weights}{unused} The statistics are taken to be {self.dependence.describe()}."

    def own_findings(self) -> tuple[Finding, ...]:
        found = list(unused_alpha(self._total_weight))
        if weightless := [position for position, weight in enumerate(self.weights) if not weight]:
            detail = f"{self.setting.named(weightless)} can never be rejected: the weight is 0, and stays 0."
            found.append(Finding("never_rejected", Severity.WARNING, detail))
        if self.step is Direction.UP and self.dependence.observed:
            detail = "The analysis will be refused unless the observed correlations are all equal, and at least 0."
            found.append(Finding("needs_equal_correlation", Severity.WARNING, f"{detail} Step 'down' takes any."))
        return tuple(found)

    def intersections(self) -> Sequence[Intersection]:
        """The weighting schemes whose closures these tests are (Xi et al. 2017, section 5)."""
        law = self.dependence.planned_law()
        if law is None or self.step is Direction.UP:
            raise self._lacks(
                "has local levels only for step 'single' or 'down', and a correlation that is not observed."
            )
        tests, members = MinP(self.setting, law, self.weights), membership(self.setting.size)
        weights = members * np.array(self.weights, dtype=np.float64)[:, None]
        if self.step is Direction.SINGLE:
            return listed_intersections(weights, members * tests.first_levels()[:, None])
        if EVALUATIONS * law.cost(weights.T) > _MOST_LISTING_SECONDS:
            detail = "Solving all local levels is beyond the limit on a closure's size times its integrals."
            raise InvalidInput.beyond_limit(pointer("strategy", "hypotheses"), f"{detail} List fewer hypotheses.")
        np.divide(weights, weights.sum(axis=0), out=weights, where=weights > 0)
        return listed_intersections(
            weights * float(self._total_weight), tests.levels(members.T, _MOST_LISTING_SECONDS).T
        )

    def decider(self, scale: Scale) -> Decider:
        law = self.dependence.law(scale.observed)
        if self.step is Direction.UP:
            return step_up_decider(scale.critical(self._step_up(law).levels()[::-1]))
        deciding = min_p_deciders.single_step if self.step is Direction.SINGLE else min_p_deciders.step_down
        return deciding(MinP(self.setting, law, self.weights), scale)

    def effort(self) -> Effort:
        if self.step is Direction.UP:
            return Effort.of_sorting(self.setting.size)
        pricing = (
            min_p_deciders.single_step_effort if self.step is Direction.SINGLE else min_p_deciders.step_down_effort
        )
        return pricing(MinP(self.setting, self.dependence.dearest_law(), self.weights))
