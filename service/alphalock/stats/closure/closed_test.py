"""The closed test (Marcus, Peritz and Gabriel 1976) of a weighting scheme with a local test for each group."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from alphalock.stats.arrays import Floats
from alphalock.stats.closure import explanation
from alphalock.stats.closure.decider import MOST_VISITED, closed_decider
from alphalock.stats.closure.groups import Group, partition, ungrouped
from alphalock.stats.closure.lattice import mask_of
from alphalock.stats.closure.pools import Pool
from alphalock.stats.closure.rational import RationalTests
from alphalock.stats.closure.schemes import Scheme
from alphalock.stats.closure.search import Found, search
from alphalock.stats.correlation import Dependence
from alphalock.stats.errors import InvalidInput, pointer, procedure_pointer
from alphalock.stats.evidence import Evidence
from alphalock.stats.limits import NO_TWO_SIDED_LIMITS, shortcut_limits
from alphalock.stats.numerics.joint.law import JointLaw
from alphalock.stats.numerics.joint.levels import EVALUATIONS, solving_seconds
from alphalock.stats.numerics.weight_table import descending_masks, members_of
from alphalock.stats.outcome import Intersection, Outcome, Step, Verdict
from alphalock.stats.setting import Setting
from alphalock.stats.simulation import Decider, Effort, Scale

MOST_HYPOTHESES = 20
MOST_SECONDS = 90
"""Of nominal work for integrals: counted from the operations, never from a clock."""

_REFINING_SECONDS = 10
_NO_LIMITS = "No confidence limits are given: AlphaLock has none that agree with the decisions of this closed test."


class Calibration(StrEnum):
    PER_GROUP = "per_group"
    COMMON = "common"


@dataclass(frozen=True)
class ClosedTest:
    """Hypotheses in no group get Bonferroni. Common calibration needs all groups to be parametric."""

    setting: Setting
    scheme: Scheme
    groups: tuple[Group, ...] = ()
    calibration: Calibration = Calibration.PER_GROUP

    @property
    def dependences(self) -> tuple[Dependence, ...]:
        return tuple(group.dependence for group in self.groups if group.dependence)

    @property
    def observes_correlation(self) -> bool:
        return any(dependence.observed for dependence in self.dependences)

    def test(self, evidence: Evidence) -> Outcome:
        setting, pools = self.setting, self._pools(self._laws(evidence))
        p = [Fraction(value) for value in evidence.p_values]
        groups = tuple(
            replace(group, members=tuple(sorted(group.members, key=p.__getitem__)))
            for group in partition(self.groups, setting.size)
        )
        tests = RationalTests(self.scheme, self.scheme.table(), groups, p, setting.alpha)
        found = search(setting, tests, pools)
        verdicts = tuple(
            Verdict(
                p=float(p[position]),
                adjusted_p=deciding.p,
                explanation=explanation.explanation(setting, position, deciding, tests.weights(deciding.mask)),
                estimate=evidence.estimates.get(position),
                numerical_error=error,
                particulars=explanation.DecidedBy(explanation.ids_of(setting, deciding.mask)),
            )
            for position, (deciding, error) in enumerate(zip(found.deciding, found.errors, strict=True))
        )
        if self._has_shortcut:
            verdicts = self._with_levels(verdicts, tests, evidence)
        steps, warnings = tuple(self._steps(found, tests)), tuple(self._warnings(found, evidence))
        return Outcome(setting, verdicts, steps, found.overall.p, warnings)

    @property
    def _has_shortcut(self) -> bool:
        """Monotone weights with Bonferroni tests give each hypothesis a level (Hommel, Bretz and Maurer 2007)."""
        return self.scheme.monotone and not self.groups

    def _with_levels(
        self, verdicts: Sequence[Verdict], tests: RationalTests, evidence: Evidence
    ) -> tuple[Verdict, ...]:
        setting, live = self.setting, set(range(self.setting.size))
        levels: dict[int, float] = {}
        first = now = [weight * setting.alpha for weight in tests.weights(mask_of(live))]
        while reached := {position for position in live if now[position] and tests.p[position] <= now[position]}:
            levels |= {position: float(now[position]) for position in reached}
            live -= reached
            now = [weight * setting.alpha for weight in tests.weights(mask_of(live))]
        last = {position: float(now[position]) for position in live}
        limits = (
            shortcut_limits(setting, evidence.estimates, list(map(float, first)), last) if setting.sides == 1 else {}
        )
        levels |= last
        return tuple(replace(verdict, level=levels[j], limits=limits.get(j)) for j, verdict in enumerate(verdicts))

    def _steps(self, found: Found, tests: RationalTests) -> Iterator[Step]:
        for tested in sorted({found.overall, *found.deciding}, key=lambda one: (one.p, -one.mask)):
            decided = tuple(position for position, deciding in enumerate(found.deciding) if deciding == tested)
            yield explanation.step(self.setting, tested, tests.weights(tested.mask), decided)

    def _warnings(self, found: Found, evidence: Evidence) -> Iterator[str]:
        for dependence in self.dependences:
            yield from dependence.warnings(evidence)
        if found.unexplained:
            yield explanation.not_consonant(self.setting, found.unexplained)
        if evidence.estimates and not self._has_shortcut:
            yield _NO_LIMITS
        elif evidence.estimates and self.setting.sides == 2:
            yield NO_TWO_SIDED_LIMITS

    def intersections(self) -> Sequence[Intersection]:
        if self.observes_correlation:
            detail = "Local levels depend on the correlation, which is 'observed' here. Put in the one that you expect."
            raise InvalidInput.at(procedure_pointer("groups"), detail, "not_supported")
        if (seconds := EVALUATIONS * self.integration_seconds) > MOST_SECONDS:
            raise InvalidInput.beyond_limit(
                procedure_pointer("groups"),
                f"Solving all local levels would take about {seconds:,.0f} seconds, beyond the limit of {MOST_SECONDS} "
                "on a closure's size times its integrals. An evaluation needs no levels. To list them, use smaller "
                "parametric groups or fewer hypotheses.",
            )
        return listed_intersections(self.scheme.table(), self.levels(Evidence(), _REFINING_SECONDS))

    def levels(self, evidence: Evidence, seconds: float) -> Floats:
        """All local levels, refined for about so long. In a ranked group, those for the smallest p-value."""
        levels = self.scheme.table()
        levels *= self.setting.float_alpha
        pools = self._pools(self._laws(evidence))
        for pool in pools:
            pool.raise_levels(levels, seconds / len(pools))
        return levels

    def decider(self, scale: Scale) -> Decider:
        levels, groups = self.levels(scale.observed, _REFINING_SECONDS), partition(self.groups, self.setting.size)
        return closed_decider(levels, groups, scale, monotone=self.scheme.monotone and not self.dependences)

    def effort(self) -> Effort:
        """With strongly correlated statistics, a good share of the trials have most intersections tested."""
        size = self.setting.size
        solving = solving_seconds(self.integration_seconds, _REFINING_SECONDS, by_quadrature=self.by_quadrature)
        if size <= MOST_VISITED and not any(group.ranked for group in self.groups):
            return Effort.of_closure(size, setup=solving)
        shortcut = Effort.of_shortcut(size, setup=solving + 1e-7 * size * 2**size)
        return replace(shortcut, trial=shortcut.trial + 1e-8 * size * 1.35**size + 2e-10 * size * 2**size)

    @cached_property
    def integration_seconds(self) -> float:
        """The nominal work of one rough integral for each distinct intersection: the most that a test can need."""
        if not self.dependences:
            return 0
        table = self.scheme.table()
        return sum(pool.cost(table) for pool in self._planned_pools())

    @property
    def by_quadrature(self) -> bool:
        return all(pool.by_quadrature for pool in self._planned_pools())

    def _planned_pools(self) -> tuple[Pool, ...]:
        """With a hard case standing in for each correlation that is yet to be observed."""
        return self._pools([dependence.dearest_law() for dependence in self.dependences])

    def _laws(self, evidence: Evidence) -> list[JointLaw]:
        sent, size = evidence.correlation, self.setting.size
        if sum(own.observed for own in self.dependences) > 1 and isinstance(sent, tuple) and len(sent) != size:
            raise InvalidInput.at(
                pointer("evidence", "correlation"),
                f"Several groups have an 'observed' correlation, so the matrix needs {size} rows, one for each "
                f"hypothesis of the strategy, not {len(sent)}. Entries between groups are not used.",
            )
        return [dependence.law(evidence) for dependence in self.dependences]

    def _pools(self, laws: Sequence[JointLaw]) -> tuple[Pool, ...]:
        members = [dependence.members for dependence in self.dependences]
        if self.calibration is Calibration.COMMON and laws:
            return (Pool(sum(members, ()) + ungrouped(self.groups, self.setting.size), tuple(laws)),)
        return tuple(Pool(own, (law,)) for own, law in zip(members, laws, strict=True))


def listed_intersections(weights: Floats, levels: Floats) -> list[Intersection]:
    """From tables of both, in descending binary order."""
    masks = descending_masks(len(weights))
    columns = zip(map(members_of, masks), weights.T[masks].tolist(), levels.T[masks].tolist(), strict=True)
    return [
        Intersection(members, tuple(own[j] for j in members), tuple(local[j] for j in members))
        for members, own, local in columns
    ]
