"""The procedures that test a full closure: graphs with groups, entangled graphs, and explicit weighting schemes."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cached_property

from alphalock.stats.closure.checks import consonance_findings
from alphalock.stats.closure.closed_test import MOST_HYPOTHESES, Calibration, ClosedTest
from alphalock.stats.closure.explanation import intersection_name
from alphalock.stats.closure.groups import Group, LocalTest, ungrouped
from alphalock.stats.closure.schemes import (
    Component,
    ExhaustiveScheme,
    ExplicitScheme,
    GraphScheme,
    Scheme,
    total_weight,
)
from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.weight_table import descending_masks, members_of, membership
from alphalock.stats.outcome import Intersection, Outcome
from alphalock.stats.picture import Picture
from alphalock.stats.procedures.base import ANY_DEPENDENCE, Finding, Procedure, Severity
from alphalock.stats.procedures.graph import BonferroniGraph
from alphalock.stats.procedures.graph_design import GraphDesign, unused_alpha
from alphalock.stats.setting import Setting
from alphalock.stats.simulation import Decider, Effort, Scale
from alphalock.stats.wording import share

EXHAUSTIVE_RULE = (
    "Wherever the weights of the hypotheses still under test sum to less than 1, they are raised in proportion until "
    "they sum to 1 (Xi et al. 2017, section 4.2)."
)

_MOST_WORDED_HYPOTHESES = 5
_CLOSURE_RULE = (
    "The hypotheses are tested by a closed test. Every intersection of hypotheses has a weight for each member and a "
    "local test at level alpha, and a hypothesis is rejected when every intersection that contains it is rejected."
)


@dataclass(frozen=True)
class LocalTests:
    """How intersections are tested. `groups` holds no Bonferroni group."""

    groups: tuple[Group, ...] = ()
    calibration: Calibration = Calibration.PER_GROUP
    exhaustive: bool = False


@dataclass(frozen=True)
class ClosedProcedure(Procedure):
    most_hypotheses = MOST_HYPOTHESES

    local: LocalTests

    @property
    @abstractmethod
    def scheme(self) -> Scheme:
        """As the strategy writes it, before `exhaustive`."""

    @abstractmethod
    def _scheme_in_words(self) -> Sequence[str]: ...

    @abstractmethod
    def _scheme_findings(self) -> Sequence[Finding]: ...

    @cached_property
    def closed(self) -> ClosedTest:
        scheme = ExhaustiveScheme(self.scheme) if self.local.exhaustive else self.scheme
        return ClosedTest(self.setting, scheme, self.local.groups, self.local.calibration)

    def test(self, evidence: Evidence) -> Outcome:
        return self.closed.test(evidence)

    def intersections(self) -> Sequence[Intersection]:
        return self.closed.intersections()

    def decider(self, scale: Scale) -> Decider:
        return self.closed.decider(scale)

    def effort(self) -> Effort:
        return self.closed.effort()

    @property
    def observes_correlation(self) -> bool:
        return self.closed.observes_correlation

    def locked_df(self, hypothesis: int) -> float | None:
        return next((own.locked_df for own in self.closed.dependences if hypothesis in own.members), None)

    def assumptions(self) -> tuple[str, ...]:
        groups = self.local.groups
        if not groups:
            return (ANY_DEPENDENCE,)
        others = len(groups) > 1 or ungrouped(groups, self.setting.size)
        rest = ("Any other dependence between the p-values is allowed.",) if others else ()
        return (*(_assumption(self.setting, group) for group in groups), *rest)

    def describe(self) -> tuple[str, ...]:
        exhaustive = (EXHAUSTIVE_RULE,) if self.local.exhaustive else ()
        return (_CLOSURE_RULE, *self._scheme_in_words(), *exhaustive, " ".join(self._tests_in_words()))

    def _tests_in_words(self) -> Iterator[str]:
        setting, groups = self.setting, self.local.groups
        if not groups:
            yield "An intersection is rejected when some p-value is at most its weight times alpha (Bonferroni)."
            return
        yield from (_test_in_words(setting, group) for group in groups)
        if rest := ungrouped(groups, setting.size):
            yield f"A weighted Bonferroni test applies to {_in_full(setting, rest)}."
        if self.local.calibration is Calibration.COMMON:
            yield "One constant raises the levels of all members of an intersection (equation 5 of that paper)."
        elif rest or len(groups) > 1:
            yield "Each group is tested at its members' share of alpha, and any group can reject an intersection."
        yield "An intersection may be rejected although none of its hypotheses is."

    def own_findings(self) -> tuple[Finding, ...]:
        return self._findings

    @cached_property
    def _findings(self) -> tuple[Finding, ...]:
        found = self._scheme_findings()
        return (*(unless_exhaustive(found) if self.local.exhaustive else found), *consonance_findings(self.closed))


@dataclass(frozen=True)
class GroupedGraph(ClosedProcedure):
    type = BonferroniGraph.type
    title = BonferroniGraph.title
    summary = BonferroniGraph.summary
    source = BonferroniGraph.source

    design: GraphDesign

    @property
    def scheme(self) -> Scheme:
        return GraphScheme.of(self.design)

    def _scheme_in_words(self) -> Sequence[str]:
        rule = (
            "The weights of an intersection are those of the following graph once all other hypotheses are removed by "
            "algorithm 1 of Bretz et al. (2009)."
        )
        return (rule, *self.design.describe())

    def _scheme_findings(self) -> Sequence[Finding]:
        return self.design.findings()

    def pictures(self, removed: Set[int] = frozenset()) -> tuple[Picture, ...]:
        return (self.design.picture(removed),)


@dataclass(frozen=True)
class EntangledGraph(ClosedProcedure):
    type = "entangled_graph"
    title = "Entangled graphs"
    summary = "Several graphs each hold a share of alpha, so that where a level goes can depend on where it came from."
    source = "Maurer and Bretz (2013), Statistics in Medicine 32, 1739-1753"

    components: tuple[Component, ...]

    @property
    def scheme(self) -> Scheme:
        return GraphScheme(self.components)

    def _scheme_in_words(self) -> Sequence[str]:
        rule = (
            "The weights of an intersection come from entangled graphs (Maurer and Bretz 2013). All other hypotheses "
            "are removed from each graph by algorithm 1 of Bretz et al. (2009), and the graphs' weights are summed, "
            "each times its share. Levels below are given before that share is applied."
        )
        graphs = (
            " ".join([f"Graph {number} has the share {component.share}.", *component.design.describe()])
            for number, component in enumerate(self.components, 1)
        )
        return (rule, *graphs)

    def _scheme_findings(self) -> Sequence[Finding]:
        size = self.setting.size
        total = total_weight(self.scheme.weights((1 << size) - 1))
        largest = [sum(self.scheme.weights(1 << position)) for position in range(size)]
        found = [*unused_alpha(total), *_never_rejected(self.setting, [j for j in range(size) if not largest[j]])]
        if short := [position for position in range(size) if 0 < largest[position] < total]:
            detail = f"Even with all others rejected, not all weight reaches {self.setting.named(short)}."
            found.append(
                Finding("graph_improvable", Severity.NOTE, f"{detail} An added edge would improve the graphs.")
            )
        return found

    def pictures(self, removed: Set[int] = frozenset()) -> tuple[Picture, ...]:
        return tuple(
            component.design.picture(removed, f"Graph {number}, with share {share(component.share)} of alpha")
            for number, component in enumerate(self.components, 1)
        )


@dataclass(frozen=True)
class Closure(ClosedProcedure):
    type = "closure"
    title = "Closed test with a weighting scheme"
    summary = "The strategy lists the weights of every intersection, and each is tested by its groups' local tests."
    source = "Xi, Glimm, Maurer and Bretz (2017), Biometrical Journal 59, 918-931"
    most_hypotheses = 16

    explicit: ExplicitScheme

    @property
    def scheme(self) -> Scheme:
        return self.explicit

    def _scheme_in_words(self) -> Sequence[str]:
        setting, ids = self.setting, self.setting.ids
        if setting.size > _MOST_WORDED_HYPOTHESES:
            return (
                f"The weights of all {len(self.explicit.listed):,} intersections are those written in the strategy.",
            )
        parts = (
            ", ".join(
                f"{ids[j]} {weight}" for j, weight in zip(members_of(mask), self.explicit.listed[mask], strict=True)
            )
            for mask in descending_masks(setting.size)
        )
        return (f"The intersections, with their members' weights, are: {'; '.join(f'({part})' for part in parts)}.",)

    def _scheme_findings(self) -> Sequence[Finding]:
        setting, totals = self.setting, self.explicit.table().sum(axis=0)
        never = (membership(setting.size) & (totals == 0)).any(axis=1)
        found = _never_rejected(setting, [position for position in range(setting.size) if never[position]])
        if short := [mask for mask in descending_masks(setting.size) if total_weight(self.explicit.listed[mask]) < 1]:
            others = f" and in {len(short) - 1:,} more" if len(short) > 1 else ""
            detail = f"The weights sum to less than 1 for {intersection_name(setting, short[0])}{others}"
            found.append(Finding("alpha_unused", Severity.WARNING, f"{detail}, so part of alpha is not used there."))
        return found


def unless_exhaustive(findings: Sequence[Finding]) -> tuple[Finding, ...]:
    """Raising the weights to sum to 1 mends every flaw of a scheme but one."""
    return tuple(finding for finding in findings if finding.code == "never_rejected")


def _never_rejected(setting: Setting, positions: Sequence[int]) -> list[Finding]:
    detail = f"{setting.named(positions)} can never be rejected: each is in an intersection that has no weight."
    return [Finding("never_rejected", Severity.WARNING, f"{detail} Give it some.")] if positions else []


def _assumption(setting: Setting, group: Group) -> str:
    names = _in_full(setting, group.members)
    if group.dependence:
        return f"The statistics of {names} are {group.dependence.describe()}."
    example = ", as with normal statistics whose correlations are not negative" if setting.sides == 1 else ""
    return (
        f"For the {group.test.title()} test, the p-values of {names} are independent or positively dependent{example}."
    )


def _test_in_words(setting: Setting, group: Group) -> str:
    names = _in_full(setting, group.members)
    if group.dependence:
        return (
            f"A weighted parametric test (Xi et al. 2017) applies to {names}; their statistics are "
            f"{group.dependence.describe()}."
        )
    if group.test is LocalTest.SIMES:
        return (
            f"A weighted Simes test applies to {names}: it rejects when a p-value is at most alpha times the weight of "
            "all the group's members whose p-values are no larger."
        )
    return (
        f"A Hochberg test applies to {names}: it rejects when the k-th largest p-value is at most alpha times the "
        "group's weight, divided by k."
    )


def _in_full(setting: Setting, members: Sequence[int]) -> str:
    """Every name, since a plan must determine the strategy."""
    *first, last = (setting.ids[member] for member in members)
    return f"{', '.join(first)} and {last}" if first else last
