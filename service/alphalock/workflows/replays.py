"""The evidence as it is kept, and an analysis computed again from that. Nothing here needs a database."""

from collections.abc import Callable

from alphalock.documents.evidence import Submission, Upload, read_evidence
from alphalock.documents.json_text import JsonObject, dumps, loads
from alphalock.documents.replay import differences
from alphalock.documents.result import result_document
from alphalock.documents.strategy import Strategy, read_canonical
from alphalock.stats.errors import InvalidInput
from alphalock.stats.procedures.base import ErrorRate
from alphalock.trail.codec import Malformed, from_json
from alphalock.trail.entries import AnalysisRecorded, Entry
from alphalock.trail.notes import from_base64, to_base64
from alphalock.trail.records import EVIDENCE, RESULT, salted, unsalted


def evidence_record(submission: Submission) -> bytes:
    """Numbers keep the digits that they were sent with, and a file keeps its bytes."""
    content: JsonObject = {"document": submission.document}
    if (upload := submission.upload) is not None:
        content["file"] = {"field": upload.field, "name": upload.filename, "base64": to_base64(upload.content)}
    return salted(EVIDENCE, dumps(content))


def kept_submission(record: bytes) -> Submission:
    try:
        content = loads(record)[EVIDENCE]
        document, file = content["document"], content.get("file")
        if file is None:
            return Submission(document)
        field, name, encoded = (from_json(str, file[key]) for key in ("field", "name", "base64"))
    except (KeyError, TypeError, InvalidInput):
        raise Malformed("it holds no evidence") from None
    return Submission(document, Upload(field, name, from_base64(encoded)))


def is_familywise(strategy: Strategy) -> bool:
    return strategy.procedure.error_rate is ErrorRate.FAMILYWISE


def replay(entry: Entry[AnalysisRecorded], record: Callable[[str], bytes | None]) -> list[str]:
    """Sentences on what comes out differently. They can unblind."""
    event = entry.event
    try:
        strategy = read_canonical(record(event.strategy_hash) or b"")
        evidence = read_evidence(kept_submission(record(entry.records[EVIDENCE]) or b""), strategy.procedure)
        recorded = unsalted(RESULT, record(entry.records[RESULT]) or b"")
        found = differences(recorded, result_document(strategy, evidence))
    except (InvalidInput, Malformed) as error:
        return [f"It cannot be computed again: {error}"]
    facts = (is_familywise(strategy), evidence.latest_look, strategy.procedure.completes(evidence))
    if facts != (event.familywise, event.look, event.complete):
        found.append("Its entry misstates the error rate or the looks that it covers.")
    return found
