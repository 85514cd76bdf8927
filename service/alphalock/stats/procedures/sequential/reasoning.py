"""An analysis as its reader sees it: verdicts with the bounds of every look, and the steps."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from alphalock.stats.numerics.schedule import RELATIVE_ERROR, Bound
from alphalock.stats.outcome import Particulars, Step, Verdict
from alphalock.stats.procedures.graph import passing_text
from alphalock.stats.procedures.graph_design import Stage
from alphalock.stats.procedures.sequential.course import Analysis, looks_text
from alphalock.stats.procedures.sequential.passes import NEVER, Needed, Passes, Rejection
from alphalock.stats.procedures.sequential.plan import LookPlan
from alphalock.stats.wording import compared, figure


@dataclass(frozen=True)
class LookResult:
    """One result beside its bound at the verdict's level."""

    look: int
    information: float | None
    spending_time: float
    p: float
    nominal_bound: float
    z_bound: float
    repeated_p: float


@dataclass(frozen=True)
class LookHistory(Particulars):
    rejected_at: int | None
    looks: tuple[LookResult, ...]


@dataclass(frozen=True)
class AtLook(Particulars):
    look: int


@dataclass(frozen=True)
class Reasoning:
    plan: LookPlan
    passes: Passes

    def verdicts(self) -> tuple[Verdict, ...]:
        adjusted = self.passes.adjusted_p()
        return tuple(self._verdict(position, adjusted.get(position, NEVER)) for position in range(len(self._stages)))

    def steps(self) -> Iterator[Step]:
        setting, stage = self.plan.setting, self.passes.design.start
        for look in self.passes.looks():
            for rejection in self._rejections.values():
                if rejection.look == look:
                    stage = rejection.after
                    yield self._step(rejection)
            if stage.levels:
                text = f"Look {look} ends: {setting.named(stage.levels)} cannot be rejected at the levels reached."
                yield Step(tuple(setting.ids[left] for left in stage.levels), False, text, particulars=AtLook(look))

    @cached_property
    def _rejections(self) -> dict[int, Rejection]:
        return {rejection.hypothesis: rejection for rejection in self.passes.rejections()}

    @cached_property
    def _stages(self) -> list[Stage]:
        """For each hypothesis, the stage at which it was rejected or last tested."""
        rejections, last = self._rejections, self.passes.design.start
        for rejection in rejections.values():
            last = rejection.after
        size = self.plan.setting.size
        return [rejections[position].before if position in rejections else last for position in range(size)]

    @cached_property
    def _bounds(self) -> list[list[Bound]]:
        alpha, courses = self.plan.setting.alpha, self.passes.trial.courses
        return [
            courses[position].schedule.bounds(alpha * stage.graph.weight(position))
            for position, stage in enumerate(self._stages)
        ]

    def _verdict(self, position: int, adjusted: Needed) -> Verdict:
        course, rejection = self.passes.trial.courses[position], self._rejections.get(position)
        shown = rejection.analysis if rejection else course.deciding(self.passes.trial.look, look_back=False)
        looks = tuple(
            LookResult(
                look=analysis.look,
                information=float(analysis.information) if analysis.information else None,
                spending_time=float(time),
                p=analysis.p,
                nominal_bound=bound.nominal_p,
                z_bound=bound.z,
                repeated_p=float(analysis.repeated_p),
            )
            for analysis, time, bound in zip(
                course.analyses, course.schedule.times, self._bounds[position], strict=True
            )
        )
        return Verdict(
            p=shown.p if shown else None,
            adjusted_p=adjusted.alpha,
            explanation=f"{self._crossing(rejection)}." if rejection else self._why_not(position, shown),
            level=self._stages[position].levels[position],
            estimate=shown.estimate if shown else None,
            numerical_error=RELATIVE_ERROR * float(adjusted.alpha) if adjusted.integrated else None,
            particulars=LookHistory(rejection.look if rejection else None, looks),
        )

    def _step(self, rejection: Rejection) -> Step:
        position = rejection.hypothesis
        passed_on = self.passes.design.passed_on(rejection.before, position)
        return Step(
            hypotheses=(self.plan.setting.ids[position],),
            rejected=True,
            text=f"{self._crossing(rejection)}. {passing_text(passed_on)}",
            p=rejection.analysis.p,
            level=rejection.before.levels[position],
            passed_on=passed_on,
            graph=rejection.after.graph,
            particulars=AtLook(rejection.look),
        )

    def _crossing(self, rejection: Rejection) -> str:
        position, analysis = rejection.hypothesis, rejection.analysis
        older = f", on its result of look {analysis.look}" if analysis.look < rejection.look else ""
        comparison = self._comparison(position, analysis, crossed=True)
        return f"{self.plan.setting.ids[position]} is rejected at look {rejection.look}{older}: {comparison}"

    def _why_not(self, position: int, latest: Analysis | None) -> str:
        name, trial, stage = self.plan.setting.ids[position], self.passes.trial, self._stages[position]
        is_over = trial.look >= self.plan.last_look
        opening = f"{name} is not rejected{'' if is_over else ' so far'}"
        if latest is None:
            return f"{opening}: it has no result."
        if not (weight := stage.graph.weight(position)):
            return f"{opening}: no part of alpha has reached it."
        analyses = trial.courses[position].analyses
        remark = ""
        if crossing := [each.look for each in analyses if self.plan.setting.rejects(each.repeated_p / weight)]:
            remark = f"; it would cross at {looks_text(crossing)} with that level, but the strategy does not look back"
        elif self.passes.look_back and len(analyses) > 1:
            remark = ", and no earlier result crosses either"
        return f"{opening}: at look {latest.look}, {self._comparison(position, latest, crossed=False)}{remark}."

    def _comparison(self, position: int, analysis: Analysis, crossed: bool) -> str:
        stage, bound = self._stages[position], self._bounds[position][analysis.number]
        comparison, level = compared(analysis.p, bound.nominal_p, crossed), figure(stage.levels[position])
        return f"{comparison}, the nominal bound for its level of {level} {stage.moment}"
