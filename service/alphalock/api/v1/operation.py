"""Health, metrics, and the API's description of itself."""

from importlib.resources import files
from pathlib import Path

from flask import Response, current_app
from marshmallow import Schema, fields
from swagger_ui_bundle import swagger_ui_path

from alphalock.api.call import Call
from alphalock.api.openapi import openapi_text
from alphalock.api.responses import text_response
from alphalock.api.routes import Routes
from alphalock.documents.json_text import JsonObject
from alphalock.workflows.errors import NotFound
from alphalock.workflows.installation import check_ready

routes = Routes("Operation", "For load balancers, monitors and newcomers.")

_VIEWER = Path(str(files("alphalock.api") / "viewer"))
_VIEWER_FILES = {
    "swagger-ui-bundle.js": (Path(swagger_ui_path), "text/javascript"),
    "swagger-ui.css": (Path(swagger_ui_path), "text/css"),
    "start.js": (_VIEWER, "text/javascript"),
}
_ONLY_THIS_SERVER = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data: blob:; frame-ancestors 'none'"


class StatusSchema(Schema):
    status = fields.String(required=True)


@routes.get("/healthz", returns=StatusSchema, public=True)
def check_health(call: Call) -> JsonObject:
    """Is the server running?

    It does not ask the database, so that losing that restarts no server.
    """
    return {"status": "ok"}


@routes.get("/readyz", returns=StatusSchema, refusals=[503], public=True)
def check_readiness(call: Call) -> JsonObject:
    """Can the server take requests?

    It can while the database answers and has this release's schema.
    """
    check_ready(call.service)
    return {"status": "ready"}


@routes.get("/metrics", media=["text/plain"])
def show_metrics(call: Call) -> Response:
    """Prometheus metrics

    Requests and their durations by route, over all workers of this server. Any user's token will do.
    """
    return Response(current_app.extensions["metrics"].text(), content_type="text/plain; version=0.0.4; charset=utf-8")


@routes.get("/openapi.yaml", media=["application/yaml"], public=True)
def show_openapi(call: Call) -> Response:
    """This description"""
    return text_response(openapi_text(), "application/yaml")


@routes.get("/docs", media=["text/html"], public=True)
def show_docs(call: Call) -> Response:
    """This description, in a viewer that needs no other server"""
    page = (_VIEWER / "index.html").read_bytes()
    return Response(page, mimetype="text/html", headers={"Content-Security-Policy": _ONLY_THIS_SERVER})


@routes.get("/docs/<file>", media=["text/css", "text/javascript"], public=True)
def show_docs_file(call: Call, file: str) -> Response:
    """A script or style sheet of the viewer"""
    if file not in _VIEWER_FILES:
        raise NotFound("The viewer has no such file. Open /docs.")
    folder, media_type = _VIEWER_FILES[file]
    return text_response((folder / file).read_bytes(), media_type)
