"""Each entry of the trail as a sentence."""

from alphalock.reports import words
from alphalock.reports.page import time_shown
from alphalock.stats.errors import listed
from alphalock.trail import entries
from alphalock.trail.entries import Event


def sentence(event: Event) -> str:
    """What the entry's actor did."""
    return _on_strategies(event) or _on_results(event) or _on_the_study(event) or f"Recorded {event.type}."


def _on_strategies(event: Event) -> str | None:
    match event:
        case entries.StrategyDrafted():
            return f"Drafted {words.version(event)}.{_because(event.reason)}"
        case entries.StrategySigned():
            return f"Signed {words.version(event)}. Meaning: {event.meaning}."
        case entries.StrategyLocked():
            return f"Locked {words.version(event)}.{_because(event.reason)}"
    return None


def _on_results(event: Event) -> str | None:
    match event:
        case entries.StudyUnblinded(occurred_at=occurred_at):
            when = f", said to have occurred at {time_shown(occurred_at)}" if occurred_at else ""
            return f"Declared {_one(event.kind)} unblinding{when}."
        case entries.AnalysisRecorded():
            recorded = f"Recorded {_one(words.purpose(event))} under {words.version(event)}."
            return " ".join([recorded, *words.cautions(event)])
        case entries.AnalysisRefused():
            return " ".join([f"Sent {_one(words.purpose(event))}, which was refused.", *words.cautions(event)])
        case entries.AnalysisViewed(analyses=analyses):
            return f"Read the unreleased interim {_analyses(analyses)}."
        case entries.StudyReleased(analyses=analyses):
            what = "everything, for good," if analyses is None else _analyses(analyses)
            return f"Released {what} to all members.{_because(event.reason)}"
    return None


def _on_the_study(event: Event) -> str | None:
    match event:
        case entries.StudyCreated(required_approvals=approvals):
            return f"Created the study. A lock needs {words.counted(approvals, 'approval')}."
        case entries.MemberChanged(member=member, roles=()):
            return f"Removed {words.person(member)} from the study."
        case entries.MemberChanged(member=member, roles=roles):
            return f"Set the roles of {words.person(member)}: {words.roles(roles)}."
        case entries.PasswordReset(member=member):
            return f"Reset the signing password of {words.person(member)}."
        case entries.TokenIssued(member=member):
            return f"Issued an access token for {words.person(member)}."
        case entries.StudyExported():
            return "Exported the study."
        case entries.KeyRotated():
            return "Replaced the key that signs the trail. Both keys signed the handover."
    return None


def _because(reason: str | None) -> str:
    return f" Reason: {reason}" if reason else ""


def _one(thing: str) -> str:
    return f"{'an' if thing[0] in 'aeiou' else 'a'} {thing}"


def _analyses(ids: tuple[int, ...]) -> str:
    return f"{'analysis' if len(ids) == 1 else 'analyses'} {listed(map(str, ids))}"
