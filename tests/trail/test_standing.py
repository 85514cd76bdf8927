"""Standing against a naive twin, written from the table in docs/studies.md, on random histories."""

import random
from datetime import timedelta

from alphalock.trail.entries import AnalysisRecorded, AnalysisRefused, Purpose, Standing, StrategyLocked, UnblindingKind
from alphalock.trail.state import State
from alphalock.trail.views import Viewer
from tests.support.trails import START, Forgery

WORST_FIRST = [Standing.POST_HOC, Standing.SUPERSEDED, Standing.AMENDED_AFTER_INTERIM, Standing.PRESPECIFIED]


def random_history(rng):
    forgery, version, sent = Forgery(), 1, []
    forgery.lock()
    for _ in range(9):
        purpose = rng.choices(list(Purpose), [1, 2, 3])[0]
        facts = {"purpose": purpose, "complete": rng.random() < 0.1, "first_sent": rng.choice([None, None, *sent[-2:]])}
        match rng.randrange(7):
            case 0 | 1:
                forgery.lock(version := version + 1)
            case 2:
                occurred_at = rng.choice([None, START + timedelta(minutes=rng.randrange(30))])
                forgery.unblind(rng.choice(list(UnblindingKind)), occurred_at)
            case 3:
                sent.append(forgery.add(AnalysisRefused(**facts)).moment)
            case _:
                sent.append(forgery.analyse(rng.randint(1, version), **facts).moment)
    return forgery.entries


def naive_standing(entries, analysis):
    if analysis.event.purpose == "dry_run":
        return "dry_run"
    unblindings = []
    for entry in entries:
        event = entry.event
        if event.type == "study.unblinded":
            unblindings.append((event.kind, min(entry.time, event.occurred_at or entry.time), entry.index))
        elif event.type.startswith("analysis.") and event.purpose != "dry_run":
            kind = "final" if event.complete else event.purpose
            unblindings.append((kind, (event.first_sent or entry).time, entry.index))
    locks = {entry.event.version: entry for entry in entries if isinstance(entry.event, StrategyLocked)}
    version = analysis.event.version
    if any(kind == "final" and time <= locks[version].time for kind, time, _ in unblindings):
        return "post_hoc"
    limits = [analysis.index, *(index for kind, _, index in unblindings if kind == "final")]
    if any(later > version and lock.index < min(limits) for later, lock in locks.items()):
        return "superseded"
    if any(kind == "interim" and time <= locks[version].time for kind, time, _ in unblindings):
        return "amended_after_interim"
    return "prespecified"


def test_standing_is_that_of_the_definition_and_later_news_only_worsens_it():
    rng, met = random.Random(1), set()
    for _ in range(300):
        entries = random_history(rng)
        state, before = State.begin(entries[0]), {}
        for size, entry in enumerate(entries[1:], 2):
            state = state.after(entry)
            for analysis in (each for each in entries[:size] if isinstance(each.event, AnalysisRecorded)):
                now = Viewer(state, (), {}.get).analysis(analysis).standing
                assert now == naive_standing(entries[:size], analysis)
                earlier = before.setdefault(analysis.index, now)
                assert now == earlier or WORST_FIRST.index(now) < WORST_FIRST.index(earlier)
                before[analysis.index] = now
                met.add(now)
    assert met == set(Standing)
