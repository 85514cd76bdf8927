"""Trails written without the service, as a forger with a key would write them."""

import hashlib
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from alphalock.trail import entries as events
from alphalock.trail.checkpoints import Receipt
from alphalock.trail.entries import Actor, Entry, MemberRole, Purpose, Standing
from alphalock.trail.notes import Signer, to_base64
from alphalock.trail.records import digest_of
from alphalock.trail.tree import Tree
from alphalock.trail.verification import Dossier, verify

START = datetime(2030, 1, 1, tzinfo=UTC)
STATISTICIAN = Actor("statistician", "Trial statistician", None, tuple(MemberRole)[:3])


def signer(seed=1, name="example.org/S1"):
    return Signer.named(name, Ed25519PrivateKey.from_private_bytes(bytes([seed]) * 32))


def naive_root(leaves):
    """RFC 6962, section 2.1, as it is written there."""
    if len(leaves) <= 1:
        return hashlib.sha256(b"\0" + leaves[0] if leaves else b"").digest()
    split = 1
    while 2 * split < len(leaves):
        split *= 2
    return hashlib.sha256(b"\1" + naive_root(leaves[:split]) + naive_root(leaves[split:])).digest()


class Forgery:
    """Each entry is a minute after the last, and is linked and signed properly whatever it says."""

    def __init__(self, required_approvals=0):
        self.signer, self.tree, self.entries, self.records = signer(), Tree(), [], {}
        self.add(events.StudyCreated("A trial", required_approvals, str(self.signer.key)))

    def add(self, event, records=None, **changes):
        digests = {label: digest_of(content) for label, content in (records or {}).items()}
        self.records |= {digest_of(content): content for content in (records or {}).values()}
        size = self.tree.size
        entry = Entry(
            "S1", size, START + timedelta(minutes=size), STATISTICIAN, digests, to_base64(self.tree.root), event
        )
        self.entries.append(replace(entry, **changes))
        self.tree = self.tree.append(self.entries[-1].leaf())
        return self.entries[-1]

    def version(self, kind, version=1, content=b"{}"):
        return self.add(kind("primary", version, digest_of(content)), {"strategy": content})

    def lock(self, version=1):
        self.version(events.StrategyDrafted, version)
        return self.version(events.StrategyLocked, version)

    def unblind(self, kind=events.UnblindingKind.FINAL, occurred_at=None):
        return self.add(events.StudyUnblinded(kind, occurred_at), {"remarks": b"%d" % self.tree.size})

    def analyse(self, version=1, standing=Standing.PRESPECIFIED, purpose=Purpose.FINAL, **facts):
        event = events.AnalysisRecorded(
            "primary", version, digest_of(b"{}"), purpose=purpose, standing=standing, familywise=True, **facts
        )
        return self.add(event, {"evidence": b"e%d" % self.tree.size, "result": b"r%d" % self.tree.size})

    def dossier(self):
        checkpoint = Receipt.sign(self.tree, self.signer).checkpoint
        return Dossier([entry.leaf() for entry in self.entries], checkpoint, self.records.get)

    def problems(self):
        return verify(self.dossier()).verdict.problems
