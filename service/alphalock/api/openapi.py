"""openapi.yaml, generated from the routes' declarations and their schemas.

It is OpenAPI 3.0, the newest that the bundled viewer reads.
"""

import inspect
import json
import re
from functools import cache
from http import HTTPStatus
from importlib.metadata import version
from typing import Any

import yaml
from apispec import APISpec
from apispec.ext.marshmallow import MarshmallowPlugin
from marshmallow import Schema

from alphalock.api.call import IDEMPOTENCY_KEY_PATTERN
from alphalock.api.multipart import FILE_PARTS, MULTIPART
from alphalock.api.paging import MAX_PAGE_SIZE
from alphalock.api.problems import PROBLEM_JSON
from alphalock.api.responses import JSON
from alphalock.api.routes import Route, route_modules
from alphalock.api.schemas import ProblemSchema
from alphalock.documents.json_text import dumps
from alphalock.documents.procedures import SCHEMAS

Node = dict[str, Any]

_INTRODUCTION = (
    "Lock a multiple testing strategy before unblinding, analyse against it, and prove it offline.\n\n"
    "To try a request here, press **Authorize** and paste a token. The server's start-up message says where the "
    "first one is. `POST /v1/evaluate` has an example of every procedure."
)
# In this order the examples make one walk through a study. Other headings follow.
_FIRST_HEADINGS = (
    "Evaluation",
    "Templates",
    "Planning",
    "Boundaries",
    "Users",
    "Studies",
    "Strategies",
    "Analyses",
    "The blind",
    "The trail",
)
_REFUSALS = {
    400: "The request cannot be read.",
    401: "The token is missing, unknown, expired or revoked.",
    403: "The caller lacks the role, or gave a wrong password.",
    404: "It does not exist, or the caller may not know that it does.",
    406: "Accept names no media type that the route offers.",
    409: "The present state does not allow it.",
    413: "The body is too large.",
    415: "The body's media type is not taken.",
    422: "The input is invalid. `errors` points at each fault.",
    429: "Too many requests or wrong passwords. Retry-After says how many seconds to wait.",
    503: "The database or another resource is unavailable. Nothing was half recorded.",
}
_PATH_VARIABLE = re.compile(r"(\w+)/<(int:)?(\w+)>")
_EXAMPLE_IN = {
    "docs": "start.js",
    "members": "statistician",
    "strategies": "primary",
    "studies": "ONC-301",
    "templates": "holm",
    "users": "admin",
    "versions": 1,
}
_FROM_A_RESPONSE = {"description": "The `id` in the response that created it."}


@cache
def openapi_text() -> str:
    plain = json.loads(json.dumps(_document()))  # Without shared objects, for which YAML would write anchors.
    return yaml.safe_dump(plain, sort_keys=False, allow_unicode=True, width=120)


def _document() -> Node:
    plugin = MarshmallowPlugin()
    spec = APISpec(
        "AlphaLock",
        version("alphalock"),
        "3.0.3",
        plugins=[plugin],
        info={"description": _INTRODUCTION},
        security=[{"token": []}],
    )
    converter: Any = plugin.converter
    converter.add_attribute_function(_field_in_openapi_30)
    spec.components.security_scheme("token", {"type": "http", "scheme": "bearer"})
    for status, description in _REFUSALS.items():
        content = {PROBLEM_JSON: {"schema": ProblemSchema}}
        spec.components.response(_refusal_name(status), {"description": description, "content": content})
    for module in sorted(route_modules(), key=lambda module: [module.title != first for first in _FIRST_HEADINGS]):
        if module.title not in [tag["name"] for tag in spec.to_dict().get("tags", [])]:
            spec.tag({"name": module.title, "description": module.description})
        for route in module.declared:
            path = _PATH_VARIABLE.sub(r"\1/{\3}", route.path)
            spec.path(path, operations={route.method.lower(): {"tags": [module.title], **_operation(route)}})
    procedures = {kind: converter.resolve_nested_schema(type(schema))["$ref"] for kind, schema in SCHEMAS.items()}
    spec.components.schemas["Strategy"]["properties"]["procedure"] |= {
        "oneOf": [{"$ref": reference} for reference in procedures.values()],
        "discriminator": {"propertyName": "type", "mapping": procedures},
    }
    document: Node = spec.to_dict()
    return {key: document[key] for key in ("openapi", "info", "security", "tags", "paths", "components")}


def _field_in_openapi_30(converter: Any, field: object, ret: Node) -> Node:
    """Fields describe themselves in today's JSON Schema, and may name a schema by its class."""

    def convert(node: Any) -> Any:
        if isinstance(node, type) and issubclass(node, Schema):
            return converter.resolve_nested_schema(node)
        if isinstance(node, list):
            return [convert(member) for member in node]
        if isinstance(node, dict):
            return _keywords_in_openapi_30({key: convert(member) for key, member in node.items()})
        return node

    converted: Node = convert(ret)
    ret.clear()
    return converted


