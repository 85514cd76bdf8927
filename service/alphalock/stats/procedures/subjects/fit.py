"""The general linear model, fitted to every response (Dmitrienko et al. 2009, sections 2.7.5 and 2.8.3)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from alphalock.stats.arrays import Floats
from alphalock.stats.errors import InvalidInput, pointer
from alphalock.stats.evidence import Estimate
from alphalock.stats.numerics.least_squares import Columns, Factors, lengths
from alphalock.stats.numerics.tails import p_value
from alphalock.stats.outcome import Particulars
from alphalock.stats.procedures.subjects.model import CovariateType, quoted
from alphalock.stats.procedures.subjects.sample import Sample, data_refusal

MOST_TERMS = 1_000
MOST_FIT_WORK = 2_000_000_000
"""Subjects times terms times the sum of terms and responses."""


@dataclass(frozen=True)
class TStatistic(Particulars):
    statistic: float
    df: int


@dataclass(frozen=True, eq=False)
class Fit:
    """The terms are the covariates, then the groups. All are centred within the strata of the sample.

    A hypothesis's estimate is its row of `weights` times its response's last coordinates in the terms' basis.
    """

    sample: Sample
    terms: Factors
    weights: Floats
    coordinates: Floats
    residuals: Columns

    @classmethod
    def of(cls, sample: Sample) -> Self:
        _check_size(sample)
        strata, indicators = sample.strata, [factor.indicators() for factor in sample.term_factors]
        terms = Factors.of(strata.centred(np.concatenate([sample.numeric, *indicators])))
        weights, estimable = terms.estimators(sample.contrasts)
        if not estimable.all():
            raise data_refusal(
                f"The contrast of {sample.model.setting.named(np.flatnonzero(~estimable))} cannot be estimated: in "
                f"this data its groups are confounded with {quoted([each.name for each in sample.model.covariates])}. "
                "Check those columns, or lock a strategy without the covariate that gives the group away."
            )
        fit = cls(sample, terms, weights, *terms.basis.split(strata.centred(sample.responses)))
        fit._check_variance()
        return fit

    def _check_variance(self) -> None:
        if self.df < 1:
            raise data_refusal(
                f"The model has as many parameters as the {self.sample.size:,} subjects, so the variance cannot be "
                "estimated. It needs more subjects, or fewer groups and covariates."
            )
        if self.residuals.vanish.any():
            row = int(self.residuals.vanish.argmax())
            name, varies = self.sample.model.responses[row], np.ptp(self.sample.responses[row]) > 0
            raise data_refusal(
                f"The response '{name}' is constant{' once groups and covariates are allowed for' * bool(varies)}, so "
                "it has no variance and no t statistic. Check that it is the right column.",
                name,
            )

    @property
    def df(self) -> int:
        return self.sample.size - len(self.sample.strata.sizes) - len(self.terms.basis.vectors)

    @cached_property
    def directions(self) -> Floats:
        """The weights, scaled to length 1."""
        return self.weights / lengths(self.weights)[:, None]

    def correlation(self) -> Floats:
        """Of the estimates, where they share one response."""
        correlation: Floats = np.einsum("hk,jk->hj", self.directions, self.directions)
        return correlation

    @cached_property
    def estimates(self) -> tuple[Estimate, ...]:
        rows = self.sample.response_of
        values = np.einsum("hk,hk->h", self.weights, self.coordinates[rows, -self.weights.shape[1] :])
        errors = lengths(self.weights) * lengths(self.residuals.values)[rows] / np.sqrt(self.df)
        return tuple(Estimate(value, se, self.df) for value, se in zip(values.tolist(), errors.tolist(), strict=True))

    @cached_property
    def statistics(self) -> tuple[TStatistic, ...]:
        """Against the null value, with the sign of the estimate as it is."""
        pairs = zip(self.sample.model.setting.hypotheses, self.estimates, strict=True)
        return tuple(TStatistic(each.distance(estimate.value) / estimate.se, self.df) for each, estimate in pairs)

    def p_values(self) -> list[float]:
        setting = self.sample.model.setting
        pairs = zip(setting.hypotheses, self.statistics, strict=True)
        return [p_value(each.sign * t.statistic, t.df, setting.sides) for each, t in pairs]

    def warnings(self) -> list[str]:
        found, numeric = self.sample.warnings(), self.sample.model.covariates_of(CovariateType.NUMERIC)
        if idle := [name for name, kept in zip(numeric, self.terms.kept, strict=False) if not kept]:
            found.append(f"The covariate {quoted(idle)} adds nothing: it is constant, or follows from the others.")
        return found


def _check_size(sample: Sample) -> None:
    terms = sample.terms
    if terms > MOST_TERMS or sample.size * terms * (terms + len(sample.responses)) > MOST_FIT_WORK:
        widest = max(sample.term_factors, key=lambda factor: len(factor.levels))
        raise InvalidInput.beyond_limit(
            pointer("evidence", "data"),
            f"{terms:,} terms for {sample.size:,} subjects are beyond the limit on the model's size: {MOST_TERMS:,} "
            f"terms, and {MOST_FIT_WORK:,} for subjects × terms × (terms + responses). Each level is a term, and "
            f"'{widest.name}' has {len(widest.levels):,}. Pool levels, or fit the model elsewhere and send results.",
        )
