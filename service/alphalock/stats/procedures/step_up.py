"""The step-up Dunnett test (Dmitrienko et al. 2009, section 2.7.2)."""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from alphalock.stats.arrays import Floats
from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.joint.law import JointLaw
from alphalock.stats.numerics.joint.step_up import STEP_UP_ERROR, least_alphas, step_up_levels
from alphalock.stats.outcome import Outcome
from alphalock.stats.procedures.min_p import Adjusted, step_of, verdict_of
from alphalock.stats.setting import Setting

MOST_STEP_UP_HYPOTHESES = 10


@dataclass(frozen=True)
class StepUp:
    """The law has one common correlation, at least 0. The hypotheses share the weight `total` equally."""

    setting: Setting
    law: JointLaw
    total: Fraction

    def levels(self) -> Floats:
        """From that of the largest p-value to that of the smallest."""
        levels: Floats = step_up_levels(self.law, np.array([float(self.setting.alpha * self.total)]))[0]
        return levels

    def test(self, evidence: Evidence) -> Outcome:
        setting, levels = self.setting, self.levels().tolist()
        order = sorted(range(setting.size), key=lambda j: (evidence.p_values[j], setting.ids[j]), reverse=True)
        adjusted = self._adjusted([Fraction(evidence.p_values[position]) for position in order])
        kept = sum(not setting.rejects(found.p) for found in adjusted)
        verdicts = {}
        for rank, position in enumerate(order):
            moment = (
                f"at step {rank + 1}" if rank <= kept else f"from step {kept + 1}, which rejected all that were left"
            )
            verdicts[position] = verdict_of(
                setting, evidence, position, adjusted[rank], levels[min(rank, kept)], moment
            )
        steps = [step_of(setting, position, verdicts[position]) for position in order[: kept + 1]]
        if rest := order[kept + 1 :]:
            text = f"{steps[-1].text} That rejects {setting.named(rest)} too."
            steps[-1] = replace(steps[-1], hypotheses=tuple(setting.ids[j] for j in order[kept:]), text=text)
        return Outcome(setting, tuple(verdicts[j] for j in range(setting.size)), tuple(steps), adjusted[-1].p)

    def _adjusted(self, falling: list[Fraction]) -> list[Adjusted]:
        """The least alpha at which a p-value, or a larger one, meets its level."""
        identical = self.law.common_correlation == 1
        alphas = least_alphas(self.law, np.array(falling, dtype=np.float64)).tolist()
        adjusted = [Adjusted(min(falling[0] / self.total, Fraction(1)))]
        for rank in range(1, len(falling)):
            p, alpha = falling[rank], Fraction(min(alphas[rank], 1))
            hochberg = (rank + 1) * p  # The integral is not let pass it by a mere numerical error.
            if identical or hochberg < alpha <= hochberg * (1 + Fraction(STEP_UP_ERROR)):
                alpha = p if identical else hochberg
            least = max(p, alpha) / self.total
            error = 0.0 if identical or least >= 1 else STEP_UP_ERROR * float(least)
            adjusted.append(Adjusted(least, error) if least < adjusted[-1].p else adjusted[-1])
        return adjusted
