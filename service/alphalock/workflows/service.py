"""What every workflow is handed: the installation that it works on, and the user whom it works for."""

import hmac
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime

from alphalock.store.database import Database
from alphalock.workflows.settings import Settings


@dataclass(frozen=True)
class User:
    id: str
    name: str
    organisation: str | None = None
    administrator: bool = False


# Whoever runs a command on the server. No real user can have this id.
OPERATOR = User("(operator)", "Operator at the server's command line", administrator=True)


@dataclass(frozen=True, eq=False)
class Service:
    """An open installation. `secret` is kept outside the database; `now` is the only clock that workflows read."""

    settings: Settings
    database: Database
    secret: bytes = field(repr=False)
    now: Callable[[], datetime] = field(default=lambda: datetime.now(UTC))

    def keyed_hash(self, purpose: str, *parts: bytes) -> bytes:
        """A digest that nobody can compute or test with the database alone. Stored ones depend on this layout."""
        message = b"".join([len(part).to_bytes(8) + part for part in (purpose.encode(), *parts)])
        return hmac.new(self.secret, message, "sha256").digest()  # hmac.digest would give up the GIL each time.
