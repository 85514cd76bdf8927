"""`alphalock keys`"""

import click

from alphalock.cli._options import with_settings
from alphalock.store.signing_keys import signing_keys
from alphalock.trail.codec import time_text
from alphalock.workflows.installation import open_service
from alphalock.workflows.rotation import rotate_key
from alphalock.workflows.settings import Settings
from alphalock.workflows.signing_keys import key_file


@click.group("keys")
def command() -> None:
    """List and rotate the keys that sign the trails."""


@command.command("list")
@with_settings
def list_keys(settings: Settings) -> None:
    """Show each signing key's state and file. The file of a retired key may be destroyed."""
    service = open_service(settings)
    with service.database.read() as session:
        for row in signing_keys(session):
            state = "retired" if row.retired_at else "still in use" if row.replaced_at else "current"
            click.echo(f"{time_text(row.created_at)}  {state:12}  {key_file(service, bytes.fromhex(row.public_key))}")


@command.command("rotate")
@with_settings
def rotate(settings: Settings) -> None:
    """Make a new signing key, and hand every study over to it.

    Old receipts stay valid. Servers may keep running if they share this folder of keys. Exits 1 if a study is left
    with its old key.
    """
    rotation = rotate_key(open_service(settings))
    click.echo(f"The new key is {rotation.key_file}. Back it up now. Studies handed over to it: {rotation.studies}.")
    for study, why in rotation.left.items():
        click.echo(f"{study} keeps its old key: {why}")
    if rotation.left:
        raise SystemExit(1)
