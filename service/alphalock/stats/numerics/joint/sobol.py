"""Fixed Sobol points, in several independent scramblings whose scatter shows the error of an integral."""

from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import special

from alphalock.stats.arrays import Floats, Integers

SCRAMBLINGS = 8
BLOCK = 512
MOST_POINTS = 2**18

_DIMENSIONS = 51
_BITS = 30
_SEED = 1992


def points(start: int, count: int, dimensions: int, shifts: Integers) -> Floats:
    """Points of each scrambling from `start` on, within one block, as (dimensions, shifts, scramblings * count).

    Each numbered shift flips digits of its own, so that the errors of integrals with different shifts are unrelated.
    """
    flips = _flips()[:dimensions, shifts, :, None]
    return _uniform(_digits(start, count, slice(1, dimensions + 1))[:, None] ^ flips).reshape(
        dimensions, len(shifts), -1
    )


@lru_cache(maxsize=2 * MOST_POINTS // BLOCK)
def scales(start: int, count: int, df: float) -> Floats:
    """One more coordinate of those points: S, where df S² is chi-squared."""
    scale: Floats = np.sqrt(special.gammaincinv(df / 2, _uniform(_digits(start, count, slice(1))).ravel()) * (2 / df))
    return scale


def _digits(start: int, count: int, dimensions: slice) -> NDArray[np.int32]:
    first_block, leaps = _generators()
    block, within = divmod(start, BLOCK)
    digits = first_block[dimensions, :, within : within + count]
    if block:
        chosen = [bit for bit in range(len(leaps)) if block >> bit & 1]
        digits = digits ^ np.bitwise_xor.reduce(leaps[chosen, dimensions], axis=0)[:, :, None]
    return digits


def _uniform(digits: NDArray[np.int32]) -> Floats:
    uniform: Floats = np.add(digits, 0.5, dtype=np.float64)
    uniform *= 2.0**-_BITS
    return uniform


@cache
def _flips() -> NDArray[np.int32]:
    return np.random.default_rng(_SEED).integers(2**_BITS, size=(_DIMENSIONS, _DIMENSIONS, SCRAMBLINGS), dtype=np.int32)


@cache
def _generators() -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """The first block, and what each bit of a later block's number changes in it: the sequence is linear."""
    from scipy.stats import qmc  # Slow to import, and few requests need it.

    blocks, leaps = [], []
    for scrambling in range(SCRAMBLINGS):
        engine = qmc.Sobol(_DIMENSIONS, bits=_BITS, rng=np.random.default_rng([_SEED, scrambling]))
        blocks.append(engine.random(BLOCK))
        starts = [BLOCK << bit for bit in range((MOST_POINTS // BLOCK).bit_length() - 1)]
        leaps.append([engine.fast_forward(start - engine.num_generated).random(1)[0] for start in starts])
    first_block, later = (np.ldexp(part, _BITS).astype(np.int32) for part in (blocks, leaps))
    return np.ascontiguousarray(first_block.transpose(2, 0, 1)), (later ^ first_block[:, :1]).transpose(1, 2, 0)
