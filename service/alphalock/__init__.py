"""Multiple testing for confirmatory clinical trials.

Only the names in `__all__` are public. Every module below this one is private and may change in any release.
"""

from collections.abc import Mapping
from typing import Any

from alphalock.stats.errors import InvalidInput, Problem

__all__ = ["InvalidInput", "Problem", "evaluate", "power"]

# The functions import what they need when called, so that a command that needs neither starts without SciPy.


def evaluate(strategy: Mapping[str, Any], evidence: Mapping[str, Any]) -> dict[str, Any]:
    """Tests evidence under a strategy. Takes and returns the documents of `POST /v1/evaluate`.

    A float means the decimal that Python prints for it. Raises InvalidInput, whose `problems` point at the faults.
    """
    from alphalock.documents.evidence import Submission, read_evidence
    from alphalock.documents.python_values import evidence_from_python, from_python, to_python
    from alphalock.documents.result import result_document
    from alphalock.documents.strategy import read_strategy

    read = read_strategy(from_python(strategy, "strategy"))
    submission = Submission(evidence_from_python(evidence))
    return to_python(result_document(read, read_evidence(submission, read.procedure)))


def power(request: Mapping[str, Any]) -> dict[str, Any]:
    """Simulates a strategy's power. Takes and returns the documents of `POST /v1/power`, and never starts a job.

    Long work runs in threads, or on the cluster at ALPHALOCK_DASK_ADDRESS. Raises InvalidInput, as `evaluate` does.
    """
    from alphalock.documents.python_values import from_python, to_python
    from alphalock.workflows.planning import Kind, Work
    from alphalock.workflows.workers import thread_workers

    return to_python(Work.read(Kind.POWER, from_python(request)).finish(thread_workers))
