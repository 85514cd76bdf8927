"""The Shaffer procedures (section 2.6.2): Holm's, dividing only by how many hypotheses can still be true together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from itertools import groupby

import numpy as np

from alphalock.stats.arrays import Booleans, Floats
from alphalock.stats.contrasts import Contrast, contrast_in_words
from alphalock.stats.errors import InvalidInput, pointer, procedure_pointer
from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.critical_values import Divided
from alphalock.stats.numerics.true_sets import MOST_CONTRASTS, TrueSets
from alphalock.stats.outcome import Outcome
from alphalock.stats.procedures.base import ANY_DEPENDENCE, Finding, Severity
from alphalock.stats.procedures.classical.ranking import CHAPTER, RankedProcedure, Ranking, Stepping, rising
from alphalock.stats.setting import Setting
from alphalock.stats.simulation import Decider, Effort, Scale
from alphalock.stats.wording import figure

_REMEMBERED_STEPS = 1 << 16


def require_equalities(setting: Setting) -> None:
    """Shaffer's logic, that A = B and B = C imply A = C, holds neither for inequalities nor with margins."""
    remedy = "or use a step-down test without that logic, such as 'holm'."
    if setting.sides != 2:
        detail = f"Shaffer's logic holds only for equalities. Set sides to 2, with two-sided p-values, {remedy}"
        raise InvalidInput.at(pointer("strategy", "sides"), detail)
    for position, hypothesis in enumerate(setting.hypotheses):
        if hypothesis.has_margin:
            raise InvalidInput.at(
                pointer("strategy", "hypotheses", position, "null_value"),
                f"{hypothesis.id} has the null value {figure(hypothesis.null_value)}, but Shaffer's logic does not "
                f"hold with margins. Leave null_value out, {remedy}",
            )


@dataclass(frozen=True)
class Shaffer(RankedProcedure):
    type = "shaffer"
    title = "Shaffer procedure"
    summary = "Holm's procedure for logically related contrasts, such as all pairs of groups, with larger levels."
    source = f"Shaffer (1986); {CHAPTER} 2.6.2"
    most_hypotheses = MOST_CONTRASTS
    stepping = Stepping.DOWN

    method: int
    contrasts: tuple[Contrast, ...]
    true_sets: TrueSets = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        require_equalities(self.setting)
        object.__setattr__(self, "true_sets", TrueSets.of(self.contrasts, procedure_pointer("contrasts")))

    def critical_values(self) -> Divided:
        """Those of method 1."""
        sizes = [1, *self.true_sets.sizes()]
        return Divided([max(size for size in sizes if size <= left) for left in range(self.setting.size, 0, -1)])

    def test(self, evidence: Evidence) -> Outcome:
        if self.method == 1:
            return super().test(evidence)
        order = rising(self.setting, evidence.p_values)
        divisors = Divided(list(self._observed_divisors(order, evidence.p_values)))
        return Ranking(self.setting, evidence, order, divisors, self.stepping).outcome()

    def _observed_divisors(self, order: Sequence[int], p: Sequence[Decimal]) -> Iterator[int]:
        """Those of method 2. Equal p-values take one step together, so that they get one decision."""
        false = 0
        for _, equals in groupby(order, p.__getitem__):
            tied = list(equals)
            yield from [max(1, *(self.true_sets.largest(position, false) for position in tied))] * len(tied)
            false |= sum(1 << position for position in tied)

    def assumptions(self) -> tuple[str, ...]:
        return ANY_DEPENDENCE, "Each hypothesis says that its contrast, of one set of group parameters, is 0."

    def describe(self) -> tuple[str, ...]:
        if self.method == 1:
            count = f"the i-th of {', '.join(map(str, self.critical_values().divisors))}"
        else:
            count = "the most hypotheses that can be true with this one, when those with smaller p-values are false"
        contrasts = (
            f"{name}: {contrast_in_words(each)}" for name, each in zip(self.setting.ids, self.contrasts, strict=True)
        )
        return (
            self.rule(f"method {self.method} of Shaffer (1986)", f"alpha divided by {count}"),
            f"Each hypothesis says that a contrast of the groups is 0. {'; '.join(contrasts)}.",
        )

    def own_findings(self) -> tuple[Finding, ...]:
        found = []
        if uneven := [position for position, contrast in enumerate(self.contrasts) if sum(contrast.values())]:
            detail = f"The coefficients of {self.setting.named(uneven)} do not sum to 0. Check their signs."
            found.append(Finding("not_a_contrast", Severity.WARNING, detail))
        if len(self.true_sets.blocks) == self.setting.size:
            detail = "No contrast follows from the others, so the procedure is the same as 'holm'."
            found.append(Finding("no_logical_relations", Severity.NOTE, detail))
        return tuple(found)

    def decider(self, scale: Scale) -> Decider:
        if self.method == 1:
            return super().decider(scale)
        size, largest = self.setting.size, lru_cache(_REMEMBERED_STEPS)(self.true_sets.largest)
        critical = scale.critical(self.setting.float_alpha / np.maximum(np.arange(size + 1), 1))

        def decide(scores: Floats) -> Booleans:
            false, going = np.zeros(scores.shape[1], dtype=np.int64), np.arange(scores.shape[1])
            for members in np.argsort(-scores, axis=0):
                steps, places = np.unique(false[going] * size + members[going], return_inverse=True)
                divisors = np.array([largest(step % size, step // size) for step in steps.tolist()], dtype=np.intp)
                going = going[scores[members[going], going] >= critical[divisors][places]]
                false[going] |= 1 << members[going]
            rejected: Booleans = false >> np.arange(size)[:, None] & 1 == 1
            return rejected

        return decide

    def effort(self) -> Effort:
        size = self.setting.size
        if self.method == 1:
            return Effort.of_sorting(size)
        steps = size << size - 1
        return Effort(2e-5 * steps, 3e-7 * size) if steps <= _REMEMBERED_STEPS else Effort(0, 1e-5 * size)
