"""Signed notes with Ed25519 keys, as specified at c2sp.org/signed-note."""

import re
from base64 import b64decode, b64encode
from dataclasses import dataclass
from hashlib import sha256

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from alphalock.trail.codec import Malformed

_ED25519 = b"\x01"
_NAME = r"[^\s+\x00-\x1f\ud800-\udfff]+"
_VERIFIER_KEY = re.compile(rf"({_NAME})\+[0-9a-f]{{8}}\+([A-Za-z0-9+/]{{44}})")
_SIGNATURE_LINE = re.compile(rf"— ({_NAME}) (\S+)")
_FORBIDDEN = re.compile(r"[\x00-\x09\x0b-\x1f\ud800-\udfff]")
_MAX_SIGNATURES = 100


def to_base64(content: bytes) -> str:
    return b64encode(content).decode()


def from_base64(text: str) -> bytes:
    try:
        return b64decode(text, validate=True)
    except ValueError:
        raise Malformed("a value is not base64") from None


@dataclass(frozen=True)
class VerifierKey:
    name: str
    public: bytes

    @classmethod
    def parse(cls, text: str) -> "VerifierKey":
        match = _VERIFIER_KEY.fullmatch(text)
        if match is None or str(key := cls(match[1], from_base64(match[2])[1:])) != text:
            raise Malformed("a verifier key is not an Ed25519 key of the form name+id+key")
        return key

    def __str__(self) -> str:
        return f"{self.name}+{self.id.hex()}+{to_base64(_ED25519 + self.public)}"

    @property
    def id(self) -> bytes:
        return sha256(self.name.encode() + b"\n" + _ED25519 + self.public).digest()[:4]

    def open(self, note: str) -> str:
        """The note's text, if this key signed it. Signatures of other keys are ignored."""
        body, _, lines = note.rpartition("\n\n")
        matches = [_SIGNATURE_LINE.fullmatch(line) for line in lines.split("\n", _MAX_SIGNATURES)[:-1]]
        if not body or not lines.endswith("\n") or not all(matches) or _FORBIDDEN.search(note):
            raise Malformed("it is not a signed note")
        named = [from_base64(match[2]) for match in matches if match and match[1] == self.name]
        signatures = [signature[4:] for signature in named if signature[:4] == self.id]
        if not signatures:
            raise Malformed(f"it is not signed with the key {self}")
        text = body + "\n"
        try:
            for signature in signatures:
                Ed25519PublicKey.from_public_bytes(self.public).verify(signature, text.encode())
        except (InvalidSignature, ValueError):
            raise Malformed("its signature is wrong") from None
        return text


@dataclass(frozen=True)
class Signer:
    key: VerifierKey
    private: Ed25519PrivateKey

    @classmethod
    def named(cls, name: str, private: Ed25519PrivateKey) -> "Signer":
        return cls(VerifierKey(name, private.public_key().public_bytes_raw()), private)


def sign_note(text: str, *signers: Signer) -> str:
    """Sign a text that ends in a newline. Ed25519 is deterministic: the same text gives the same note."""
    lines = (f"— {each.key.name} {to_base64(each.key.id + each.private.sign(text.encode()))}\n" for each in signers)
    return f"{text}\n{''.join(lines)}"
