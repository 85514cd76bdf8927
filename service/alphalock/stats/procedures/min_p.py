"""The weighted single-step and step-down tests for statistics with a known joint law (Xi et al. 2017, section 5)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from alphalock.stats.arrays import Booleans, Floats
from alphalock.stats.evidence import Evidence
from alphalock.stats.limits import NO_TWO_SIDED_LIMITS, shortcut_limits, single_step_limits
from alphalock.stats.numerics.joint.law import ROUGH, STANDARD, Accuracy, JointLaw, Probabilities
from alphalock.stats.numerics.joint.levels import spending_constants
from alphalock.stats.numerics.tails import upper_quantile
from alphalock.stats.outcome import Limits, Outcome, Step, Verdict
from alphalock.stats.setting import Setting
from alphalock.stats.wording import compared

# Nominal seconds that one analysis may spend on each kind of integral, where the correlation has no quadrature rule.
_SECONDS_FAR_FROM_ALPHA = 6.0
_SECONDS_NEAR_ALPHA = 4.0
_SECONDS_UNDECIDED = 8.0
SECONDS_FOR_LEVELS = 2.0

_LEAST_WEIGHT = 1e-200  # Keeps the constant that scales the weights finite.


@dataclass(frozen=True)
class Adjusted:
    p: Fraction = Fraction(1)
    error: float = 0.0


@dataclass(frozen=True)
class MinP:
    """Weights that sum to less than 1 leave the rest of alpha unused. A hypothesis without weight is never tested."""

    setting: Setting
    law: JointLaw
    weights: tuple[Fraction, ...]

    def single_step(self, evidence: Evidence) -> Outcome:
        setting, ratios = self.setting, self._ratios(evidence)
        everyone = np.ones((len(ratios), setting.size), dtype=bool)
        adjusted = dict(zip(ratios, self.adjusted(list(ratios.values()), everyone), strict=True))
        levels = self.first_levels().tolist()
        limits = {
            position: single_step_limits(
                setting.hypotheses[position],
                estimate,
                upper_quantile(levels[position] / setting.sides, estimate.df),
                setting.sides,
            )
            for position, estimate in evidence.estimates.items()
        }
        moments = dict.fromkeys(ratios, "in the single step")
        verdicts = self._verdicts(evidence, adjusted, levels, moments, limits)
        steps = tuple(step_of(setting, position, verdicts[position]) for position in ratios)
        return Outcome(setting, verdicts, steps, min(verdict.adjusted_p for verdict in verdicts))

    def step_down(self, evidence: Evidence) -> Outcome:
        setting, ratios = self.setting, self._ratios(evidence)
        order = list(ratios)
        live = np.zeros((len(order), setting.size), dtype=bool)
        live[:, order] = np.triu(np.ones((len(order), len(order)), dtype=bool))
        adjusted = dict(zip(order, self.adjusted(list(ratios.values()), live), strict=True))
        rejections = sum(setting.rejects(found.p) for found in adjusted.values())
        by_step = self.levels(live[: rejections + 1]).tolist()
        levels, moments = [0.0] * setting.size, {}
        for rank, position in enumerate(order):
            step = min(rank, rejections)
            levels[position] = by_step[step][position]
            moments[position] = f"at step {step + 1}, with {len(order) - step} of {len(order)} hypotheses left"
        kept = {position: level for position, level in enumerate(levels) if position not in order[:rejections]}
        first = by_step[0] if order else levels
        limits = shortcut_limits(setting, evidence.estimates, first, kept) if setting.sides == 1 else {}
        verdicts = self._verdicts(evidence, adjusted, levels, moments, limits)
        steps = [step_of(setting, position, verdicts[position]) for position in order[: rejections + 1]]
        if rejections < len(order):
            steps[-1] = replace(steps[-1], text=f"{steps[-1].text} Testing stops.")
        warnings = (NO_TWO_SIDED_LIMITS,) if evidence.estimates and not limits else ()
        return Outcome(setting, verdicts, tuple(steps), min(verdict.adjusted_p for verdict in verdicts), warnings)

    def adjusted(self, ratios: Sequence[Fraction], members: Booleans) -> list[Adjusted]:
        """The running maximum of P(some member has P_j / w_j <= ratio) over the rows, divided by the total weight."""
        if not ratios:
            return []
        thresholds = members * np.array(
            [[float(min(ratio * w, Fraction(1))) for w in self.weights] for ratio in ratios]
        )
        found = self._integrals(thresholds)
        running, reach, adjusted = Fraction(0), 0.0, []
        for row, ratio in enumerate(ratios):
            weights = [weight for weight, member in zip(self.weights, members[row], strict=True) if member]
            value, error = float(found.values[row]), float(found.errors[row])
            least, most = ratio * max(weights), ratio * sum(weights)
            exact = most if value >= thresholds[row].sum() else least if value <= float(least) else Fraction(value)
            running = max(running, min(exact, most, Fraction(1)))
            reach = max(reach, value + error if error else 0.0)
            spread = Fraction(max(reach - float(running), 0.0))
            share, error_share = (min(part / self._total, Fraction(1)) for part in (running, spread))
            adjusted.append(Adjusted(share, float(error_share) if share < 1 else 0.0))
        return adjusted

    def levels(self, members: Booleans, seconds: float = SECONDS_FOR_LEVELS) -> Floats:
        """For each row of members, the local levels that together spend alpha."""
        weights = members * self.relative_weights
        spent = np.full(len(weights), self.level)
        accuracy = _within(seconds, len(weights))
        levels: Floats = spending_constants([(self.law, weights)], spent, accuracy=accuracy)[:, None] * weights
        return levels

    def first_levels(self) -> Floats:
        levels: Floats = self.levels(np.ones((1, self.setting.size), dtype=bool))[0]
        return levels

    @cached_property
    def _total(self) -> Fraction:
        return sum(self.weights, Fraction(0))

    @cached_property
    def level(self) -> float:
        """The part of alpha that is used."""
        return float(self.setting.alpha * self._total)

    @cached_property
    def relative_weights(self) -> Floats:
        largest = max(self.weights) or 1
        return np.array([max(float(weight / largest), _LEAST_WEIGHT) if weight else 0.0 for weight in self.weights])

    def _ratios(self, evidence: Evidence) -> dict[int, Fraction]:
        """p / weight of the hypotheses that have weight, the least first. Ids break ties."""
        ratios = {j: Fraction(evidence.p_values[j]) / weight for j, weight in enumerate(self.weights) if weight}
        return dict(sorted(ratios.items(), key=lambda item: (item[1], self.setting.ids[item[0]])))

    def _integrals(self, thresholds: Floats) -> Probabilities:
        """A rough pass shows which rows can raise the running maximum, and which lie near alpha. They get the work."""
        found = self.law.union(thresholds, ROUGH)
        if self.law.loadings is not None:
            return found
        values, errors = found.values, found.errors

        def improve(chosen: Booleans, accuracy: Accuracy, decide: float | None = None) -> None:
            if chosen.any():
                better = self.law.union(thresholds[chosen], accuracy, decide)
                values[chosen], errors[chosen] = better.values, better.errors

        wanted = (values + errors >= np.maximum.accumulate(values - errors)) & (errors > STANDARD.allowed(values))
        near = wanted & (self.level / 3 < values) & (values < 3 * self.level)
        improve(near, _within(_SECONDS_NEAR_ALPHA, near.sum()))
        improve(wanted & ~near, _within(_SECONDS_FAR_FROM_ALPHA, (wanted & ~near).sum()))
        undecided = (np.abs(values - self.level) <= errors) & (np.maximum.accumulate(values - errors) <= self.level)
        shared = _SECONDS_UNDECIDED / max(len(np.unique(values[undecided])), 1)
        improve(undecided, Accuracy(seconds=shared, refining=shared), self.level)
        return found

    def _verdicts(
        self,
        evidence: Evidence,
        adjusted: dict[int, Adjusted],
        levels: Sequence[float],
        moments: dict[int, str],
        limits: dict[int, Limits],
    ) -> tuple[Verdict, ...]:
        return tuple(
            replace(
                verdict_of(self.setting, evidence, j, adjusted.get(j, Adjusted()), levels[j], moments.get(j)),
                limits=limits.get(j),
            )
            for j in range(self.setting.size)
        )


def _within(seconds: float, rows: int) -> Accuracy:
    return Accuracy(seconds=min(STANDARD.seconds, seconds / max(rows, 1)))


def verdict_of(
    setting: Setting, evidence: Evidence, position: int, adjusted: Adjusted, level: float, moment: str | None
) -> Verdict:
    """`moment` says when the hypothesis had that level; None, that it has no weight."""
    name, p, rejected = setting.ids[position], float(evidence.p[position]), setting.rejects(adjusted.p)
    if moment is None:
        explanation = f"{name} is not rejected: it has no weight."
    else:
        # The level and the adjusted p-value are integrated apart. Within their errors, the adjusted p-value decides.
        level = max(level, p) if rejected else min(level, math.nextafter(p, 0))
        explanation = (
            f"{name} is {'' if rejected else 'not '}rejected: {compared(p, level, rejected)}, its level {moment}."
        )
    estimate = evidence.estimates.get(position)
    return Verdict(p, adjusted.p, explanation, level, estimate, numerical_error=adjusted.error)


def step_of(setting: Setting, position: int, verdict: Verdict) -> Step:
    rejected = setting.rejects(verdict.adjusted_p)
    return Step((setting.ids[position],), rejected, verdict.explanation, verdict.p, verdict.level)
