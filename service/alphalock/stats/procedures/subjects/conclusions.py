"""Explanations and steps for tests that find adjusted p-values without ever finding a level."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from alphalock.stats.outcome import Step, Verdict
from alphalock.stats.procedures.classical.ranking import decision
from alphalock.stats.procedures.min_p import step_of
from alphalock.stats.setting import Setting
from alphalock.stats.wording import compared


def conclusion(setting: Setting, position: int, adjusted_p: Fraction, reason: str) -> str:
    rejected = setting.rejects(adjusted_p)
    comparison = compared(setting.reported(adjusted_p), setting.float_alpha, rejected)
    return f"{decision(setting.ids[position], rejected)}: adjusted {comparison} {reason}."


def steps_down(setting: Setting, verdicts: Sequence[Verdict], order: Sequence[int]) -> tuple[Step, ...]:
    """Up to the first hypothesis that is not rejected."""
    steps: list[Step] = []
    for position in order:
        step = step_of(setting, position, verdicts[position])
        if not step.rejected:
            return (*steps, replace(step, text=f"{step.text} Testing stops."))
        steps.append(step)
    return tuple(steps)
