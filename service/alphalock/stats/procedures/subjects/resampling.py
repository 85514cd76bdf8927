"""Westfall and Young's tests, by parametric simulation, the residual bootstrap or permutation."""

import math
from bisect import bisect
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction

from alphalock.stats.errors import InvalidInput, pointer, procedure_pointer
from alphalock.stats.evidence import Evidence, EvidenceKind, Variable
from alphalock.stats.outcome import Outcome
from alphalock.stats.procedures.base import Finding, Procedure, Severity
from alphalock.stats.procedures.subjects.model import MOST_SUBJECTS, Adjustment, CovariateType, Model, quoted
from alphalock.stats.procedures.subjects.permutation import THIRD_ARM, PermutedFisher, PermutedT, resamples_needed
from alphalock.stats.procedures.subjects.resampler import Resampler, Shape
from alphalock.stats.procedures.subjects.residuals import Bootstrap, NormalSimulation
from alphalock.stats.procedures.subjects.sample import Sample
from alphalock.stats.procedures.subjects.westfall_young import WestfallYoung
from alphalock.stats.wording import figure

MOST_RESAMPLES = 10_000_000
MOST_WORK = 60e9
"""About a minute."""

_FEWEST_IN_TAIL = 100  # Resamples times alpha. With fewer, the standard error at alpha is above a tenth of it.


class Method(StrEnum):
    PARAMETRIC = "parametric"
    BOOTSTRAP = "bootstrap"
    PERMUTATION = "permutation"


class Statistic(StrEnum):
    T = "t"
    FISHER = "fisher"


_RESAMPLERS: dict[tuple[Method, Statistic], type[Resampler]] = {
    (Method.PARAMETRIC, Statistic.T): NormalSimulation,
    (Method.BOOTSTRAP, Statistic.T): Bootstrap,
    (Method.PERMUTATION, Statistic.T): PermutedT,
    (Method.PERMUTATION, Statistic.FISHER): PermutedFisher,
}
_ASSUMPTIONS = {
    Method.PARAMETRIC: (
        "The responses follow the linear model, with errors that are independent between subjects and have one normal "
        "distribution in all groups. With several responses their correlation is estimated, and the error rate is "
        "controlled in large samples only."
    ),
    Method.BOOTSTRAP: (
        "The responses follow the linear model, with errors that are independent between subjects and have one "
        "distribution in all groups. The error rate is controlled in large samples only."
    ),
    Method.PERMUTATION: (
        "The responses whose hypotheses are true have one joint distribution in both groups, and subjects are "
        "exchangeable, as under simple randomisation. Equal means alone are not enough."
    ),
}
_DRAWS = {
    Method.PARAMETRIC: "by simulating normal errors with the correlation of the residuals",
    Method.BOOTSTRAP: "by drawing whole rows of residuals with replacement, and fitting the model again",
    Method.PERMUTATION: "by assigning the subjects anew to two groups of the same sizes",
}
_RULES = {
    Adjustment.SINGLE_STEP: "each result is compared with the most extreme of all hypotheses in each resample",
    Adjustment.STEP_DOWN: (
        "from the most extreme result to the least, each is compared with the most extreme in each resample among the "
        "hypotheses not yet rejected, until one is not significant"
    ),
}


