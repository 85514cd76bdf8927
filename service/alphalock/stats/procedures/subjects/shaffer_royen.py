"""The step-down test that uses both the joint law and the logic of the contrasts (Royen 1989; Westfall 1997).

Each hypothesis is tested within every largest set that can be true with it, once those with smaller p-values are false.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

import numpy as np

from alphalock.stats.arrays import Booleans
from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.joint.law import ROUGH
from alphalock.stats.numerics.true_sets import MOST_CONTRASTS, TrueSets
from alphalock.stats.outcome import Outcome, Verdict
from alphalock.stats.procedures.classical.ranking import rising
from alphalock.stats.procedures.classical.shaffer import require_equalities
from alphalock.stats.procedures.min_p import Adjusted, MinP
from alphalock.stats.procedures.subjects.conclusions import conclusion, steps_down
from alphalock.stats.procedures.subjects.model import Model

MOST_TRUE_SETS = 5_000
"""All pairs of 8 groups have 4,138, not counting none and all."""

_NO_LIMITS = "No confidence limits are given: none agree with the Shaffer-Royen test. 'single_step' has them."


@dataclass(frozen=True)
class ShafferRoyen:
    true_sets: TrueSets

    @classmethod
    def of(cls, model: Model) -> Self:
        require_equalities(model.setting)
        at, size = procedure_pointer("comparisons"), model.setting.size
        if size > MOST_CONTRASTS:
            detail = f"{size} hypotheses are beyond the limit of {MOST_CONTRASTS} for 'shaffer_royen'."
            raise InvalidInput.beyond_limit(at, f"{detail} Use 'step_down'.")
        true_sets = TrueSets.of([comparison.contrast for comparison in model.comparisons], at)
        if (count := math.prod(max(len(sets) - 2, 1) for _, sets in true_sets.blocks)) > MOST_TRUE_SETS:
            detail = f"The contrasts can be true together in {count:,} ways, beyond the limit of {MOST_TRUE_SETS:,}"
            raise InvalidInput.beyond_limit(at, f"{detail} for 'shaffer_royen'. Use fewer contrasts, or 'step_down'.")
        return cls(true_sets)

    def test(self, tests: MinP, evidence: Evidence) -> Outcome:
        setting = tests.setting
        order = rising(setting, evidence.p_values)
        sets = [self._sets(evidence, position) for position in order]
        verdicts = {}
        for step, (position, found) in enumerate(zip(order, _adjusted(tests, evidence, order, sets), strict=True)):
            largest = sets[step][0].sum()
            reason = f"at step {step + 1}, where at most {largest} of the {setting.size} hypotheses can still be true"
            explanation, estimate = conclusion(setting, position, found.p, reason), evidence.estimates.get(position)
            p = float(evidence.p[position])
            verdicts[position] = Verdict(p, found.p, explanation, estimate=estimate, numerical_error=found.error)
        listing = tuple(verdicts[position] for position in range(setting.size))
        steps = steps_down(setting, listing, order)
        return Outcome(setting, listing, steps, listing[order[0]].adjusted_p, (_NO_LIMITS,))

    def _sets(self, evidence: Evidence, position: int) -> Booleans:
        """One row a set, the largest first. Equal p-values take their step together, and so get one decision."""
        p = evidence.p_values
        false = sum(1 << j for j, other in enumerate(p) if other < p[position])
        tied = [j for j, other in enumerate(p) if other == p[position]]
        masks = {mask for j in tied for mask in self.true_sets.maximal(j, false) or [1 << j]}
        largest_first = np.array(sorted(masks, key=lambda mask: (-mask.bit_count(), mask)))
        members: Booleans = largest_first[:, None] >> np.arange(len(p)) & 1 == 1
        return members


def _adjusted(tests: MinP, evidence: Evidence, order: list[int], sets: list[Booleans]) -> list[Adjusted]:
    """The largest set of each step shows which others are too small to matter, by Šidák's inequality."""
    p = evidence.p[order]
    rough = tests.law.union(np.array([members[0] for members in sets]) * p[:, None], ROUGH)
    reached = np.maximum.accumulate(rough.values - rough.errors)
    rows, ratios, ends = [], [], []
    for step, members in enumerate(sets):
        matters = -np.expm1(members.sum(axis=1) * np.log1p(-min(p[step], 1 - 1e-16))) > reached[step]
        matters[0] = True
        if not step or p[step] > p[step - 1]:
            rows.extend(members[matters])
            ratios += [Fraction(evidence.p_values[order[step]]) * len(order)] * int(matters.sum())
        ends.append(len(rows) - 1)
    adjusted = tests.adjusted(ratios, np.array(rows))
    return [adjusted[end] for end in ends]
