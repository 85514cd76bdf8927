"""The Flask application: every route behind one guard, and every response logged and counted."""

import random
import re
import time
from collections.abc import Callable, Iterable
from contextlib import closing
from functools import partial
from typing import Any
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Response
from flask.globals import request_ctx
from werkzeug.routing import IntegerConverter, UnicodeConverter

from alphalock.api import logs
from alphalock.api.call import Call
from alphalock.api.metrics import UNKNOWN_ROUTE, Metrics
from alphalock.api.problems import problem_response
from alphalock.api.rate_limit import RateLimit
from alphalock.api.responses import json_response
from alphalock.api.routes import Route, all_routes
from alphalock.workflows.errors import Unauthenticated
from alphalock.workflows.service import Service, User
from alphalock.workflows.tokens import Authenticator

_ANYBODY = User("(anybody)", "A caller without a token")
_REQUEST_ID = re.compile("[A-Za-z0-9._:=-]{1,128}")
_EVERY_RESPONSE = [("Cache-Control", "no-store"), ("X-Content-Type-Options", "nosniff")]


class _PathText(UnicodeConverter):
    """No NUL, which PostgreSQL cannot be asked about."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.regex = r"[^/\x00]+"


class _PathNumber(IntegerConverter):
    """Small enough for an integer column."""

    regex = "[0-9]{1,9}"


class App(Flask):
    """Make it before forking: the workers share its rate limit and metrics."""

    def __init__(self, service: Service) -> None:
        super().__init__(__name__, static_folder=None)
        routes = {f"{route.method} {route.path}": route for route in all_routes()}
        self.service = service
        self.metrics = self.extensions["metrics"] = Metrics(list(routes))
        self._authenticator = Authenticator(service)
        self._rate_limit = RateLimit(service.settings.rate_limit)
        self.url_map.merge_slashes = False
        self.url_map.converters.update(default=_PathText, int=_PathNumber)
        self.register_error_handler(Exception, problem_response)
        for name, route in routes.items():
            view = partial(self._answer, name, route)
            self.add_url_rule(route.path, name, view, methods=[route.method], provide_automatic_options=False)

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        started = time.perf_counter()
        request_id = environ.get("HTTP_X_REQUEST_ID", "")
        if not _REQUEST_ID.fullmatch(request_id):
            request_id = f"{random.getrandbits(128):032x}"

        def respond(status: str, headers: list[tuple[str, str]], exc_info: Any = None) -> Callable[[bytes], object]:
            self._observe(environ, request_id, int(status[:3]), time.perf_counter() - started)
            return start_response(status, [*headers, *_EVERY_RESPONSE, ("X-Request-Id", request_id)], exc_info)

        logs.request_id.set(request_id)
        try:
            return self.wsgi_app(environ, respond)
        finally:
            logs.request_id.set(None)

    def _answer(self, name: str, route: Route, /, **path: object) -> Response:
        request = request_ctx.request
        request.environ["alphalock.route"] = name
        user = _ANYBODY if route.public else self._admit(request.environ)
        with closing(Call(self.service, user, route, request)) as call:
            if not route.records_refusals:
                call.check_query()
            answer = route.view(call, **path)
        return answer if isinstance(answer, Response) else json_response(answer, route.status)

    def _admit(self, environ: WSGIEnvironment) -> User:
        scheme, _, token = environ.get("HTTP_AUTHORIZATION", "").partition(" ")
        if scheme.lower() != "bearer" or not token.strip():
            raise Unauthenticated("Send your token in the header `Authorization: Bearer TOKEN`.")
        caller = self._authenticator.caller(token.strip())
        environ["alphalock.user"] = caller.user.id
        self._rate_limit.admit(caller.token_id)
        return caller.user

    def _observe(self, environ: WSGIEnvironment, request_id: str, status: int, seconds: float) -> None:
        route = environ.get("alphalock.route", UNKNOWN_ROUTE)
        self.metrics.count(route, status, seconds)
        facts = {
            "request_id": request_id,
            "route": route,
            "user": environ.get("alphalock.user"),
            "status": status,
            "code": environ.get("alphalock.code"),
            "milliseconds": round(seconds * 1000, 1),
            "client": environ.get("REMOTE_ADDR"),
        }
        logs.write_log("error" if status >= 500 else "info", "request", facts)
