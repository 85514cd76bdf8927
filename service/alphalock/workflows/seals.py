"""Between a study's rows and the objects that they hold. Nothing is taken from a row whose seal is broken.

A head's seal binds its state to its tree, so the state is as trustworthy as a walk along the signed trail.
"""

import hmac
import json
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from alphalock.store.studies import StoredEntry, StoredHead
from alphalock.trail.checkpoints import Receipt
from alphalock.trail.codec import from_json, parse_object, time_text, to_json
from alphalock.trail.entries import Entry, Event, parse_entry
from alphalock.trail.state import State
from alphalock.trail.tree import Tree
from alphalock.workflows.errors import Conflict
from alphalock.workflows.service import Service
from alphalock.workflows.signing_keys import signer_for


class Damaged(Conflict):
    """Something of a study was changed in the database, behind the service's back."""

    default_code = "study_damaged"

    def __init__(self, what: str) -> None:
        super().__init__(
            f"{what} is missing or was changed in the database. "
            "See this study's /verification, and have the operator restore it from a backup."
        )


@dataclass(frozen=True)
class Head:
    """`time` is that of the latest entry."""

    tree: Tree
    time: datetime
    state: State
    stored: StoredHead

    def receipt(self, service: Service) -> Receipt:
        """Ed25519 is deterministic, so signing again checks the stored signature, at a third of the cost."""
        receipt = Receipt.sign(self.tree, signer_for(service, self.state.verifier_key))
        if receipt.checkpoint != self.stored.checkpoint:
            raise Damaged("The study's signed checkpoint")
        return receipt


def open_head(service: Service, study: str, stored: StoredHead) -> Head:
    if not _matches(stored.seal, _head_seal(service, study, stored)):
        raise Damaged("The study's head")
    return Head(Tree(stored.size, stored.frontier), datetime.fromisoformat(stored.time), _state(stored.state), stored)


def sealed_head(service: Service, receipt: Receipt, tree: Tree, time: datetime, state: State, old: Head | None) -> Head:
    content = old.stored.state if old and old.state is state else json.dumps(to_json(state)).encode()
    stored = StoredHead(tree.size, tree.frontier, time_text(time), content, receipt.checkpoint, b"")
    return Head(tree, time, state, stored._replace(seal=_head_seal(service, state.id, stored)))


def is_sealed(service: Service, study: str, stored: StoredEntry) -> bool:
    return _matches(stored.seal, _entry_seal(service, study, stored))


def open_entry(service: Service, study: str, stored: StoredEntry) -> Entry[Event]:
    if not is_sealed(service, study, stored):
        raise Damaged(f"Entry {stored.position}")
    return parse_entry(stored.leaf)


def sealed_entry(service: Service, entry: Entry[Event], subject: str | None, gist: bytes | None) -> StoredEntry:
    stored = StoredEntry(entry.index, entry.leaf(), entry.event.type, subject, gist, b"")
    return stored._replace(seal=_entry_seal(service, entry.study, stored))


def as_bytes(value: object) -> bytes:
    """A column's value. SQLite lets an edit leave any type in any column."""
    return value if isinstance(value, bytes) else repr(value).encode()


@lru_cache(maxsize=256)
def _state(content: bytes) -> State:
    return from_json(State, parse_object(content))


def _head_seal(service: Service, study: str, stored: StoredHead) -> bytes:
    return _seal(service, "head/1", study, stored.size, stored.frontier, stored.time, stored.state)


def _entry_seal(service: Service, study: str, stored: StoredEntry) -> bytes:
    return _seal(service, "entry/1", study, stored.position, stored.leaf, stored.type, stored.subject, stored.gist)


def _seal(service: Service, purpose: str, *values: object) -> bytes:
    tagged = (b"b" + value if isinstance(value, bytes) else b"j" + ascii(value).encode() for value in values)
    return service.keyed_hash(purpose, *tagged)


def _matches(stored: object, expected: bytes) -> bool:
    return hmac.compare_digest(as_bytes(stored), expected)
