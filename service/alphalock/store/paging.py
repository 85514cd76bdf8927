"""Keyset paging: a page is the rows after a key, so it costs the same anywhere in a list and never skips a row."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from sqlalchemy import Select
from sqlalchemy.orm import InstrumentedAttribute, Session

Key = TypeVar("Key", int, str)
Item = TypeVar("Item")
Other = TypeVar("Other")


@dataclass(frozen=True)
class PageRequest(Generic[Key]):
    """At most `limit` items whose key follows `after`."""

    after: Key | None
    limit: int


@dataclass(frozen=True)
class Page(Generic[Item]):
    """Some items of a list. `next_after` is the key to go on from, or None at the end."""

    items: Sequence[Item]
    next_after: int | str | None

    def map(self, convert: Callable[[Item], Other]) -> "Page[Other]":
        return Page([convert(item) for item in self.items], self.next_after)


def page_of(
    session: Session, query: Select[Item], key: InstrumentedAttribute[Key], wanted: PageRequest[Key]
) -> Page[Item]:
    """One page of the rows of `query`, in the order of `key`, which must be unique among them."""
    if wanted.after is not None:
        query = query.where(key > wanted.after)
    rows = session.scalars(query.order_by(key).limit(wanted.limit + 1)).all()
    items = rows[: wanted.limit]
    return Page(items, getattr(items[-1], key.key) if len(rows) > wanted.limit else None)


def page_among(keys: Iterable[Key], wanted: PageRequest[Key]) -> Page[Key]:
    """One page of keys that are all at hand."""
    following = sorted(key for key in keys if wanted.after is None or key > wanted.after)
    return Page(following[: wanted.limit], following[wanted.limit - 1] if len(following) > wanted.limit else None)
