"""Checkpoints that are to get an outside timestamp, and the timestamps that they got."""

from sqlalchemy import LargeBinary, Text, insert, select, update
from sqlalchemy.orm import Mapped, Session, mapped_column

from alphalock.store.base import Base
from alphalock.store.studies import OfStudy
from alphalock.trail.timestamps import StampedCheckpoint


class StampRow(OfStudy, Base):
    __tablename__ = "stamps"

    size: Mapped[int] = mapped_column(primary_key=True)
    checkpoint: Mapped[str] = mapped_column(Text)
    response: Mapped[bytes | None] = mapped_column(LargeBinary)


def add_pending(session: Session, study: str, size: int, checkpoint: str) -> None:
    session.execute(insert(StampRow).values(study=study, size=size, checkpoint=checkpoint))


def pending(session: Session) -> list[tuple[str, StampedCheckpoint]]:
    rows = session.scalars(select(StampRow).where(StampRow.response.is_(None)).order_by(StampRow.size))
    return [(row.study, _stamped(row)) for row in rows]


def fulfil(session: Session, study: str, size: int, response: bytes) -> None:
    """The first timestamp stays, since it is the earliest."""
    waiting = (StampRow.study == study, StampRow.size == size, StampRow.response.is_(None))
    session.execute(update(StampRow).where(*waiting).values(response=response))


def stamps_of(session: Session, study: str) -> list[StampedCheckpoint]:
    return [_stamped(row) for row in session.scalars(select(StampRow).filter_by(study=study).order_by(StampRow.size))]


def _stamped(row: StampRow) -> StampedCheckpoint:
    return StampedCheckpoint(row.size, row.checkpoint, row.response)
