"""Checking a trail. Everything given is untrusted, except the receipts and certificates that the reader brings.

The key comes from the trail's own first entry, so without a receipt a valid trail is only consistent with itself.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from cryptography.x509 import Certificate

from alphalock.trail.checkpoints import Checkpoint, Receipt
from alphalock.trail.codec import Malformed
from alphalock.trail.entries import Entry, Event, StudyCreated, StudyExported, is_a, is_canonical, parse_entry
from alphalock.trail.notes import VerifierKey, to_base64
from alphalock.trail.records import digest_of
from alphalock.trail.rules import Rules
from alphalock.trail.state import State
from alphalock.trail.timestamps import StampedCheckpoint, check_signature, stamp_time
from alphalock.trail.tree import Tree
from alphalock.trail.verdict import Stamp, Verdict

MAX_PROBLEMS = 100


@dataclass(frozen=True)
class Dossier:
    """A trail as stored or exported. `record` gives whatever is kept under a digest; `report` is an export's own."""

    leaves: Sequence[bytes]
    checkpoint: str
    record: Callable[[str], bytes | None]
    stamps: Sequence[StampedCheckpoint] = ()
    withheld: frozenset[str] = frozenset()
    report: bytes | None = None


@dataclass(frozen=True)
class Checked:
    """The verdict, the entries that could be read, and what they add up to."""

    verdict: Verdict
    entries: Sequence[Entry[Event]]
    state: State | None


def verify(
    dossier: Dossier, receipts: Mapping[str, Receipt] | None = None, certificates: Sequence[Certificate] = ()
) -> Checked:
    """`receipts` are keyed by the name that a problem should call them."""
    walk = _Walk(dossier, certificates)
    problems = tuple(islice(walk.problems(receipts or {}), MAX_PROBLEMS))
    anchored = max((receipt.size - 1 for receipt in (receipts or {}).values() if not problems), default=None)
    verdict = Verdict(problems, len(dossier.leaves), anchored, frozenset(walk.withheld), tuple(walk.stamps))
    return Checked(verdict, walk.entries, walk.state)


