"""Requests with known answers, shipped in the package: from published tables, other programs and brute force."""

from collections.abc import Iterator
from dataclasses import dataclass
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
            yield Comparison(place, expected, found, abs(float(expected) - float(found)) <= self.tolerance)
        else:
            yield Comparison(place, expected, found, type(expected) is type(found) and expected == found)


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
