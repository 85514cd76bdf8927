"""The procedures that are graphs: Bonferroni, Holm, the fixed sequence and the fallback (sections 2.6.1 to 2.6.5).

Each runs as its graph, except for many unweighted hypotheses: then ranking the p-values gives the same result.
"""

import math
from abc import abstractmethod
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.evidence import Evidence
from alphalock.stats.limits import (
    NO_TWO_SIDED_LIMITS,
    one_sided_limits,
    reach_at_level,
    shortcut_limits,
    single_step_limits,
)
from alphalock.stats.numerics.critical_values import Divided
from alphalock.stats.numerics.graph import Transitions
from alphalock.stats.numerics.polynomial import ONE, Polynomial
from alphalock.stats.numerics.tails import upper_quantile
from alphalock.stats.outcome import Intersection, Limits, Outcome
from alphalock.stats.picture import Picture
from alphalock.stats.procedures.base import ANY_DEPENDENCE, Finding, Procedure, Severity
from alphalock.stats.procedures.classical.ranking import CHAPTER, MOST_UNWEIGHTED, Ranking, Stepping, rising
from alphalock.stats.procedures.graph import BonferroniGraph
from alphalock.stats.procedures.graph_decider import MOST_TABLED, weighted_holm_decider
from alphalock.stats.procedures.graph_design import GraphDesign, unused_alpha
from alphalock.stats.setting import Setting
from alphalock.stats.simulation import Decider, Effort, Scale, step_down_decider
from alphalock.stats.wording import figure

MOST_GRAPHED = 20
"""With more unweighted hypotheses, the graph after each step would only swell the result."""

_MOST_DIGITS = 10_000


@dataclass(frozen=True)
class WeightedProcedure(Procedure):
    """A procedure with `weights`, which are None where they are equal and sum to 1."""

    most_hypotheses = MOST_UNWEIGHTED
    most_weighted = BonferroniGraph.most_hypotheses

    weights: tuple[Fraction, ...] | None = None

    def __post_init__(self) -> None:
        if self.weights:
            self.check_weighted(self.setting.size)

    @classmethod
    def check_weighted(cls, size: int) -> None:
        if size > cls.most_weighted:
            raise InvalidInput.beyond_limit(
                procedure_pointer("weights"),
                f"{size:,} hypotheses are beyond the limit of {cls.most_weighted} for '{cls.type}' with "
                "unequal weights. Test fewer, or leave the weights out.",
            )

    @property
    def shares(self) -> tuple[Fraction, ...]:
        return self.weights or (Fraction(1, self.setting.size),) * self.setting.size

    def weights_in_words(self) -> str:
        if not self.weights:
            level = figure(self.setting.alpha / self.setting.size)
            return f"Each hypothesis has weight {self.shares[0]} (level {level})."
        parts = (
            f"{name} has weight {weight} (level {figure(weight * self.setting.alpha)})"
            for name, weight in zip(self.setting.ids, self.weights, strict=True)
        )
        return f"{', '.join(parts)}."

    def own_findings(self) -> tuple[Finding, ...]:
        return weight_findings(self.setting, range(self.setting.size), self.weights) if self.weights else ()


def weight_findings(setting: Setting, members: Sequence[int], weights: Sequence[Fraction]) -> tuple[Finding, ...]:
    """For a test that shares levels in proportion to the weights, so that a weight of 0 stays 0."""
    found = unused_alpha(sum(weights, Fraction(0)))
    if never := [member for member, weight in zip(members, weights, strict=True) if not weight]:
        detail = f"{setting.named(never)} can never be rejected, with a weight of 0. Give each a weight."
        found += (Finding("never_rejected", Severity.WARNING, detail),)
    return found


