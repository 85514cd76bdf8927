"""The kinds of successful response."""

from collections.abc import Mapping

from flask import Response

from alphalock.documents.json_text import JsonObject, dumps

JSON = "application/json"

# Reports and diagrams hold users' text. Should any ever slip through as markup, a browser still runs nothing.
_INERT = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"


def json_response(document: JsonObject, status: int = 200, headers: Mapping[str, str] | None = None) -> Response:
    return Response(dumps(document), status, headers, content_type=JSON)


def text_response(content: str | bytes, media_type: str, filename: str | None = None) -> Response:
    """Anything but JSON. With `filename`, a browser saves it instead of showing it."""
    response = Response(content, mimetype=media_type, headers={"Content-Security-Policy": _INERT})
    if filename is not None:
        response.headers.set("Content-Disposition", "attachment", filename=filename)
    return response
