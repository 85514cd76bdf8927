"""What the rounds of a gatekeeping procedure come to at the strategy's alpha, with the reasons."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from alphalock.stats.evidence import Evidence
from alphalock.stats.outcome import Outcome, Particulars, Step, Verdict
from alphalock.stats.procedures.classical.ranking import decision
from alphalock.stats.procedures.gatekeeping.adjustment import Round
from alphalock.stats.procedures.gatekeeping.family import FamilyTest
from alphalock.stats.setting import Setting
from alphalock.stats.wording import compared, figure, share


@dataclass(frozen=True)
class FamilyResult:
    hypotheses: tuple[str, ...]
    test: str
    gain_factor: Fraction
    level: Fraction
    retested: bool


@dataclass(frozen=True)
class Families(Particulars):
    families: tuple[FamilyResult, ...]


@dataclass(frozen=True)
class InFamily(Particulars):
    family: int
    gain_factor: Fraction


@dataclass(frozen=True)
class _RoundAtAlpha:
    setting: Setting
    p: Sequence[Fraction]
    round: Round

    @cached_property
    def gain(self) -> Fraction:
        return self.round.gain.at(self.setting.alpha)

    @cached_property
    def level(self) -> Fraction:
        return self.gain * self.setting.alpha

    @cached_property
    def rejected(self) -> list[int]:
        return [member for member, adjusted in self.round.adjusted.items() if self.setting.rejects(adjusted)]

    @property
    def place(self) -> str:
        return f"{'' if self.round.opens is None else 'the retest of '}family {self.round.number}"

    def steps(self, members: Sequence[int]) -> dict[int, Step]:
        """For those of the members not rejected before, in their order of testing."""
        order = [member for member in self.round.demands if member in members]
        return {member: self._step(member) for member in order[:: -1 if self._steps_up else 1]}

    @property
    def _steps_up(self) -> bool:
        return self.round.family.test is FamilyTest.HOCHBERG

    def _step(self, member: int) -> Step:
        name, rejected, own = self.setting.ids[member], member in self.rejected, self.round.demands[member].share
        level = float(own * self.level) if own is not None else None if self.level else 0.0
        text = f"{decision(name, rejected)}: {self._reason(member, rejected)}."
        particulars = InFamily(self.round.number, self.gain)
        return Step((name,), rejected, text, float(self.p[member]), level, particulars=particulars)

    def _reason(self, member: int, rejected: bool) -> str:
        demand, ids = self.round.demands[member], self.setting.ids
        if not self.level:
            return f"no part of alpha passed the gates before {self.place}"
        if demand.share is None:
            named = self.setting.named(sorted(demand.hardest))
            hardest = f"the intersection of {named}" if len(demand.hardest) > 1 else "its own test"
            comparison = compared(float(min(demand.least_level, Fraction(1))), float(self.level), rejected)
            return f"in {self.place}, the hardest test that it must pass is {hardest}, with {comparison}"
        if not demand.share:
            return f"its weight in {self.place} is 0"
        level = demand.share * self.level
        if rejected == (self.p[member] <= level):
            return f"{compared(float(self.p[member]), float(level), rejected)}, its level in {self.place}"
        if rejected:
            return f"in {self.place}, that follows from the rejection of {ids[self.rejected[-1]]}"
        return f"testing in {self.place} stopped before it, at {ids[list(self.round.demands)[len(self.rejected)]]}"

    def gate_text(self) -> str:
        gain = self.gain * self.round.family.passed_on(self.rejected)
        if not gain:
            return f"The gate after {self.place} stays closed."
        return (
            f"Family {self.round.number + 1} gets a rejection gain factor of {share(gain)}, "
            f"and so the level {figure(gain * self.setting.alpha)}."
        )


def outcome_of(setting: Setting, evidence: Evidence, p: Sequence[Fraction], rounds: Sequence[Round]) -> Outcome:
    held = [_RoundAtAlpha(setting, p, each) for each in rounds if each.opens is None or setting.rejects(each.opens)]
    first = [each for each in held if each.round.opens is None]
    latest: dict[int, Step] = {}
    steps: list[Step] = []
    retested = set()
    for each in held:
        own = each.steps([j for j in each.round.family.members if j not in latest or not latest[j].rejected])
        latest |= own
        if each.level:
            steps += own.values()
        if each.level and each in first[:-1]:
            steps[-1] = replace(steps[-1], text=f"{steps[-1].text} {each.gate_text()}")
        if own and each.round.opens is not None:
            retested.add(each.round.number)

    def verdict(position: int) -> Verdict:
        adjusted = min(each.adjusted[position] for each in rounds if position in each.adjusted)
        step, estimate = latest[position], evidence.estimates.get(position)
        return Verdict(step.p, adjusted, step.text, step.level, estimate, particulars=step.particulars)

    def summary(each: _RoundAtAlpha) -> FamilyResult:
        family, names = each.round.family, tuple(setting.ids[member] for member in each.round.family.members)
        return FamilyResult(names, family.test.value, each.gain, each.level, each.round.number in retested)

    verdicts = tuple(map(verdict, range(setting.size)))
    global_p = min(each.adjusted_p for each in verdicts)
    return Outcome(setting, verdicts, tuple(steps), global_p, particulars=Families(tuple(map(summary, first))))
