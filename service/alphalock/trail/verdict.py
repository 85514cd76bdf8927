"""The outcome of checking a trail."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class Stamp:
    """An outside timestamp on the trail through `entry`. `time` is None while it is pending.

    `trusted`: its signature was checked against a certificate that the reader gave.
    """

    entry: int
    time: datetime | None
    trusted: bool = False


@dataclass(frozen=True)
class Verdict:
    """Each problem is a sentence that names an entry, a record or a receipt, and quotes no record.

    `anchored_through` is the last entry that a receipt vouches for. `withheld` has digests of records.
    """

    problems: tuple[str, ...]
    size: int
    anchored_through: int | None = None
    withheld: frozenset[str] = frozenset()
    stamps: tuple[Stamp, ...] = ()

    @property
    def valid(self) -> bool:
        return not self.problems
