"""What the reports on a study and on an analysis both show, chosen and cross-referenced in time linear in the trail."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from alphalock.reports.page import time_shown
from alphalock.reports.results import ShownResult
from alphalock.reports.strategies import ShownStrategy
from alphalock.reports.timeline import sentence
from alphalock.reports.words import counted
from alphalock.stats.errors import listed
from alphalock.trail.entries import AnalysisRefused, Entry, Event, Purpose, Sending, UnblindingKind
from alphalock.trail.state import Blind
from alphalock.trail.verdict import Stamp
from alphalock.trail.views import AnalysisView, RefusalView, StudyView, VersionView

MOST_IN_FULL = 10  # Analyses, and strategies. The others are listed.


@dataclass(frozen=True)
class Unblinding:
    """When the study counts as unblinded, and the entry that made it so. Only a damaged trail has no such entry."""

    kind: UnblindingKind
    time: datetime
    cause: Entry[Event] | None

    @property
    def how(self) -> str:
        if self.cause is None:
            return "by an entry that is damaged or missing"
        entry, event = self.cause, self.cause.event
        if not isinstance(event, Sending):
            later = f" at {time_shown(entry.time)}" if entry.time != self.time else ""
            return f"as declared by {entry.actor.name}{later}"
        analysis = f"{'refused ' if isinstance(event, AnalysisRefused) else ''}analysis {entry.index}"
        return f"by {analysis}" if entry.time == self.time else f"when evidence of {analysis} was first sent"


@dataclass(frozen=True)
class Contents:
    """With a `focus`, the records of no other entry are shown."""

    study: StudyView
    focus: AnalysisView | None = None

    @cached_property
    def strategies(self) -> Mapping[int, ShownStrategy]:
        """By the index of the lock's entry, in that order."""
        latest: dict[str, VersionView] = {}
        shown = {}
        for version in self.study.versions:
            if version.locked and version.lock:
                name = version.lock.name
                shown[version.lock.at.index] = ShownStrategy(version, version.locked, version.lock, latest.get(name))
                latest[name] = version
        return dict(sorted(shown.items()))

    @property
    def drafts(self) -> list[VersionView]:
        return [version for version in self.study.versions if version.locked is None]

    @cached_property
    def analyses_under(self) -> Mapping[int, Sequence[int]]:
        """The ids of the analyses that were no dry run, by the index of their lock's entry."""
        ids = defaultdict(list)
        for analysis in self.real_analyses:
            ids[analysis.lock.at.index].append(analysis.entry.index)
        return ids

    @cached_property
    def real_analyses(self) -> list[AnalysisView]:
        return [analysis for analysis in self.study.analyses if analysis.entry.event.purpose is not Purpose.DRY_RUN]

    @cached_property
    def redone_by(self) -> Mapping[int, AnalysisView]:
        """For an analysis, the next one of its strategy's name that repeats it or corrects a look."""
        so_far: dict[str, list[AnalysisView]] = defaultdict(list)
        redone: dict[int, AnalysisView] = {}
        for analysis in self.real_analyses:
            event = analysis.entry.event
            if event.repeat or event.correction:
                earlier = so_far.pop(event.name, [])
                redone |= {
                    each.entry.index: analysis
                    for each in earlier
                    if event.correction or each.entry.event.purpose is Purpose.FINAL
                }
            so_far[event.name].append(analysis)
        return redone

    @cached_property
    def replaced_by(self) -> Mapping[int, ShownStrategy]:
        """For the index of a lock's entry, the version of that name that was locked next."""
        amended = ((each.previous and each.previous.locked, each) for each in self.strategies.values())
        return {locked.index: strategy for locked, strategy in amended if locked}

    @cached_property
    def stamps(self) -> Mapping[int, Stamp]:
        return {stamp.entry: stamp for stamp in self.study.verdict.stamps}

    def leading_analyses(self, most: int) -> list[AnalysisView]:
        """In the trail's order. Confirmatory ones are chosen first: the earliest final ones, then the latest looks."""

        def rank(analysis: AnalysisView) -> tuple[bool, bool, int]:
            is_interim, index = analysis.entry.event.purpose is Purpose.INTERIM, analysis.entry.index
            return not analysis.confirmatory, is_interim, -index if is_interim else index

        ranked = sorted(self.real_analyses, key=rank)
        return sorted(ranked[:most], key=lambda each: each.entry.index)

    def leading_strategies(self, most: int) -> list[ShownStrategy]:
        """In the trail's order. Where not all fit, those of the leading analyses go first, then the latest."""
        analysed = [analysis.lock.at.index for analysis in self.leading_analyses(most)]
        ranked = [
            index for index in dict.fromkeys([*analysed, *reversed(list(self.strategies))]) if index in self.strategies
        ]
        return [self.strategies[index] for index in sorted(ranked[:most])]

    @cached_property
    def strategies_in_full(self) -> set[int]:
        """Those whose records are read, by the index of the lock's entry."""
        ranked = self.leading_strategies(MOST_IN_FULL)
        return {strategy.locked.index for strategy in ranked} | ({self.focus.lock.at.index} if self.focus else set())

    def strategy_of(self, analysis: AnalysisView) -> ShownStrategy | None:
        return self.strategies.get(analysis.lock.at.index)

    def result_of(self, analysis: AnalysisView, *, in_full: bool = False) -> ShownResult | None:
        """Only in full does it read the strategy."""
        strategy = self.strategy_of(analysis) if in_full else None
        procedure = strategy.procedure if strategy else None
        return None if analysis.result is None else ShownResult(analysis.result, procedure)

    def others_than(self, named: Sequence[AnalysisView]) -> str:
        """How many analyses there are beside these, by kind."""
        ids = {analysis.entry.index for analysis in named}
        others = [each.entry.event for each in self.study.analyses if each.entry.index not in ids]
        purposes = Counter(event.purpose for event in others)
        counts = {
            ("final analysis", "final analyses"): purposes[Purpose.FINAL],
            ("interim analysis", "interim analyses"): purposes[Purpose.INTERIM],
            ("dry run", "dry runs"): purposes[Purpose.DRY_RUN],
            ("refused analysis", "refused analyses"): len(self.study.refusals),
        }
        return listed(counted(count, *names) for names, count in counts.items() if count)

    def unblindings(self) -> Iterator[Unblinding]:
        blind = self.study.state.blind
        for kind, time in ((UnblindingKind.INTERIM, blind.interim), (UnblindingKind.FINAL, blind.final)):
            if time is not None:
                yield Unblinding(kind, time, next(self._causes(kind, time), None))

    def sentence(self, entry: Entry[Event]) -> str:
        return sentence(entry.event)

    def _causes(self, kind: UnblindingKind, time: datetime) -> Iterator[Entry[Event]]:
        yield from (
            each.entry for each in self.study.unblindings if (each.entry.event.kind, each.as_of) == (kind, time)
        )
        sendings: Sequence[AnalysisView | RefusalView] = (*self.study.analyses, *self.study.refusals)
        for entry in (each.entry for each in sendings):
            alone = Blind().after_sending(entry.event, entry.actor.roles, entry.moment)
            if time == (alone.final if kind is UnblindingKind.FINAL else alone.interim):
                yield entry
