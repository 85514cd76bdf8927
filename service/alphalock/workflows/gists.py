"""Knowing evidence again, whatever its spelling, order, file or ids, and whichever strategy it was sent under.

A false match would mark an honest amendment as post hoc for good, so every rule here needs more than a coincidence.
A gist can unblind: it stays in the database, and is never shown or exported.
"""

import json
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from alphalock.documents.evidence import Submission
from alphalock.documents.json_text import JsonObject, dumps
from alphalock.documents.strategy import Strategy
from alphalock.stats.evidence import Estimate, Evidence, Result
from alphalock.trail.codec import from_json, parse_object, to_json
from alphalock.trail.records import digest_of
from alphalock.workflows.subject_gists import SubjectGist, subject_gist

_DIGITS = 6
_LEAST_DIGITS = 3  # A number rounded this far is still known again.
_TELLING_DIGITS = 8  # So many digits in all do not agree by chance, and are not guessed.
_MOST_COMPARED = 200  # Among more numbers than these, a few agree by chance.
_MOST_SALVAGED_BYTES = 2**16
_PROBABILITY = re.compile(rb"(?<![\w.])(?:0?\.[0-9]{1,30}(?:[eE]-?[0-9]{1,3})?|[1-9](?:\.[0-9]{1,30})?[eE]-[0-9]{1,3})")


@dataclass(frozen=True)
class Gist:
    """One look's evidence, with its numbers sorted.

    Another margin, side or response gives other p-values from the same evidence. `estimates`, which has their
    standard errors too, and `as_sent`, a digest of the file, table or statistics, do not depend on the strategy.
    `named` has the p-values of this look and those before it, by look and id, unless they are too many to compare.
    """

    p_values: tuple[float, ...]
    look: int | None = None
    subjects: SubjectGist | None = None
    estimates: tuple[float, ...] = ()
    as_sent: str | None = None
    named: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def parse(cls, content: bytes) -> "Gist":
        return from_json(cls, parse_object(content))

    def content(self) -> bytes:
        return _compact(to_json(self))

    @property
    def guessable(self) -> bool:
        return self.subjects is None and not _are_telling(self.p_values)

    def key(self) -> str:
        """What equal evidence is looked up by."""
        numbers = self.p_values, self.look, self.subjects, sorted(self.named.items())
        return digest_of(_compact(to_json(numbers if self.p_values or self.subjects else self.as_sent)))

    def equals(self, other: "Gist") -> bool:
        return (self.as_sent is not None and self.as_sent == other.as_sent) or self.key() == other.key()

    def was_sent_in(self, earlier: "Gist", *, as_interim: bool) -> bool:
        """An interim analysis may rightly share some results with later ones, so it has to have had them all."""
        if as_interim and self.look and earlier.look and self.look != earlier.look:
            return False
        if self.subjects and earlier.subjects:
            return self.subjects.was_sent_in(earlier.subjects, as_interim=as_interim)
        # Dummy codes leave standard errors much as they are, so it tells nothing if only most of these agree.
        if _alike(self.estimates, earlier.estimates, as_interim=as_interim, most_will_do=False):
            return True
        both = [(p, earlier.named[name]) for name, p in self.named.items() if name in earlier.named]
        differ = not all(_agree(*pair) for pair in both if 1 not in pair)  # 1 is also what was not tested.
        if self.look and earlier.look and self.look < earlier.look and both and not differ:
            return _are_telling(p for p, other in both if _agree(p, other))  # It came along with later looks.
        if differ and not _are_telling(_shared(self.p_values, earlier.p_values)):
            return False
        return _alike(self.p_values, earlier.p_values, as_interim=as_interim, most_will_do=not as_interim)


def gists_of(
    submission: Submission, strategy: Strategy, evidence: Evidence, result: JsonObject | None = None
) -> list[Gist]:
    """One for each look that has results, the latest last. Subject data has p-values only once it has a `result`."""
    ids, by_look = strategy.setting.ids, defaultdict[int, list[Result]](list)
    for row in evidence.looks:
        if row.p is not None:
            by_look[row.look or 1].append(row)
    if evidence.data:
        found = [row["p"] for row in result["hypotheses"] if row["p"] is not None] if result else []
        gists = [Gist(_rounded(found), subjects=subject_gist(strategy, evidence.data))]
    elif by_look:
        gists = [_look_gist(look, by_look, ids) for look in sorted(by_look)]
    else:
        named = _named(ids, evidence.p_values)
        gists = [Gist(_rounded(evidence.p_values), estimates=_sizes(evidence.estimates.values()), named=named)]
    return [*gists[:-1], replace(gists[-1], as_sent=_as_sent(submission))]


