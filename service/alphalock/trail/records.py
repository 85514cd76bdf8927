"""Records: the content that entries name by digest. One that could unblind holds a salt, so it cannot be guessed."""

import json
import secrets
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

from alphalock.trail.codec import Malformed, parse_object, to_json

DIGEST_PATTERN = "sha256:[0-9a-f]{64}"
STRATEGY, EVIDENCE, RESULT, REMARKS, REFUSAL = "strategy", "evidence", "result", "remarks", "refusal"


@dataclass(frozen=True)
class Remarks:
    """Free text that comes with an analysis or an unblinding."""

    reason: str | None = None
    source: str | None = None


@dataclass(frozen=True)
class Fault:
    pointer: str
    detail: str


@dataclass(frozen=True)
class RefusalDetail:
    """What the sender of a refused analysis was told."""

    status: int
    code: str
    detail: str
    errors: tuple[Fault, ...] = ()


def digest_of(content: bytes) -> str:
    return f"sha256:{sha256(content).hexdigest()}"


def new_salt() -> str:
    return secrets.token_hex(16)


def salted(label: str, content: bytes) -> bytes:
    """The record `{"format": 1, "salt": ..., label: content}`, where `content` is JSON and is kept as it is."""
    return b'{"format":1,"salt":"%s","%s":%s}' % (new_salt().encode(), label.encode(), content)


def salted_value(label: str, value: Remarks | RefusalDetail) -> bytes:
    return salted(label, json.dumps(to_json(value), separators=(",", ":")).encode())


def unsalted(label: str, record: bytes) -> dict[str, Any]:
    content = parse_object(record).get(label)
    if not isinstance(content, dict):
        raise Malformed(f"it holds no {label}")
    return content
