"""What a strategy fixes about subject data: the columns, the contrasts, and what becomes of missing values."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from alphalock.stats.contrasts import Contrast, contrast_in_words
from alphalock.stats.errors import InvalidInput, listed, pointer, procedure_pointer
from alphalock.stats.evidence import Variable
from alphalock.stats.setting import EffectScale, Setting
from alphalock.stats.wording import figure

MOST_SUBJECTS = 100_000
MOST_GROUPS = 64
MOST_COVARIATES = 100
MOST_RESPONSES = 5_000

_LARGEST_COEFFICIENT = 10**30
_ROUNDED_SUM = Fraction(1, 10**13)  # Of the largest coefficient: thirds written with 15 digits still sum to 0.


class CovariateType(StrEnum):
    NUMERIC = "numeric"
    CATEGORICAL = "categorical"


class Missing(StrEnum):
    REFUSE = "refuse"
    COMPLETE_CASES = "complete_cases"


class Adjustment(StrEnum):
    SINGLE_STEP = "single_step"
    STEP_DOWN = "step_down"
    SHAFFER_ROYEN = "shaffer_royen"


@dataclass(frozen=True, slots=True)
class Covariate:
    name: str
    type: CovariateType


@dataclass(frozen=True, slots=True)
class Comparison:
    """`contrast` holds the coefficients that are not 0, by group."""

    response: str
    contrast: Contrast


@dataclass(frozen=True)
class Model:
    """One comparison a hypothesis, in their order. The covariates are in the order of their names."""

    setting: Setting
    group: str
    covariates: tuple[Covariate, ...]
    comparisons: tuple[Comparison, ...]
    missing: Missing

    def __post_init__(self) -> None:
        for position, hypothesis in enumerate(self.setting.hypotheses):
            if hypothesis.scale is EffectScale.RATIO:
                raise InvalidInput.at(
                    pointer("strategy", "hypotheses", position, "scale"),
                    f"{hypothesis.id} is a ratio, but a contrast of means is a difference. Send the logarithm as the "
                    "response, and give the hypothesis the scale 'difference' and the logarithm of its margin.",
                )
            _check_contrast(hypothesis.id, self.comparisons[position].contrast)
        self._check_columns()
        for count, most, what in (
            (len(self.groups), MOST_GROUPS, "groups"),
            (len(self.responses), MOST_RESPONSES, "responses"),
        ):
            if count > most:
                detail = f"The comparisons name {count:,} {what}, beyond the limit of {most:,}. Compare fewer."
                raise InvalidInput.beyond_limit(procedure_pointer("comparisons"), detail)

    def _check_columns(self) -> None:
        roles = {self.group: "the group"}
        for covariate in self.covariates:
            if covariate.name in roles:
                detail = f"The covariate '{covariate.name}' is {roles[covariate.name]} already. Name each column once."
                raise InvalidInput.at(procedure_pointer("covariates"), detail)
            roles[covariate.name] = "a covariate"
        for name, comparison in zip(self.setting.ids, self.comparisons, strict=True):
            if role := roles.get(comparison.response):
                detail = f"The response of {name}, '{comparison.response}', is {role} too. Give a column one role."
                raise InvalidInput.at(procedure_pointer("comparisons", name, "response"), detail)

    @cached_property
    def groups(self) -> tuple[str, ...]:
        """Those that the contrasts name."""
        return tuple(sorted({group for comparison in self.comparisons for group in comparison.contrast}))

    @cached_property
    def responses(self) -> tuple[str, ...]:
        return tuple(sorted({comparison.response for comparison in self.comparisons}))

    def covariates_of(self, kind: CovariateType) -> list[str]:
        return [covariate.name for covariate in self.covariates if covariate.type is kind]

    @cached_property
    def variables(self) -> tuple[Variable, ...]:
        optional = self.missing is Missing.COMPLETE_CASES
        return (
            Variable(self.group, False, optional, self.groups),
            *(Variable(each.name, each.type is CovariateType.NUMERIC, optional) for each in self.covariates),
            *(Variable(name, True, optional) for name in self.responses),
        )

    def assumptions(self) -> tuple[str, ...]:
        if self.missing is Missing.REFUSE:
            return ()
        return ("Whether a subject has a missing value is unrelated to the responses, given the model's other terms.",)

    def terms(self) -> str:
        """The linear model, in words."""
        covariates = ", ".join(f"'{each.name}' ({each.type})" for each in self.covariates)
        return f"a mean for each group of the column '{self.group}' and " + (
            f"the covariates {covariates}, without interactions" if covariates else "no covariates"
        )

    def describe(self) -> tuple[str, ...]:
        contrasts = "; ".join(
            f"{name}: {contrast_in_words(comparison.contrast)}, in '{comparison.response}'"
            for name, comparison in zip(self.setting.ids, self.comparisons, strict=True)
        )
        missing = (
            "The analysis is refused if a value is missing."
            if self.missing is Missing.REFUSE
            else "A subject with a missing value in any of these columns is left out of all comparisons, and counted."
        )
        return f"Each hypothesis is about a contrast of the groups. {contrasts}.", missing


def quoted(names: Iterable[str]) -> str:
    return listed(f"'{name[:80]}'" for name in names)


def _check_contrast(name: str, contrast: Contrast) -> None:
    at, sizes = procedure_pointer("comparisons", name, "contrast"), [abs(value) for value in contrast.values()]
    if not contrast:
        raise InvalidInput.at(at, f'The contrast of {name} is all 0. Give coefficients such as {{"A": 1, "B": -1}}.')
    if max(sizes) > _LARGEST_COEFFICIENT or min(sizes) * _LARGEST_COEFFICIENT < 1:
        detail = f"The contrast of {name} has a coefficient outside the limits of 1e-30 to 1e30 in size. Rescale it."
        raise InvalidInput.beyond_limit(at, detail)
    if (total := sum(contrast.values())) and abs(total) > _ROUNDED_SUM * max(sizes):
        raise InvalidInput.at(
            at,
            f"The coefficients of {name} sum to {figure(total)}, so they are no contrast of the groups. Make them sum "
            "to 0, and write thirds and the like as fractions, such as '1/3', not rounded.",
        )