def salvaged_gists(submission: Submission, content: bytes) -> list[Gist]:
    """Of evidence that cannot be read: whatever in its bytes looks like a p-value."""
    text = content[:_MOST_SALVAGED_BYTES].replace(b"\0", b"")  # Without its NULs, UTF-16 reads as ASCII.
    if b";" in text or b"\t" in text:
        text = re.sub(rb"(?<![\d.])0,(?=\d)", b"0.", text)
    gist = Gist(_rounded(p for p in map(float, _PROBABILITY.findall(text)) if p < 1), as_sent=_as_sent(submission))
    return [gist] if gist.p_values or gist.as_sent else []


def _look_gist(look: int, by_look: Mapping[int, Sequence[Result]], ids: Sequence[str]) -> Gist:
    p_values = _rounded(row.p for row in by_look[look] if row.p is not None)
    estimates = _sizes(row.estimate for row in by_look[look] if row.estimate)
    rows = (row for each in by_look if each <= look for row in by_look[each])
    so_far = {f"{row.look}/{ids[row.hypothesis]}": row.p for row in rows if row.p is not None}
    return Gist(p_values, look, estimates=estimates, named=_named(list(so_far), so_far.values()))


def _named(names: Sequence[str], p_values: Iterable[Decimal]) -> dict[str, float]:
    return dict(zip(names, map(_round, p_values), strict=True)) if len(names) <= _MOST_COMPARED else {}


def _as_sent(submission: Submission) -> str | None:
    """The submission need not be valid."""
    if submission.upload is not None:
        return digest_of(b"\n".join(sorted(submission.upload.content.splitlines())))
    match submission.document:
        case {"data": dict(columns)}:
            return digest_of(b"".join(sorted(map(dumps, columns.values()))))
        case {"results": list(rows)}:
            given = [row.get("statistic") for row in rows if isinstance(row, dict)]
            if statistics := [Decimal(each).copy_abs() for each in given if isinstance(each, int | float | Decimal)]:
                return digest_of(_compact([len(rows), _rounded(statistics)]))
    return None


def _compact(document: object) -> bytes:
    return json.dumps(document, separators=(",", ":")).encode()


def _sizes(estimates: Iterable[Estimate]) -> tuple[float, ...]:
    return _rounded(abs(number) for estimate in estimates for number in (estimate.value, estimate.se))


def _rounded(values: Iterable[float | Decimal]) -> tuple[float, ...]:
    return tuple(sorted(map(_round, values)))


def _round(value: float | Decimal) -> float:
    return float(f"{float(value):.{_DIGITS}g}")


def _are_telling(values: Iterable[float]) -> bool:
    return sum(map(_digits, set(values) - {1})) >= _TELLING_DIGITS


def _alike(later: Sequence[float], earlier: Sequence[float], *, as_interim: bool, most_will_do: bool) -> bool:
    mine, theirs = ([value for value in values if value not in (0, 1)] for values in (later, earlier))
    if len(mine) != len(theirs) and max(len(mine), len(theirs)) > _MOST_COMPARED:
        return False
    shared = _shared(mine, theirs)
    if len(shared) == len(mine) == len(theirs):
        return bool(shared)
    needed = len(mine) if as_interim else min(len(mine), len(theirs))
    telling = {value for value in shared if _digits(value) >= _LEAST_DIGITS}
    if len(shared) == needed:
        return len(set(shared)) > 1 or any(_digits(value) > _LEAST_DIGITS for value in telling)
    return most_will_do and len(mine) <= _MOST_COMPARED and len(telling) > max(needed / 2, 1)


def _shared(mine: Sequence[float], theirs: Sequence[float]) -> list[float]:
    """Pairs off two sorted lists. Of each pair it keeps the value with fewer digits, which says how telling it is."""
    shared, i, j = [], 0, 0
    while i < len(mine) and j < len(theirs):
        a, b = mine[i], theirs[j]
        if _agree(a, b):
            shared.append(min(a, b, key=_digits))
            i, j = i + 1, j + 1
        else:
            i, j = i + (a < b), j + (b < a)
    return shared


def _agree(a: float, b: float) -> bool:
    return a == b or (0 not in (a, b) and abs(a - b) <= max(_slack(a), _slack(b)))


def _digits(value: float) -> int:
    return len(f"{value:.{_DIGITS - 1}e}".partition("e")[0].replace(".", "").rstrip("0"))


def _slack(value: float) -> float:
    """Just over half a unit of the last digit that was written."""
    return 0.501 * 10.0 ** (math.floor(math.log10(value)) + 1 - max(_digits(value), _LEAST_DIGITS))
