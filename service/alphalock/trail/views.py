"""A study as one member may see it. Routes, reports and the verifier all show these views, and nothing else.

What is withheld from that member is not in a view: it is None, and `withheld` is true.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from alphalock.trail.checkpoints import Receipt
from alphalock.trail.codec import from_json, parse_object
from alphalock.trail.differences import Difference, differences
from alphalock.trail.entries import (
    AnalysisRecorded,
    AnalysisRefused,
    Entry,
    Event,
    MemberRole,
    Standing,
    StrategyDrafted,
    StrategyLocked,
    StrategySigned,
    StudyReleased,
    StudyUnblinded,
    UnblindingKind,
    VersionEvent,
    is_a,
)
from alphalock.trail.records import REFUSAL, REMARKS, RESULT, RefusalDetail, Remarks, unsalted
from alphalock.trail.standing import is_confirmatory, standing
from alphalock.trail.state import Lock, State, StrategyRole, unblinded_as_of, unblinding_kind
from alphalock.trail.verdict import Verdict


@dataclass(frozen=True)
class VersionView:
    """`canonical` is the strategy's bytes, or None if they are damaged. A draft has no `locked` and no `lock`."""

    drafted: Entry[StrategyDrafted]
    signatures: tuple[Entry[StrategySigned], ...]
    locked: Entry[StrategyLocked] | None
    lock: Lock | None
    canonical: bytes | None
    differences: tuple[Difference, ...]

    @property
    def role(self) -> StrategyRole | None:
        return None if self.lock is None else self.lock.role


@dataclass(frozen=True)
class UnblindingView:
    """A declared unblinding. It counts from `as_of`."""

    entry: Entry[StudyUnblinded]
    as_of: datetime
    withheld: bool
    reason: str | None


@dataclass(frozen=True)
class AnalysisView:
    """`standing` is as of now; `entry.event.standing` as recorded. `result` is the JSON of a result."""

    entry: Entry[AnalysisRecorded]
    lock: Lock
    standing: Standing
    confirmatory: bool
    unblinds: UnblindingKind | None
    released: bool
    withheld: bool
    remarks: Remarks
    result: Mapping[str, Any] | None


@dataclass(frozen=True)
class RefusalView:
    entry: Entry[AnalysisRefused]
    unblinds: UnblindingKind | None
    withheld: bool
    remarks: Remarks
    refusal: RefusalDetail | None


@dataclass(frozen=True)
class StudyView:
    """Everything in the order of the trail. `state` has the id, title, members, locks and times of unblinding."""

    state: State
    entries: Sequence[Entry[Event]]
    versions: tuple[VersionView, ...]
    unblindings: tuple[UnblindingView, ...]
    analyses: tuple[AnalysisView, ...]
    refusals: tuple[RefusalView, ...]
    releases: tuple[Entry[StudyReleased], ...]
    verdict: Verdict
    receipt: Receipt


@dataclass(frozen=True)
class Viewer:
    """Builds the views for a member with these roles. `record` gives the bytes of a digest, or None if damaged.

    With `only`, no salted record is opened but those of that entry.
    """

    state: State
    roles: tuple[MemberRole, ...]
    record: Callable[[str], bytes | None]
    only: int | None = None

    def study(self, entries: Sequence[Entry[Event]], verdict: Verdict, receipt: Receipt) -> StudyView:
        analyses = (entry for entry in entries if is_a(entry, AnalysisRecorded))
        return StudyView(
            self.state,
            entries,
            self.versions(entries),
            tuple(self.unblinding(entry) for entry in entries if is_a(entry, StudyUnblinded)),
            tuple(self.analysis(each) for each in analyses if self.state.lock_of(each.event.name, each.event.version)),
            tuple(self.refusal(entry) for entry in entries if is_a(entry, AnalysisRefused)),
            tuple(entry for entry in entries if is_a(entry, StudyReleased)),
            verdict,
            receipt,
        )

    def versions(self, entries: Sequence[Entry[Event]]) -> tuple[VersionView, ...]:
        """The versions drafted in these entries, each compared with the one before if that is among them."""
        about: dict[tuple[str, int], list[Entry[Event]]] = defaultdict(list)
        for entry in entries:
            if is_a(entry, VersionEvent):
                about[entry.event.name, entry.event.version].append(entry)
        views: dict[tuple[str, int], VersionView] = {}
        for entry in entries:
            if is_a(entry, StrategyDrafted):
                name, version = entry.event.name, entry.event.version
                views[name, version] = self._version(entry, about[name, version], views.get((name, version - 1)))
        return tuple(views.values())

    def unblinding(self, entry: Entry[StudyUnblinded]) -> UnblindingView:
        withheld = self.state.withholds(entry, self.roles)
        return UnblindingView(entry, unblinded_as_of(entry), withheld, self._remarks(entry).reason)

    def analysis(self, entry: Entry[AnalysisRecorded], *, with_result: bool = True) -> AnalysisView:
        event, state = entry.event, self.state
        lock = state.lock_of(event.name, event.version)
        assert lock is not None, "an analysis is recorded only under a lock"
        present = standing(event.purpose, entry.index, lock, state.locks, state.blind)
        return AnalysisView(
            entry,
            lock,
            present,
            confirmatory=is_confirmatory(event, present, lock),
            unblinds=unblinding_kind(event, entry.actor.roles),
            released=state.is_released(entry.index),
            withheld=state.withholds(entry, self.roles),
            remarks=self._remarks(entry),
            result=self.content(entry, RESULT) if with_result else None,
        )

    def refusal(self, entry: Entry[AnalysisRefused]) -> RefusalView:
        content = self.content(entry, REFUSAL)
        return RefusalView(
            entry,
            unblinds=unblinding_kind(entry.event, entry.actor.roles),
            withheld=self.state.withholds(entry, self.roles),
            remarks=self._remarks(entry),
            refusal=None if content is None else from_json(RefusalDetail, content),
        )

    def open_record(self, entry: Entry[Event], label: str) -> bytes | None:
        """The one gate to a salted record."""
        if (
            label not in entry.records
            or self.only not in (None, entry.index)
            or self.state.withholds(entry, self.roles)
        ):
            return None
        return self.record(entry.records[label])

    def content(self, entry: Entry[Event], label: str) -> dict[str, Any] | None:
        record = self.open_record(entry, label)
        return None if record is None else unsalted(label, record)

    def _remarks(self, entry: Entry[Event]) -> Remarks:
        return from_json(Remarks, self.content(entry, REMARKS) or {})

    def _version(
        self, drafted: Entry[StrategyDrafted], about: Sequence[Entry[Event]], previous: VersionView | None
    ) -> VersionView:
        lock = self.state.lock_of(drafted.event.name, drafted.event.version)
        canonical = self.record(drafted.event.strategy_hash)
        changes: tuple[Difference, ...] = ()
        if canonical and previous and previous.canonical:
            changes = tuple(differences(parse_object(previous.canonical), parse_object(canonical)))
        return VersionView(
            drafted,
            signatures=tuple(entry for entry in about if is_a(entry, StrategySigned)),
            locked=next((entry for entry in about if is_a(entry, StrategyLocked)), None),
            lock=lock,
            canonical=canonical,
            differences=changes,
        )
