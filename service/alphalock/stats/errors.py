"""The one error for input that cannot be used."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

_MOST_PROBLEMS = 50
_MOST_NAMES = 8


@dataclass(frozen=True)
class Problem:
    """One fault: a JSON pointer into the request, and a sentence with the cause and the remedy."""

    pointer: str
    detail: str


class InvalidInput(ValueError):
    """A strategy, its evidence or another request is refused. The details may quote evidence: never log them."""

    def __init__(self, problems: Iterable[Problem], code: str = "invalid_input") -> None:
        self.problems = tuple(problems)[:_MOST_PROBLEMS]
        self.code = code
        super().__init__(self.problems, code)

    def __str__(self) -> str:
        return " ".join(problem.detail for problem in self.problems)

    @classmethod
    def at(cls, pointer: str, detail: str, code: str = "invalid_input") -> Self:
        return cls([Problem(pointer, detail)], code)

    @classmethod
    def beyond_limit(cls, pointer: str, detail: str) -> Self:
        """Too much work. The detail names the limit and a way out."""
        return cls.at(pointer, detail, "limit_exceeded")


def pointer(*parts: str | int) -> str:
    """The RFC 6901 pointer to a place in the request."""
    return "".join("/" + str(part).replace("~", "~0").replace("/", "~1") for part in parts)


def procedure_pointer(*parts: str | int) -> str:
    return pointer("strategy", "procedure", *parts)


def listed(names: Iterable[str]) -> str:
    """Names as a sentence has them, 'A, B and C', cut short where they are many."""
    shown = list(names)
    if len(shown) > _MOST_NAMES:
        shown[_MOST_NAMES - 1 :] = [f"{len(shown) - _MOST_NAMES + 1:,} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
