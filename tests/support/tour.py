"""Every example in openapi.yaml, in the order in which a newcomer would try them."""

from dataclasses import dataclass
from functools import cache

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
            for example in _examples(operation) or [None]:
                answer = take(Step(method, path, operation, example, copied))
                if isinstance(answer, dict) and "id" in answer:
                    ids["/v1/jobs" if "progress" in answer else path] = answer["id"]


def _examples(operation):
    return operation.get("requestBody", {}).get("content", {}).get("application/json", {}).get("examples", {})
