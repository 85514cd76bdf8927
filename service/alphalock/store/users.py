"""The tables of users and their credentials."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, LargeBinary, String, Text, bindparam, select, update
from sqlalchemy.orm import Mapped, Session, mapped_column

from alphalock.store.base import Base
from alphalock.store.database import Database
from alphalock.store.paging import Page, PageRequest, page_of


class InstallationRow(Base):
    """One row, written at first start. `secret_check` tells whether a token secret is this database's own."""

    __tablename__ = "installation"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    secret_check: Mapped[bytes] = mapped_column(LargeBinary)
    created_at: Mapped[datetime]


class UserRow(Base):
    """`folded_id` keeps apart ids that differ only in case, which a reader of the trail would confuse."""

    __tablename__ = "users"

    id: Mapped[str] = mapped_column(String(64), primary_key=True)
    folded_id: Mapped[str] = mapped_column(String(64), unique=True)
    name: Mapped[str] = mapped_column(Text)
    organisation: Mapped[str | None] = mapped_column(Text)
    administrator: Mapped[bool]
    created_at: Mapped[datetime]
    created_by: Mapped[str] = mapped_column(String(64))


class TokenRow(Base):
    """`digest` finds a token. `seal` binds it to its user and expiry, and is erased when it is revoked."""

    __tablename__ = "tokens"

    id: Mapped[str] = mapped_column(String(32), primary_key=True)
    user_id: Mapped[str] = mapped_column(String(64), ForeignKey("users.id"), index=True)
    digest: Mapped[bytes] = mapped_column(LargeBinary, unique=True)
    seal: Mapped[bytes | None] = mapped_column(LargeBinary)
    label: Mapped[str | None] = mapped_column(Text)
    issued_at: Mapped[datetime]
    issued_by: Mapped[str] = mapped_column(String(64))
    expires_at: Mapped[datetime | None]
    revoked_at: Mapped[datetime | None]


class PasswordRow(Base):
    """`failures` counts the wrong attempts since the last right one, for every worker alike."""

    __tablename__ = "passwords"

    user_id: Mapped[str] = mapped_column(String(64), ForeignKey("users.id"), primary_key=True)
    verifier: Mapped[str] = mapped_column(Text)
    set_at: Mapped[datetime]
    set_by: Mapped[str] = mapped_column(String(64))
    failures: Mapped[int]
    blocked_until: Mapped[datetime | None]


_HOLDER = (
    select(
        TokenRow.id,
        TokenRow.seal,
        TokenRow.expires_at,
        UserRow.id,
        UserRow.name,
        UserRow.organisation,
        UserRow.administrator,
    )
    .join(UserRow)
    .where(TokenRow.digest == bindparam("digest"), TokenRow.revoked_at.is_(None))
)


def token_holder(database: Database, digest: bytes) -> tuple[Any, ...] | None:
    """An unrevoked token's id, seal and expiry (as text), then its user's id, name, organisation and rank."""
    return database.fetch_row(_HOLDER, digest=digest)


def list_users(session: Session, wanted: PageRequest[str]) -> Page[UserRow]:
    return page_of(session, select(UserRow), UserRow.id, wanted)


def list_tokens(session: Session, user_id: str, wanted: PageRequest[str]) -> Page[TokenRow]:
    return page_of(session, select(TokenRow).where(TokenRow.user_id == user_id), TokenRow.id, wanted)


def lock_user(session: Session, user_id: str) -> None:
    """Make changes to one user's credentials take turns. SQLite drops FOR UPDATE, so this writes instead."""
    session.execute(update(UserRow).where(UserRow.id == user_id).values(created_by=UserRow.created_by))