@dataclass
class _Walk:
    """One pass along the trail. `heads[n]` has the root of the first n + 1 entries, and the key that was to sign it."""

    dossier: Dossier
    certificates: Sequence[Certificate]
    entries: list[Entry[Event]] = field(default_factory=list)
    state: State | None = None
    heads: list[tuple[bytes, str]] = field(default_factory=list)
    stamps: list[Stamp] = field(default_factory=list)
    withheld: list[str] = field(default_factory=list)
    intact: bool = True

    def problems(self, receipts: Mapping[str, Receipt]) -> Iterator[str]:
        yield from self._entry_problems()
        if self.state is None:
            yield "Entry 0 is missing: the trail does not begin with the creation of a study."
            return
        yield from _explained("The checkpoint", self._check_checkpoint)
        yield from self._record_problems(self.state)
        for name, receipt in receipts.items():
            yield from _explained(f"The receipt {name}", self._check_receipt, receipt)
        for stamped in self.dossier.stamps:
            yield from _explained(f"The timestamp of entry {stamped.size - 1}", self._check_stamp, stamped)
        if self.dossier.report is not None and self.entries:
            last = self.entries[-1]
            if is_a(last, StudyExported) and last.event.report != digest_of(self.dossier.report):
                yield f"report.html is missing or was changed: it is not the report that entry {last.index} names."

    def _entry_problems(self) -> Iterator[str]:
        tree, rules = Tree(), Rules()
        for leaf in self.dossier.leaves:
            try:
                entry = parse_entry(leaf)
                if not is_canonical(leaf):
                    raise Malformed("it is not in the form of RFC 8785")
            except Malformed as error:
                self.intact = False
                yield f"Entry {tree.size} cannot be read: {error}."
            else:
                yield from self._take(entry, tree, rules)
            tree = tree.append(leaf)
            self.heads.append((tree.root, self.state.verifier_key if self.state else ""))

    def _take(self, entry: Entry[Event], tree: Tree, rules: Rules) -> Iterator[str]:
        """After the first break every link fails, so only that break is named."""
        place = tree.size
        if self.intact and entry.index != place:
            self.intact = False
            yield f"Entry {place} was dropped or moved, or another was inserted: entry {entry.index} is in its place."
        if self.intact and entry.previous != to_base64(self.heads[-1][0] if place else tree.root):
            self.intact = False
            yield f"Entry {max(place - 1, 0)} was changed or inserted: entry {place} was not written on this trail."
        if self.state is None:
            self.state = State.begin(entry) if is_a(entry, StudyCreated) and place == 0 else None
        else:
            if self.intact:
                yield from (f"Entry {place} {breach}." for breach in rules.breaches(entry, self.state, tree))
                if entry.time <= self.entries[-1].time:
                    yield f"Entry {place} is not later than the entry before it."
            self.state = self.state.after(entry)
        self.entries.append(entry)

    def _record_problems(self, state: State) -> Iterator[str]:
        last = self.entries[-1]
        roles = last.actor.roles if is_a(last, StudyExported) else ()
        seen = set()
        for entry in self.entries:
            for label, digest in entry.records.items():
                if digest in seen:
                    continue
                seen.add(digest)
                name = f"The record {digest} ({label} of entry {entry.index})"
                content = self.dossier.record(digest)
                if content is None and digest not in self.dossier.withheld:
                    yield f"{name} is missing."
                elif content is None and not state.withholds(entry, roles):
                    yield f"{name} is missing: it is listed as withheld, but was open to whoever made the export."
                elif content is None:
                    self.withheld.append(digest)
                elif digest_of(content) != digest:
                    yield f"{name} was changed."

    def _check_checkpoint(self) -> None:
        size = len(self.heads)
        signed = Checkpoint.open(self.dossier.checkpoint, VerifierKey.parse(self.heads[-1][1]))
        if signed.size < size:
            raise Malformed(f"it ends before entry {signed.size}, which was added or inserted")
        self._check_covers(signed)

    def _check_receipt(self, receipt: Receipt) -> None:
        signed = receipt.open()
        self._check_covers(signed)
        if receipt.verifier_key != self.heads[signed.size - 1][1]:
            raise Malformed(f"the trail through entry {signed.size - 1} is signed with another key")

    def _check_stamp(self, stamped: StampedCheckpoint) -> None:
        if not 0 < stamped.size <= len(self.heads):
            raise Malformed("the trail has no such entry")
        signed = Checkpoint.open(stamped.checkpoint, VerifierKey.parse(self.heads[stamped.size - 1][1]))
        if signed.size != stamped.size:
            raise Malformed("it is for another entry")
        self._check_covers(signed)
        time = None
        if stamped.response is not None:
            time = stamp_time(stamped.response, stamped.checkpoint)
            if self.certificates:
                check_signature(stamped.response, stamped.checkpoint, self.certificates)
        self.stamps.append(Stamp(stamped.size - 1, time, trusted=time is not None and bool(self.certificates)))

    def _check_covers(self, signed: Checkpoint) -> None:
        origin, size = self.heads[0][1].partition("+")[0], len(self.heads)
        if signed.origin != origin:
            raise Malformed(f"it is for another study, {signed.origin}, and this trail is {origin}")
        if signed.size > size:
            raise Malformed(f"it covers entry {signed.size - 1}, but the trail was cut back to end at entry {size - 1}")
        if signed.size == 0 or signed.root != self.heads[signed.size - 1][0]:
            raise Malformed(f"entry {signed.size - 1} or one before it was changed")


def _explained(subject: str, check: Callable[..., None], *arguments: object) -> Iterable[str]:
    try:
        check(*arguments)
    except Malformed as error:
        return [f"{subject} does not fit: {error}."]
    return []
