"""What a procedure concludes. Rejection is never stated: it follows from the adjusted p-value."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from alphalock.stats.evidence import Estimate
from alphalock.stats.numerics.graph import Graph
from alphalock.stats.setting import Setting


@dataclass(frozen=True)
class Particulars:
    """Subclassed for what one procedure adds to a result. Each field becomes a JSON field of that name."""


@dataclass(frozen=True, slots=True)
class Limits:
    """Simultaneous confidence limits, on the scale of the estimate."""

    lower: float = -math.inf
    upper: float = math.inf


@dataclass(frozen=True, slots=True)
class Verdict:
    """The conclusion on one hypothesis. An adjusted p-value above 1 is reported as 1."""

    p: float | None
    adjusted_p: Fraction | float
    explanation: str
    level: float | None = None
    estimate: Estimate | None = None
    limits: Limits | None = None
    numerical_error: float | None = None
    particulars: Particulars | None = None


@dataclass(frozen=True, slots=True)
class Step:
    """One test on the way: what was tested at which level, who gained that level, and the graph afterwards."""

    hypotheses: tuple[str, ...]
    rejected: bool
    text: str
    p: float | None = None
    level: float | None = None
    passed_on: Mapping[str, float] | None = None
    graph: Graph | None = None
    particulars: Particulars | None = None


@dataclass(frozen=True)
class Outcome:
    setting: Setting
    verdicts: tuple[Verdict, ...]
    steps: tuple[Step, ...] = ()
    global_p: Fraction | float | None = None
    warnings: tuple[str, ...] = ()
    particulars: Particulars | None = None

    @property
    def rejected(self) -> tuple[bool, ...]:
        return tuple(self.setting.rejects(verdict.adjusted_p) for verdict in self.verdicts)


@dataclass(frozen=True, slots=True)
class Intersection:
    """An intersection hypothesis with its members' weights and local levels."""

    members: tuple[int, ...]
    weights: tuple[float, ...]
    levels: tuple[float, ...]
