"""`alphalock restore`"""

from pathlib import Path

import click

from alphalock.cli._options import with_settings
from alphalock.workflows.audit import verify_all
from alphalock.workflows.backups import restore
from alphalock.workflows.installation import open_service
from alphalock.workflows.settings import Settings


@click.command("restore")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@with_settings
def command(settings: Settings, file: Path) -> None:
    """Restore a backup into an empty data folder and database, and verify every study."""
    restore(settings, file)
    verdicts = verify_all(open_service(settings))
    click.echo(f"Restored {settings.database_name}, and the keys to {settings.keys_dir}.")
    for study, verdict in verdicts.items():
        for problem in verdict.problems:
            click.echo(f"{study}: {problem}")
    verified = sum(verdict.valid for verdict in verdicts.values())
    click.echo(f"Studies that verify: {verified} of {len(verdicts)}.")
    if verified < len(verdicts):
        raise SystemExit(1)
