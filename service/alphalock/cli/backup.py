"""`alphalock backup`"""

from pathlib import Path

import click

from alphalock.cli._options import with_settings
from alphalock.workflows.backups import back_up
from alphalock.workflows.settings import Settings


@click.command("backup")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@with_settings
def command(settings: Settings, file: Path) -> None:
    """Save the database and its keys to FILE, a ZIP.

    Servers can go on working meanwhile.
    """
    back_up(settings, file)
    click.echo(f"Wrote {file}. It holds the keys and unblinded results: guard it as you guard the server.")
