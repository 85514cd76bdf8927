"""A closed test's reasoning in words: which intersection decided each hypothesis."""

from collections.abc import Mapping
from dataclasses import dataclass

from alphalock.stats.closure.schemes import Weights
from alphalock.stats.closure.search import Tested
from alphalock.stats.numerics.weight_table import members_of
from alphalock.stats.outcome import Particulars, Step
from alphalock.stats.setting import Setting
from alphalock.stats.wording import compared

_MOST_NAMED = 6


@dataclass(frozen=True)
class DecidedBy(Particulars):
    deciding_intersection: tuple[str, ...]


@dataclass(frozen=True)
class LocalWeights(Particulars):
    local_weights: Mapping[str, float]


def ids_of(setting: Setting, mask: int) -> tuple[str, ...]:
    return tuple(setting.ids[member] for member in members_of(mask))


def intersection_name(setting: Setting, mask: int) -> str:
    count = mask.bit_count()
    if count == 1:
        return f"{setting.named(members_of(mask))} on its own"
    if count <= _MOST_NAMED:
        return f"the intersection of {setting.named(members_of(mask))}"
    return (
        f"the intersection of all {count} hypotheses"
        if count == setting.size
        else f"an intersection of {count} hypotheses"
    )


def explanation(setting: Setting, position: int, deciding: Tested, weights: Weights) -> str:
    name, where = setting.ids[position], intersection_name(setting, deciding.mask)
    if setting.rejects(deciding.p):
        return (
            f"{name} is rejected, as is every intersection that contains it; "
            f"the closest is {where}, with {_comparison(setting, deciding)}."
        )
    reason = _comparison(setting, deciding) if any(weights) else "no weight"
    if deciding.mask.bit_count() == 1:
        return f"{name} is not rejected: even on its own it has {reason}."
    return f"{name} is not rejected: it is blocked by {where}, which has {reason}."


def step(setting: Setting, tested: Tested, weights: Weights, decided: tuple[int, ...]) -> Step:
    """The test of one intersection, which gives these hypotheses their adjusted p-value."""
    rejected, where = setting.rejects(tested.p), intersection_name(setting, tested.mask)
    text = f"The test of {where} {'rejects' if rejected else 'does not reject'}, with {_comparison(setting, tested)}."
    if decided:
        text += f" That is the adjusted p-value of {setting.named(decided)}."
    return Step(
        hypotheses=ids_of(setting, tested.mask),
        rejected=rejected,
        text=text,
        p=setting.reported(tested.p),
        level=setting.float_alpha,
        particulars=LocalWeights({setting.ids[member]: float(weights[member]) for member in members_of(tested.mask)}),
    )


def not_consonant(setting: Setting, retained: int) -> str:
    return (
        f"The intersection of {setting.named(members_of(retained))} is rejected, yet none of these hypotheses is. "
        "That is no error: the data show that one of them is false, but not which. Each is blocked by the smaller "
        "intersection that its explanation names."
    )


def _comparison(setting: Setting, tested: Tested) -> str:
    return f"local {compared(setting.reported(tested.p), setting.float_alpha, setting.rejects(tested.p))}"
