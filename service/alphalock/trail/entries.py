"""What an entry can say, and its bytes. Every member reads entries, so nothing in one may unblind.

Stored entries are read for ever: a field may be added with a default, but never renamed, retyped or removed.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any, ClassVar, Generic, TypeGuard, TypeVar

import rfc8785

from alphalock.trail.codec import Malformed, from_json, parse_object, to_json

FORMAT = 1

_ENCODER = json.JSONEncoder(ensure_ascii=False, sort_keys=True, separators=(",", ":"))


class MemberRole(StrEnum):
    MANAGER = "manager"
    AUTHOR = "author"
    ANALYST = "analyst"
    AUDITOR = "auditor"


class Meaning(StrEnum):
    AUTHORED = "authored"
    REVIEWED = "reviewed"
    APPROVED = "approved"


class UnblindingKind(StrEnum):
    INTERIM = "interim"
    FINAL = "final"


class Purpose(StrEnum):
    FINAL = "final"
    INTERIM = "interim"
    DRY_RUN = "dry_run"


class Standing(StrEnum):
    DRY_RUN = "dry_run"
    POST_HOC = "post_hoc"
    SUPERSEDED = "superseded"
    AMENDED_AFTER_INTERIM = "amended_after_interim"
    PRESPECIFIED = "prespecified"


@dataclass(frozen=True)
class Person:
    id: str
    name: str
    organisation: str | None


@dataclass(frozen=True)
class Actor(Person):
    """Who made an entry, with the roles that they held at that time."""

    roles: tuple[MemberRole, ...]


@dataclass(frozen=True)
class Moment:
    """An entry's place on the trail."""

    index: int
    time: datetime


@dataclass(frozen=True)
class PlanDocument:
    """The analysis plan that a lock belongs to."""

    title: str
    version: str
    sha256: str


@dataclass(frozen=True)
class Event:
    type: ClassVar[str]


@dataclass(frozen=True)
class StudyCreated(Event):
    type = "study.created"
    title: str
    required_approvals: int
    verifier_key: str


@dataclass(frozen=True)
class MemberChanged(Event):
    """No roles mean that the member is removed."""

    type = "member.changed"
    member: Person
    roles: tuple[MemberRole, ...]


@dataclass(frozen=True)
class PasswordReset(Event):
    type = "member.password_reset"
    member: Person


@dataclass(frozen=True)
class TokenIssued(Event):
    type = "member.token_issued"
    member: Person
    token_id: str


@dataclass(frozen=True)
class VersionEvent(Event):
    name: str
    version: int
    strategy_hash: str


@dataclass(frozen=True)
class StrategyDrafted(VersionEvent):
    """Its record is `strategy`."""

    type = "strategy.drafted"
    reason: str | None = None


@dataclass(frozen=True)
class StrategySigned(VersionEvent):
    """`password_set_by` shows a password that an administrator chose, and so may know."""

    type = "strategy.signed"
    meaning: Meaning
    password_set_by: str


@dataclass(frozen=True)
class StrategyLocked(VersionEvent):
    """Its record is `strategy`. `acknowledged` has the codes of the findings that the author accepted."""

    type = "strategy.locked"
    reason: str | None = None
    document: PlanDocument | None = None
    scope: str | None = None
    acknowledged: tuple[str, ...] = ()


@dataclass(frozen=True)
class StudyUnblinded(Event):
    """Its record is `remarks`."""

    type = "study.unblinded"
    kind: UnblindingKind
    occurred_at: datetime | None = None


@dataclass(frozen=True, kw_only=True)
class Sending(Event):
    """Evidence was sent for analysis.

    `complete`: it covers every last planned look. `first_sent`: the entry that had this evidence first.
    `looks_first_sent`: the first entry that had one of its earlier looks.
    """

    purpose: Purpose | None
    complete: bool = False
    first_sent: Moment | None = None
    looks_first_sent: Moment | None = None


