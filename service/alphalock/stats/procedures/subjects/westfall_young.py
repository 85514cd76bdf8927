"""From resampled scores to adjusted p-values and confidence limits (Dmitrienko et al. 2009, sections 2.8.1, 2.8.2)."""

import math
from collections.abc import Iterator, Set
from fractions import Fraction

import numpy as np

from alphalock.stats.limits import single_step_limits
from alphalock.stats.numerics.random_stream import RandomStream
from alphalock.stats.outcome import Limits, Outcome, Verdict
from alphalock.stats.procedures.classical.ranking import rising
from alphalock.stats.procedures.min_p import step_of
from alphalock.stats.procedures.subjects.conclusions import conclusion, steps_down
from alphalock.stats.procedures.subjects.resampler import Resampler
from alphalock.stats.procedures.subjects.tally import Maxima, Tally
from alphalock.stats.setting import Setting

_NO_STEP_DOWN_LIMITS = "No confidence limits are given: resampling has them only with the adjustment 'single_step'."


class WestfallYoung:
    """One analysis. A hypothesis that is not tested stays in the family, and every resample outdoes it."""

    def __init__(self, setting: Setting, resampler: Resampler, not_tested: Set[int], *, stepwise: bool) -> None:
        self._setting, self._resampler, self._not_tested, self._stepwise = setting, resampler, not_tested, stepwise
        thresholds = resampler.observed.thresholds.copy()
        thresholds[sorted(not_tested)] = -np.inf
        self._order = rising(setting, (-thresholds).tolist())
        self._tally = Tally(thresholds, self._order, steps_down=stepwise)
        self._maxima = Maxima(thresholds) if resampler.has_limits and not stepwise else None
        self._itself = 0 if resampler.enumerates else 1  # Counting the data among its resamples keeps the level.

    def test(self, seed: int) -> Outcome:
        for scores in self._resampler.scores(RandomStream(seed)):
            largest = self._tally.add(scores)
            if self._maxima:
                self._maxima.add(largest)
        setting, by_position = self._setting, dict(self._verdicts())
        verdicts = tuple(by_position[position] for position in range(setting.size))
        if self._stepwise:
            steps = steps_down(setting, verdicts, self._order)
        else:
            steps = tuple(step_of(setting, position, verdicts[position]) for position in self._order)
        return Outcome(setting, verdicts, steps, verdicts[self._order[0]].adjusted_p, tuple(self._warnings()))

    def _share(self, count: int) -> Fraction:
        return Fraction(int(count) + self._itself, self._tally.resamples + self._itself)

    def _verdicts(self) -> Iterator[tuple[int, Verdict]]:
        setting, observed, tally, limits = self._setting, self._resampler.observed, self._tally, self._limits()
        adjusted = Fraction(0)
        for step, position in enumerate(self._order):
            if position in self._not_tested:
                yield position, Verdict(1.0, Fraction(1), f"{setting.ids[position]} was not tested.")
                continue
            p = observed.p_values[position] if observed.p_values else float(self._share(tally.alone[position]))
            own, reason = self._share(tally.reached[position]), self._reason(step, tally.reached[position])
            if self._resampler.p_is_exact and observed.p_values and own < Fraction(repr(p)):
                own, reason = Fraction(repr(p)), "as its exact p-value, below which the resamples fell by chance"
            if own < adjusted:
                own, reason = adjusted, f"at step {step + 1}, carried over from the step before"
            adjusted = own
            error = 0.0 if self._resampler.enumerates else math.sqrt(own * (1 - own) / tally.resamples)
            verdict = Verdict(
                p,
                adjusted,
                conclusion(setting, position, adjusted, reason),
                estimate=observed.estimates.get(position),
                limits=limits.get(position),
                numerical_error=error,
                particulars=observed.particulars[position],
            )
            yield position, verdict

    def _reason(self, step: int, count: int) -> str:
        size, resamples = self._setting.size, self._tally.resamples
        among = f"all {resamples:,} assignments" if self._resampler.enumerates else f"{resamples:,} resamples"
        moment = f"at step {step + 1}, with {size - step:,} of {size:,} left" if self._stepwise else "in one step"
        return f"{moment}, where a result as extreme came in {count:,} of {among}"

    def _limits(self) -> dict[int, Limits]:
        if not self._maxima:
            return {}
        setting = self._setting
        critical = self._maxima.critical(math.floor(setting.alpha * (self._tally.resamples + 1)) - 1)
        return {
            position: single_step_limits(setting.hypotheses[position], estimate, critical, setting.sides)
            for position, estimate in self._resampler.observed.estimates.items()
        }

    def _warnings(self) -> Iterator[str]:
        tally = self._tally
        yield from self._resampler.observed.warnings
        if tally.degenerate:
            yield (
                f"In {tally.degenerate:,} of {tally.resamples:,} resamples a response had no variance. They count as "
                "more extreme than the data, which can only raise the adjusted p-values."
            )
        if self._resampler.enumerates and not self._setting.rejects(self._share(1)):
            yield f"The subjects have only {tally.resamples:,} assignments, too few to reject at this alpha."
        if self._resampler.has_limits and self._stepwise:
            yield _NO_STEP_DOWN_LIMITS
