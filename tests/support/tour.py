"""Every example in openapi.yaml, in the order in which a newcomer would try them."""

from dataclasses import dataclass
from functools import cache
from itertools import product

import yaml

from alphalock.api.openapi import openapi_text


@cache
def description():
    return yaml.load(openapi_text(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


@dataclass(frozen=True)
class Step:
    """`copied` are the path's variables that have no example, since they are ids from earlier responses."""

    method: str
    path: str
    operation: dict
    example: str | None
    copied: dict
    headers: dict

    @property
    def variables(self):
        parameters = self.operation.get("parameters", [])
        return {each["name"]: each["example"] for each in parameters if "example" in each} | self.copied

    @property
    def body(self):
        return self.example and _examples(self.operation)[self.example]["value"]


def tour(take):
    """Call `take` with each step. It must return the JSON that it was answered with, if any."""
    ids = {}
    for path, operations in description()["paths"].items():
        for method in sorted(operations, key=["post", "put", "get", "delete"].index):
            operation = operations[method]
            needed = [each["name"] for each in operation.get("parameters", []) if "example" not in each]
            copied = {name: ids[path.partition(f"/{{{name}}}")[0]] for name in needed if f"{{{name}}}" in path}
            headers = [{}, {"Prefer": "respond-async"}] if "202" in operation["responses"] else [{}]
            for example, sent in product(_examples(operation) or [None], headers):
                answer = take(Step(method, path, operation, example, copied, sent))
                if isinstance(answer, dict) and "id" in answer:
                    ids["/v1/jobs" if sent else path] = answer["id"]


def _examples(operation):
    return operation.get("requestBody", {}).get("content", {}).get("application/json", {}).get("examples", {})
