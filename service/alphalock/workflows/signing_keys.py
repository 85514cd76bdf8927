"""The keys that sign checkpoints. Each is a file named after its public half; none is ever made in another's place."""

from functools import lru_cache
from pathlib import Path

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from sqlalchemy.orm import Session

from alphalock.store.signing_keys import SigningKeyRow, signing_keys
from alphalock.trail.notes import Signer, VerifierKey
from alphalock.workflows.errors import SetupError, Unavailable
from alphalock.workflows.private_files import write_private
from alphalock.workflows.service import Service

_TAG = "alphalock-signing-key/1"


def key_file(service: Service, public: bytes) -> Path:
    return service.settings.keys_dir / f"signing-key-{public[:8].hex()}"


def add_signing_key(service: Service, session: Session) -> bytes:
    """Make the key that new studies begin with, and return its public half. The file comes before the commit."""
    private = Ed25519PrivateKey.generate()
    public, now = private.public_key().public_bytes_raw(), service.now()
    write_private(key_file(service, public), f"{_TAG} {private.private_bytes_raw().hex()}\n".encode())
    for row in signing_keys(session):
        row.replaced_at = row.replaced_at or now
    session.add(SigningKeyRow(public_key=public.hex(), created_at=now))
    return public


def current_key(session: Session) -> bytes:
    """The public half of the key that new studies begin with."""
    for row in signing_keys(session):
        if row.replaced_at is None:
            return bytes.fromhex(row.public_key)
    raise SetupError("The database names no current signing key. Restore it from a backup.")


def check_signing_keys(service: Service) -> None:
    """Raise SetupError unless every key that may still have to sign is there."""
    with service.database.read() as session:
        current_key(session)
        needed = [bytes.fromhex(row.public_key) for row in signing_keys(session) if row.retired_at is None]
    for public in needed:
        _read_key(key_file(service, public), public)


def origin_of(service: Service, study: str) -> str:
    """The name of a study's trail, and of its key. No other study has it, in any installation."""
    return f"alphalock/{service.keyed_hash('origin/1')[:8].hex()}/{study}"


@lru_cache(maxsize=1024)
def signer_for(service: Service, verifier_key: str) -> Signer:
    key = VerifierKey.parse(verifier_key)
    try:
        return Signer(key, _read_key(key_file(service, key.public), key.public))
    except SetupError:
        detail = "This server lacks the study's signing key. Ask the operator to give it a copy of every key."
        raise Unavailable(detail, code="signing_key_missing") from None


def _read_key(path: Path, public: bytes) -> Ed25519PrivateKey:
    try:
        tag, seed = path.read_text().split()
        private = Ed25519PrivateKey.from_private_bytes(bytes.fromhex(seed))
        if tag == _TAG and private.public_key().public_bytes_raw() == public:
            return private
    except FileNotFoundError:
        raise SetupError(
            f"The signing key {path} is missing, and a new one would not match the receipts that were given out. "
            "Restore it from a backup, or point ALPHALOCK_KEYS_DIR at this database's keys."
        ) from None
    except ValueError:
        pass
    raise SetupError(f"The signing key {path} is damaged or is another key. Restore it from a backup.")
