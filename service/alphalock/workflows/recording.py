"""Appending to a study's trail.

Compute first. Then, in one transaction: lock the head, check its seal and signature, check the state, write the
records and the entry, sign, and commit. Only then answer.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from functools import lru_cache
from typing import Generic, TypeVar

from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from alphalock.store import studies as store
from alphalock.trail.checkpoints import Receipt
from alphalock.trail.entries import Actor, Entry, Happening, MemberRole, Moment, Sending, StudyCreated, VersionEvent
from alphalock.trail.notes import to_base64
from alphalock.trail.records import digest_of
from alphalock.trail.state import Lock, State
from alphalock.trail.tree import Tree, leaf_hash
from alphalock.trail.views import Viewer
from alphalock.workflows.errors import Forbidden, NotFound
from alphalock.workflows.gists import Gist
from alphalock.workflows.seals import Damaged, Head, open_head, sealed_entry, sealed_head
from alphalock.workflows.service import Service, User
from alphalock.workflows.signing_keys import signer_for

STUDY_ID_PATTERN = "[A-Za-z0-9][A-Za-z0-9._-]{0,63}"
_TICK = timedelta(microseconds=1)

Value_co = TypeVar("Value_co", covariant=True)


@dataclass(frozen=True)
class Recorded(Generic[Value_co]):
    value: Value_co
    receipt: Receipt


def member_head(service: Service, user: User, study: str, role: MemberRole | None = None) -> Head:
    """The study's head as of now, for a member who has that role."""
    stored = store.fetch_head(service.database, study) if re.fullmatch(STUDY_ID_PATTERN, study) else None
    try:
        head = open_head(service, study, _found(study, stored))
    except Damaged:
        _require_listed(service, user, study)
        raise
    require_role(head.state, user, role)
    return head


def recent_state(service: Service, user: User, study: str, role: MemberRole) -> State:
    """For a member: perhaps as this process saw it a while ago, if they had that role then. That saves a round trip.

    It serves only to prepare a write. What counts is checked again under the head's lock.
    """
    seen = _seen_states(service, study)
    if not seen or role not in seen[0].roles_of(user.id):
        seen[:] = [member_head(service, user, study).state]
    return seen[0]


def require_role(state: State, user: User, role: MemberRole | None) -> None:
    roles = state.roles_of(user.id)
    if not roles:
        raise _unknown(state.id)
    if role is not None and role not in roles:
        raise Forbidden(f"This takes the role {role}, and you are {' and '.join(roles)}. Ask a manager of the study.")


def subject_of(study: str, *key: str | int) -> str:
    """What entries are looked up by: a name and a version, or the key of a gist."""
    return "/".join(map(str, (study, *key)))


