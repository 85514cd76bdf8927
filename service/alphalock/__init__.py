"""Multiple testing for confirmatory clinical trials.

Only the names in `__all__` are public. Every module below this one is private and may change in any release.
"""

from collections.abc import Mapping
from typing import Any

from alphalock.stats.errors import InvalidInput, Problem

__all__ = ["InvalidInput", "Problem", "evaluate"]

# The functions import what they need when called, so that a command that needs neither starts without SciPy.


def evaluate(strategy: Mapping[str, Any], evidence: Mapping[str, Any]) -> dict[str, Any]:
    """Tests evidence under a strategy. Takes and returns the documents of `POST /v1/evaluate`.

    A float means the decimal that Python prints for it. Raises InvalidInput, whose `problems` point at the faults.
    """
    from alphalock.documents.evidence import Submission, read_evidence
    from alphalock.documents.python_values import from_python, to_python
    from alphalock.documents.result import result_document
    from alphalock.documents.strategy import read_strategy

    read = read_strategy(from_python(strategy, "strategy"))
    submission = Submission(from_python(evidence, "evidence"))
    return to_python(result_document(read, read_evidence(submission, read.procedure)))
