"""Whether an analysis was pre-specified. It follows from the entries alone, and later news can only worsen it."""

from collections.abc import Sequence

from alphalock.trail.entries import AnalysisRecorded, MemberRole, Moment, Purpose, Sending, Standing
from alphalock.trail.state import Blind, Lock, State, StrategyRole


def standing(purpose: Purpose | None, index: int, lock: Lock, locks: Sequence[Lock], blind: Blind) -> Standing:
    """The standing of the analysis at `index` under `lock`. A tie in time counts against the lock."""
    if purpose is Purpose.DRY_RUN:
        return Standing.DRY_RUN
    if blind.final is not None and lock.at.time >= blind.final:
        return Standing.POST_HOC
    limit = min(index, blind.final_entry or index)
    if any(other.name == lock.name and other.version > lock.version and other.at.index < limit for other in locks):
        return Standing.SUPERSEDED
    if blind.interim is not None and lock.at.time >= blind.interim:
        return Standing.AMENDED_AFTER_INTERIM
    return Standing.PRESPECIFIED


def standing_when_recorded(
    sending: Sending, roles: tuple[MemberRole, ...], at: Moment, lock: Lock, before: State
) -> Standing:
    """The first answer, which already counts what this very analysis reveals about the blind."""
    return standing(sending.purpose, at.index, lock, before.locks, before.blind.after_sending(sending, roles, at))


def is_confirmatory(analysis: AnalysisRecorded, present: Standing, lock: Lock) -> bool:
    planned = analysis.purpose is Purpose.FINAL or analysis.look is not None
    return present is Standing.PRESPECIFIED and lock.role is StrategyRole.PRIMARY and analysis.familywise and planned
