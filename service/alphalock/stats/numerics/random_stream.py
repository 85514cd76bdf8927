"""Random numbers that a seed fixes for good.

NumPy promises that PCG64 gives the same 64-bit words for a seed in every release. It promises nothing of the methods
that turn words into samples, so that is done here. Each row takes the same number of words, whatever the number of
rows that are drawn at once. Changing anything here changes recorded results.
"""

import numpy as np
from numpy.typing import NDArray

from alphalock.stats.arrays import Booleans, Floats, Integers


class RandomStream:
    def __init__(self, seed: int) -> None:
        self._words = np.random.PCG64(seed).random_raw

    def uniforms(self, rows: int, size: int) -> Floats:
        """Strictly between 0 and 1."""
        found: Floats = ((self._words((rows, size)) >> 12) + 0.5) / 2**52
        return found

    def with_replacement(self, rows: int, size: int) -> Integers:
        """In each row `size` numbers below `size`, whose chances differ by at most 2^-32."""
        found = self._halves(rows, size).astype(np.int64)
        found *= size
        found >>= 32
        return found

    def subsets(self, rows: int, size: int, members: int) -> Booleans:
        """Each row marks the `members` least of `size` keys. One in which a tie marks more is drawn again."""
        keys = self._halves(rows, size)
        ranked = np.partition(keys, members, axis=1)
        last = ranked[:, :members].max(axis=1)
        found: Booleans = keys <= last[:, None]
        if (tied := last == ranked[:, members]).any():
            return np.concatenate([found[~tied], self.subsets(int(tied.sum()), size, members)])
        return found

    def _halves(self, rows: int, size: int) -> NDArray[np.uint32]:
        """The low half of a word comes first, on any machine."""
        words = self._words((rows, (size + 1) // 2)).astype("<u8", copy=False)
        halves: NDArray[np.uint32] = words.view("<u4")[:, :size]
        return halves
