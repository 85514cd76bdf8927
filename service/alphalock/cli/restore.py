"""`alphalock restore`"""

from pathlib import Path

import click

from alphalock.cli._options import with_settings
from alphalock.workflows.backups import restore
from alphalock.workflows.installation import open_service
from alphalock.workflows.settings import Settings


@click.command("restore")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@with_settings
def command(settings: Settings, file: Path) -> None:
    """Restore a backup into an empty data folder and database."""
    restore(settings, file)
    open_service(settings)
    click.echo(f"Restored {settings.database_name}, and the keys to {settings.keys_dir}.")