def _keywords_in_openapi_30(node: Node) -> Node:
    for exclusive, bound in (("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")):
        if type(node.get(exclusive)) in (int, float):
            node |= {bound: node[exclusive], exclusive: True}
    if isinstance(node.get("type"), list):
        kinds = node.pop("type")
        nullable = {"nullable": True} if "null" in kinds or node.pop("nullable", False) else {}
        choices = [{"type": kind, **nullable} for kind in kinds if kind != "null"]
        node |= {"anyOf": choices} if len(choices) > 1 else choices[0]
    return node


def _operation(route: Route) -> Node:
    summary, _, description = (inspect.getdoc(route.view) or "").partition("\n\n")
    operation = {
        "operationId": route.view.__name__,
        "summary": summary.removesuffix("."),
        "description": re.sub("(?<!\n)\n(?![\n-])", " ", description),
        "parameters": _parameters(route),
        "requestBody": route.body and _request_body(route, route.body),
        "responses": _responses(route),
    }
    return {key: value for key, value in operation.items() if value} | ({"security": []} if route.public else {})


def _parameters(route: Route) -> list[Node]:
    parameters: list[Node] = []
    for collection, is_number, name in _PATH_VARIABLE.findall(route.path):
        schema = {"type": "integer", "minimum": 0} if is_number else {"type": "string"}
        example = {"example": _EXAMPLE_IN[collection]} if collection in _EXAMPLE_IN else _FROM_A_RESPONSE
        parameters.append({"in": "path", "name": name, "required": True, "schema": schema, **example})
    if route.query:
        parameters.append({"in": "query", "schema": route.query})
    if route.paged:
        size = {"minimum": 1, "maximum": MAX_PAGE_SIZE, "default": MAX_PAGE_SIZE}
        parameters.append(_parameter("query", "cursor", "`next_cursor` of the page before."))
        parameters.append(_parameter("query", "limit", "The most items on a page.", type="integer", **size))
    if route.recording:
        description = "A repeat with the same key gets the first response, and records nothing."
        parameters.append(_parameter("header", "Idempotency-Key", description, pattern=f"^{IDEMPOTENCY_KEY_PATTERN}$"))
    return parameters + [_parameter("header", name, description) for name, description in route.headers.items()]


def _parameter(place: str, name: str, description: str, **schema: object) -> Node:
    return {"in": place, "name": name, "description": description, "schema": {"type": "string", **schema}}


def _request_body(route: Route, schema: type[Schema]) -> Node:
    examples = route.examples or {"example": route.example or {}}
    values = {name: {"value": json.loads(dumps(example))} for name, example in examples.items()}
    content: Node = {JSON: {"schema": schema, "examples": values}}
    if route.takes_files:
        content[MULTIPART] = {"schema": _form(route, next(iter(values.values()))["value"])}
    return {"required": True, "content": content}


def _form(route: Route, example: Node) -> Node:
    """Every part is a string here, since that is what a form sends."""
    parts: Node = {}
    for name in route.body_schema.fields:
        value = example.get(name, "") if name != "evidence" else ""
        parts[name] = {"type": "string", "example": value if isinstance(value, str) else json.dumps(value)}
    parts["evidence"]["description"] = "JSON for what the file lacks, such as `correlation` or `not_tested`."
    for name, holds in zip(FILE_PARTS, ("one row a hypothesis", "one row a subject"), strict=True):
        parts[name] = {"type": "string", "format": "binary", "description": f"A table with {holds}. Send one file."}
    required = [name for name, field in route.body_schema.fields.items() if field.required and name != "evidence"]
    return {"type": "object", "properties": parts, "required": required}


def _responses(route: Route) -> dict[str, Node | str]:
    content: Node = {JSON: {"schema": route.returns}} if route.returns else {}
    content |= {media: {"schema": _opaque(media)} for media in route.media}
    successes = {route.status: content} | {status: {JSON: {"schema": each}} for status, each in route.also.items()}
    responses: dict[str, Node | str] = {
        str(status): {"description": HTTPStatus(status).phrase, **({"content": each} if each else {})}
        for status, each in successes.items()
    }
    return responses | {str(status): _refusal_name(status) for status in sorted(_refusals(route))}


def _opaque(media: str) -> Node:
    if media == "application/yaml":
        return {"type": "object"}
    return {"type": "string"} if media.startswith("text/") else {"type": "string", "format": "binary"}


def _refusals(route: Route) -> set[int]:
    implied = [
        (True, {400, 422}),
        (not route.public, {401, 429, 503}),
        ("<" in route.path, {404}),
        (len(route.media_types) > 1, {406}),
        (route.body is not None, {413, 415}),
    ]
    return set(route.refusals).union(*(statuses for applies, statuses in implied if applies))


def _refusal_name(status: int) -> str:
    return f"Problem{status}"
