"""Passwords: the second component of a signature, beside the token.

A password is keyed with the installation's secret and its user's id before scrypt, so write access to the
database can neither set one nor copy one from another user.
"""

import hashlib
import hmac
import math
import secrets
import unicodedata
from datetime import timedelta

from alphalock.stats.errors import InvalidInput
from alphalock.store.users import PasswordRow, lock_user
from alphalock.trail.entries import PasswordReset
from alphalock.workflows.errors import Conflict, Forbidden, Throttled
from alphalock.workflows.service import Service, User
from alphalock.workflows.studies import person, record_account_change
from alphalock.workflows.users import find_user, require_self_or_administrator

MIN_PASSWORD_LENGTH = 12
MAX_PASSWORD_LENGTH = 1024
FREE_ATTEMPTS = 5
FIRST_BLOCK = timedelta(minutes=1)
MAX_DOUBLINGS = 6
_COST = (2**15, 8, 3)  # scrypt's N, r and p: 32 MB. Each verifier states its own, so the cost can be raised.


def set_password(service: Service, actor: User, user_id: str, password: str, current: str | None = None) -> None:
    """Set one's own password, which takes the current one if there is one, or reset another's as administrator."""
    require_self_or_administrator(actor, user_id)
    with service.database.read() as session:
        user = find_user(session, user_id)
        has_password = session.get(PasswordRow, user.id) is not None
    if has_password and actor.id == user.id:
        if current is None:
            raise Forbidden(
                "Changing your password takes `current_password`. If it is lost, another administrator can reset it.",
                code="current_password_required",
            )
        check_password(service, user, current)
    row = new_password(service, actor, user, password)
    with service.database.write() as session:
        lock_user(session, user.id)
        session.merge(row)
        record_account_change(service, session, actor, PasswordReset(person(user)))


def new_password(service: Service, actor: User, user: User, password: str) -> PasswordRow:
    """The row to store. This is slow by design, so call it outside any transaction."""
    if not MIN_PASSWORD_LENGTH <= len(password) <= MAX_PASSWORD_LENGTH:
        raise InvalidInput.at("/password", f"Use from {MIN_PASSWORD_LENGTH} to {MAX_PASSWORD_LENGTH} characters.")
    verifier = _verifier(service, user, password, secrets.token_bytes(16), _COST)
    return PasswordRow(
        user_id=user.id, verifier=verifier, set_at=service.now(), set_by=actor.id, failures=0, blocked_until=None
    )


def check_password(service: Service, user: User, password: str) -> None:
    """Return if this is the user's password. Call it outside any transaction: a wrong attempt must be committed."""
    with service.database.read() as session:
        verifier = _usable(service, user, session.get(PasswordRow, user.id)).verifier
    _, n, r, p, salt, _ = verifier.split("$")
    attempt = _verifier(service, user, password, bytes.fromhex(salt), (int(n), int(r), int(p)))
    # The verdict is given under the lock, so parallel guesses learn no more than guesses in turn.
    with service.database.write() as session:
        lock_user(session, user.id)
        row = _usable(service, user, session.get(PasswordRow, user.id))
        right = hmac.compare_digest(attempt, row.verifier)
        row.failures = 0 if right else row.failures + 1
        if row.failures >= FREE_ATTEMPTS:
            row.blocked_until = service.now() + FIRST_BLOCK * 2 ** min(row.failures - FREE_ATTEMPTS, MAX_DOUBLINGS)
    if not right:
        raise Forbidden("The password is wrong. An administrator can reset a lost one.", code="wrong_password")


def _usable(service: Service, user: User, row: PasswordRow | None) -> PasswordRow:
    if row is None:
        raise Conflict(f"You have no password. Set one with PUT /v1/users/{user.id}/password.", code="no_password")
    wait = 0 if row.blocked_until is None else math.ceil((row.blocked_until - service.now()).total_seconds())
    if wait > 0:
        detail = f"Too many wrong passwords. Try again in {wait} seconds, or ask an administrator for a reset."
        raise Throttled(detail, retry_after=wait, code="password_throttled")
    return row


def _verifier(service: Service, user: User, password: str, salt: bytes, cost: tuple[int, int, int]) -> str:
    n, r, p = cost
    keyed = service.keyed_hash("password/1", user.id.encode(), unicodedata.normalize("NFKC", password).encode())
    derived = hashlib.scrypt(keyed, salt=salt, n=n, r=r, p=p, maxmem=2**28, dklen=32)
    return f"scrypt/1${n}${r}${p}${salt.hex()}${derived.hex()}"