@dataclass(frozen=True, kw_only=True)
class AnalysisRecorded(Sending, VersionEvent):
    """Its records are `evidence`, `result` and, with a reason or source, `remarks`.

    `standing` is as it was then. `look` is the latest look of a group-sequential strategy.
    `repeat`: this name had a final analysis before. `correction`: it changes a look that was recorded before.
    """

    type = "analysis.recorded"
    purpose: Purpose
    standing: Standing
    familywise: bool
    look: int | None = None
    repeat: bool = False
    correction: bool = False


@dataclass(frozen=True, kw_only=True)
class AnalysisRefused(Sending):
    """Its records are `refusal` and, with a reason or source, `remarks`. What could not be read is None."""

    type = "analysis.refused"
    strategy_hash: str | None = None


@dataclass(frozen=True)
class AnalysisViewed(Event):
    """An analyst read interim analyses, recorded or refused, that were not released."""

    type = "analysis.viewed"
    analyses: tuple[int, ...]


@dataclass(frozen=True)
class StudyReleased(Event):
    """No list means everything, for good."""

    type = "study.released"
    reason: str
    analyses: tuple[int, ...] | None = None


@dataclass(frozen=True)
class StudyExported(Event):
    """`report` is the digest of the export's report.html, which holds a salt."""

    type = "study.exported"
    report: str


@dataclass(frozen=True)
class KeyRotated(Event):
    """`handover` is a note signed with both the old key and the new."""

    type = "key.rotated"
    verifier_key: str
    handover: str


_EVENTS: Mapping[str, type[Event]] = {
    kind.type: kind
    for kind in (
        *(StudyCreated, MemberChanged, PasswordReset, TokenIssued, StrategyDrafted, StrategySigned, StrategyLocked),
        *(StudyUnblinded, AnalysisRecorded, AnalysisRefused, AnalysisViewed, StudyReleased, StudyExported, KeyRotated),
    )
}

Happening_co = TypeVar("Happening_co", bound=Event, covariant=True)
Happening = TypeVar("Happening", bound=Event)


@dataclass(frozen=True)
class _Frame:
    """What every entry has. `previous` is the tree's root before it, which shows where a trail was changed."""

    study: str
    index: int
    time: datetime
    actor: Actor
    records: Mapping[str, str]
    previous: str


@dataclass(frozen=True)
class Entry(_Frame, Generic[Happening_co]):
    """Times rise strictly along a trail. An analysis's id is the index of its entry."""

    event: Happening_co

    @property
    def moment(self) -> Moment:
        return Moment(self.index, self.time)

    def document(self) -> dict[str, Any]:
        document: dict[str, Any] = to_json(self)
        event = document.pop("event")
        return {"format": FORMAT, "type": self.event.type, **document, **event}

    def leaf(self) -> bytes:
        """RFC 8785. With ASCII keys and only small integers, as here, the far faster standard encoder agrees."""
        return _ENCODER.encode(self.document()).encode()


def is_a(entry: Entry[Event], kind: type[Happening]) -> TypeGuard[Entry[Happening]]:
    return isinstance(entry.event, kind)


def parse_entry(leaf: bytes) -> Entry[Event]:
    document = parse_object(leaf)
    kind = _EVENTS.get(str(document.pop("type", None)))
    if from_json(int, document.pop("format", None)) != FORMAT or kind is None:
        raise Malformed("its format or type is unknown to this release of AlphaLock")
    frame = from_json(_Frame, {name: document.pop(name, None) for name in _Frame.__annotations__})
    return Entry(**vars(frame), event=from_json(kind, document))


def is_canonical(leaf: bytes) -> bool:
    """Whether these are RFC 8785 bytes. Other spellings, such as a key given twice, could be read in two ways."""
    try:
        return rfc8785.dumps(parse_object(leaf)) == leaf
    except (ValueError, RecursionError):
        return False
