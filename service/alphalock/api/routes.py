"""How a route is declared. One declaration serves it, guards it and describes it in openapi.yaml."""

import importlib
import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from threading import Event
from typing import TypedDict, TypeVar, Unpack

from flask import Response
from marshmallow import Schema

from alphalock.api import v1
from alphalock.api.responses import JSON
from alphalock.documents.json_text import JsonObject
from alphalock.workflows.service import Service

SMALL_BODY_BYTES = 2**20
LARGE_BODY_BYTES = 64 * 2**20

View = TypeVar("View", bound=Callable[..., JsonObject | Response])
BackgroundTask = Callable[[Service, Event], None]


@dataclass(frozen=True)
class Route:
    """`view` is called with a `Call` and the path's variables. Its docstring describes the route."""

    method: str
    path: str
    view: Callable[..., JsonObject | Response]
    body: type[Schema] | None = None
    query: type[Schema] | None = None
    returns: type[Schema] | None = None
    status: int = 200
    also: Mapping[int, type[Schema]] = field(default_factory=dict)  # Other successes.
    media: Sequence[str] = ()  # What it can answer with beside JSON.
    refusals: Sequence[int] = ()  # Beyond those that follow from the other fields.
    headers: Mapping[str, str] = field(default_factory=dict)  # Optional request headers, with their descriptions.
    example: JsonObject | None = None
    examples: Mapping[str, JsonObject] = field(default_factory=dict)
    paged: bool = False
    recording: bool = False  # It honours Idempotency-Key.
    public: bool = False
    records_refusals: bool = False  # So the view checks the query itself.

    @cached_property
    def body_schema(self) -> Schema:
        return (self.body or Schema)()

    @cached_property
    def takes_files(self) -> bool:
        return "evidence" in self.body_schema.fields

    @cached_property
    def max_body_bytes(self) -> int:
        return LARGE_BODY_BYTES if self.takes_files or "strategy" in self.body_schema.fields else SMALL_BODY_BYTES

    @cached_property
    def media_types(self) -> tuple[str, ...]:
        return (JSON, *self.media) if self.returns else tuple(self.media)


class RouteOptions(TypedDict, total=False):
    """The optional fields of `Route`."""

    body: type[Schema]
    query: type[Schema]
    returns: type[Schema]
    status: int
    also: Mapping[int, type[Schema]]
    media: Sequence[str]
    refusals: Sequence[int]
    headers: Mapping[str, str]
    example: JsonObject
    examples: Mapping[str, JsonObject]
    paged: bool
    recording: bool
    public: bool
    records_refusals: bool


@dataclass(frozen=True)
class Routes:
    """The routes of one module, shown under one heading in /docs."""

    title: str
    description: str
    declared: list[Route] = field(default_factory=list)
    tasks: list[BackgroundTask] = field(default_factory=list)

    def get(self, path: str, **options: Unpack[RouteOptions]) -> Callable[[View], View]:
        return self._declare("GET", path, options)

    def post(self, path: str, **options: Unpack[RouteOptions]) -> Callable[[View], View]:
        return self._declare("POST", path, options)

    def put(self, path: str, **options: Unpack[RouteOptions]) -> Callable[[View], View]:
        return self._declare("PUT", path, options)

    def delete(self, path: str, **options: Unpack[RouteOptions]) -> Callable[[View], View]:
        return self._declare("DELETE", path, options)

    def background(self, task: BackgroundTask) -> None:
        """Have the server run `task` in a process of its own. It must return soon after its event is set."""
        self.tasks.append(task)

    def _declare(self, method: str, path: str, options: RouteOptions) -> Callable[[View], View]:
        def declare(view: View) -> View:
            self.declared.append(Route(method, path, view, **options))
            return view

        return declare


def route_modules() -> list[Routes]:
    return [
        importlib.import_module(f"{v1.__name__}.{found.name}").routes for found in pkgutil.iter_modules(v1.__path__)
    ]


def all_routes() -> list[Route]:
    return [route for module in route_modules() for route in module.declared]
