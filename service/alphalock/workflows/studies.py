"""Studies and their members."""

import re
from collections.abc import Collection
from contextlib import suppress

from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from alphalock.stats.errors import InvalidInput
from alphalock.store import schema
from alphalock.store import studies as store
from alphalock.store.paging import Page, PageRequest
from alphalock.trail.entries import Actor, MemberChanged, MemberRole, PasswordReset, Person, StudyCreated, TokenIssued
from alphalock.trail.notes import VerifierKey
from alphalock.trail.state import Member, State
from alphalock.workflows.errors import Conflict, Forbidden, NotFound
from alphalock.workflows.idempotency import Keep, keep_nothing
from alphalock.workflows.recording import STUDY_ID_PATTERN, Recorded, Recorder, begin_trail, member_head, recording
from alphalock.workflows.service import Service, User
from alphalock.workflows.signing_keys import current_key, origin_of
from alphalock.workflows.users import find_user

MAX_MEMBERS = 500
MAX_APPROVALS = 100
_CREATOR_ROLES = (MemberRole.MANAGER, MemberRole.AUTHOR, MemberRole.ANALYST)


def create_study(
    service: Service,
    user: User,
    study: str,
    title: str,
    required_approvals: int = 0,
    keep: Keep[Recorded[State]] = keep_nothing,
) -> Recorded[State]:
    if not re.fullmatch(STUDY_ID_PATTERN, study):
        detail = f"{study!r} cannot be a study's id. Use up to 64 letters, digits and . _ -, a letter or digit first."
        raise InvalidInput.at("/id", detail)
    creator = Actor(user.id, user.name, user.organisation, _CREATOR_ROLES)
    with service.database.write() as session:
        schema.lock_installation(session)  # Or a rotation could miss this study, and retire its key.
        event = StudyCreated(
            title, required_approvals, str(VerifierKey(origin_of(service, study), current_key(session)))
        )
        try:
            created = begin_trail(service, session, creator, study, event)
        except IntegrityError:
            detail = f"The study {study!r} exists already, perhaps in another case. Choose another id."
            raise Conflict(detail, code="study_exists") from None
        store.set_membership(session, study, user.id, member=True)
        keep(session, created)
    return created


def list_studies(service: Service, user: User, wanted: PageRequest[str]) -> Page[State]:
    """A damaged study is left out here. Asked for by its id, it says what is wrong."""
    with service.database.read() as session:
        page = store.page_of_studies(session, user.id, wanted)
    states = []
    for study in page.items:
        with suppress(NotFound, Conflict):
            states.append(member_head(service, user, study).state)
    return Page(states, page.next_after)


def set_member(
    service: Service, user: User, study: str, member_id: str, roles: Collection[MemberRole]
) -> Recorded[Member]:
    """Give a user exactly these roles. With none, remove them. What changes nothing is not recorded."""
    wanted = tuple(role for role in MemberRole if role in roles)
    with recording(service, user, study, MemberRole.MANAGER) as recorder:
        member = find_user(recorder.session, member_id)
        if not wanted:
            find_member(recorder.state, member.id)
        if wanted != recorder.state.roles_of(member.id):
            _check_roles(recorder.state, user, member, wanted)
            recorder.append(MemberChanged(person(member), wanted))
            store.set_membership(recorder.session, study, member.id, member=bool(wanted))
        return Recorded(Member(member.id, member.name, member.organisation, wanted), recorder.receipt)


def find_member(state: State, member_id: str) -> Member:
    if member_id not in state.members:
        raise NotFound(f"{member_id!r} is no member of this study. List its members.", code="member_not_found")
    return state.members[member_id]


def record_account_change(service: Service, session: Session, actor: User, event: PasswordReset | TokenIssued) -> None:
    """Whoever sets another's password or token could act in their name, so each of their studies is told."""
    if actor.id != event.member.id:
        for study in store.studies_of(session, event.member.id):  # In order, so that two of these cannot deadlock.
            Recorder(service, session, actor, study).append(event)


def person(user: User) -> Person:
    return Person(user.id, user.name, user.organisation)


def _check_roles(state: State, manager: User, member: User, roles: tuple[MemberRole, ...]) -> None:
    held = state.roles_of(member.id)
    becomes_analyst = MemberRole.ANALYST in roles and MemberRole.ANALYST not in held
    if becomes_analyst and member.id == manager.id and state.blind.broken:
        detail = "The study is unblinded, so you cannot make yourself an analyst. Ask another manager."
        raise Forbidden(detail, code="own_unblinding")
    others = (each for each in state.members.values() if each.id != member.id)
    if MemberRole.MANAGER not in roles and not any(MemberRole.MANAGER in each.roles for each in others):
        raise Conflict("The study would be left without a manager. Appoint another first.", code="last_manager")
    if not held and len(state.members) >= MAX_MEMBERS:
        raise Conflict(f"The study has its limit of {MAX_MEMBERS} members. Remove one first.", code="too_many_members")