@dataclass(frozen=True)
class Resampling(Procedure):
    type = "resampling"
    title = "Resampling test"
    summary = "Westfall and Young's test of many endpoints or adverse events, by simulation, bootstrap or permutation."
    source = "Westfall and Young (1993); Dmitrienko et al. (2009), section 2.8"
    most_hypotheses = 10_000
    takes = EvidenceKind.SUBJECT_DATA

    model: Model
    method: Method
    statistic: Statistic
    resamples: int
    seed: int
    adjustment: Adjustment

    def __post_init__(self) -> None:
        if (self.method, self.statistic) not in _RESAMPLERS:
            detail = f"Fisher's exact test goes with the method 'permutation'. With '{self.method}', use statistic 't'."
            raise InvalidInput.at(procedure_pointer("statistic"), detail)
        if self.method is Method.PERMUTATION:
            _check_permutable(self.model)
        self._check_work(self._planned_shape(2 * len(self.model.groups) + len(self.model.covariates)), self.resamples)

    @property
    def variables(self) -> tuple[Variable, ...]:
        return self.model.variables

    def test(self, evidence: Evidence) -> Outcome:
        sample = Sample.of(self.model, evidence)
        needed = resamples_needed(sample, self.resamples) if self.method is Method.PERMUTATION else self.resamples
        self._check_work(Shape.of(sample), needed)
        resampler = _RESAMPLERS[self.method, self.statistic](sample, needed)
        stepwise = self.adjustment is Adjustment.STEP_DOWN
        outcome = WestfallYoung(self.setting, resampler, evidence.not_tested, stepwise=stepwise).test(self.seed)
        return replace(outcome, particulars=sample.sizes())

    def _work(self, shape: Shape, resamples: int) -> float:
        return _RESAMPLERS[self.method, self.statistic].work(shape, resamples)

    def _check_work(self, shape: Shape, resamples: int) -> None:
        if self._work(shape, resamples) > MOST_WORK:
            most = bisect(range(1, resamples), MOST_WORK, key=lambda count: self._work(shape, count))
            raise InvalidInput.beyond_limit(
                procedure_pointer("resamples"),
                f"{resamples:,} resamples of {shape.responses:,} responses on {shape.subjects:,} subjects are beyond "
                f"the limit on resamples times data, which allows {most:,} here. Use fewer resamples or responses.",
            )

    def _planned_shape(self, subjects: int) -> Shape:
        """As far as the strategy shows it: the levels of categorical covariates add to the work."""
        model = self.model
        terms = len(model.groups) + len(model.covariates_of(CovariateType.NUMERIC))
        return Shape(subjects, len(model.responses), self.setting.size, len(model.groups), terms, 1)

    def own_findings(self) -> tuple[Finding, ...]:
        found, alpha, least_p = [], self.setting.alpha, Fraction(1, self.resamples + 1)
        if self.resamples * alpha < _FEWEST_IN_TAIL:
            advised = min(math.ceil(_FEWEST_IN_TAIL / alpha), MOST_RESAMPLES)
            fault = (
                "chance in the resamples can sway a close decision"
                if self.setting.rejects(least_p)
                else f"nothing can be rejected: no adjusted p-value falls below {figure(least_p)}"
            )
            detail = f"With {self.resamples:,} resamples {fault}. Use at least {advised:,}."
            found.append(Finding("few_resamples", Severity.WARNING, detail))
        sizes = range(1, MOST_SUBJECTS + 1)
        most = bisect(sizes, MOST_WORK, key=lambda size: self._work(self._planned_shape(size), self.resamples))
        if most < MOST_SUBJECTS:
            detail = (
                f"The limit on resamples times data allows at most {most:,} subjects, and fewer with categorical "
                "covariates or further groups. For a larger trial, use fewer resamples."
            )
            found.append(Finding("subjects_limited", Severity.WARNING if most < 10_000 else Severity.NOTE, detail))
        return tuple(found)

    def assumptions(self) -> tuple[str, ...]:
        return _ASSUMPTIONS[self.method], *self.model.assumptions()

    def describe(self) -> tuple[str, ...]:
        statistic = (
            f"Each response has a linear model with {self.model.terms()}, and each hypothesis a t statistic that uses "
            "the residual variance of all subjects."
            if self.statistic is Statistic.T
            else f"Each response is an event, compared between the groups of the column '{self.model.group}' by "
            "Fisher's exact test. A result is the more extreme the smaller its exact p-value."
        )
        enumerated = " If the assignments are no more than that, each is taken once, and the share is exact."
        rule = (
            f"The test is that of Westfall and Young (1993): {_RULES[self.adjustment]}. {self.resamples:,} resamples "
            f"are made with the seed {self.seed}, {_DRAWS[self.method]}. If b of B resamples are at least as extreme, "
            f"their share counts as (b + 1) / (B + 1).{enumerated * (self.method is Method.PERMUTATION)}"
        )
        return statistic, *self.model.describe(), rule


def _check_permutable(model: Model) -> None:
    remedy = "use the method 'bootstrap' with the statistic 't'."
    if len(model.groups) != 2:
        detail = f"A permutation test needs exactly two groups, but the contrasts name {quoted(model.groups)}."
        raise InvalidInput.at(procedure_pointer("comparisons"), f"{detail} {THIRD_ARM} Compare two, or {remedy}")
    if model.covariates:
        detail = f"A permutation test takes no covariates. Leave them out, or {remedy}"
        raise InvalidInput.at(procedure_pointer("covariates"), detail)
    for position, hypothesis in enumerate(model.setting.hypotheses):
        if hypothesis.has_margin:
            raise InvalidInput.at(
                pointer("strategy", "hypotheses", position, "null_value"),
                f"{hypothesis.id} has the null value {figure(hypothesis.null_value)}, but a permutation test knows "
                f"only 'no effect'. Leave null_value out, or {remedy}",
            )
