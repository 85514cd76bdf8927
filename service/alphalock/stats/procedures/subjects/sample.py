"""The subjects that are analysed, in an order of their own: that of the rows as sent changes no digit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from alphalock.stats.arrays import Floats, Integers
from alphalock.stats.errors import InvalidInput, pointer
from alphalock.stats.evidence import Evidence, Levels
from alphalock.stats.numerics.least_squares import Strata
from alphalock.stats.outcome import Particulars
from alphalock.stats.procedures.subjects.model import CovariateType, Model, quoted
from alphalock.stats.wording import folded


@dataclass(frozen=True)
class SampleSizes(Particulars):
    group_sizes: Mapping[str, int]
    rows_left_out: int


@dataclass(frozen=True, eq=False)
class Factor:
    """A categorical column: its levels, sorted, and each subject's place among them."""

    name: str
    levels: tuple[str, ...]
    codes: Integers

    @classmethod
    def of(cls, name: str, values: Levels, rows: Sequence[int]) -> Self:
        chosen = [str(values[row]) for row in rows]
        places = {level: place for place, level in enumerate(sorted(set(chosen)))}
        return cls(name, tuple(places), np.array([places[level] for level in chosen], dtype=np.int64))

    def reordered(self, order: Integers) -> "Factor":
        return Factor(self.name, self.levels, self.codes[order])

    @cached_property
    def sizes(self) -> Integers:
        return np.bincount(self.codes)

    def lookalikes(self) -> list[str]:
        """The first two levels that differ only in case or spacing, if there are any."""
        firsts: dict[str, str] = {}
        for level in self.levels:
            if (first := firsts.setdefault(folded(level), level)) != level:
                return [first, level]
        return []

    def indicators(self) -> Floats:
        found: Floats = (self.codes == np.arange(len(self.levels))[:, None]).astype(np.float64)
        return found


@dataclass(frozen=True, eq=False)
class Sample:
    """Arrays have one column a subject. `factors` has the most levels first, and subjects are sorted by that one."""

    model: Model
    group: Factor
    factors: tuple[Factor, ...]
    numeric: Floats
    responses: Floats
    rows_left_out: int

    @classmethod
    def of(cls, model: Model, evidence: Evidence) -> Self:
        data = evidence.data
        assert data is not None
        numeric = model.covariates_of(CovariateType.NUMERIC)
        numbers = np.array([data.numbers[name] for name in (*numeric, *model.responses)])
        complete = ~np.isnan(numbers).any(axis=0)
        for values in data.levels.values():
            complete &= np.array([value is not None for value in values])
        rows = np.flatnonzero(complete)
        group, *factors = (
            Factor.of(name, data.levels[name], rows.tolist())
            for name in (model.group, *model.covariates_of(CovariateType.CATEGORICAL))
        )
        _check_groups(model, group, data.size - len(rows))
        factors.sort(key=lambda factor: -len(factor.levels))
        keys = [*(factor.codes for factor in factors), group.codes, *numbers[:, rows]]
        order = np.lexsort(keys[::-1])
        numbers = numbers.take(rows[order], axis=1)
        in_order = tuple(factor.reordered(order) for factor in factors)
        first = len(numeric)
        return cls(model, group.reordered(order), in_order, numbers[:first], numbers[first:], data.size - len(rows))

    @property
    def size(self) -> int:
        return len(self.group.codes)

    @cached_property
    def strata(self) -> Strata:
        """The levels of the first factor, which cost next to nothing, however many they are."""
        return Strata(self.factors[0].sizes if self.factors else np.array([self.size]))

    @property
    def term_factors(self) -> tuple[Factor, ...]:
        """Those that give the model a term for each level. The group is last."""
        return *self.factors[1:], self.group

    @property
    def terms(self) -> int:
        return len(self.numeric) + sum(len(factor.levels) for factor in self.term_factors)

    @cached_property
    def response_of(self) -> Integers:
        """For each hypothesis, its row of `responses`."""
        rows = {name: row for row, name in enumerate(self.model.responses)}
        return np.array([rows[comparison.response] for comparison in self.model.comparisons])

    @cached_property
    def contrasts(self) -> Floats:
        """One row a hypothesis, and one column a group."""
        places = {level: place for place, level in enumerate(self.group.levels)}
        contrasts = np.zeros((len(self.model.comparisons), len(places)))
        for row, comparison in zip(contrasts, self.model.comparisons, strict=True):
            for level, coefficient in comparison.contrast.items():
                row[places[level]] = coefficient
        return contrasts

    @property
    def other_groups(self) -> list[str]:
        """Those that no contrast names."""
        return [level for level in self.group.levels if level not in self.model.groups]

    def sizes(self) -> SampleSizes:
        return SampleSizes(dict(zip(self.group.levels, self.group.sizes.tolist(), strict=True)), self.rows_left_out)

    def warnings(self) -> list[str]:
        found = []
        if self.rows_left_out:
            sent = self.size + self.rows_left_out
            found.append(f"Rows left out for a missing value: {self.rows_left_out:,} of {sent:,}.")
        if others := self.other_groups:
            found.append(
                f"No contrast names {quoted(others)} of the column '{self.group.name}'. Each is a group of its own in "
                "the model, and counts towards the variance. Check that none is a misspelling."
            )
        for factor in self.factors:
            if alike := factor.lookalikes():
                found.append(
                    f"The covariate '{factor.name}' has the levels {quoted(alike)}, which differ only in case or "
                    "spacing. They were kept apart. If they are one level, spell it one way."
                )
        return found


def data_refusal(detail: str, *column: str) -> InvalidInput:
    return InvalidInput.at(pointer("evidence", "data", *column), detail)


def _check_groups(model: Model, group: Factor, rows_left_out: int) -> None:
    if not group.levels:
        raise data_refusal("Every row has a missing value, so no subject is left. Check for a column that is empty.")
    if unknown := sorted(set(model.groups) - set(group.levels)):
        users = [j for j, comparison in enumerate(model.comparisons) if comparison.contrast.keys() & unknown]
        raise data_refusal(
            f"The group {quoted(unknown)}, in the contrast of {model.setting.named(users)}, has no subject"
            f"{' without a missing value' * bool(rows_left_out)}. The column '{group.name}' holds "
            f"{quoted(group.levels)}. Spell the groups as the strategy does.",
            group.name,
        )
