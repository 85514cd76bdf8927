"""What an honest service never records. The verifier holds each entry against the state that came before it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from alphalock.trail import entries as events
from alphalock.trail.checkpoints import handover_text
from alphalock.trail.codec import Malformed
from alphalock.trail.entries import Entry, Event, Meaning, MemberRole, Moment, is_a
from alphalock.trail.notes import VerifierKey
from alphalock.trail.records import EVIDENCE, REFUSAL, REMARKS, RESULT, STRATEGY
from alphalock.trail.standing import standing_when_recorded
from alphalock.trail.state import State
from alphalock.trail.tree import Tree

NEEDED_ROLE: Mapping[type[Event], MemberRole] = {
    events.MemberChanged: MemberRole.MANAGER,
    events.StrategyDrafted: MemberRole.AUTHOR,
    events.StrategySigned: MemberRole.AUTHOR,
    events.StrategyLocked: MemberRole.AUTHOR,
    events.StudyUnblinded: MemberRole.ANALYST,
    events.AnalysisRecorded: MemberRole.ANALYST,
    events.AnalysisViewed: MemberRole.ANALYST,
    events.StudyReleased: MemberRole.ANALYST,
}
_NEEDED_RECORDS: Mapping[type[Event], set[str]] = {
    events.StrategyDrafted: {STRATEGY},
    events.StrategyLocked: {STRATEGY},
    events.StudyUnblinded: {REMARKS},
    events.AnalysisRecorded: {EVIDENCE, RESULT},
    events.AnalysisRefused: {REFUSAL},
}


@dataclass
class Rules:
    """Feed it the entries in order. It remembers what a state is too small to hold."""

    _drafts: dict[tuple[str, int], str] = field(default_factory=dict)
    _approvers: dict[tuple[str, int], set[str]] = field(default_factory=lambda: defaultdict(set))
    _sendings: set[Moment] = field(default_factory=set)

    def breaches(self, entry: Entry[Event], state: State, tree: Tree) -> Iterator[str]:
        """Each continues the sentence "Entry N ...". `state` and `tree` are those before the entry."""
        kind = type(entry.event)
        if kind is events.StudyCreated or entry.study != state.id:
            yield "belongs to another study"
        if entry.actor.roles != state.roles_of(entry.actor.id):
            yield "gives its actor roles that they did not hold"
        if kind in NEEDED_ROLE and NEEDED_ROLE[kind] not in entry.actor.roles:
            yield f"was made without the role {NEEDED_ROLE[kind]}"
        if not _NEEDED_RECORDS.get(kind, set()) <= entry.records.keys():
            yield "lacks a record"
        if is_a(entry, events.VersionEvent):
            yield from self._version_breaches(entry, state)
        if is_a(entry, events.Sending):
            if not {entry.event.first_sent, entry.event.looks_first_sent} - {None} <= self._sendings:
                yield "says that its evidence was first sent in an entry that has none"
            self._sendings.add(entry.moment)
        if is_a(entry, events.AnalysisRecorded):
            yield from _analysis_breaches(entry, state)
        if is_a(entry, events.KeyRotated) and not _is_handed_over(entry.event, state, tree):
            yield "changes the key without the signatures of both keys"

    def _version_breaches(self, entry: Entry[events.VersionEvent], state: State) -> Iterator[str]:
        event = entry.event
        version = event.name, event.version
        if isinstance(event, events.StrategyDrafted):
            if event.version != state.versions.get(event.name, 0) + 1:
                yield "skips or repeats a version number"
            self._drafts[version] = event.strategy_hash
        if not self._drafts.get(version) == entry.records.get(STRATEGY, event.strategy_hash) == event.strategy_hash:
            yield "names a strategy that was not drafted as that version"
        if isinstance(event, events.StrategySigned) and event.meaning is Meaning.APPROVED:
            self._approvers[version].add(entry.actor.id)
        if isinstance(event, events.StrategyLocked):
            if len(self._approvers[version]) < state.required_approvals:
                yield "locks a version without the required approvals"
            if state.latest_locked(event.name) >= event.version:
                yield "locks a version although it or a later one was locked"


def _analysis_breaches(entry: Entry[events.AnalysisRecorded], state: State) -> Iterator[str]:
    event = entry.event
    lock = state.lock_of(event.name, event.version)
    if lock is None:
        yield "analyses a version that was not locked"
    elif (derived := standing_when_recorded(event, entry.actor.roles, entry.moment, lock, state)) != event.standing:
        yield f"claims the standing {event.standing}, but the entries before it make it {derived}"


def _is_handed_over(event: events.KeyRotated, state: State, tree: Tree) -> bool:
    try:
        old, new = VerifierKey.parse(state.verifier_key), VerifierKey.parse(event.verifier_key)
        texts = {old.open(event.handover), new.open(event.handover)}
    except Malformed:
        return False
    return old.name == new.name and texts == {handover_text(tree, new)}
