"""A limit on each token's requests, shared by all workers of one server.

This is the generic cell rate algorithm: each token has one number, the time by which its past requests will have
been paid for. The numbers lie in memory that forked workers share. They are not locked, so that a killed worker
can block nobody; a race only lets an extra request through.
"""

import math
import mmap
import struct
import time
import zlib
from collections.abc import Callable

from alphalock.workflows.errors import Throttled

_WINDOW_SECONDS = 60
_SLOTS = 2**16
_SLOT = struct.Struct("Qd")  # Whose slot it is, and their time.


class RateLimit:
    """Allows `per_minute` requests at once, and as many again each minute. Make it before forking."""

    def __init__(self, per_minute: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._per_minute = per_minute
        self._clock = clock
        self._slots = mmap.mmap(-1, _SLOTS * _SLOT.size)

    def admit(self, token_id: str) -> None:
        """Count one request, or raise Throttled."""
        if not self._per_minute:
            return
        now, owner, cost = self._clock(), zlib.crc32(token_id.encode()), _WINDOW_SECONDS / self._per_minute
        offset = owner % _SLOTS * _SLOT.size
        last_owner, paid_by = _SLOT.unpack_from(self._slots, offset)
        debt = max(paid_by - now, 0) if last_owner == owner else 0
        wait = debt + cost - _WINDOW_SECONDS
        if wait > cost / 1000:  # Not 0, or rounding could refuse the last request of a burst.
            raise Throttled(
                f"This token is over its limit of {self._per_minute} requests a minute. Wait as long as Retry-After "
                "says, or ask the operator to raise ALPHALOCK_RATE_LIMIT.",
                retry_after=math.ceil(wait),
                code="rate_limited",
            )
        _SLOT.pack_into(self._slots, offset, owner, now + debt + cost)
