"""What every procedure offers. Nothing outside a procedure's own module asks for its type."""

from abc import ABC, abstractmethod
from collections.abc import Sequence, Set
from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar

from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.evidence import Evidence, EvidenceKind, Variable
from alphalock.stats.outcome import Intersection, Outcome
from alphalock.stats.picture import Picture
from alphalock.stats.setting import Setting
from alphalock.stats.simulation import Decider, Effort, Scale

ANY_DEPENDENCE = "The error rate is controlled under any dependence between the p-values."
MOST_LISTED_HYPOTHESES = 16


class ErrorRate(StrEnum):
    FAMILYWISE = "familywise"
    WEAK_FAMILYWISE = "weak_familywise"
    K_FAMILYWISE = "k_familywise"
    FALSE_DISCOVERY_RATE = "false_discovery_rate"
    FALSE_DISCOVERY_PROPORTION = "false_discovery_proportion"


class Severity(StrEnum):
    """A critical finding must be acknowledged before the strategy is locked."""

    CRITICAL = "critical"
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True)
class Finding:
    code: str
    severity: Severity
    detail: str


@dataclass(frozen=True)
class Procedure(ABC):
    """A procedure with all that its strategy fixes. Instances are shared between requests: they hold nothing large."""

    type: ClassVar[str]
    title: ClassVar[str]
    summary: ClassVar[str]
    source: ClassVar[str]
    most_hypotheses: ClassVar[int]
    takes: ClassVar[EvidenceKind] = EvidenceKind.P_VALUES
    method_version: ClassVar[int] = 1
    """Raised whenever a correction changes the procedure's results."""

    setting: Setting

    @abstractmethod
    def test(self, evidence: Evidence) -> Outcome: ...

    @abstractmethod
    def assumptions(self) -> tuple[str, ...]:
        """Sentences on the dependence, and whatever else, that control of the error rate rests on."""

    @abstractmethod
    def describe(self) -> tuple[str, ...]:
        """Paragraphs for the analysis plan. They follow one that gives alpha and the hypotheses."""

    @property
    def error_rate(self) -> ErrorRate:
        return ErrorRate.FAMILYWISE

    def findings(self) -> tuple[Finding, ...]:
        """What a reviewer should know before the strategy is locked, the gravest first."""
        found = list(self.own_findings())
        if self.error_rate is not ErrorRate.FAMILYWISE:
            detail = (
                f"This procedure controls the error rate '{self.error_rate}', not the familywise error rate in the "
                "strong sense. Its analyses are never confirmatory."
            )
            found.append(Finding("not_familywise", Severity.CRITICAL, detail))
        if assumed := [sentence for sentence in self.assumptions() if sentence != ANY_DEPENDENCE]:
            found.append(Finding("dependence_assumed", Severity.NOTE, " ".join(assumed)))
        return tuple(sorted(found, key=lambda finding: list(Severity).index(finding.severity)))

    def own_findings(self) -> tuple[Finding, ...]:
        """Findings on this design, beyond those on its error rate and its assumptions."""
        return ()

    def pictures(self, removed: Set[int] = frozenset()) -> tuple[Picture, ...]:
        """What to draw once these hypotheses are rejected; nothing where the procedure has no diagram."""
        return ()

    def intersections(self) -> Sequence[Intersection]:
        """In descending binary order. Called for at most MOST_LISTED_HYPOTHESES hypotheses."""
        raise self._lacks("has no weights for intersections. Use a graph, or a closure with a weighting scheme.")

    def decider(self, scale: Scale) -> Decider:
        """Decides simulated trials as `test` would."""
        raise self._lacks("works on subject data and cannot be simulated. Plan with 'parametric' instead.")

    @property
    def variables(self) -> tuple[Variable, ...]:
        """The columns of subject data that it needs, each once."""
        return ()

    def effort(self) -> Effort:
        """What the decider costs, known before it is built."""
        return Effort.of_sorting(self.setting.size)

    @property
    def observes_correlation(self) -> bool:
        """Whether the evidence supplies the correlation."""
        return False

    def locked_df(self, hypothesis: int) -> float | None:
        """The degrees of freedom that the strategy fixes for a statistic, if any."""
        return None

    @property
    def planned_information(self) -> tuple[tuple[float | None, ...], ...]:
        """For each look, each hypothesis's information, or None where it is not analysed. Empty without looks."""
        return ()

    @property
    def planned_looks(self) -> int:
        return len(self.planned_information)

    def completes(self, evidence: Evidence) -> bool:
        """Whether the evidence covers every hypothesis's last planned look. Never, where no looks are planned."""
        return False

    def _lacks(self, remark: str) -> InvalidInput:
        return InvalidInput.at(procedure_pointer("type"), f"The procedure '{self.type}' {remark}", "not_supported")
