"""Changing the signing key. Each study's trail takes the new key in an entry that both keys sign."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from alphalock.store import schema
from alphalock.store.signing_keys import signing_keys
from alphalock.store.studies import study_ids
from alphalock.trail.checkpoints import handover_text
from alphalock.trail.entries import KeyRotated
from alphalock.trail.notes import VerifierKey, sign_note
from alphalock.workflows.errors import Refusal
from alphalock.workflows.recording import Recorder
from alphalock.workflows.service import OPERATOR, Service
from alphalock.workflows.signing_keys import add_signing_key, current_key, key_file, signer_for


@dataclass(frozen=True)
class Rotation:
    """`left` gives the reason for each study that still has an old key. Old keys are retired only if none has."""

    key_file: Path
    studies: int
    left: Mapping[str, str]


def rotate_key(service: Service) -> Rotation:
    """Safe while servers run. If it is interrupted, every study has one key or the other, and it can be run again."""
    with service.database.write() as session:
        schema.lock_installation(session)
        public = add_signing_key(service, session)
        studies = study_ids(session)
    left = {}
    for study in studies:
        try:
            _hand_over(service, study, public)
        except Refusal as refusal:
            left[study] = refusal.detail
    with service.database.write() as session:
        schema.lock_installation(session)
        if not left and current_key(session) == public:
            for row in signing_keys(session):
                row.retired_at = row.retired_at or (service.now() if row.replaced_at else None)
    return Rotation(key_file(service, public), len(studies) - len(left), left)


def _hand_over(service: Service, study: str, public: bytes) -> None:
    with service.database.write() as session:
        schema.lock_installation(session)
        if current_key(session) != public:
            raise Refusal("A later rotation has taken over.", code="rotation_overtaken")
        recorder = Recorder(service, session, OPERATOR, study)
        old = signer_for(service, recorder.state.verifier_key)
        new = signer_for(service, str(VerifierKey(old.key.name, public)))
        recorder.append(KeyRotated(str(new.key), sign_note(handover_text(recorder.head.tree, new.key), old, new)))
