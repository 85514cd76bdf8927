"""What a diagram of a procedure shows, without any layout."""

from dataclasses import dataclass
from fractions import Fraction

from alphalock.stats.numerics.graph import Transitions


@dataclass(frozen=True)
class GraphPicture:
    """A weight for each hypothesis, and the edges between those not yet removed."""

    weights: tuple[Fraction, ...]
    transitions: Transitions
    title: str | None = None


@dataclass(frozen=True)
class Tier:
    """A family of hypotheses, its test in words, and the words on the arrow to the next family."""

    members: tuple[int, ...]
    weights: tuple[Fraction, ...]
    test: str
    gate: str | None


@dataclass(frozen=True)
class FamilyPicture:
    tiers: tuple[Tier, ...]
    retest: bool = False


Picture = GraphPicture | FamilyPicture
