"""The gatekeeping procedure."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, replace
from fractions import Fraction

from alphalock.stats.closure.closed_test import ClosedTest
from alphalock.stats.errors import listed
from alphalock.stats.evidence import Evidence
from alphalock.stats.outcome import Intersection, Outcome
from alphalock.stats.picture import FamilyPicture, Picture, Tier
from alphalock.stats.procedures.base import ANY_DEPENDENCE, Finding, Procedure, Severity
from alphalock.stats.procedures.classical.named_graphs import weight_findings
from alphalock.stats.procedures.gatekeeping.adjustment import rounds
from alphalock.stats.procedures.gatekeeping.family import Family, FamilyTest, Gate
from alphalock.stats.procedures.gatekeeping.reasoning import outcome_of
from alphalock.stats.procedures.gatekeeping.scheme import GatekeepingScheme
from alphalock.stats.procedures.gatekeeping.trials import rejections
from alphalock.stats.simulation import Decider, Effort, Scale, shortcut_decider

_MOST_TABULATED = 12


@dataclass(frozen=True)
class Gatekeeping(Procedure):
    type = "gatekeeping"
    title = "Gatekeeping procedure"
    summary = "Families of hypotheses are tested in turn, each at the level that the rejections before it pass on."
    source = "Dmitrienko, Tamhane, Wang and Chen (2006); Dmitrienko, Tamhane and Wiens (2008)"
    most_hypotheses = 100

    families: tuple[Family, ...]
    retest: bool = False

    def test(self, evidence: Evidence) -> Outcome:
        p = [Fraction(value) for value in evidence.p_values]
        return outcome_of(self.setting, evidence, p, rounds(self.setting, self.families, self.retest, p))

    def assumptions(self) -> tuple[str, ...]:
        retested = self.families[:-1] if self.retest else ()
        numbers = [
            str(number)
            for number, family in enumerate(self.families, 1)
            if family.uses_simes or (family in retested and family.untruncated().uses_simes)
        ]
        if not numbers:
            return (ANY_DEPENDENCE,)
        return (
            f"Within {'family' if len(numbers) == 1 else 'each of the families'} {listed(numbers)}, the p-values are "
            "independent or positively dependent, so that the Simes inequality holds. Any other dependence is allowed.",
        )

    def describe(self) -> tuple[str, ...]:
        rule = (
            "The hypotheses are tested by a stepwise gatekeeping procedure (Dmitrienko et al. 2006). The families are "
            "tested in turn, the first at alpha and each later one at the level that is passed on to it. A family "
            "whose hypotheses are all rejected passes on its whole level."
        )
        if any(family.gamma != family.test.default_gamma for family in self.families):
            rule += (
                " The critical values of a truncated test are gamma times its own plus 1 - gamma times Bonferroni's "
                "(Dmitrienko, Tamhane and Wiens 2008)."
            )
        retesting = (
            "Once the last family is wholly rejected, the one before it is tested again at its earlier level, without "
            "truncation and with Holm in place of Bonferroni. This goes on backwards while whole families are rejected."
        )
        families = (self._in_words(number, family) for number, family in enumerate(self.families, 1))
        return (rule, *families, *[retesting] * self.retest)

    def _in_words(self, number: int, family: Family) -> str:
        members = ", ".join(
            f"{self.setting.ids[member]} (weight {weight})" for member, weight in family.weights.items()
        )
        text = f"Family {number} has {members}, and is tested by the {family.test_in_words} procedure."
        if family is self.families[-1]:
            return text
        if family.gate is Gate.SERIAL:
            return f"{text} Its gate is serial: unless all are rejected, nothing is passed on."
        return f"{text} Its gate is parallel: if only some are rejected, it passes on its level times {_gain(family)}."

    def own_findings(self) -> tuple[Finding, ...]:
        return tuple(self._findings())

    def _findings(self) -> Iterator[Finding]:
        for number, family in enumerate(self.families, 1):
            for found in weight_findings(self.setting, family.members, list(family.weights.values())):
                yield replace(found, detail=f"Family {number}: {found.detail}")
            is_last = family is self.families[-1]
            blocked = family.gate is Gate.SERIAL and not all(family.weights.values())
            if not is_last and (blocked or not family.total):
                detail = f"The gate after family {number} can never open, so no later hypothesis can be rejected."
                yield Finding("never_rejected", Severity.WARNING, detail)
            if (is_last or family.gate is Gate.SERIAL) and family.gamma < 1 and len(family.members) > 1:
                detail = (
                    f"Family {number} passes no part of its level through a parallel gate, so "
                    f"'{family.untruncated().test}' with gamma 1 would reject at least as much."
                )
                yield Finding("needless_truncation", Severity.NOTE, detail)

    def pictures(self, removed: Set[int] = frozenset()) -> tuple[Picture, ...]:
        def tier(family: Family) -> Tier:
            gate = "serial gate: all must be rejected"
            if family.gate is Gate.PARALLEL:
                gate = f"parallel gate: passes on {_gain(family)}{', or all if all are rejected' * bool(family.gamma)}"
            is_last = family is self.families[-1]
            return Tier(family.members, tuple(family.weights.values()), family.test_in_words, None if is_last else gate)

        return (FamilyPicture(tuple(map(tier, self.families)), self.retest),)

    @property
    def _has_weights(self) -> bool:
        """Whether it is a closure of weighted Bonferroni tests."""
        return not self.retest and not any(family.uses_simes for family in self.families)

    def intersections(self) -> Sequence[Intersection]:
        if not self._has_weights:
            raise self._lacks("has weights for intersections only with Bonferroni and Holm tests, and without retest.")
        return ClosedTest(self.setting, GatekeepingScheme(self.setting.size, self.families)).intersections()

    def decider(self, scale: Scale) -> Decider:
        size, alpha = self.setting.size, self.setting.float_alpha
        if self._has_weights and size <= _MOST_TABULATED:
            return shortcut_decider(scale.critical(GatekeepingScheme(size, self.families).table() * alpha))
        return lambda scores: rejections(self.families, self.retest, alpha, scale.p_values(scores))

    def effort(self) -> Effort:
        def work(family: Family) -> int:
            count = len(family.members)
            return count**2 * (2**count if family.test is FamilyTest.HOMMEL and not family.has_equal_weights else 1)

        return Effort(0, 1e-7 * self.setting.size + 2e-9 * sum(map(work, self.families)))


def _gain(family: Family) -> str:
    return f"{1 - family.gamma} of the rejected weight" if family.gamma else "the rejected weight"
