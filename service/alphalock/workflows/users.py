"""Users. They are never renamed or deleted, because trails name them for good."""

import re

from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from alphalock.stats.errors import InvalidInput
from alphalock.store import users as store
from alphalock.store.paging import Page, PageRequest
from alphalock.workflows.errors import Conflict, Forbidden, NotFound
from alphalock.workflows.service import Service, User

USER_ID_PATTERN = "[A-Za-z0-9][A-Za-z0-9._@+-]{0,63}"
MAX_NAME_LENGTH = 200
_HIDDEN = r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"


def add_user(service: Service, session: Session, actor: User, user: User) -> None:
    require_administrator(actor)
    if not re.fullmatch(USER_ID_PATTERN, user.id):
        raise InvalidInput.at(
            "/id",
            f"{user.id!r} cannot be a user id. Use up to 64 letters, digits and . _ @ + -, a letter or digit first.",
        )
    _check_name("name", user.name)
    if user.organisation is not None:
        _check_name("organisation", user.organisation)
    session.add(
        store.UserRow(
            id=user.id,
            folded_id=user.id.lower(),
            name=user.name,
            organisation=user.organisation,
            administrator=user.administrator,
            created_at=service.now(),
            created_by=actor.id,
        )
    )
    try:
        session.flush()
    except IntegrityError:
        detail = f"The user {user.id!r} exists already, perhaps in another case. Choose another id."
        raise Conflict(detail, code="user_exists") from None


def find_user(session: Session, user_id: str) -> User:
    """The user of that id, or NotFound."""
    row = session.get(store.UserRow, user_id) if re.fullmatch(USER_ID_PATTERN, user_id) else None
    if row is None:
        raise NotFound(f"There is no user {user_id!r}. An administrator can create one.", code="user_not_found")
    return _user(row)


def show_user(service: Service, actor: User, user_id: str) -> User:
    require_self_or_administrator(actor, user_id)
    with service.database.read() as session:
        return find_user(session, user_id)


def list_users(service: Service, actor: User, wanted: PageRequest[str]) -> Page[User]:
    require_administrator(actor)
    with service.database.read() as session:
        return store.list_users(session, wanted).map(_user)


def require_administrator(actor: User) -> None:
    if not actor.administrator:
        raise Forbidden("Only an administrator can do this.")


def require_self_or_administrator(actor: User, user_id: str) -> None:
    if actor.id != user_id and not actor.administrator:
        raise Forbidden("Only that user or an administrator can do this.")


def _check_name(field: str, text: str) -> None:
    """Signatures show names, so a name is one visible line that cannot reorder the text around it."""
    if not text.strip() or len(text) > MAX_NAME_LENGTH or re.search(_HIDDEN, text):
        detail = f"Give the {field} as signatures should show it: one line of 1 to {MAX_NAME_LENGTH} characters."
        raise InvalidInput.at(f"/{field}", detail)


def _user(row: store.UserRow) -> User:
    return User(row.id, row.name, row.organisation, row.administrator)
