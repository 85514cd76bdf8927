"""Idempotency keys. A reply is kept in the same transaction as the write that it answers, so both or neither last."""

import json
import secrets
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from alphalock.stats.errors import InvalidInput
from alphalock.store import replies
from alphalock.workflows.errors import Conflict
from alphalock.workflows.service import Service, User

_NONCE_BYTES = 12

Outcome = TypeVar("Outcome")
Keep = Callable[[Session, Outcome], None]
"""A workflow calls this with its outcome, as the last step of its write transaction."""


def keep_nothing(session: Session, outcome: object) -> None:
    """The `Keep` of a caller without an idempotency key."""


class KeyTaken(Exception):
    """A request with the same key committed first. This one's transaction must be undone."""


@dataclass(frozen=True)
class Reply:
    status: int
    headers: list[tuple[str, str]]
    body: bytes


@dataclass(frozen=True)
class Ticket:
    """One user's idempotency key, with the request that it came with."""

    service: Service
    key_digest: bytes
    request_digest: bytes

    @classmethod
    def of(cls, service: Service, user: User, key: str, fingerprint: bytes) -> "Ticket":
        key_digest = service.keyed_hash("idempotency-key/1", user.id.encode(), key.encode())
        return cls(service, key_digest, service.keyed_hash("idempotency-request/1", key_digest, fingerprint))

    def earlier_reply(self) -> Reply | None:
        row = replies.fetch_reply(self.service.database, self.key_digest)
        if row is None:
            return None
        request_digest, ciphertext = row
        if request_digest != self.request_digest:
            detail = "This Idempotency-Key came with another request before. Use a new key for a new request."
            raise InvalidInput.at("", detail, code="idempotency_key_reused")
        try:
            plain = self._cipher().decrypt(ciphertext[:_NONCE_BYTES], ciphertext[_NONCE_BYTES:], None)
        except (InvalidTag, ValueError):
            detail = "This request was carried out before, but its stored reply is damaged. Look up what it recorded."
            raise Conflict(detail, code="reply_damaged") from None
        head, _, body = plain.partition(b"\n")
        status, headers = json.loads(head)
        return Reply(status, [(name, value) for name, value in headers], body)

    def keep(self, session: Session, reply: Reply) -> None:
        nonce, head = secrets.token_bytes(_NONCE_BYTES), json.dumps([reply.status, reply.headers]).encode()
        ciphertext = nonce + self._cipher().encrypt(nonce, head + b"\n" + reply.body, None)
        try:
            replies.add_reply(session, self.key_digest, self.request_digest, ciphertext, self.service.now())
        except IntegrityError:
            raise KeyTaken from None

    def _cipher(self) -> AESGCM:
        return AESGCM(self.service.keyed_hash("idempotency-reply/1", self.request_digest))
