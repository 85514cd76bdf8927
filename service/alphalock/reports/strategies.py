"""A locked version of a strategy, laid out for a report."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from alphalock.documents.strategy import read_canonical
from alphalock.reports import words
from alphalock.reports.amendments import changes
from alphalock.reports.diagram import planned_svg
from alphalock.reports.particulars import Table
from alphalock.reports.plan_text import Wording, significance_level, wording
from alphalock.stats.errors import InvalidInput
from alphalock.stats.procedures.base import Procedure
from alphalock.trail.entries import Entry, StrategyLocked
from alphalock.trail.state import Lock
from alphalock.trail.views import VersionView


@dataclass(frozen=True)
class ShownStrategy:
    """`previous` is the version of this name that was locked before it."""

    version: VersionView
    locked: Entry[StrategyLocked]
    lock: Lock
    previous: VersionView | None

    @cached_property
    def procedure(self) -> Procedure | None:
        """None where the record is damaged or missing."""
        with suppress(InvalidInput):
            return read_canonical(self.version.canonical).procedure if self.version.canonical else None
        return None

    @property
    def summary(self) -> str:
        if self.procedure is None:
            return "Its record is damaged or missing"
        setting = self.procedure.setting
        hypotheses = words.counted(setting.size, "hypothesis", "hypotheses")
        return f"{self.procedure.title}, {hypotheses}, {significance_level(setting)}"

    @property
    def wording(self) -> Wording | None:
        return wording(self.procedure) if self.procedure else None

    @property
    def diagram(self) -> str | None:
        with suppress(InvalidInput):
            return planned_svg(self.procedure) if self.procedure else None
        return None

    @property
    def changes(self) -> Table | None:
        """None without both records."""
        before, after = self.previous and self.previous.canonical, self.version.canonical
        return changes(before, after) if before and after else None

    @property
    def acknowledged(self) -> list[str]:
        """The critical findings that its author accepted: in words where the strategy can be read, else their codes."""
        codes = self.locked.event.acknowledged
        findings = self.procedure.findings() if codes and self.procedure else ()
        return [" ".join(each.detail for each in findings if each.code == code) or code for code in codes]
