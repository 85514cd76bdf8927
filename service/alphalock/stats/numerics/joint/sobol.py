"""Fixed Sobol points, in several independent scramblings whose scatter shows the error of an integral."""

from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import special

from alphalock.stats.arrays import Floats

SCRAMBLINGS = 8
BLOCK = 512
MOST_POINTS = 2**18
MOST_DIMENSIONS = 52

_BITS = 30
_SEED = 1992


def points(start: int, count: int, dimensions: int) -> Floats:
    """Points of each scrambling from `start` on, within one block, as (dimensions, scramblings * count)."""
    first_block, leaps = _generators()
    block, within = divmod(start, BLOCK)
    chosen = [bit for bit in range(len(leaps)) if block >> bit & 1]
    offset = np.bitwise_xor.reduce(leaps[chosen, :dimensions], axis=0)
    digits = first_block[:dimensions, :, within : within + count] ^ offset[:, :, None]
    uniform: Floats = (digits.reshape(dimensions, -1) + 0.5) * 2.0**-_BITS
    return uniform


@lru_cache(maxsize=2 * MOST_POINTS // BLOCK)
def scales(start: int, count: int, df: float) -> Floats:
    """The first coordinate of those points as S, where df S² is chi-squared."""
    scale: Floats = np.sqrt(special.gammaincinv(df / 2, points(start, count, 1)[0]) * (2 / df))
    return scale


@cache
def _generators() -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """The first block, and what each bit of a later block's number changes in it: the sequence is linear."""
    from scipy.stats import qmc  # Slow to import, and few requests need it.

    blocks, leaps = [], []
    for scrambling in range(SCRAMBLINGS):
        engine = qmc.Sobol(MOST_DIMENSIONS, bits=_BITS, rng=np.random.default_rng([_SEED, scrambling]))
        blocks.append(engine.random(BLOCK))
        starts = [BLOCK << bit for bit in range((MOST_POINTS // BLOCK).bit_length() - 1)]
        leaps.append([engine.fast_forward(start - engine.num_generated).random(1)[0] for start in starts])
    first_block, later = (np.ldexp(part, _BITS).astype(np.int32) for part in (blocks, leaps))
    return np.ascontiguousarray(first_block.transpose(2, 0, 1)), (later ^ first_block[:, :1]).transpose(1, 2, 0)