@dataclass(frozen=True)
class NamedGraph(WeightedProcedure):
    def __post_init__(self) -> None:
        super().__post_init__()
        if self.weights and not self._fits_a_graph():
            detail = "The weights are beyond the limit on digit growth. Write them with fewer digits, or as fractions."
            raise InvalidInput.beyond_limit(procedure_pointer("weights"), detail)

    def _fits_a_graph(self) -> bool:
        if self.setting.size * math.log10(math.lcm(*(share.denominator for share in self.shares))) > _MOST_DIGITS:
            return False  # Too long even to write down the edges.
        try:
            return bool(self.graph)
        except InvalidInput:
            return False

    @abstractmethod
    def transitions(self) -> Transitions: ...

    @abstractmethod
    def limits(self, evidence: Evidence, outcome: Outcome) -> Mapping[int, Limits]:
        """Called for one-sided strategies with estimates."""

    def two_sided_limits(self, evidence: Evidence, outcome: Outcome) -> Mapping[int, Limits]:
        return {}

    @abstractmethod
    def decide(self, evidence: Evidence) -> Outcome:
        """The outcome but for its limits."""

    @cached_property
    def graph(self) -> BonferroniGraph:
        return BonferroniGraph(self.setting, GraphDesign(self.setting, self.shares, self.transitions()))

    @property
    def is_graphed(self) -> bool:
        return bool(self.weights) or self.setting.size <= MOST_GRAPHED

    def test(self, evidence: Evidence) -> Outcome:
        outcome = self.decide(evidence)
        if not evidence.estimates:
            return outcome
        limits = (self.limits if self.setting.sides == 1 else self.two_sided_limits)(evidence, outcome)
        return replace(with_limits(outcome, limits), warnings=() if limits else (NO_TWO_SIDED_LIMITS,))

    def assumptions(self) -> tuple[str, ...]:
        return (ANY_DEPENDENCE,)

    def pictures(self, removed: Set[int] = frozenset()) -> tuple[Picture, ...]:
        return self.graph.pictures(removed) if self.is_graphed else ()

    def intersections(self) -> Sequence[Intersection]:
        return self.graph.intersections()


def with_limits(outcome: Outcome, limits: Mapping[int, Limits]) -> Outcome:
    verdicts = (replace(verdict, limits=limits.get(position)) for position, verdict in enumerate(outcome.verdicts))
    return replace(outcome, verdicts=tuple(verdicts))


def marginal_limits(evidence: Evidence, outcome: Outcome) -> dict[int, Limits]:
    """Those of a single-step procedure: each hypothesis's own limits at its level."""
    setting, limits = outcome.setting, {}
    for position, estimate in evidence.estimates.items():
        critical = upper_quantile((outcome.verdicts[position].level or 0) / setting.sides, estimate.df)
        limits[position] = single_step_limits(setting.hypotheses[position], estimate, critical, setting.sides)
    return limits


def stepwise_limits(evidence: Evidence, outcome: Outcome, shares: Sequence[Fraction]) -> dict[int, Limits]:
    """The general limits of section 2.6.5."""
    first = [float(share * outcome.setting.alpha) for share in shares]
    kept = (position for position, rejected in enumerate(outcome.rejected) if not rejected)
    last = {position: outcome.verdicts[position].level or 0 for position in kept}
    return shortcut_limits(outcome.setting, evidence.estimates, first, last)


def chain(setting: Setting) -> Transitions:
    """Each hypothesis passes its whole level to the next."""
    return (*({position: ONE} for position in range(1, setting.size)), {})


@dataclass(frozen=True)
class Bonferroni(NamedGraph):
    type = "bonferroni"
    title = "Bonferroni procedure"
    summary = "Each hypothesis is tested at its own share of alpha."
    source = f"{CHAPTER} 2.6.1"

    def transitions(self) -> Transitions:
        return ({},) * self.setting.size

    def decide(self, evidence: Evidence) -> Outcome:
        if self.is_graphed:
            return self.graph.test(evidence)
        order, size = rising(self.setting, evidence.p_values), self.setting.size
        return Ranking(self.setting, evidence, order, Divided([size] * size), Stepping.SINGLE).outcome()

    def limits(self, evidence: Evidence, outcome: Outcome) -> Mapping[int, Limits]:
        return marginal_limits(evidence, outcome)

    two_sided_limits = limits

    def describe(self) -> tuple[str, ...]:
        rule = (
            "The hypotheses are tested by the Bonferroni procedure. Each is rejected when its p-value is at most its "
            "weight times alpha, whatever the other results."
        )
        return rule, self.weights_in_words()

    def own_findings(self) -> tuple[Finding, ...]:
        detail = "'holm' with the same weights rejects at least as much, though its confidence limits say less."
        better = (Finding("graph_improvable", Severity.NOTE, detail),) if self.setting.size > 1 else ()
        return (*super().own_findings(), *better)

    def decider(self, scale: Scale) -> Decider:
        critical = scale.critical(np.array([[float(share * self.setting.alpha)] for share in self.shares]))
        return lambda scores: scores >= critical


