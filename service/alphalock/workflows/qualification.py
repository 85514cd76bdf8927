"""Runs the reference cases on this installation."""

import platform
from collections.abc import Callable, Iterable, Mapping
from datetime import UTC, datetime
from importlib.metadata import version

from alphalock.documents.evidence import Submission, read_evidence
from alphalock.documents.intersections import intersections_document
from alphalock.documents.json_text import JsonObject
from alphalock.documents.reference import Case, Check, Qualification
from alphalock.documents.result import result_document
from alphalock.documents.strategy import read_strategy
from alphalock.stats.errors import InvalidInput
from alphalock.workflows.planning import Kind, Work

_PACKAGES = ("alphalock", "numpy", "scipy", "marshmallow", "rfc8785", "cryptography", "flask", "sqlalchemy", "gunicorn")


def qualify(cases: Iterable[Case]) -> Qualification:
    checks = tuple(Check(case, tuple(case.compare(*_answer(case)))) for case in cases)
    versions = {name: version(name) for name in _PACKAGES}
    versions |= {"python": platform.python_version(), "system": platform.platform()}
    return Qualification(datetime.now(UTC), versions, checks)


def _evaluate(request: JsonObject) -> JsonObject:
    strategy = read_strategy(request["strategy"])
    return result_document(strategy, read_evidence(Submission(request["evidence"]), strategy.procedure))


_ROUTES: Mapping[str, Callable[[JsonObject], JsonObject]] = {
    "/v1/evaluate": _evaluate,
    "/v1/intersections": lambda request: intersections_document(request["strategy"]),
    "/v1/power": lambda request: Work.read(Kind.POWER, request).answer(),
}


def _answer(case: Case) -> tuple[int, JsonObject]:
    try:
        return 200, _ROUTES[case.route](case.request)
    except InvalidInput as error:
        return 422, {"errors": [{"pointer": problem.pointer} for problem in error.problems]}
