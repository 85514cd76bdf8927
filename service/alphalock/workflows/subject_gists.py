"""Knowing subject data again. Dummy treatment codes leave a response as it is, but change how it splits by arm."""

from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import sha256

import numpy as np

from alphalock.documents.strategy import Strategy
from alphalock.stats.evidence import SubjectData

_RICH = 8  # A response with so many different values does not split in the same way by chance.
_KEPT_BITS = 0xFFFF_FF00  # Of a 32-bit float: about five digits, which every file format keeps.


@dataclass(frozen=True)
class SubjectGist:
    """Digests. `splits` has one for each response, whatever the names and the order of rows; `rich` has some of them.

    `responses` and `codes` are of all responses and of the arms, row by row.
    """

    splits: tuple[str, ...]
    rich: tuple[str, ...]
    responses: str
    codes: str

    def was_sent_in(self, earlier: "SubjectGist", *, as_interim: bool) -> bool:
        mine, theirs = set(self.splits), set(earlier.splits)
        if not as_interim and theirs.intersection(self.rich):
            return True
        # Dummy codes can give a yes-or-no response the real table by luck. The rows then show that they were others.
        if not self.rich and self.responses == earlier.responses and self.codes != earlier.codes:
            return False
        return mine <= theirs or (theirs <= mine and not as_interim)


def subject_gist(strategy: Strategy, data: SubjectData) -> SubjectGist | None:
    """None if no response varies."""
    procedure = strategy.document["procedure"]
    numbered: dict[str | None, int] = {}
    codes = np.array([numbered.setdefault(level, len(numbered)) for level in data.levels[procedure["group"]]])
    arms = [np.flatnonzero(codes == code) for code in numbered.values()]
    splits, rich, in_order = set(), set(), []
    for name in {comparison["response"] for comparison in procedure["comparisons"].values()}:
        with np.errstate(over="ignore"):
            values = np.nan_to_num(data.numbers[name] + 0.0, nan=np.inf).astype("<f4").view("<u4") & _KEPT_BITS
        if (variety := len(np.unique(values))) > 1:
            split = _digest(np.sort(values[arm]).tobytes() for arm in arms)
            splits.add(split)
            rich.update([split] if variety >= _RICH else [])
            in_order.append(values.tobytes())
    if not splits:
        return None
    return SubjectGist(tuple(sorted(splits)), tuple(sorted(rich)), _digest(in_order), _digest([codes.tobytes()]))


def _digest(parts: Iterable[bytes]) -> str:
    """The same in any order."""
    return sha256(b"".join(sorted(sha256(part).digest() for part in parts))).hexdigest()[:16]
