"""The Merkle tree of RFC 6962, section 2.1, kept as its frontier so that an append costs O(log n)."""

from dataclasses import dataclass
from hashlib import sha256

HASH_BYTES = 32


def leaf_hash(leaf: bytes) -> bytes:
    return sha256(b"\x00" + leaf).digest()


def _node_hash(left: bytes, right: bytes) -> bytes:
    return sha256(b"\x01" + left + right).digest()


@dataclass(frozen=True)
class Tree:
    """`frontier` joins the roots of the largest full subtrees, left to right: one for each 1 bit of `size`."""

    size: int = 0
    frontier: bytes = b""

    def append(self, leaf: bytes) -> "Tree":
        frontier, node, carry = self.frontier, leaf_hash(leaf), self.size
        while carry & 1:
            frontier, node, carry = frontier[:-HASH_BYTES], _node_hash(frontier[-HASH_BYTES:], node), carry >> 1
        return Tree(self.size + 1, frontier + node)

    @property
    def root(self) -> bytes:
        rest, root = self.frontier[:-HASH_BYTES], self.frontier[-HASH_BYTES:]
        while rest:
            rest, root = rest[:-HASH_BYTES], _node_hash(rest[-HASH_BYTES:], root)
        return root or sha256().digest()
