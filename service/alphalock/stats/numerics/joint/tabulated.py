"""The normal distribution function and its inverse from tables: quicker than SciPy's, and good to 1e-8."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from alphalock.stats.arrays import Floats

TABLE_ERROR = 1e-8


@dataclass(frozen=True)
class _Table:
    """Straight lines between values of a function from -reach to reach, and constant beyond."""

    function: Callable[[Floats], Floats]
    reach: int
    per_unit: int

    @cached_property
    def _lines(self) -> tuple[Floats, Floats]:
        places = np.arange(2 * self.reach * self.per_unit + 1)
        values = self.function(places / self.per_unit - self.reach)
        slopes = np.diff(values, append=values[-1])
        return values - slopes * places, slopes

    def __call__(self, x: Floats) -> Floats:
        intercepts, slopes = self._lines
        place = x * self.per_unit
        place += self.reach * self.per_unit
        place.clip(0, len(slopes) - 1, out=place)
        line = place.astype(np.intp)
        place *= slopes.take(line)
        place += intercepts.take(line)
        return place


normal_chance = _Table(lambda x: special.ndtr(x) * (x > -7), reach=7, per_unit=2048)
_from_log_odds = _Table(lambda t: np.copysign(special.ndtri(special.expit(-np.abs(t))), t), reach=28, per_unit=512)


def normal_quantile(chance: Floats) -> Floats:
    chance = chance.clip(1e-13, 1 - 1e-13)
    return _from_log_odds(np.log(chance / (1 - chance)))
