"""Recording an analysis that was refused. Its sender had the results, so whatever can be made out of it counts."""

import re
from contextlib import suppress
from dataclasses import dataclass

from alphalock.documents.evidence import Submission, read_evidence
from alphalock.documents.json_text import JsonObject, dumps
from alphalock.documents.strategy import Strategy
from alphalock.stats.errors import InvalidInput
from alphalock.trail.entries import AnalysisRefused, Entry, Purpose
from alphalock.trail.records import DIGEST_PATTERN, REFUSAL, RefusalDetail, Remarks, salted_value
from alphalock.trail.state import State
from alphalock.workflows.analyses import remarks_record
from alphalock.workflows.first_sent import with_first_sent
from alphalock.workflows.gists import Gist, gists_of, salvaged_gists
from alphalock.workflows.idempotency import Keep, keep_nothing
from alphalock.workflows.recording import Recorded, recording
from alphalock.workflows.seals import Damaged
from alphalock.workflows.service import Service, User
from alphalock.workflows.stamping import try_stamp, want_stamp
from alphalock.workflows.strategies import stored_strategy

MAX_REMARK_LENGTH = 2000
_PURPOSE = re.compile(rb"purpose\W{1,20}(?:content-type:[^\n]{1,80}\s{1,4})?(final|interim|dry_run)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Attempt:
    """A request as far as it could be read. If it was no JSON object, `document` is empty and `body` has its bytes."""

    document: JsonObject
    submission: Submission
    body: bytes = b""

    @property
    def purpose(self) -> Purpose | None:
        """The gravest that it names, also in another case, wrapped in an array, or in a body that is no JSON."""
        text = self.body.replace(b"\0", b"") or dumps({"purpose": self.document.get("purpose")})
        named = {word.lower().decode() for word in _PURPOSE.findall(text)}
        return next((purpose for purpose in Purpose if purpose in named), None)

    def text(self, name: str) -> str | None:
        value = self.document.get(name)
        return value[:MAX_REMARK_LENGTH] if isinstance(value, str) else None

    def evidence_bytes(self) -> bytes:
        if self.submission.upload is not None:
            return self.submission.upload.content
        return self.body or dumps(self.document if self.submission.document is None else self.submission.document)


def record_refusal(
    service: Service,
    user: User,
    study: State,
    attempt: Attempt,
    refusal: RefusalDetail,
    keep: Keep[Recorded[Entry[AnalysisRefused]]] = keep_nothing,
) -> Recorded[Entry[AnalysisRefused]]:
    """The evidence itself is not kept, only its gist."""
    named = _strategy_if_any(service, study.id, attempt.text("strategy_hash"))
    likely = named or _strategy_if_any(service, study.id, study.locks[-1].strategy_hash if study.locks else None)
    gists, complete = _made_out(attempt, likely)
    # Only a hash that the study knows is shown: any other could be a digest of the evidence, sent by mistake.
    event = AnalysisRefused(purpose=attempt.purpose, complete=complete, strategy_hash=named.hash if named else None)
    records = {REFUSAL: salted_value(REFUSAL, refusal)}
    records |= remarks_record(Remarks(attempt.text("reason"), attempt.text("source")))
    with recording(service, user, study.id, None) as recorder:
        before = recorder.state.blind
        entry = recorder.append(with_first_sent(recorder, event, gists), records, gists[-1] if gists else None)
        stamped = recorder.state.blind != before and want_stamp(recorder)
        recorded = Recorded(entry, recorder.receipt)
        keep(recorder.session, recorded)
    if stamped:
        try_stamp(service, study.id, recorded.receipt)
    return recorded


def _strategy_if_any(service: Service, study: str, digest: str | None) -> Strategy | None:
    if digest is not None and re.fullmatch(DIGEST_PATTERN, digest):
        with suppress(InvalidInput, Damaged):
            return stored_strategy(service, study, digest)
    return None


def _made_out(attempt: Attempt, strategy: Strategy | None) -> tuple[list[Gist], bool]:
    """The gists, and whether the evidence covers every last planned look."""
    if strategy is not None:
        with suppress(Exception):  # Whatever stopped the analysis must not stop its refusal too.
            evidence = read_evidence(attempt.submission, strategy.procedure)
            return gists_of(attempt.submission, strategy, evidence), strategy.procedure.completes(evidence)
    return salvaged_gists(attempt.submission, attempt.evidence_bytes()), False
