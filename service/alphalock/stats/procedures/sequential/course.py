"""The evidence so far, held against the plan: each hypothesis's results with their repeated p-values."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from alphalock.stats.errors import InvalidInput, Problem, listed, pointer
from alphalock.stats.evidence import Estimate, Evidence, Result
from alphalock.stats.numerics.schedule import Schedule
from alphalock.stats.procedures.sequential.plan import MOST_WORK, Information, LookPlan, check_work, information_faults

_FAR_FROM_PLAN = Fraction(3, 2)  # As a factor, either way.
_RESULTS = pointer("evidence", "results")

_Rows = Mapping[int, Result]
"""One hypothesis's rows by look, in rising order."""


@dataclass(frozen=True)
class Analysis:
    """One result. `number` is its place in its hypothesis's schedule."""

    number: int
    look: int
    information: Fraction | None
    p: float
    repeated_p: Fraction
    estimate: Estimate | None


@dataclass(frozen=True)
class Course:
    """One hypothesis so far."""

    schedule: Schedule
    analyses: tuple[Analysis, ...]

    def deciding(self, look: int, look_back: bool) -> Analysis | None:
        """The result that the graph is run on at this look."""
        latest_first = [analysis for analysis in reversed(self.analyses) if analysis.look <= look]
        eligible = latest_first if look_back else latest_first[:1]
        return min(eligible, key=lambda analysis: analysis.repeated_p, default=None)


@dataclass(frozen=True)
class Trial:
    """The trial up to its latest look."""

    look: int
    courses: tuple[Course, ...]
    warnings: tuple[str, ...]


def observe(plan: LookPlan, evidence: Evidence) -> Trial:
    """Refuses evidence that departs from the plan in any way but its information and its skipped looks."""
    rows: list[dict[int, Result]] = [{} for _ in plan.hypotheses]
    for look, _, row in sorted((row.look or 0, row.row, row) for row in evidence.looks):
        rows[row.hypothesis][look] = row
    _refuse(problem for position, own in enumerate(rows) for problem in _row_problems(plan, position, own))
    _refuse(_gaps(plan, rows, evidence))
    information = {
        (position, look): Fraction(row.information)
        for position, own in enumerate(rows)
        for look, row in own.items()
        if row.information is not None
    }
    results = [{look: row for look, row in own.items() if row.p is not None} for own in rows]
    schedules = [plan.schedule(position, list(own), information) for position, own in enumerate(results)]
    check_work(schedules, _RESULTS, 2 * MOST_WORK)  # A plan at the limit leaves room for information to differ.
    courses = tuple(_course(schedule, own) for schedule, own in zip(schedules, results, strict=True))
    return Trial(evidence.latest_look or 0, courses, tuple(_warnings(plan, rows, courses, information)))


def _refuse(problems: Iterable[Problem]) -> None:
    if found := list(problems):
        raise InvalidInput(found)


def _row_problems(plan: LookPlan, position: int, rows: _Rows) -> Iterator[Problem]:
    name, planned = plan.setting.ids[position], plan.hypotheses[position].planned
    for look, row in rows.items():
        if look not in planned:
            detail = f"Look {look} was not planned for {name}, which is analysed at {looks_text(planned)}."
            yield Problem(_place(row, "look"), f"{detail} Correct the look, or remove the row.")
        elif row.p is not None and row.information is None and len(planned) > 1:
            detail = f"The result of {name} at look {look} needs its observed information, in the units of the plan"
            yield Problem(_place(row, "information"), f"{detail}, which expects {float(planned[look]):.12g} there.")
    given = {look: Fraction(row.information) for look, row in rows.items() if row.information and row.p is not None}
    for look, fault in information_faults(given):
        yield Problem(_place(rows[look], "information"), f"The information of {name} {fault}")


def _place(row: Result, field: str) -> str:
    return pointer("evidence", "results", row.row, field)


def _gaps(plan: LookPlan, rows: Iterable[_Rows], evidence: Evidence) -> Iterator[Problem]:
    if not (latest := evidence.latest_look or 0):
        yield Problem(_RESULTS, "There are no results. Send a row for each hypothesis and each of its looks so far.")
    for position, own in enumerate(rows):
        name, due = plan.setting.ids[position], [look for look in plan.hypotheses[position].planned if look <= latest]
        if position in evidence.not_tested:
            if any(row.p is not None for row in own.values()):
                detail = f"There is a result for {name}, which not_tested lists too."
                yield Problem(pointer("evidence", "not_tested"), f"{detail} Mark a single look as skipped instead.")
        elif missing := [look for look in due if look not in own]:
            yield Problem(
                _RESULTS,
                f"The evidence reaches look {latest} but leaves out {name} at {looks_text(missing)}. Each analysis "
                "carries all looks so far: send the result, or a row with skipped: true if there was none.",
            )


def _course(schedule: Schedule, results: _Rows) -> Course:
    analyses = []
    for number, (look, row) in enumerate(results.items()):
        p, information = Fraction(row.p or 0), Fraction(row.information) if row.information else None
        analyses.append(Analysis(number, look, information, float(p), schedule.repeated_p(number, p), row.estimate))
    return Course(schedule, tuple(analyses))


def _warnings(plan: LookPlan, rows: Iterable[_Rows], courses: Iterable[Course], observed: Information) -> Iterator[str]:
    def warning(places: Iterable[tuple[int, int]], text: str) -> list[str]:
        named = listed(f"{plan.setting.ids[position]} at look {look}" for position, look in places)
        return [text.format(named)] if named else []

    def is_far_from_plan(position: int, look: int) -> bool:
        planned = plan.hypotheses[position].planned
        return len(planned) > 1 and not 1 / _FAR_FROM_PLAN <= observed[position, look] / planned[look] <= _FAR_FROM_PLAN

    spends = {
        (position, analysis.look): course.schedule.spends_at(analysis.number)
        for position, course in enumerate(courses)
        for analysis in course.analyses
    }
    keepers = {(keeper, look) for position, look in spends if (keeper := plan.timekeeper(position, look)) is not None}
    yield from warning(
        ((position, look) for position, own in enumerate(rows) for look, row in own.items() if row.p is None),
        "Skipped: {}. What a skipped look would have spent goes to that hypothesis's next analysis, if there is one. "
        "That is valid only if the decision to skip did not depend on its results.",
    )
    yield from warning(
        sorted(keepers - observed.keys()),
        "Another hypothesis follows the spending time of {}, where no information is given. The planned one was used.",
    )
    yield from warning(
        (place for place, spending in spends.items() if not spending),
        "No result can cross for {}: an earlier look had already reached that spending time, so nothing is spent.",
    )
    yield from warning(
        (place for place in observed if is_far_from_plan(*place)),
        "The information is far from the plan for {}. Check that both are in the same units.",
    )


def looks_text(looks: Iterable[int]) -> str:
    """'look 2' or 'looks 1, 2 and 3', never cut short."""
    *earlier, last = map(str, looks)
    return f"looks {', '.join(earlier)} and {last}" if earlier else f"look {last}"
