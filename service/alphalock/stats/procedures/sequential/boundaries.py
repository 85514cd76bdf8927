"""The planned bounds at every level that a hypothesis can come to hold: for a protocol, and for simulated trials."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from alphalock.stats.arrays import Floats, Integers
from alphalock.stats.errors import InvalidInput, pointer, procedure_pointer
from alphalock.stats.numerics.weight_table import members_of, weight_table
from alphalock.stats.procedures.base import MOST_LISTED_HYPOTHESES
from alphalock.stats.procedures.graph_design import GraphDesign
from alphalock.stats.procedures.sequential.plan import MOST_WORK, LookPlan
from alphalock.stats.simulation import Decider, Effort, Scale, shortcut_decider

_SAME_WEIGHT = 1e-13  # Relative. Floats of one exact weight differ by less.
_WORK_OF_ROW = 400  # For each level and look, beside the integration.


@dataclass(frozen=True)
class PlannedBound:
    look: int
    information: Fraction
    spending_time: Fraction
    spent: float
    z_bound: float
    nominal_bound: float


@dataclass(frozen=True)
class Boundary:
    """One hypothesis's bounds at one level. `after` is a smallest set of rejections that brings it that level."""

    weight: float
    level: float
    after: tuple[str, ...]
    looks: tuple[PlannedBound, ...]


@dataclass(frozen=True)
class _Ladder:
    """The weights that one hypothesis can hold, rising, each with an intersection in which it does.

    `rungs[mask]` is the place in `weights` for that intersection, or -1 for no weight.
    """

    weights: Floats
    masks: Integers
    rungs: Integers


def boundaries(design: GraphDesign, plan: LookPlan) -> list[list[Boundary]]:
    """For each hypothesis, by rising level."""
    return [_boundaries(plan, position, ladder) for position, ladder in enumerate(_ladders(design, plan))]


def sequential_decider(design: GraphDesign, plan: LookPlan, look_back: bool, scale: Scale) -> Decider:
    """Turns each score into the lowest rung on which it crosses, and runs the plain graph on rungs at each look."""
    ladders = _ladders(design, plan)
    critical = _critical_scores(plan, ladders, scale)
    shortcut = shortcut_decider(np.array([np.where(ladder.rungs < 0, np.inf, -ladder.rungs) for ladder in ladders]))

    def decide(scores: Floats) -> NDArray[np.uint8]:
        rejected_at = np.zeros(scores.shape[1:], dtype=np.uint8)
        standing = np.full(scores.shape[1:], -np.inf)  # Minus the rung that is needed; infinite once rejected.
        for look, of_look in enumerate(critical, 1):
            for position, falling in of_look.items():
                now = falling[::-1].searchsorted(scores[look - 1, position], side="right") - len(falling)
                held = standing[position]
                standing[position] = np.maximum(held, now) if look_back else np.where(held == np.inf, held, now)
            fresh = shortcut(standing) & (rejected_at == 0)
            rejected_at[fresh], standing[fresh] = look, np.inf
        return rejected_at

    return decide


def decider_effort(design: GraphDesign, plan: LookPlan) -> Effort:
    size = design.setting.size
    shortcut = Effort.of_shortcut(size, setup=1e-6 * _work(plan, _ladders(design, plan)))
    return Effort(shortcut.setup, trial=plan.last_look * (shortcut.trial + 2e-8 * size))


def _ladders(design: GraphDesign, plan: LookPlan) -> list[_Ladder]:
    if (size := design.setting.size) > MOST_LISTED_HYPOTHESES:
        raise InvalidInput.beyond_limit(
            pointer("strategy", "hypotheses"),
            f"{size:,} hypotheses are beyond the limit of {MOST_LISTED_HYPOTHESES} for bounds at every level, which a "
            "table of boundaries and a simulation need. Use fewer. An evaluation gives the bounds that mattered.",
        )
    ladders = [_ladder(weights) for weights in weight_table(design.graph)]
    count, work = sum(len(ladder.weights) for ladder in ladders), _work(plan, ladders)
    if work > MOST_WORK:
        raise InvalidInput.beyond_limit(
            procedure_pointer("transitions"),
            f"The hypotheses can hold {count:,} different levels, and the limit on levels with these looks is "
            f"about {int(count * MOST_WORK / work):,}. Use fewer looks, or a graph with fewer or more equal edges.",
        )
    return ladders


def _work(plan: LookPlan, ladders: Sequence[_Ladder]) -> float:
    return sum(
        len(ladder.weights) * (schedule.work_of_bounds() + _WORK_OF_ROW * len(schedule.times))
        for ladder, schedule in zip(ladders, plan.schedules, strict=True)
    )


def _ladder(weights: Floats) -> _Ladder:
    order = np.argsort(weights, kind="stable")
    rising = weights[order]
    rungs = np.empty(len(weights), dtype=np.int64)
    rungs[order] = np.cumsum(np.diff(rising, prepend=0) > _SAME_WEIGHT * rising) - 1
    largest_first = np.argsort(np.bitwise_count(np.arange(len(weights))), kind="stable")[::-1]
    found, places = np.unique(rungs[largest_first], return_index=True)
    masks = largest_first[places[found >= 0]]
    return _Ladder(weights[masks], masks, rungs)


def _boundaries(plan: LookPlan, position: int, ladder: _Ladder) -> list[Boundary]:
    setting, schedule, planned = plan.setting, plan.schedules[position], plan.hypotheses[position].planned
    listing = []
    for rounded, mask in zip(ladder.weights.tolist(), ladder.masks.tolist(), strict=True):
        weight = _plainest(rounded)
        level = weight * setting.alpha
        looks = tuple(
            PlannedBound(
                look, planned[look], schedule.times[number], schedule.spent(level, number), bound.z, bound.nominal_p
            )
            for number, (look, bound) in enumerate(zip(planned, schedule.bounds(level), strict=True))
        )
        after = tuple(setting.ids[rejected] for rejected in members_of((1 << setting.size) - 1 - mask))
        listing.append(Boundary(float(weight), float(level), after, looks))
    return listing


def _plainest(weight: float) -> Fraction:
    """The short fraction that this float stands for, if there is one, so that a table shows 0.0175 and no ...499."""
    short = Fraction(weight).limit_denominator(1_000_000)
    return short if abs(short - weight) <= _SAME_WEIGHT / 10 * weight else Fraction(weight)


def _critical_scores(plan: LookPlan, ladders: Sequence[_Ladder], scale: Scale) -> list[dict[int, Floats]]:
    """For each look, and each hypothesis analysed at it, the critical score on each rung."""
    critical: list[dict[int, Floats]] = [{} for _ in range(plan.last_look)]
    for position, ladder in enumerate(ladders):
        table = _boundaries(plan, position, ladder)
        for number, look in enumerate(plan.hypotheses[position].planned):
            critical[look - 1][position] = scale.critical(np.array([row.looks[number].nominal_bound for row in table]))
    return critical
