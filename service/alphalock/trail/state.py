"""What a trail adds up to. `after` is the only way that a state changes, on the server and in the verifier.

A state grows with members, names, locks and releases, never with analyses, so a write need not read the trail.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import StrEnum

from alphalock.trail.entries import (
    AnalysisRecorded,
    Entry,
    Event,
    KeyRotated,
    MemberChanged,
    MemberRole,
    Moment,
    Person,
    Purpose,
    Sending,
    StrategyDrafted,
    StrategyLocked,
    StudyCreated,
    StudyReleased,
    StudyUnblinded,
    UnblindingKind,
    is_a,
)
from alphalock.trail.tree import leaf_hash


class StrategyRole(StrEnum):
    PRIMARY = "primary"
    SUPPORTIVE = "supportive"


@dataclass(frozen=True)
class Member(Person):
    roles: tuple[MemberRole, ...]


@dataclass(frozen=True)
class Lock:
    """`leaf_hash` is that of its entry, in hex, as the tree took it in."""

    name: str
    version: int
    strategy_hash: str
    at: Moment
    role: StrategyRole
    scope: str | None
    leaf_hash: str


@dataclass(frozen=True)
class Blind:
    """The earliest known times of an interim and of the final unblinding. News can only bring them forward.

    `final_entry` is the first entry that declares or attempts a final unblinding, whatever time that names.
    """

    interim: datetime | None = None
    final: datetime | None = None
    final_entry: int | None = None

    @property
    def broken(self) -> bool:
        return self.interim is not None or self.final is not None

    def after(self, kind: UnblindingKind, time: datetime, index: int) -> "Blind":
        if kind is UnblindingKind.INTERIM:
            return Blind(min(time, self.interim or time), self.final, self.final_entry)
        return Blind(self.interim, min(time, self.final or time), self.final_entry or index)

    def after_sending(self, sending: Sending, roles: tuple[MemberRole, ...], at: Moment) -> "Blind":
        kind = unblinding_kind(sending, roles)
        if kind is None:
            return self
        blind = self.after(kind, (sending.first_sent or at).time, at.index)
        if sending.looks_first_sent is None:
            return blind
        return blind.after(UnblindingKind.INTERIM, sending.looks_first_sent.time, at.index)


def unblinding_kind(sending: Sending, roles: tuple[MemberRole, ...]) -> UnblindingKind | None:
    """An analyst's interim or final analysis unblinds, even a refused one, since its sender had the results."""
    if MemberRole.ANALYST not in roles or sending.purpose in (None, Purpose.DRY_RUN):
        return None
    return UnblindingKind.FINAL if sending.purpose is Purpose.FINAL or sending.complete else UnblindingKind.INTERIM


def unblinded_as_of(entry: Entry[StudyUnblinded]) -> datetime:
    return min(entry.time, entry.event.occurred_at or entry.time)


@dataclass(frozen=True)
class State:
    """`versions` counts the versions of each name. `finals` has the names with a final analysis.

    `latest_looks` gives, for each group-sequential name, its latest analysis that was no dry run.
    `first_sending` is the first entry that was sent evidence.
    """

    id: str
    title: str
    required_approvals: int
    created_at: datetime
    verifier_key: str
    members: Mapping[str, Member]
    versions: Mapping[str, int] = field(default_factory=dict)
    locks: tuple[Lock, ...] = ()
    blind: Blind = field(default_factory=Blind)
    first_sending: int | None = None
    finals: tuple[str, ...] = ()
    latest_looks: Mapping[str, int] = field(default_factory=dict)
    released: tuple[int, ...] = ()
    all_released: bool = False

    @classmethod
    def begin(cls, entry: Entry[StudyCreated]) -> "State":
        actor, event = entry.actor, entry.event
        creator = Member(actor.id, actor.name, actor.organisation, actor.roles)
        members = {actor.id: creator}
        return cls(entry.study, event.title, event.required_approvals, entry.time, event.verifier_key, members)

    def after(self, entry: Entry[Event]) -> "State":
        if is_a(entry, Sending):
            return self._after_sending(entry)
        if is_a(entry, StrategyLocked):
            return replace(self, locks=(*self.locks, self._lock(entry)))
        if is_a(entry, StudyUnblinded):
            return replace(self, blind=self.blind.after(entry.event.kind, unblinded_as_of(entry), entry.index))
        match entry.event:
            case MemberChanged(member=person, roles=roles):
                members = {**self.members, person.id: Member(person.id, person.name, person.organisation, roles)}
                return replace(self, members={user_id: each for user_id, each in members.items() if each.roles})
            case StrategyDrafted(name=name, version=version):
                return replace(self, versions={**self.versions, name: version})
            case StudyReleased(analyses=None):
                return replace(self, all_released=True)
            case StudyReleased(analyses=analyses):
                return replace(self, released=tuple(sorted({*self.released, *(analyses or ())})))
            case KeyRotated(verifier_key=key):
                return replace(self, verifier_key=key)
        return self

    def roles_of(self, user_id: str) -> tuple[MemberRole, ...]:
        member = self.members.get(user_id)
        return () if member is None else member.roles

    def lock_of(self, name: str, version: int) -> Lock | None:
        return next((lock for lock in self.locks if (lock.name, lock.version) == (name, version)), None)

    def latest_locked(self, name: str) -> int:
        """The highest locked version of a name, or 0."""
        return max((lock.version for lock in self.locks if lock.name == name), default=0)

    def is_released(self, index: int) -> bool:
        return self.all_released or index in self.released

    def withholds(self, entry: Entry[Event], roles: tuple[MemberRole, ...]) -> bool:
        """Whether this entry's records are kept from a member with these roles."""
        can_unblind = isinstance(entry.event, (Sending, StudyUnblinded))
        return can_unblind and MemberRole.ANALYST not in roles and not self.is_released(entry.index)

    def _lock(self, entry: Entry[StrategyLocked]) -> Lock:
        event = entry.event
        first_name = not self.locks or self.locks[0].name == event.name
        role = StrategyRole.PRIMARY if first_name or (event.scope and event.reason) else StrategyRole.SUPPORTIVE
        leaf = leaf_hash(entry.leaf()).hex()
        return Lock(event.name, event.version, event.strategy_hash, entry.moment, role, event.scope, leaf)

    def _after_sending(self, entry: Entry[Sending]) -> "State":
        event, state = entry.event, self
        blind = self.blind.after_sending(event, entry.actor.roles, entry.moment)
        if blind != self.blind or self.first_sending is None:
            state = replace(state, blind=blind, first_sending=self.first_sending or entry.index)
        if isinstance(event, AnalysisRecorded):
            if event.purpose is Purpose.FINAL and event.name not in self.finals:
                state = replace(state, finals=(*self.finals, event.name))
            if event.purpose is not Purpose.DRY_RUN and event.look is not None:
                state = replace(state, latest_looks={**self.latest_looks, event.name: entry.index})
        return state
