"""One request as a route sees it. The body is read only when the route asks for it, and only once."""

import hashlib
import re
import threading
from dataclasses import dataclass
from typing import Any

from flask import Request

from alphalock.api import paging
from alphalock.api.multipart import MULTIPART, Part, read_parts, split_parts
from alphalock.api.problems import NotAcceptable, TooLarge, Unreadable, UnsupportedMediaType
from alphalock.api.responses import JSON
from alphalock.api.routes import Route
from alphalock.documents.evidence import Submission, Upload
from alphalock.documents.fields import load
from alphalock.documents.json_text import Json, dumps, loads
from alphalock.stats.errors import InvalidInput, pointer
from alphalock.store.paging import Key, PageRequest
from alphalock.workflows.service import Service, User

IDEMPOTENCY_KEY_PATTERN = "[ -~]{1,255}"

# Parsed, a body can take 30 times its size. Threads share one core anyway, so large ones lose nothing by taking turns.
_TAKES_TURNS_BYTES = 8 * 2**20
_turn = threading.Lock()


@dataclass
class Call:
    service: Service
    user: User
    route: Route
    request: Request
    _content: bytes | None = None
    _body: tuple[Json, Upload | None] | None = None
    _has_turn: bool = False

    def fields(self) -> Any:
        """The body, as the route's schema loads it."""
        return load(self.route.body_schema, self.document())

    def document(self) -> Json:
        """The body as JSON, not yet checked against the route's schema."""
        return self._parsed()[0]

    def submission(self) -> Submission:
        """The evidence as it was sent."""
        document, upload = self._parsed()
        return Submission((document.get("evidence") if isinstance(document, dict) else None), upload)

    def content(self) -> bytes:
        """The body's bytes. One that declares too great a length is refused unread."""
        if self._content is None:
            limit = self.route.max_body_bytes
            self.request.max_content_length = limit + 1
            try:
                too_large = (self.request.content_length or 0) > limit
                content = b"" if too_large else self.request.stream.read()
            except OSError:
                raise Unreadable("The body broke off. Send it again.") from None
            if too_large or len(content) > limit:
                remedy = "Send less, or a table as a file." if self.route.takes_files else "Send less."
                raise TooLarge(f"The body is over this route's size limit of {limit // 2**20} MiB. {remedy}")
            self._content = content
            self._has_turn = len(content) > _TAKES_TURNS_BYTES and _turn.acquire()
        return self._content

    def fingerprint(self) -> bytes:
        """Equal for repeats of one request, whichever multipart boundary each has. Unsalted, so never show it."""
        pieces = [self.request.method.encode(), self.request.path.encode()]
        if self.request.mimetype == MULTIPART:
            pieces += [each for p in self._parts() for each in (p.name.encode(), p.filename.encode(), p.content)]
        elif "password" in self.route.body_schema.fields and isinstance(document := self.document(), dict):
            pieces.append(dumps({**document, "password": None}))  # A fast hash of it would undo scrypt's work.
        else:
            pieces.append(self.content())
        return hashlib.sha256(b"".join(hashlib.sha256(piece).digest() for piece in pieces)).digest()

    @property
    def idempotency_key(self) -> str | None:
        key = self.request.headers.get("Idempotency-Key")
        if key is not None and not re.fullmatch(IDEMPOTENCY_KEY_PATTERN, key):
            raise Unreadable("Idempotency-Key must be 1 to 255 characters of ASCII. A UUID will do.")
        return key

    @property
    def prefers_async(self) -> bool:
        return "respond-async" in re.split("[ ,;]+", self.request.headers.get("Prefer", "").lower())

    def wanted_page(self, kind: type[Key]) -> PageRequest[Key]:
        """The page that `cursor` and `limit` ask for, in a list whose keys are of this kind."""
        return paging.wanted_page(self.request.args, kind)

    def media_type(self) -> str:
        """The one of the route's media types that Accept prefers."""
        offered, accepted = self.route.media_types, self.request.accept_mimetypes
        chosen = accepted.best_match(offered) if accepted else offered[0]
        if chosen is None:
            raise NotAcceptable(f"This route answers with {' or '.join(offered)}. Name one in Accept.")
        return chosen

    def check_query(self) -> None:
        """Refuse unknown and repeated query parameters, like unknown and repeated fields."""
        if not self.request.query_string:
            return
        known = ["cursor", "limit"] if self.route.paged else list(self.route.query().fields if self.route.query else ())
        for name, values in self.request.args.lists():
            if name not in known:
                remedy = f"This route takes {', '.join(known) or 'none'}."
                raise InvalidInput.at(pointer(name), f"The query parameter {name!r} is unknown. {remedy}")
            if len(values) > 1:
                raise InvalidInput.at(pointer(name), f"The query parameter {name!r} is repeated. Give it once.")

    def close(self) -> None:
        self._content = self._body = None
        if self._has_turn:
            _turn.release()

    def _parsed(self) -> tuple[Json, Upload | None]:
        if self._body is None:
            self._body = self._parse()
        return self._body

    def _parse(self) -> tuple[Json, Upload | None]:
        if self.request.environ.get("HTTP_CONTENT_ENCODING", "identity") != "identity":
            raise UnsupportedMediaType("A compressed body is not taken. Send it without Content-Encoding.")
        media_type = self.request.mimetype
        if media_type == JSON:
            return loads(self.content()), None
        if media_type == MULTIPART and self.route.takes_files:
            return read_parts(self._parts(), self.route.body_schema)
        if not media_type and not self.content():
            return {}, None
        taken = f"{JSON} or {MULTIPART}" if self.route.takes_files else JSON
        raise UnsupportedMediaType(f"The Content-Type is {media_type or 'missing'}. Send {taken}.")

    def _parts(self) -> list[Part]:
        return split_parts(self.content(), self.request.mimetype_params.get("boundary", ""))
