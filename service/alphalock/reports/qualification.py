"""The report of `alphalock qualify`."""

from dataclasses import dataclass
from itertools import groupby

from alphalock.documents.json_text import Json, dumps
from alphalock.documents.reference import Check, Comparison, Qualification
from alphalock.reports.page import render


@dataclass(frozen=True)
class _Line:
    what: str
    expected: str
    found: str
    agrees: bool


def qualification_report(qualification: Qualification) -> str:
    topics = [(topic, list(checks)) for topic, checks in groupby(qualification.checks, lambda check: check.case.topic)]
    return render("qualification.html", qualification=qualification, topics=topics, lines=_lines, farthest=_farthest)


def _lines(check: Check) -> list[_Line]:
    """One line for each hypothesis, intersection or scenario."""
    lines = []
    for item, grouped in groupby(check.comparisons, lambda comparison: tuple(comparison.place.split("/")[1:3])):
        parts = list(grouped)
        expected = ", ".join(f"{_field(part)} {_value(part.expected)}".strip() for part in parts)
        found = ", ".join(f"{_field(part)} {_value(part.found)}".strip() for part in parts)
        what = (
            f"{item[0]}, no. {int(item[1]) + 1}" if item[1:] and item[1].isdigit() else " ".join(item) or parts[0].place
        )
        lines.append(_Line(what, expected, found, all(part.agrees for part in parts)))
    return lines


def _farthest(check: Check) -> _Line:
    """The comparison that came nearest to failing."""
    part = max(check.comparisons, key=lambda comparison: (not comparison.agrees, comparison.difference or 0))
    return _Line(_field(part) or part.place.lstrip("/"), _value(part.expected), _value(part.found), part.agrees)


def _field(comparison: Comparison) -> str:
    return " ".join(part for part in comparison.place.split("/")[3:] if not part.isdigit())


def _value(value: Json) -> str:
    return f"{value:.12g}" if isinstance(value, float) else dumps(value).decode().strip('"')
