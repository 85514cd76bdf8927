"""RFC 3161 timestamps on checkpoints: an outside party's word that a trail had reached this far by then."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from hashlib import sha256

from cryptography.x509 import Certificate
from rfc3161_client import HashAlgorithm, TimestampRequestBuilder, VerifierBuilder, decode_timestamp_response

from alphalock.trail.codec import Malformed


@dataclass(frozen=True)
class StampedCheckpoint:
    """`response` is the authority's DER TimeStampResp, or None while it is pending."""

    size: int
    checkpoint: str
    response: bytes | None


def stamp_request(checkpoint: str) -> tuple[bytes, int | None]:
    """A DER TimeStampReq, and the nonce that its answer must repeat. It shows the authority only a digest."""
    request = TimestampRequestBuilder(checkpoint.encode(), HashAlgorithm.SHA256).build()
    return request.as_bytes(), request.nonce


def stamp_time(response: bytes, checkpoint: str, nonce: int | None = None) -> datetime:
    """The time that a response gives for this checkpoint. Only `check_signature` shows who gave it."""
    with _as_malformed("it is no granted RFC 3161 timestamp"):
        stamp = decode_timestamp_response(response).tst_info
        imprint, repeated, time = stamp.message_imprint.message, stamp.nonce, stamp.gen_time
    if imprint != sha256(checkpoint.encode()).digest() or nonce not in (None, repeated):
        raise Malformed("it stamps something else")
    return time.replace(tzinfo=UTC)


def check_signature(response: bytes, checkpoint: str, certificates: Sequence[Certificate]) -> None:
    with _as_malformed("it is not signed under the given certificate"):
        verifier = VerifierBuilder(roots=list(certificates)).build()
        verifier.verify_message(decode_timestamp_response(response), checkpoint.encode())


@contextmanager
def _as_malformed(why: str) -> Iterator[None]:
    """The library meets bad DER with many kinds of error, among them Rust's panic, which is no `Exception`."""
    try:
        yield
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        raise Malformed(why) from None
