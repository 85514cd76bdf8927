"""Which hypothesis is analysed at which look, and how far it has then spent its level. Looks count from 1."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise

from alphalock.stats.errors import InvalidInput, Problem, procedure_pointer
from alphalock.stats.numerics.schedule import Schedule
from alphalock.stats.numerics.sequential_bounds import LEAST_GROWTH
from alphalock.stats.numerics.spending import Spending
from alphalock.stats.setting import Setting

MOST_LOOKS = 20
MOST_WORK = 12_000_000
"""Of integration, in the units of `work_of_bounds`: enough for 29 hypotheses at 20 evenly spaced looks."""

_LEAST_INFORMATION = Fraction(1, 10**100)

Information = Mapping[tuple[int, int], Fraction]
"""Observed information, by hypothesis and look."""


class OwnTime(StrEnum):
    """The rules by which a hypothesis takes its spending time from its own information."""

    OBSERVED = "observed"
    MINIMUM = "minimum"


@dataclass(frozen=True)
class Follows:
    leader: int


@dataclass(frozen=True)
class HypothesisPlan:
    """`information` has an entry for each look of the study: None where this hypothesis is not analysed."""

    spending: Spending
    information: tuple[Fraction | None, ...]
    spending_time: OwnTime | Follows

    @cached_property
    def planned(self) -> Mapping[int, Fraction]:
        """The planned information by look."""
        return {look: amount for look, amount in enumerate(self.information, 1) if amount is not None}

    @cached_property
    def last_look(self) -> int:
        return max(self.planned)


@dataclass(frozen=True)
class LookPlan:
    setting: Setting
    hypotheses: tuple[HypothesisPlan, ...]

    def __post_init__(self) -> None:
        for check in (self._information_problems, self._leader_problems):
            if problems := [problem for position in range(self.setting.size) for problem in check(position)]:
                raise InvalidInput(problems)
        check_work(self.schedules, procedure_pointer("spending"), MOST_WORK)

    @property
    def last_look(self) -> int:
        return max(plan.last_look for plan in self.hypotheses)

    @cached_property
    def schedules(self) -> tuple[Schedule, ...]:
        """If all goes as planned."""
        return tuple(self.schedule(position, list(plan.planned), {}) for position, plan in enumerate(self.hypotheses))

    def schedule(self, position: int, looks: Sequence[int], observed: Information) -> Schedule:
        """The schedule over these looks. The plan stands in for information that is not observed."""
        plan = self.hypotheses[position]
        information = tuple(float(observed.get((position, look), plan.planned[look])) for look in looks)
        times = accumulate((self._time(position, look, observed) for look in looks), max)
        return Schedule(plan.spending, information, tuple(times))

    def timekeeper(self, position: int, look: int) -> int | None:
        """The hypothesis whose information sets this one's spending time; None where a last look makes that time 1."""
        while look != (plan := self.hypotheses[position]).last_look:
            if not isinstance(plan.spending_time, Follows):
                return position
            position = plan.spending_time.leader
        return None

    def _time(self, position: int, look: int, observed: Information) -> Fraction:
        if (keeper := self.timekeeper(position, look)) is None:
            return Fraction(1)
        plan = self.hypotheses[keeper]
        amount = observed.get((keeper, look), plan.planned[look])
        if plan.spending_time is OwnTime.MINIMUM:
            amount = min(amount, plan.planned[look])
        return min(amount / plan.planned[plan.last_look], Fraction(1))

    def _information_problems(self, position: int) -> Iterator[Problem]:
        name, plan = self.setting.ids[position], self.hypotheses[position]
        at = ("spending", name, "planned_information")
        if len(plan.information) != (looks := max(len(other.information) for other in self.hypotheses)):
            yield Problem(
                procedure_pointer(*at),
                f"The planned information of {name} has {len(plan.information)} entries, but the study has {looks} "
                "looks. Give one for each look, and null where this hypothesis is not analysed.",
            )
        if not plan.planned:
            yield Problem(procedure_pointer(*at), f"{name} is analysed at no look. Plan information for at least one.")
        for look, fault in information_faults(plan.planned):
            yield Problem(procedure_pointer(*at, look - 1), f"The planned information of {name} {fault}")

    def _leader_problems(self, position: int) -> Iterator[Problem]:
        ids, plan = self.setting.ids, self.hypotheses[position]
        if not isinstance(plan.spending_time, Follows):
            return
        at, leader = procedure_pointer("spending", ids[position], "spending_time"), plan.spending_time.leader
        chain = [position]
        while chain[-1] not in chain[:-1] and isinstance(rule := self.hypotheses[chain[-1]].spending_time, Follows):
            chain.append(rule.leader)
        if chain[-1] == position:
            circle = " follows ".join(ids[link] for link in chain)
            yield Problem(at, f"The spending times form a cycle: {circle}. Give one of them 'observed' or 'minimum'.")
        elif gaps := sorted(plan.planned.keys() - {plan.last_look} - self.hypotheses[leader].planned.keys()):
            yield Problem(
                at,
                f"{ids[position]} follows {ids[leader]}, which is not analysed at look {gaps[0]} and so has no "
                f"spending time there. Plan that look for {ids[leader]} too, or choose another spending time.",
            )


def information_faults(by_look: Mapping[int, Fraction]) -> Iterator[tuple[int, str]]:
    """The looks whose information cannot be used, each with the rest of a sentence that says why."""
    if outside := [look for look, amount in by_look.items() if not _LEAST_INFORMATION <= amount <= 10**100]:
        yield outside[0], f"at look {outside[0]} must be positive, from 1e-100 to 1e100, such as a number of events."
        return
    for (earlier_look, earlier), (look, later) in pairwise(by_look.items()):
        change = f"from {float(earlier):.12g} at look {earlier_look} to {float(later):.12g} at look {look}"
        if later <= earlier:
            yield look, f"does not increase: it goes {change}. Information is cumulative, so each look needs more."
        elif later - earlier < later * LEAST_GROWTH:
            yield look, f"goes {change}, below the limit on growth of one part in a million. Drop one of the two looks."


def check_work(schedules: Iterable[Schedule], at: str, most: int) -> None:
    if (work := sum(schedule.work_of_analysis() for schedule in schedules)) > most:
        raise InvalidInput.beyond_limit(
            at,
            f"These looks need {work / most:.2f} times the limit on sequential integration, which allows 29 hypotheses "
            "at 20 evenly spaced looks. Use fewer looks or hypotheses, or looks that lie further apart.",
        )
