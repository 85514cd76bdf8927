"""Checkpoints (c2sp.org/tlog-checkpoint), the receipts that carry them, and the note that hands over to a new key."""

import re
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE
from dataclasses import dataclass
from functools import lru_cache

from alphalock.trail.codec import Malformed, from_json, parse_object
from alphalock.trail.notes import Signer, VerifierKey, from_base64, sign_note, to_base64
from alphalock.trail.tree import Tree

_CHECKPOINT = re.compile(r"([^\n]+)\n(0|[1-9][0-9]{0,17})\n([A-Za-z0-9+/]{43}=)\n(?:[^\n]+\n)*")


@dataclass(frozen=True)
class Checkpoint:
    origin: str
    size: int
    root: bytes

    @classmethod
    def open(cls, note: str, key: VerifierKey) -> "Checkpoint":
        """What a note says, if that key signed it."""
        match = _CHECKPOINT.fullmatch(key.open(note))
        if match is None:
            raise Malformed("it is not a checkpoint")
        return cls(match[1], int(match[2]), from_base64(match[3]))


@dataclass(frozen=True)
class Receipt:
    """The service's signed word that a study's first `size` entries have this root."""

    origin: str
    size: int
    root: str
    checkpoint: str
    verifier_key: str

    @classmethod
    @lru_cache(maxsize=256)  # An append checks the head by signing it again, often just after this process signed it.
    def sign(cls, tree: Tree, signer: Signer) -> "Receipt":
        origin, root = signer.key.name, to_base64(tree.root)
        return cls(origin, tree.size, root, sign_note(f"{origin}\n{tree.size}\n{root}\n", signer), str(signer.key))

    @classmethod
    def parse(cls, content: bytes) -> "Receipt":
        """Read a receipt as saved: by itself, or within the response that carried it."""
        if content.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):  # As Windows PowerShell saves it.
            content = content.decode("utf-16", errors="replace").encode()
        document = parse_object(content.removeprefix(BOM_UTF8))
        return from_json(cls, document.get("receipt", document))

    def open(self) -> Checkpoint:
        """The signed checkpoint, which the receipt's plain fields must repeat."""
        signed = Checkpoint.open(self.checkpoint, VerifierKey.parse(self.verifier_key))
        if (signed.origin, signed.size, to_base64(signed.root)) != (self.origin, self.size, self.root):
            raise Malformed("its origin, size or root differs from its signed checkpoint")
        return signed


def handover_text(tree: Tree, new_key: VerifierKey) -> str:
    """What both keys sign at a rotation. It names the tree so far, and so fits no other place or trail."""
    return f"alphalock-key-rotation/1\n{new_key}\n{tree.size}\n{to_base64(tree.root)}\n"