class Recorder:
    """Holds a study's turn until its transaction ends. `next` is the place of the entry that it will append."""

    def __init__(self, service: Service, session: Session, user: User, study: str, under: Lock | None = None) -> None:
        self.service, self.session, self.user = service, session, user
        stored = store.lock_head(session, study) if under is None else _lock_head_under(session, study, under)
        head = open_head(service, study, _found(study, stored))
        self._move_to(head, head.receipt(service))
        _seen_states(service, study)[:] = [head.state]

    @property
    def state(self) -> State:
        return self.head.state

    @property
    def roles(self) -> tuple[MemberRole, ...]:
        return self.state.roles_of(self.user.id)

    def viewer(self, records: Mapping[str, bytes] | None = None) -> Viewer:
        """For this user. `records` are some that are at hand, and so need not be read."""
        at_hand = {digest_of(content): content for content in (records or {}).values()}
        return Viewer(self.state, self.roles, lambda digest: at_hand.get(digest) or self.record(digest))

    def record(self, digest: str) -> bytes:
        return sound_record(digest, store.read_record(self.session, self.state.id, digest))

    def append(
        self, event: Happening, records: Mapping[str, bytes] | None = None, gist: Gist | None = None
    ) -> Entry[Happening]:
        """`records` are by label. `gist` is what later analyses will know this entry's evidence by."""
        service, study, old = self.service, self.state.id, self.head
        digests = {label: digest_of(content) for label, content in (records or {}).items()}
        fresh = {digests[label]: content for label, content in (records or {}).items()}
        subject = None if gist is None else subject_of(study, gist.key())
        if isinstance(event, VersionEvent) and not isinstance(event, Sending):
            subject = subject_of(study, event.name, event.version)
            fresh = {key: new for key, new in fresh.items() if store.read_record(self.session, study, key) is None}
        actor = Actor(self.user.id, self.user.name, self.user.organisation, self.roles)
        entry = Entry(study, self.next.index, self.next.time, actor, digests, self.receipt.root, event)
        stored = sealed_entry(service, entry, subject, None if gist is None else gist.content())
        tree, state = old.tree.append(stored.leaf), old.state.after(entry)
        receipt = Receipt.sign(tree, signer_for(service, state.verifier_key))
        self._move_to(sealed_head(service, receipt, tree, entry.time, state, old), receipt)
        try:
            store.append(self.session, study, self.head.stored, stored, fresh)
        except IntegrityError:  # The head was put back to an earlier one, so this place is taken.
            raise Damaged("The study's head") from None
        return entry

    def _move_to(self, head: Head, receipt: Receipt) -> None:
        self.head, self.receipt = head, receipt
        # Standing compares times, so they must follow the trail's order even if the clock steps back.
        self.next = Moment(head.tree.size, max(self.service.now(), head.time + _TICK))


@contextmanager
def recording(
    service: Service, user: User, study: str, role: MemberRole | None, under: Lock | None = None
) -> Iterator[Recorder]:
    """A transaction that holds the study's turn, for a member who has that role, perhaps `under` a lock."""
    with service.database.write() as session:
        recorder = Recorder(service, session, user, study, under)
        require_role(recorder.state, user, role)
        yield recorder


def begin_trail(service: Service, session: Session, creator: Actor, study: str, event: StudyCreated) -> Recorded[State]:
    """Write a study's first entry. Raises IntegrityError if its id is taken."""
    entry = Entry(study, 0, service.now(), creator, {}, to_base64(Tree().root), event)
    stored, state = sealed_entry(service, entry, None, None), State.begin(entry)
    tree = Tree().append(stored.leaf)
    receipt = Receipt.sign(tree, signer_for(service, state.verifier_key))
    head = sealed_head(service, receipt, tree, entry.time, state, None).stored
    store.add_head(session, study, head)
    store.append(session, study, head, stored, {})
    return Recorded(state, receipt)


def sound_record(digest: str, content: object) -> bytes:
    if not isinstance(content, bytes) or digest_of(content) != digest:
        raise Damaged(f"The record {digest}")
    return content


@lru_cache(maxsize=256)
def _seen_states(service: Service, study: str) -> list[State]:
    """A slot for the latest state of a study that this process saw."""
    return []


def _require_listed(service: Service, user: User, study: str) -> None:
    """Without a sound head, only the look-up table can say who may hear of the damage."""
    with service.database.read() as session:
        if user.id not in store.member_ids(session, study):
            raise _unknown(study)


def _lock_head_under(session: Session, study: str, lock: Lock) -> store.StoredHead | None:
    """The stored strategy must hash to what the lock's entry says, and that entry be the one in the signed tree."""
    stored, leaf, canonical = store.lock_head_and_read(session, study, lock.at.index, lock.strategy_hash)
    if not isinstance(leaf, bytes) or leaf_hash(leaf).hex() != lock.leaf_hash:
        raise Damaged(f"Entry {lock.at.index}, which locked this strategy,")
    sound_record(lock.strategy_hash, canonical)
    return stored


def _found(study: str, stored: store.StoredHead | None) -> store.StoredHead:
    if stored is None:
        raise _unknown(study)
    return stored


def _unknown(study: str) -> NotFound:
    return NotFound(
        f"You are no member of a study {study!r}. Check its id, or ask its manager.", code="study_not_found"
    )
