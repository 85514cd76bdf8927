"""Bearer tokens. The database holds only keyed hashes, so neither reading nor writing it yields a usable token."""

import hmac
import re
import secrets
import time
from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy.orm import Session

from alphalock.stats.errors import InvalidInput
from alphalock.store import users as store
from alphalock.store.paging import Page, PageRequest
from alphalock.trail.codec import time_text
from alphalock.trail.entries import TokenIssued
from alphalock.workflows.errors import NotFound, Unauthenticated
from alphalock.workflows.idempotency import Keep, keep_nothing
from alphalock.workflows.passwords import new_password
from alphalock.workflows.service import Service, User
from alphalock.workflows.studies import person, record_account_change
from alphalock.workflows.users import add_user, find_user, require_self_or_administrator

LEASE_SECONDS = 0.2
_MOST_LEASES = 1000


@dataclass(frozen=True)
class Token:
    """What may be shown of a token at any time."""

    id: str
    user_id: str
    label: str | None
    issued_at: datetime
    issued_by: str
    expires_at: datetime | None
    revoked_at: datetime | None


@dataclass(frozen=True)
class IssuedToken:
    """A new token with its secret text, which is never available again."""

    token: Token
    text: str = field(repr=False)


@dataclass(frozen=True)
class Caller:
    user: User
    token_id: str
    expiry: str | None


class Authenticator:
    """Tells who holds a token.

    What the database said of a token is believed for LEASE_SECONDS from the moment it was asked, and a revocation
    waits that long before it returns. So once it has returned, no worker of any server accepts the token.
    """

    def __init__(self, service: Service) -> None:
        self._service = service
        self._leases: dict[str, tuple[float, Caller]] = {}

    def caller(self, text: str) -> Caller:
        now, lease = time.monotonic(), self._leases.get(text)
        if lease is None or lease[0] <= now:
            if len(self._leases) > _MOST_LEASES:
                self._leases.clear()
            lease = self._leases[text] = (now + LEASE_SECONDS, _holder(self._service, text))
        caller = lease[1]
        if caller.expiry is not None and caller.expiry <= time_text(self._service.now()):
            raise Unauthenticated(f"The token expired at {caller.expiry}. Ask for a new one.", code="token_expired")
        return caller


def create_user(
    service: Service, actor: User, user: User, keep: Keep[IssuedToken] = keep_nothing, password: str | None = None
) -> IssuedToken:
    """Create a user together with their first token, and perhaps a first password."""
    password_row = None if password is None else new_password(service, actor, user, password)
    with service.database.write() as session:
        add_user(service, session, actor, user)
        if password_row is not None:
            session.add(password_row)
        issued = add_token(service, session, actor, user, new_token_text())
        keep(session, issued)
        return issued


def issue_token(
    service: Service,
    actor: User,
    user_id: str,
    label: str | None = None,
    expires_at: datetime | None = None,
    keep: Keep[IssuedToken] = keep_nothing,
) -> IssuedToken:
    require_self_or_administrator(actor, user_id)
    if expires_at is not None and expires_at <= service.now():
        raise InvalidInput.at("/expires_at", f"{time_text(expires_at)} has passed. Give a later time, or none.")
    with service.database.write() as session:
        user = find_user(session, user_id)
        issued = add_token(service, session, actor, user, new_token_text(), label, expires_at)
        record_account_change(service, session, actor, TokenIssued(person(user), issued.token.id))
        keep(session, issued)
        return issued


def list_tokens(service: Service, actor: User, user_id: str, wanted: PageRequest[str]) -> Page[Token]:
    require_self_or_administrator(actor, user_id)
    with service.database.read() as session:
        return store.list_tokens(session, find_user(session, user_id).id, wanted).map(_token)


def revoke_token(service: Service, actor: User, user_id: str, token_id: str) -> Token:
    """Revoke a token for good. Doing so again changes nothing."""
    require_self_or_administrator(actor, user_id)
    with service.database.write() as session:
        row = session.get(store.TokenRow, token_id) if re.fullmatch("[0-9a-f]+", token_id) else None
        if row is None or row.user_id != user_id:
            raise NotFound(f"The user {user_id!r} has no token of that id. List their tokens to find it.")
        row.revoked_at = row.revoked_at or service.now()
        row.seal = None
    time.sleep(LEASE_SECONDS * 1.1)  # The margin is for clocks that run at different speeds.
    return _token(row)


def new_token_text() -> str:
    """256 random bits, with a prefix that secret scanners can look for."""
    return f"alk_{secrets.token_urlsafe(32)}"


def add_token(
    service: Service,
    session: Session,
    actor: User,
    user: User,
    text: str,
    label: str | None = None,
    expires_at: datetime | None = None,
) -> IssuedToken:
    digest, now = _digest(service, text), service.now()
    row = store.TokenRow(
        id=f"{int(now.timestamp() * 1e6):014x}{secrets.token_hex(4)}",  # Ids sort in the order of issue.
        user_id=user.id,
        digest=digest,
        seal=_seal(service, digest, user, None if expires_at is None else time_text(expires_at)),
        label=label,
        issued_at=now,
        issued_by=actor.id,
        expires_at=expires_at,
    )
    session.add(row)
    return IssuedToken(_token(row), text)


def _holder(service: Service, text: str) -> Caller:
    digest = _digest(service, text)
    row = store.token_holder(service.database, digest)
    if row is not None:
        token_id, seal, expiry, user_id, name, organisation, administrator = row
        user = User(user_id, name, organisation, bool(administrator))
        if isinstance(seal, bytes) and hmac.compare_digest(seal, _seal(service, digest, user, expiry)):
            return Caller(user, token_id, expiry)
    raise Unauthenticated("The token is unknown or revoked. Ask an administrator for a new one.")


def _digest(service: Service, text: str) -> bytes:
    return service.keyed_hash("token/1", text.encode())


def _seal(service: Service, digest: bytes, user: User, expiry: str | None) -> bytes:
    """Editing a row to move a token to another user, rename or promote its user, or extend it breaks this seal."""
    facts = (user.id, user.name, user.organisation or "", "administrator" if user.administrator else "", expiry or "")
    return service.keyed_hash("token-seal/1", digest, "\0".join(facts).encode())


def _token(row: store.TokenRow) -> Token:
    return Token(row.id, row.user_id, row.label, row.issued_at, row.issued_by, row.expires_at, row.revoked_at)
