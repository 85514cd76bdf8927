"""How one canonical strategy differs from another."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from alphalock.stats.errors import pointer


@dataclass(frozen=True)
class Difference:
    """The JSON at `pointer` in each version, or None where that version has none."""

    pointer: str
    before: Any
    after: Any


def differences(before: Any, after: Any, *path: str | int) -> Iterator[Difference]:
    if before == after:
        return
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            yield from differences(before.get(key), after.get(key), *path, key)
    elif isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
        for position, (old, new) in enumerate(zip(before, after, strict=True)):
            yield from differences(old, new, *path, position)
    else:
        yield Difference(pointer(*path), before, after)
