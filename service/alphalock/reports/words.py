"""The trail's terms in plain words."""

from dataclasses import dataclass, replace
from typing import Literal

from alphalock.stats.errors import listed
from alphalock.trail.entries import (
    AnalysisRecorded,
    Meaning,
    MemberRole,
    Person,
    Purpose,
    Sending,
    Standing,
    VersionEvent,
)
from alphalock.trail.standing import standing
from alphalock.trail.state import Blind, Lock, StrategyRole
from alphalock.trail.views import AnalysisView


@dataclass(frozen=True)
class Term:
    name: str
    meaning: str
    tone: Literal["good", "caution", "bad", "plain"] = "plain"


STANDINGS = {
    Standing.PRESPECIFIED: Term("Pre-specified", "The strategy was locked before any unblinding.", "good"),
    Standing.AMENDED_AFTER_INTERIM: Term(
        "Amended after interim",
        "The strategy was locked after an interim unblinding, though before the final one.",
        "caution",
    ),
    Standing.SUPERSEDED: Term(
        "Superseded", "A later version of the strategy had already been locked in its place.", "caution"
    ),
    Standing.POST_HOC: Term("Post hoc", "The strategy was locked after the final unblinding.", "bad"),
    Standing.DRY_RUN: Term("Dry run", "It was sent as a rehearsal on dummy treatment codes, and supports no claim."),
}
STRATEGY_ROLES = {
    StrategyRole.PRIMARY: Term(
        "Primary", "The first strategy that the study locked, or one locked with a reason for a scope of its own."
    ),
    StrategyRole.SUPPORTIVE: Term("Supportive", "Any other strategy. Its analyses are never confirmatory."),
}
MEMBER_ROLES = {
    MemberRole.MANAGER: Term("Manager", "Sets the members and their roles."),
    MemberRole.AUTHOR: Term("Author", "Drafts, signs and locks strategies."),
    MemberRole.ANALYST: Term("Analyst", "Records unblindings and analyses, and sees results before they are released."),
    MemberRole.AUDITOR: Term("Auditor", "Only reads."),
}
MEANINGS = {Meaning.AUTHORED: "Authored", Meaning.REVIEWED: "Reviewed", Meaning.APPROVED: "Approved"}

_TIMINGS = {
    Standing.PRESPECIFIED: "Before unblinding",
    Standing.AMENDED_AFTER_INTERIM: "After interim unblinding",
    Standing.POST_HOC: "After final unblinding",
}
_PURPOSES = {
    Purpose.FINAL: "final analysis",
    Purpose.INTERIM: "interim analysis",
    Purpose.DRY_RUN: "dry run",
    None: "analysis of no stated purpose",
}


def counted(count: int, one: str, many: str | None = None) -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def person(who: Person) -> str:
    return f"{who.name} ({who.organisation})" if who.organisation else who.name


def roles(held: tuple[MemberRole, ...]) -> str:
    return listed(held) or "no role"


def version(of: VersionEvent | Lock) -> str:
    return f"“{of.name}”, version {of.version}"


def purpose(sending: Sending) -> str:
    look = sending.look if isinstance(sending, AnalysisRecorded) else None
    return _PURPOSES[sending.purpose] + (f" at look {look}" if look else "")


def timing(lock: Lock, blind: Blind) -> Term:
    """When a lock was made, as against the unblindings known now."""
    alone = standing(Purpose.FINAL, lock.at.index, lock, (), blind)
    return replace(STANDINGS[alone], name=_TIMINGS[alone])


def why_not_confirmatory(analysis: AnalysisView) -> str:
    event = analysis.entry.event
    reasons = {
        "it is a dry run": analysis.standing is Standing.DRY_RUN,
        "it is not pre-specified": analysis.standing not in (Standing.PRESPECIFIED, Standing.DRY_RUN),
        "its strategy is supportive": analysis.lock.role is StrategyRole.SUPPORTIVE,
        "its procedure does not control the familywise error rate in the strong sense": not event.familywise,
        "its strategy plans no interim analysis": event.purpose is Purpose.INTERIM and event.look is None,
    }
    return listed(reason for reason, holds in reasons.items() if holds)


def cautions(sending: Sending) -> list[str]:
    """What sets this analysis apart from one that is sent once, as planned."""
    found = []
    if isinstance(sending, AnalysisRecorded) and sending.repeat:
        found.append("It is a repeat: this strategy already had a final analysis.")
    if isinstance(sending, AnalysisRecorded) and sending.correction:
        found.append("It is a correction: it changes a look that was recorded before.")
    if sending.first_sent:
        found.append(f"The same evidence was first sent in entry {sending.first_sent.index}.")
    return found
