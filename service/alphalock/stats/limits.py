"""Building blocks for simultaneous confidence limits.

One-sided limits are worked out as reaches: how far beyond the null value, in the direction of the alternative and on
the scale of the standard error, the effect is shown to lie. That serves margins, ratios and `less` alike.
"""

import math
from collections.abc import Mapping, Sequence

from alphalock.stats.evidence import Estimate
from alphalock.stats.numerics.tails import upper_quantile
from alphalock.stats.outcome import Limits
from alphalock.stats.setting import Hypothesis, Setting

NO_TWO_SIDED_LIMITS = (
    "No confidence limits are given: those that agree with a stepwise test are one-sided, "
    "and this strategy is two-sided."
)


def reach(hypothesis: Hypothesis, estimate: Estimate, critical: float) -> float:
    return hypothesis.sign * hypothesis.distance(estimate.value) - critical * estimate.se


def reach_at_level(hypothesis: Hypothesis, estimate: Estimate, level: float) -> float:
    """The reach of the marginal one-sided limit. Level 0 shows nothing."""
    return reach(hypothesis, estimate, upper_quantile(level, estimate.df))


def one_sided_limits(hypothesis: Hypothesis, shown_reach: float) -> Limits:
    limit = hypothesis.effect(hypothesis.sign * shown_reach)
    return Limits(lower=limit) if hypothesis.sign > 0 else Limits(upper=limit)


def single_step_limits(hypothesis: Hypothesis, estimate: Estimate, critical: float, sides: int) -> Limits:
    if sides == 1:
        return one_sided_limits(hypothesis, reach(hypothesis, estimate, critical))
    centre, half_width = hypothesis.distance(estimate.value), critical * estimate.se
    return Limits(hypothesis.effect(centre - half_width), hypothesis.effect(centre + half_width))


def shortcut_limits(
    setting: Setting, estimates: Mapping[int, Estimate], first: Sequence[float], last: Mapping[int, float]
) -> dict[int, Limits]:
    """Bretz et al. (2009), section 3.2, from the first levels of all hypotheses and the last of those not rejected."""
    limits = {}
    for position, estimate in estimates.items():
        hypothesis = setting.hypotheses[position]
        if position in last:
            shown = reach_at_level(hypothesis, estimate, last[position])
        else:
            shown = max(0.0, -math.inf if last else reach_at_level(hypothesis, estimate, first[position]))
        limits[position] = one_sided_limits(hypothesis, shown)
    return limits