@dataclass(frozen=True)
class Holm(NamedGraph):
    type = "holm"
    title = "Holm procedure"
    summary = "Bonferroni tests in steps: a rejected hypothesis's level is shared among those that remain."
    source = f"Holm (1979); {CHAPTER} 2.6.2"

    def transitions(self) -> Transitions:
        shares, total = self.shares, sum(self.shares)
        return tuple(
            {
                target: Polynomial.of(share / (total - own))
                for target, share in enumerate(shares)
                if share and target != source
            }
            for source, own in enumerate(shares)
        )

    @property
    def _critical_values(self) -> Divided:
        return Divided(range(self.setting.size, 0, -1))

    def decide(self, evidence: Evidence) -> Outcome:
        if self.is_graphed:
            return self.graph.test(evidence)
        order = rising(self.setting, evidence.p_values)
        return Ranking(self.setting, evidence, order, self._critical_values, Stepping.DOWN).outcome()

    def limits(self, evidence: Evidence, outcome: Outcome) -> Mapping[int, Limits]:
        return stepwise_limits(evidence, outcome, self.shares)

    def describe(self) -> tuple[str, ...]:
        rule = (
            "The hypotheses are tested by the Holm (1979) procedure. Each starts at the level of its weight times "
            "alpha, and is rejected when its p-value is at most its current level. That level is then shared among "
            "the remaining hypotheses in proportion to their weights, until no further one can be rejected."
        )
        return rule, self.weights_in_words()

    def decider(self, scale: Scale) -> Decider:
        if self.weights and self.setting.size > MOST_TABLED:
            return weighted_holm_decider(self.weights, self.setting.alpha, scale)
        if self.weights:
            return self.graph.decider(scale)
        return step_down_decider(scale.critical(np.array(self._critical_values.levels(self.setting.alpha))))

    def effort(self) -> Effort:
        return self.graph.effort() if self.weights and self.setting.size <= MOST_TABLED else super().effort()


@dataclass(frozen=True)
class FixedSequence(NamedGraph):
    type = "fixed_sequence"
    title = "Fixed-sequence procedure"
    summary = "The hypotheses are tested in their order at the full alpha, until one is not rejected."
    source = f"Maurer, Hothorn and Lehmacher (1995); {CHAPTER} 2.6.3"

    @property
    def shares(self) -> tuple[Fraction, ...]:
        return (Fraction(1),) + (Fraction(0),) * (self.setting.size - 1)

    def transitions(self) -> Transitions:
        return chain(self.setting)

    def decide(self, evidence: Evidence) -> Outcome:
        if self.is_graphed:
            return self.graph.test(evidence)
        size = self.setting.size
        outcome = Ranking(self.setting, evidence, range(size), Divided([1] * size), Stepping.DOWN).outcome()
        tested = sum(outcome.rejected) + 1
        unreached = (replace(verdict, level=0.0) for verdict in outcome.verdicts[tested:])
        return replace(outcome, verdicts=(*outcome.verdicts[:tested], *unreached))

    def limits(self, evidence: Evidence, outcome: Outcome) -> Mapping[int, Limits]:
        """With all rejected, each effect has the least of all marginal reaches (Hsu and Berger 1999)."""
        setting, estimates = self.setting, evidence.estimates
        if not all(outcome.rejected):
            return stepwise_limits(evidence, outcome, self.shares)
        hypotheses, level = setting.hypotheses, setting.float_alpha
        reaches = [reach_at_level(hypotheses[position], estimate, level) for position, estimate in estimates.items()]
        least = max(0.0, min(reaches)) if len(reaches) == setting.size else 0.0
        return {position: one_sided_limits(hypotheses[position], least) for position in estimates}

    def describe(self) -> tuple[str, ...]:
        return (
            f"The hypotheses are tested in a fixed sequence: {in_sequence(self.setting)}. Each is tested at the full "
            "alpha, and only if all before it were rejected.",
        )

    def decider(self, scale: Scale) -> Decider:
        critical = scale.critical(self.setting.float_alpha)
        return lambda scores: np.logical_and.accumulate(scores >= critical)


def in_sequence(setting: Setting) -> str:
    return ", then ".join(setting.ids) if setting.size <= MOST_GRAPHED else "the order in which they are listed"
