"""The procedure `group_sequential_graph`."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass

from alphalock.stats.errors import InvalidInput, listed, pointer, procedure_pointer
from alphalock.stats.evidence import Evidence, EvidenceKind
from alphalock.stats.numerics.spending import SpendingFunction
from alphalock.stats.outcome import Intersection, Outcome
from alphalock.stats.picture import Picture
from alphalock.stats.procedures.base import Finding, Procedure, Severity
from alphalock.stats.procedures.graph import BonferroniGraph
from alphalock.stats.procedures.graph_design import GraphDesign
from alphalock.stats.procedures.sequential.boundaries import decider_effort, sequential_decider
from alphalock.stats.procedures.sequential.course import observe
from alphalock.stats.procedures.sequential.passes import Passes
from alphalock.stats.procedures.sequential.plan import LookPlan
from alphalock.stats.procedures.sequential.reasoning import AtLook, Reasoning
from alphalock.stats.procedures.sequential.wording import plan_paragraphs
from alphalock.stats.simulation import Decider, Effort, Scale

_MOST_GRAPH_WORK = 4 * 10**12  # Looks times hypotheses cubed times digits squared: a few seconds.
_FREE_DIGITS = 600  # Shorter integers are no faster to work with.
_WELL_ORDERED_LEVEL = 0.317  # 2 - 2 Phi(1). Below it, each increment of O'Brien-Fleming spending rises with the level.
_NO_LIMITS = "No confidence limits are given, and the estimates are not adjusted for the interim looks."


@dataclass(frozen=True)
class GroupSequentialGraph(Procedure):
    type = "group_sequential_graph"
    title = "Group-sequential graph"
    summary = "A graph over interim and final looks: each hypothesis spends its level by its own spending function."
    source = "Maurer and Bretz (2013), Statistics in Biopharmaceutical Research 5, 311-320"
    most_hypotheses = 100
    takes = EvidenceKind.LOOKS

    design: GraphDesign
    plan: LookPlan
    look_back: bool

    def __post_init__(self) -> None:
        if self.setting.sides != 1:
            raise InvalidInput.at(
                pointer("strategy", "sides"),
                "A group-sequential graph is one-sided only. Use sides 1 with half of the two-sided alpha, such as "
                "0.025 for 0.05, and send one-sided p-values.",
                "not_supported",
            )
        looks, size, digits = self.plan.last_look, self.setting.size, self.design.graph.digits()
        if looks * size**3 * max(digits, _FREE_DIGITS) ** 2 > _MOST_GRAPH_WORK:
            raise InvalidInput.beyond_limit(
                procedure_pointer("transitions"),
                f"Running a graph of {size} hypotheses, with about {digits:,} digits, at each of {looks} looks is "
                "beyond the limit on graph work. Plan fewer looks or hypotheses, or write simpler edges.",
            )

    def test(self, evidence: Evidence) -> Outcome:
        trial = observe(self.plan, evidence)
        reasoning = Reasoning(self.plan, Passes(self.design, trial, self.look_back))
        verdicts = reasoning.verdicts()
        return Outcome(
            self.setting,
            verdicts,
            steps=tuple(reasoning.steps()),
            global_p=min(verdict.adjusted_p for verdict in verdicts),
            warnings=(*trial.warnings, *[_NO_LIMITS] * any(row.estimate for row in evidence.looks)),
            particulars=AtLook(trial.look),
        )

    def assumptions(self) -> tuple[str, ...]:
        return (
            "Between hypotheses, any dependence is allowed. Over the looks, each hypothesis's statistics are jointly "
            "normal with independent increments in its information.",
            "The timing of the looks, and any decision to skip one, do not depend on the observed treatment effects.",
        )

    def describe(self) -> tuple[str, ...]:
        rule, spending = plan_paragraphs(self.plan, self.look_back)
        return (rule, *self.design.describe(), spending)

    def own_findings(self) -> tuple[Finding, ...]:
        return (*self.design.findings(), *self._spending_findings())

    def _spending_findings(self) -> Iterator[Finding]:
        plans = self.plan.hypotheses
        functions = {own.spending.function for own in plans if len(own.planned) > 1}
        if SpendingFunction.OBRIEN_FLEMING in functions and self.setting.alpha > _WELL_ORDERED_LEVEL:
            detail = f"With O'Brien-Fleming spending, control is proven only for levels up to {_WELL_ORDERED_LEVEL}."
            yield Finding("control_not_proven", Severity.CRITICAL, f"{detail} Lower alpha.")
        idle = [
            f"{name} at look {look}"
            for name, own, schedule in zip(self.setting.ids, plans, self.plan.schedules, strict=True)
            for number, look in enumerate(own.planned)
            if not schedule.spends_at(number)
        ]
        if idle:
            detail = (
                f"Nothing is left to spend for {listed(idle)}: the spending time that is followed reaches 1 earlier."
            )
            yield Finding("look_spends_nothing", Severity.WARNING, f"{detail} Drop the look, or follow another time.")

    def pictures(self, removed: Set[int] = frozenset()) -> tuple[Picture, ...]:
        return (self.design.picture(removed),)

    def intersections(self) -> Sequence[Intersection]:
        """A level here is what a member spends over all its looks."""
        return BonferroniGraph(self.setting, self.design).intersections()

    def decider(self, scale: Scale) -> Decider:
        return sequential_decider(self.design, self.plan, self.look_back, scale)

    def effort(self) -> Effort:
        return decider_effort(self.design, self.plan)

    @property
    def planned_information(self) -> tuple[tuple[float | None, ...], ...]:
        by_look = zip(*(own.information for own in self.plan.hypotheses), strict=True)
        return tuple(tuple(None if amount is None else float(amount) for amount in look) for look in by_look)

    def completes(self, evidence: Evidence) -> bool:
        sent = {(row.hypothesis, row.look) for row in evidence.looks}
        return (evidence.latest_look or 0) >= self.plan.last_look and all(
            (position, own.last_look) in sent or position in evidence.not_tested
            for position, own in enumerate(self.plan.hypotheses)
        )
