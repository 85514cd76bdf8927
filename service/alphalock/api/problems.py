"""Every failure as an RFC 9457 problem document."""

import logging
from collections.abc import Mapping
from http import HTTPStatus

from flask import Response, request
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from alphalock.documents.json_text import JsonObject, UnreadableJson, dumps
from alphalock.stats.errors import InvalidInput
from alphalock.store.errors import DatabaseUnavailable
from alphalock.workflows.errors import Conflict, Forbidden, NotFound, Refusal, Throttled, Unauthenticated, Unavailable

PROBLEM_JSON = "application/problem+json"
RETRY_SECONDS = 5

_log = logging.getLogger(__name__)


class Unreadable(Refusal):
    default_code = "unreadable"


class NotAcceptable(Refusal):
    default_code = "not_acceptable"


class TooLarge(Refusal):
    default_code = "too_large"


class UnsupportedMediaType(Refusal):
    default_code = "unsupported_media_type"


_STATUS = {
    Unreadable: 400,
    Unauthenticated: 401,
    Forbidden: 403,
    NotFound: 404,
    NotAcceptable: 406,
    Conflict: 409,
    TooLarge: 413,
    UnsupportedMediaType: 415,
    Throttled: 429,
    Unavailable: 503,
}


def problem_response(error: Exception) -> Response:
    """The one place where an exception becomes a status."""
    match error:
        case InvalidInput():
            return _invalid_input(error)
        case Refusal():
            return _refusal(error)
        case DatabaseUnavailable():
            _log.error("The database is unavailable: %s", error)
            detail = (
                "The database is unreachable, full or busy. The request was recorded wholly or not at all: "
                "repeat it later with the same Idempotency-Key."
            )
            return _refusal(Unavailable(detail, code="database_unavailable"))
        case MemoryError():
            return _refusal(Unavailable("The server is short of memory. Try again later.", code="out_of_memory"))
        case MethodNotAllowed():
            allowed = ", ".join(sorted(error.valid_methods or ()))
            return _problem(405, "method_not_allowed", f"This route takes {allowed}.", {"Allow": allowed})
        case HTTPException(code=404):
            return _refusal(NotFound("There is no such route. /docs lists them all.", code="route_not_found"))
        case HTTPException():
            return _refusal(Unreadable("The request cannot be read as HTTP. Send it again."))
    _log.error("A request failed.", exc_info=error)
    return _problem(500, "internal_error", "AlphaLock has a fault. Give the operator this response's X-Request-Id.")


def _invalid_input(error: InvalidInput) -> Response:
    problems = error.problems
    detail = problems[0].detail + (" `errors` lists more." if len(problems) > 1 else "")
    errors: JsonObject = {"errors": [{"pointer": problem.pointer, "detail": problem.detail} for problem in problems]}
    return _problem(400 if isinstance(error, UnreadableJson) else 422, error.code, detail, members=errors)


def _refusal(error: Refusal) -> Response:
    status = next(status for kind, status in _STATUS.items() if isinstance(error, kind))
    headers = {}
    if isinstance(error, Unauthenticated):
        headers["WWW-Authenticate"] = "Bearer"
    elif isinstance(error, Throttled | Unavailable):
        headers["Retry-After"] = str(error.retry_after if isinstance(error, Throttled) else RETRY_SECONDS)
    return _problem(status, error.code, error.detail, headers)


def _problem(
    status: int, code: str, detail: str, headers: Mapping[str, str] | None = None, members: JsonObject | None = None
) -> Response:
    request.environ["alphalock.code"] = code
    document = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "code": code}
    content = dumps({**document, "detail": detail, **(members or {})})
    return Response(content, status, headers, content_type=PROBLEM_JSON)
