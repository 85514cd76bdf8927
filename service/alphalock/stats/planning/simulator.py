"""Runs a strategy on blocks of simulated trials."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from alphalock.stats.arrays import Floats, Integers
from alphalock.stats.correlation import Common, Correlation
from alphalock.stats.evidence import Evidence
from alphalock.stats.planning.criteria import Criterion
from alphalock.stats.planning.performance import Measure, Performance, count, performance
from alphalock.stats.planning.scenario import Scenario, dfs_of
from alphalock.stats.planning.trials import Trials
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.simulation import Decider, Effort, Scale

_KEPT_DECIDERS = 8
_LARGE_TABLES = range(17, 21)  # So many hypotheses can mean a table of levels of 18 to 170 MB.

# Seconds of one core, for estimating work.
_DRAW, _MIX, _SCORE, _CONVERT, _TERM, _TALLY = 1.2e-8, 1e-10, 4e-9, 3e-7, 1e-9, 1e-8
_DEVIATION, _DF_TABLE, _T_QUANTILE = 1e-7, 1e-2, 1e-6


@dataclass(frozen=True)
class Simulator:
    trials: Trials
    criteria: tuple[Criterion, ...] = ()
    _deciders: dict[tuple[object, ...], Decider] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    def procedure(self) -> Procedure:
        return self.trials.procedure

    def no_counts(self, scenarios: int) -> Integers:
        """Counts are (scenarios, looks, rows, 2). Those of a look are of all that is rejected by then."""
        rows = len(Measure) + self.procedure.setting.size + len(self.criteria)
        return np.zeros((scenarios, self.procedure.planned_looks or 1, rows, 2), dtype=np.int64)

    def count(self, scenarios: Sequence[Scenario], blocks: range) -> Integers:
        counts = self.no_counts(len(scenarios))
        for numbers in self._alike(scenarios):
            first = scenarios[numbers[0]]
            mix, decide = self.trials.mixer(first.correlation), self.decider(first)
            for block in blocks:
                errors = self.trials.errors(block, mix)
                for number in numbers:
                    scores = self.scores(errors if number == numbers[-1] else errors.copy(), scenarios[number], block)
                    counts[number] += self._count(decide(scores), scenarios[number])
        return counts

    def performances(self, scenario: Scenario, counts: Integers) -> tuple[Performance, ...]:
        """One for each look; without looks, one."""
        true = scenario.true_hypotheses(self.procedure.setting.sides)
        return tuple(performance(by_look, true, self.trials.count) for by_look in counts)

    def scale(self, scenario: Scenario) -> Scale:
        """Statistics with different df meet on the normal scale."""
        dfs = set(dfs_of(self.procedure, scenario.df))
        observed = _observed(scenario) if self.procedure.observes_correlation else Evidence()
        return Scale(self.procedure.setting.sides, dfs.pop() if len(dfs) == 1 else None, observed)

    def decider(self, scenario: Scenario) -> Decider:
        """Building one can mean solving many levels, so the last few are kept."""
        key = self._decider_key(scenario)
        if (decider := self._deciders.get(key)) is None:
            if len(self._deciders) >= self._kept_deciders:
                self._deciders.clear()
            decider = self._deciders[key] = self.procedure.decider(self.scale(scenario))
        return decider

    def scores(self, errors: Floats, scenario: Scenario, block: int) -> Floats:
        """Overwrites the errors."""
        scores, dfs = errors, dfs_of(self.procedure, scenario.df)
        scores += self.trials.shifts(scenario.means)
        if self.procedure.setting.sides == 2:
            np.abs(scores, out=scores, where=scores > -np.inf)
        for df in {df for df in dfs if df is not None}:
            rows = [position for position, own in enumerate(dfs) if own == df]
            statistics = scores[rows] / self.trials.deviations(block, df)
            scores[rows] = statistics if len(rows) == len(dfs) else _normal_scores(statistics, df)
        return scores

    def effort(self, scenarios: Sequence[Scenario]) -> Effort:
        """Of taking one trial through all these scenarios."""
        own, size, looks = self.procedure.effort(), self.procedure.setting.size, self.procedure.planned_looks or 1
        counting = looks * (_SCORE * size + _TALLY + _TERM * sum(criterion.terms for criterion in self.criteria))
        setup, trial = 0.0, len(scenarios) * (own.trial + counting)
        groups = [[scenarios[number] for number in numbers] for numbers in self._alike(scenarios)]
        for group in groups:
            mixing = 0 if isinstance(group[0].correlation, Common) else _MIX * size
            trial += len(self.trials.times) * size * (_DRAW + mixing)
            dfs = set(dfs_of(self.procedure, group[0].df))
            if dfs != {None}:
                setup += len(dfs) * _DF_TABLE + _T_QUANTILE * own.tabled
                trial += len(group) * (len(dfs) * _DEVIATION + (size * _CONVERT if len(dfs) > 1 else 0))
        return Effort(setup + own.setup * len({self._decider_key(group[0]) for group in groups}), trial)

    def most_at_once(self, scenarios: Sequence[Scenario]) -> int:
        """How many of these can be counted again and again without building a decider twice."""
        all_kept = len(set(map(self._decider_key, scenarios))) <= self._kept_deciders
        return len(scenarios) if all_kept else self._kept_deciders

    @property
    def _kept_deciders(self) -> int:
        return 1 if self.procedure.setting.size in _LARGE_TABLES else _KEPT_DECIDERS

    def _decider_key(self, scenario: Scenario) -> tuple[Correlation | None, float | None]:
        return (scenario.correlation if self.procedure.observes_correlation else None), scenario.df

    def _alike(self, scenarios: Sequence[Scenario]) -> list[list[int]]:
        """The numbers of scenarios that differ only in their means. One draw serves them all."""
        if len(scenarios) == 1:  # It spares hashing a matrix of fractions.
            return [[0]]
        groups = defaultdict(list)
        for number, scenario in enumerate(scenarios):
            groups[scenario.correlation, scenario.df].append(number)
        return list(groups.values())

    def _count(self, decisions: Integers, scenario: Scenario) -> list[Integers]:
        true, looks = scenario.true_hypotheses(self.procedure.setting.sides), self.procedure.planned_looks
        ever = np.ascontiguousarray(decisions, dtype=np.bool_)
        by_look = [ever & (decisions <= look) for look in range(1, looks)]
        return [count(rejected, true, self.criteria) for rejected in (*by_look, ever)]


def _observed(scenario: Scenario) -> Evidence:
    """Every simulated trial observes the scenario's own correlation."""
    correlation = scenario.correlation
    if isinstance(correlation, Common):
        return Evidence(correlation=float(correlation.value), df=scenario.df)
    return Evidence(correlation=tuple(map(tuple, correlation.matrix().tolist())), df=scenario.df)


def _normal_scores(statistics: Floats, df: float) -> Floats:
    """The normal statistics with the same p-values; finite, so that a level of 0 still rejects nothing."""
    scores: Floats = np.clip(-special.ndtri(special.stdtr(df, -statistics)), -40, 40)
    return scores
