"""What every strategy has, whatever its procedure: alpha, sides and hypotheses."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from alphalock.stats.errors import listed

_ZERO, _ONE = Fraction(0), Fraction(1)


class Alternative(StrEnum):
    GREATER = "greater"
    LESS = "less"


class EffectScale(StrEnum):
    DIFFERENCE = "difference"
    RATIO = "ratio"

    @property
    def no_effect(self) -> Fraction:
        return _ONE if self is EffectScale.RATIO else _ZERO


@dataclass(frozen=True, slots=True)
class Hypothesis:
    id: str
    label: str | None = None
    alternative: Alternative = Alternative.GREATER
    scale: EffectScale = EffectScale.DIFFERENCE
    null_value: Fraction = _ZERO

    @property
    def sign(self) -> int:
        """What a statistic is multiplied by so that large values speak against the hypothesis."""
        return 1 if self.alternative is Alternative.GREATER else -1

    @property
    def has_margin(self) -> bool:
        return self.null_value != self.scale.no_effect

    def distance(self, effect: float) -> float:
        """How far an effect lies above the null value, on the scale of its standard error."""
        if self.scale is EffectScale.RATIO:
            return math.log(effect) - math.log(self.null_value)
        return effect - float(self.null_value)

    def effect(self, distance: float) -> float:
        """The inverse of `distance`. An infinite distance stays infinite, also for a ratio."""
        if math.isinf(distance):
            return distance
        if self.scale is EffectScale.DIFFERENCE:
            return float(self.null_value) + distance
        try:
            return float(self.null_value) * math.exp(distance)
        except OverflowError:
            return math.inf


@dataclass(frozen=True)
class Setting:
    alpha: Fraction
    sides: int
    hypotheses: tuple[Hypothesis, ...]

    @property
    def size(self) -> int:
        return len(self.hypotheses)

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return tuple(hypothesis.id for hypothesis in self.hypotheses)

    @cached_property
    def index(self) -> Mapping[str, int]:
        return {name: position for position, name in enumerate(self.ids)}

    @cached_property
    def float_alpha(self) -> float:
        return float(self.alpha)

    def named(self, positions: Iterable[int]) -> str:
        return listed(self.ids[position] for position in positions)

    def rejects(self, adjusted_p: Fraction | float) -> bool:
        """The one comparison with alpha. Pass a fraction wherever the procedure defines an exact value."""
        if isinstance(adjusted_p, float):
            return bool(adjusted_p <= self.float_alpha)
        return adjusted_p.numerator * self.alpha.denominator <= self.alpha.numerator * adjusted_p.denominator

    def reported(self, adjusted_p: Fraction | float) -> float:
        """The nearest float, capped at 1, that lies on the same side of alpha."""
        if isinstance(adjusted_p, float):
            return float(min(adjusted_p, 1))
        nearest = min(adjusted_p.numerator, adjusted_p.denominator) / adjusted_p.denominator
        if nearest == self.float_alpha and not self.rejects(adjusted_p):
            return math.nextafter(nearest, 1)
        return nearest
