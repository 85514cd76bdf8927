"""What a template is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from alphalock.documents.json_text import Json, JsonObject


@dataclass(frozen=True)
class Shape:
    """What a caller may choose: a size and, for contrasts, the number of subjects in each group."""

    size: int
    group_sizes: tuple[int, ...]


@dataclass(frozen=True)
class Sizes:
    counts: str
    least: int
    default: int
    most: int


@dataclass(frozen=True)
class Template:
    """`build` gives a strategy; alpha may be left to the caller. Without `sizes` it has one size only."""

    name: str
    title: str
    source: str
    build: Callable[[Shape], JsonObject]
    sizes: Sizes | None = None
    takes_group_sizes: bool = False


def numbered(size: int, prefix: str = "H") -> list[str]:
    return [f"{prefix}{number}" for number in range(1, size + 1)]


def strategy(hypotheses: Sequence[Json], procedure: JsonObject, **more: Json) -> JsonObject:
    return {"alpha": 0.025, **more, "hypotheses": list(hypotheses), "procedure": procedure}
