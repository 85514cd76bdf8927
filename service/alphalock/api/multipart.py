"""`multipart/form-data` as the JSON document that it stands for, and the file beside it."""

from collections.abc import Iterator
from dataclasses import dataclass

from marshmallow import Schema, fields
from werkzeug.sansio.multipart import Data, Epilogue, Field, File, MultipartDecoder

from alphalock.api.problems import Unreadable
from alphalock.documents.evidence import EvidenceSchema, Upload
from alphalock.documents.json_text import Json, JsonObject, loads
from alphalock.stats.errors import InvalidInput, pointer

MULTIPART = "multipart/form-data"
FILE_PARTS = ("results", "data")
MAX_PARTS = 32

_LONGEST_NAME = 255
_EVIDENCE_FIELDS = frozenset(EvidenceSchema().fields)


@dataclass(frozen=True)
class Part:
    name: str
    filename: str
    content: bytes


def split_parts(content: bytes, boundary: str) -> list[Part]:
    try:
        return list(_parts(content, boundary))
    except (ValueError, LookupError):
        raise Unreadable(
            "The multipart body is cut short, or does not fit the boundary in its Content-Type. "
            "Let your client write that header itself."
        ) from None


def read_parts(parts: list[Part], schema: Schema) -> tuple[JsonObject, Upload | None]:
    """A text field's part is taken as it is, and any other is JSON. A field of the evidence may be a part itself."""
    document: JsonObject = {}
    beside: JsonObject = {}
    uploads = []
    for part in parts:
        if not part.content and not part.filename:  # That is how a browser sends a field that was left blank.
            continue
        if part.name in document or part.name in beside:
            raise InvalidInput.at(pointer(part.name), f"The part {part.name!r} was sent twice. Send it once.")
        if part.name in FILE_PARTS:
            uploads.append(Upload(part.name, part.filename, part.content))
        elif part.name in schema.fields:
            field = schema.fields[part.name]
            is_text = isinstance(field, fields.String) or field.metadata.get("type") == "string"
            document[part.name] = _text(part) if is_text else loads(part.content, part.name)
        elif part.name in _EVIDENCE_FIELDS:
            beside[part.name] = loads(part.content, "evidence", part.name)
        else:
            detail = f"The part {part.name!r} is unknown. Name the file 'results' or 'data', and others as the fields."
            raise InvalidInput.at(pointer(part.name), detail)
    if len(uploads) > 1:
        raise InvalidInput.at("/evidence", f"{len(uploads)} files were sent. Send one, named 'results' or 'data'.")
    if beside or uploads:
        document["evidence"] = _merged(document.get("evidence", {}), beside)
    return document, uploads[0] if uploads else None


def _parts(content: bytes, boundary: str) -> Iterator[Part]:
    decoder = MultipartDecoder(boundary.encode("ascii"))
    decoder.receive_data(content)
    decoder.receive_data(None)
    name, filename, chunks, count = "", "", list[bytes](), 0
    while not isinstance(event := decoder.next_event(), Epilogue):
        if isinstance(event, Field | File):
            name, filename, chunks = event.name or "", event.filename if isinstance(event, File) else "", []
            if (count := count + 1) > MAX_PARTS:
                raise Unreadable(f"The body has over {MAX_PARTS} parts. Send one for each field, and one file.")
        elif isinstance(event, Data):
            chunks.append(event.data)
            if not event.more_data:
                yield Part(_plain(name), _plain(filename), b"".join(chunks))


def _plain(name: str) -> str:
    return "".join(filter(str.isprintable, name))[-_LONGEST_NAME:]


def _text(part: Part) -> str:
    try:
        text = part.content.decode()
    except UnicodeDecodeError:
        raise InvalidInput.at(pointer(part.name), f"The part {part.name!r} is not UTF-8. Encode it so.") from None
    if "\0" in text:
        raise InvalidInput.at(pointer(part.name), f"The part {part.name!r} holds a NUL character. Remove it.")
    return text


def _merged(evidence: Json, beside: JsonObject) -> JsonObject:
    if not isinstance(evidence, dict):
        raise InvalidInput.at(
            "/evidence", "The part 'evidence' must be a JSON object. Name a file 'results' or 'data'."
        )
    for name in beside.keys() & evidence.keys():
        raise InvalidInput.at(pointer("evidence", name), f"{name!r} is both a part and in 'evidence'. Send it once.")
    return {**evidence, **beside}
