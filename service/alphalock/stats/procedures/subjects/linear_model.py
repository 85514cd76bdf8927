"""Contrasts in a general linear model, tested by their multivariate t distribution."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction

from alphalock.stats.correlation import turned_law
from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.evidence import Evidence, EvidenceKind, Variable
from alphalock.stats.numerics.joint.law import MOST_STATISTICS
from alphalock.stats.outcome import Outcome
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.procedures.min_p import MinP
from alphalock.stats.procedures.subjects.fit import Fit
from alphalock.stats.procedures.subjects.model import Adjustment, Model, quoted
from alphalock.stats.procedures.subjects.sample import Sample
from alphalock.stats.procedures.subjects.shaffer_royen import ShafferRoyen

_RULES = {
    Adjustment.SINGLE_STEP: (
        "The test is single-step: each statistic is compared with the distribution of the largest of all. Simultaneous "
        "confidence limits use the same critical value."
    ),
    Adjustment.STEP_DOWN: (
        "The test is step-down: from the largest statistic to the smallest, each is compared with the distribution of "
        "the largest among those not yet rejected, until one is not significant."
    ),
    Adjustment.SHAFFER_ROYEN: (
        "The test is the step-down test of Shaffer (1986) and Royen (1989): from the largest statistic to the "
        "smallest, each is compared with the distribution of the largest in every set of hypotheses that can be true "
        "together with it, given those already rejected, until one is not significant."
    ),
}


@dataclass(frozen=True)
class LinearModel(Procedure):
    type = "linear_model"
    title = "Contrasts in a linear model"
    summary = "Dunnett's, Tukey's, Williams's or any other contrasts of one response, on subject data with covariates."
    source = "Dmitrienko et al. (2009), section 2.7.5"
    most_hypotheses = MOST_STATISTICS
    takes = EvidenceKind.SUBJECT_DATA

    model: Model
    adjustment: Adjustment
    logic: ShafferRoyen | None = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if len(self.model.responses) > 1:
            raise InvalidInput.at(
                procedure_pointer("comparisons"),
                f"The comparisons have the responses {quoted(self.model.responses)}, but the statistics are "
                "multivariate t only for one. For several, use 'resampling' with the method 'parametric' or "
                "'bootstrap', which takes the same comparisons and covariates.",
            )
        uses_logic = self.adjustment is Adjustment.SHAFFER_ROYEN
        object.__setattr__(self, "logic", ShafferRoyen.of(self.model) if uses_logic else None)

    @property
    def variables(self) -> tuple[Variable, ...]:
        return self.model.variables

    def test(self, evidence: Evidence) -> Outcome:
        fit = Fit.of(Sample.of(self.model, evidence))
        tested = {j: estimate for j, estimate in enumerate(fit.estimates) if j not in evidence.not_tested}
        p_values = tuple(Decimal(repr(p) if j in tested else 1) for j, p in enumerate(fit.p_values()))
        outcome = self._adjusted(fit, Evidence(p_values, estimates=tested))
        verdicts = tuple(
            replace(verdict, particulars=fit.statistics[j]) if j in tested else verdict
            for j, verdict in enumerate(outcome.verdicts)
        )
        warnings = (*fit.warnings(), *outcome.warnings)
        return replace(outcome, verdicts=verdicts, warnings=warnings, particulars=fit.sample.sizes())

    def _adjusted(self, fit: Fit, results: Evidence) -> Outcome:
        size = self.setting.size
        law = turned_law(self.setting, range(size), fit.correlation(), fit.df)
        tests = MinP(self.setting, law, (Fraction(1, size),) * size)
        if self.logic:
            return self.logic.test(tests, results)
        return tests.single_step(results) if self.adjustment is Adjustment.SINGLE_STEP else tests.step_down(results)

    def assumptions(self) -> tuple[str, ...]:
        errors = "The response follows the linear model, with independent normal errors of one variance in all groups."
        return errors, *self.model.assumptions()

    def describe(self) -> tuple[str, ...]:
        fitted = (
            f"A linear model is fitted to '{self.model.responses[0]}' by least squares, with {self.model.terms()}. The "
            "t statistics use the residual variance of all subjects, and are multivariate t with the correlation that "
            "follows from the design."
        )
        return fitted, *self.model.describe(), _RULES[self.adjustment]
