"""Requests with known answers, shipped in the package: from published tables, other programs and brute force."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from importlib.resources import files

from alphalock.documents.json_text import Json, JsonObject, loads

_ABSENT = "(absent)"


@dataclass(frozen=True)
class Comparison:
    place: str
    expected: Json
    found: Json
    agrees: bool
    difference: float | None = None


@dataclass(frozen=True)
class Case:
    """`expect` is the part of the answer that must match; for a refusal, the start of its pointer."""

    topic: str
    name: str
    source: str
    confirmed_by: tuple[str, ...]
    route: str
    request: JsonObject
    status: int
    expect: JsonObject
    tolerance: float

    @property
    def is_published(self) -> bool:
        """Whether its source is a paper or a trial, and not only a computation."""
        return not self.source.startswith(("brute-force", "inputs after", "the API"))

    def compare(self, status: int, answer: JsonObject) -> list[Comparison]:
        if status != self.status:
            return [Comparison("status", self.status, status, agrees=False)]
        if status == 200:
            return list(self._compare(self.expect, answer, ""))
        wanted, pointers = self.expect["pointer"], [error["pointer"] for error in answer["errors"]]
        return [Comparison("pointer", wanted, pointers[0], any(found.startswith(wanted) for found in pointers))]

    def _compare(self, expected: Json, found: Json, place: str) -> Iterator[Comparison]:
        if isinstance(expected, dict) and isinstance(found, dict):
            for key, part in expected.items():
                yield from self._compare(part, found.get(key, _ABSENT), f"{place}/{key}")
        elif isinstance(expected, list) and isinstance(found, list) and len(expected) == len(found):
            for number, pair in enumerate(zip(expected, found, strict=True)):
                yield from self._compare(*pair, f"{place}/{number}")
        elif {type(expected), type(found)} <= {int, float, Decimal}:
            difference = abs(float(expected) - float(found))
            yield Comparison(place, expected, found, difference <= self.tolerance, difference)
        else:
            yield Comparison(place, expected, found, type(expected) is type(found) and expected == found)


@dataclass(frozen=True)
class Check:
    """A case as it came out on this installation."""

    case: Case
    comparisons: tuple[Comparison, ...]

    @property
    def passed(self) -> bool:
        return bool(self.comparisons) and all(comparison.agrees for comparison in self.comparisons)


@dataclass(frozen=True)
class Qualification:
    time: datetime
    versions: Mapping[str, str]
    checks: tuple[Check, ...]

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks if not check.passed]


def reference_cases() -> list[Case]:
    topics = sorted((files("alphalock") / "reference").iterdir(), key=lambda file: file.name)
    return [_case(file.name.removesuffix(".json"), case) for file in topics for case in loads(file.read_bytes())]


def _case(topic: str, case: JsonObject) -> Case:
    return Case(
        topic=topic,
        name=case["name"],
        source=case["source"],
        confirmed_by=tuple(case.get("confirmed_by", ())),
        route=case["route"],
        request=case["request"],
        status=case["status"],
        expect=case["expect"],
        tolerance=float(case.get("tolerance", 0)),
    )
