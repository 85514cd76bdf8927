"""Which signing keys the installation has had. The keys themselves are files outside the database."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import String, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from alphalock.store.base import Base


class SigningKeyRow(Base):
    """`public_key` is in hex. A replaced key begins no new study; a retired one signs nothing any more."""

    __tablename__ = "signing_keys"

    public_key: Mapped[str] = mapped_column(String(64), primary_key=True)
    created_at: Mapped[datetime]
    replaced_at: Mapped[datetime | None]
    retired_at: Mapped[datetime | None]


def signing_keys(session: Session) -> Sequence[SigningKeyRow]:
    return session.scalars(select(SigningKeyRow).order_by(SigningKeyRow.created_at)).all()
