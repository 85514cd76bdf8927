"""Trails that are properly linked and signed, but say what the service never would."""

from dataclasses import replace

import pytest

from alphalock.trail import entries as events
from alphalock.trail.checkpoints import handover_text
from alphalock.trail.entries import Meaning, MemberRole, Moment, Standing
from alphalock.trail.notes import sign_note
from alphalock.trail.records import digest_of
from tests.support.trails import START, STATISTICIAN, Forgery, signer


@pytest.fixture
def trail():
    forgery = Forgery()
    forgery.lock()
    assert forgery.problems() == ()
    return forgery


def test_a_claim_to_be_prespecified_is_held_against_the_entries(trail):
    trail.unblind()
    trail.lock(2)
    trail.analyse(2, Standing.PRESPECIFIED)
    assert trail.problems() == (
        "Entry 6 claims the standing prespecified, but the entries before it make it post_hoc.",
    )


def test_an_analysis_needs_a_lock(trail):
    trail.version(events.StrategyDrafted, 2)
    trail.analyse(2)
    assert trail.problems() == ("Entry 4 analyses a version that was not locked.",)


def test_a_lock_must_be_of_the_drafted_strategy(trail):
    trail.version(events.StrategyDrafted, 2)
    trail.version(events.StrategyLocked, 2, b"[]")
    assert trail.problems() == ("Entry 4 names a strategy that was not drafted as that version.",)


def test_a_version_is_drafted_and_locked_once(trail):
    trail.lock(1)
    assert [problem[:13] for problem in trail.problems()] == ["Entry 3 skips", "Entry 4 locks"]


def test_one_person_approving_twice_is_one_approval():
    trail = Forgery(required_approvals=2)
    trail.version(events.StrategyDrafted)
    for _ in range(2):
        trail.add(events.StrategySigned("primary", 1, digest_of(b"{}"), Meaning.APPROVED, "statistician"))
    trail.version(events.StrategyLocked)
    assert trail.problems() == ("Entry 4 locks a version without the required approvals.",)


def test_an_actor_has_only_the_roles_that_the_trail_gave_them(trail):
    trail.add(events.StudyReleased("Early."), actor=replace(STATISTICIAN, id="stranger", roles=(MemberRole.ANALYST,)))
    trail.add(events.StudyReleased("Early."), actor=replace(STATISTICIAN, id="stranger", roles=()))
    assert trail.problems() == (
        "Entry 3 gives its actor roles that they did not hold.",
        "Entry 4 was made without the role analyst.",
    )


def test_an_entry_cannot_be_backdated(trail):
    trail.add(events.StudyReleased("Early."), time=START)
    assert trail.problems() == ("Entry 3 is not later than the entry before it.",)


def test_an_entry_of_another_study_does_not_belong(trail):
    trail.add(events.StudyReleased("Early."), study="S2")
    assert trail.problems() == ("Entry 3 belongs to another study.",)


def test_an_analysis_has_its_records(trail):
    trail.add(trail.analyse().event)
    assert trail.problems() == ("Entry 4 lacks a record.",)


def test_first_sent_must_name_an_analysis_and_its_true_time(trail):
    earlier = trail.analyse()
    trail.analyse(first_sent=Moment(earlier.index, earlier.time.replace(year=2031)))
    assert trail.problems() == ("Entry 4 says that its evidence was first sent in an entry that has none.",)


@pytest.mark.parametrize(("seeds", "valid"), [((1, 2), True), ((1,), False), ((2,), False)])
def test_a_rotation_takes_the_signatures_of_both_keys(trail, seeds, valid):
    handover = sign_note(handover_text(trail.tree, signer(2).key), *map(signer, seeds))
    trail.add(events.KeyRotated(str(signer(2).key), handover))
    trail.signer = signer(2)
    assert trail.problems() == (() if valid else ("Entry 3 changes the key without the signatures of both keys.",))


def test_a_handover_fits_only_the_place_that_it_was_signed_for(trail):
    handover = sign_note(handover_text(trail.tree, signer(2).key), signer(1), signer(2))
    trail.unblind()
    trail.add(events.KeyRotated(str(signer(2).key), handover))
    trail.signer = signer(2)
    assert trail.problems() == ("Entry 4 changes the key without the signatures of both keys.",)
