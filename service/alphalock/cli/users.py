"""`alphalock users`"""

from collections.abc import Callable, Iterator
from datetime import timedelta
from functools import partial
from typing import Any

import click

from alphalock.cli._options import with_settings
from alphalock.store.paging import Item, Page, PageRequest
from alphalock.trail.codec import time_text
from alphalock.workflows import passwords, tokens, users
from alphalock.workflows.installation import open_service
from alphalock.workflows.service import OPERATOR, User
from alphalock.workflows.settings import Settings


@click.group("users")
def command() -> None:
    """Manage users, tokens and passwords on the server's own machine.

    This needs the keys instead of a token, so it also helps when the last administrator's token is lost.
    """


@command.command("add")
@click.argument("user_id", metavar="USER")
@click.option("--name", required=True, help="The name that trails and signatures show.")
@click.option("--organisation")
@click.option("--administrator", is_flag=True, help="Let this user manage users.")
@with_settings
def add(settings: Settings, user_id: str, name: str, organisation: str | None, administrator: bool) -> None:
    """Create a user, and print their first token."""
    user = User(user_id, name, organisation, administrator)
    click.echo(tokens.create_user(open_service(settings), OPERATOR, user).text)


@command.command("list")
@with_settings
def list_users(settings: Settings) -> None:
    """Print each user's id, name and organisation."""
    for user in _every(partial(users.list_users, open_service(settings), OPERATOR)):
        click.echo("\t".join([user.id, user.name, user.organisation or "-", *["administrator"] * user.administrator]))


@command.command("issue-token")
@click.argument("user_id", metavar="USER")
@click.option("--label", help="What the token is for.")
@click.option("--days", type=click.IntRange(1, 36500), help="Let it expire after this many days.")
@with_settings
def issue_token(settings: Settings, user_id: str, label: str | None, days: int | None) -> None:
    """Print a new token. This shows on the trail of the user's studies."""
    service = open_service(settings)
    expires_at = None if days is None else service.now() + timedelta(days=days)
    click.echo(tokens.issue_token(service, OPERATOR, user_id, label, expires_at).text)


@command.command("list-tokens")
@click.argument("user_id", metavar="USER")
@with_settings
def list_tokens(settings: Settings, user_id: str) -> None:
    """Print the id, time of issue, state and label of each of a user's tokens."""
    for token in _every(partial(tokens.list_tokens, open_service(settings), OPERATOR, user_id)):
        state = f"until {time_text(token.expires_at)}" if token.expires_at else "no expiry"
        columns = [token.id, time_text(token.issued_at), "revoked" if token.revoked_at else state]
        click.echo("\t".join([*columns, token.label or "-"]))


@command.command("revoke-token")
@click.argument("user_id", metavar="USER")
@click.argument("token_id")
@with_settings
def revoke_token(settings: Settings, user_id: str, token_id: str) -> None:
    """Revoke a token, at once and on every server."""
    tokens.revoke_token(open_service(settings), OPERATOR, user_id, token_id)
    click.echo(f"Revoked the token {token_id} of {user_id}.")


@command.command("reset-password")
@click.argument("user_id", metavar="USER")
@with_settings
def reset_password(settings: Settings, user_id: str) -> None:
    """Ask for a new password and set it. This shows on the trail of the user's studies."""
    service = open_service(settings)
    users.show_user(service, OPERATOR, user_id)
    password = click.prompt("New password", hide_input=True, confirmation_prompt=True)
    passwords.set_password(service, OPERATOR, user_id, password)
    click.echo(f"Reset the password of {user_id}.")


def _every(fetch: Callable[[PageRequest[str]], Page[Item]]) -> Iterator[Item]:
    after: Any = ""
    while after is not None:
        page = fetch(PageRequest(after, 1000))
        yield from page.items
        after = page.next_after
