"""Success criteria: expressions in the rejected hypotheses, such as `H1 & (H2 | H3)`."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from alphalock.stats.arrays import Booleans


@dataclass(frozen=True)
class Rejected:
    hypothesis: int

    def holds(self, rejected: Booleans) -> Booleans:
        row: Booleans = rejected[self.hypothesis]
        return row

    @property
    def terms(self) -> int:
        return 1


@dataclass(frozen=True)
class Not:
    part: "Criterion"

    def holds(self, rejected: Booleans) -> Booleans:
        return ~self.part.holds(rejected)

    @property
    def terms(self) -> int:
        return 1 + self.part.terms


@dataclass(frozen=True)
class AtLeast:
    """`|` asks for one of its parts, and `&` for all."""

    least: int
    parts: tuple["Criterion", ...]

    def holds(self, rejected: Booleans) -> Booleans:
        held = (part.holds(rejected) for part in self.parts)
        return reduce(np.add, held, np.zeros(rejected.shape[1], dtype=np.uint16)) >= self.least

    @property
    def terms(self) -> int:
        return 1 + sum(part.terms for part in self.parts)


Criterion = Rejected | Not | AtLeast
"""`holds` takes the rejections as (hypotheses, trials), and says in which trials the criterion is met."""
