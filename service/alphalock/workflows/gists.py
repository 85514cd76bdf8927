"""Knowing evidence again, whatever its spelling, order, file or ids, and whichever strategy it was sent under.

A false match would mark an honest amendment as post hoc for good, so every rule here needs more than a coincidence.
A gist can unblind: it stays in the database, and is never shown or exported.
"""

import json
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from alphalock.documents.json_text import JsonObject
from alphalock.documents.strategy import Strategy
from alphalock.stats.evidence import Evidence
from alphalock.trail.codec import from_json, parse_object, to_json
from alphalock.workflows.subject_gists import SubjectGist, subject_gist

_DIGITS = 6
_LEAST_DIGITS = 3  # A p-value rounded this far is still known again.
_MOST_COMPARED = 200  # Among more p-values than these, a few agree by chance.
_MOST_SALVAGED_BYTES = 2**16
_PROBABILITY = re.compile(rb"(?<![\w.])(?:0?\.[0-9]{1,30}(?:[eE]-?[0-9]{1,3})?|[1-9](?:\.[0-9]{1,30})?[eE]-[0-9]{1,3})")


@dataclass(frozen=True)
class Gist:
    """The sorted p-values of one look."""

    p_values: tuple[float, ...]
    look: int | None = None
    subjects: SubjectGist | None = None

    @classmethod
    def parse(cls, content: bytes) -> "Gist":
        return from_json(cls, parse_object(content))

    def content(self) -> bytes:
        return json.dumps(to_json(self), separators=(",", ":")).encode()

    def was_sent_in(self, earlier: "Gist", *, as_interim: bool) -> bool:
        """An interim analysis may rightly share some results with later ones, so it has to have had them all."""
        if as_interim and self.look and earlier.look and self.look != earlier.look:
            return False
        if self.subjects and earlier.subjects:
            return self.subjects.was_sent_in(earlier.subjects, as_interim=as_interim)
        mine, theirs = ([p for p in gist.p_values if 0 < p < 1] for gist in (self, earlier))
        if len(mine) != len(theirs) and max(len(mine), len(theirs)) > _MOST_COMPARED:
            return False
        shared = _shared(mine, theirs)
        if len(shared) == len(mine) == len(theirs):
            return bool(shared)
        needed = len(mine) if as_interim else min(len(mine), len(theirs))
        telling = {p for p in shared if _digits(p) >= _LEAST_DIGITS}
        if len(shared) == needed:
            return len(set(shared)) > 1 or any(_digits(p) > _LEAST_DIGITS for p in telling)
        return not as_interim and len(telling) > max(needed / 2, 1)


def gists_of(strategy: Strategy, evidence: Evidence, result: JsonObject | None = None) -> list[Gist]:
    """One for each look that has results, the latest last. Subject data has p-values only once it has a `result`."""
    if evidence.data:
        found = [row["p"] for row in result["hypotheses"] if row["p"] is not None] if result else []
        return [Gist(_rounded(found), None, subject_gist(strategy, evidence.data))]
    by_look = defaultdict(list)
    for row in evidence.looks:
        if row.p is not None:
            by_look[row.look or 1].append(float(row.p))
    looks = [Gist(_rounded(by_look[look]), look) for look in sorted(by_look)]
    return looks or [Gist(_rounded(map(float, evidence.p_values)))]


def salvaged_gists(content: bytes) -> list[Gist]:
    """Of evidence that cannot be read: whatever in it looks like a p-value."""
    text = content[:_MOST_SALVAGED_BYTES].replace(b"\0", b"")  # Without its NULs, UTF-16 reads as ASCII.
    if b";" in text or b"\t" in text:
        text = re.sub(rb"(?<![\d.])0,(?=\d)", b"0.", text)
    found = [p for p in map(float, _PROBABILITY.findall(text)) if p < 1]
    return [Gist(_rounded(found))] if found else []


def _rounded(values: Iterable[float]) -> tuple[float, ...]:
    return tuple(sorted(float(f"{value:.{_DIGITS}g}") for value in values))


def _digits(p: float) -> int:
    return len(f"{p:.{_DIGITS - 1}e}".partition("e")[0].replace(".", "").rstrip("0"))


def _slack(p: float) -> float:
    """Just over half a unit of the last digit that was written."""
    return 0.501 * 10.0 ** (math.floor(math.log10(p)) + 1 - max(_digits(p), _LEAST_DIGITS))


def _shared(mine: Sequence[float], theirs: Sequence[float]) -> list[float]:
    """Pairs off two sorted lists. Of each pair it keeps the value with fewer digits, which says how telling it is."""
    shared, i, j = [], 0, 0
    while i < len(mine) and j < len(theirs):
        a, b = mine[i], theirs[j]
        if a == b or abs(a - b) <= max(_slack(a), _slack(b)):
            shared.append(min(a, b, key=_digits))
            i, j = i + 1, j + 1
        else:
            i, j = i + (a < b), j + (b < a)
    return shared
