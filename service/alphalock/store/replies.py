"""The first reply to each request that carried an idempotency key."""

from datetime import datetime

from sqlalchemy import LargeBinary, bindparam, insert, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from alphalock.store.base import Base
from alphalock.store.database import Database


class ReplyRow(Base):
    """Both digests are keyed and the reply is encrypted, since it may hold a token or a result."""

    __tablename__ = "replies"

    key_digest: Mapped[bytes] = mapped_column(LargeBinary, primary_key=True)
    request_digest: Mapped[bytes] = mapped_column(LargeBinary)
    ciphertext: Mapped[bytes] = mapped_column(LargeBinary)
    created_at: Mapped[datetime]


_REPLY = select(ReplyRow.request_digest, ReplyRow.ciphertext).where(ReplyRow.key_digest == bindparam("key"))
_ADD_REPLY = insert(ReplyRow)


def fetch_reply(database: Database, key_digest: bytes) -> tuple[bytes, bytes] | None:
    """The request's digest and the ciphertext."""
    return database.fetch_row(_REPLY, key=key_digest)


def add_reply(session: Session, key_digest: bytes, request_digest: bytes, ciphertext: bytes, time: datetime) -> None:
    row = {"key_digest": key_digest, "request_digest": request_digest, "ciphertext": ciphertext, "created_at": time}
    session.connection().execute(_ADD_REPLY, row)
