"""`alphalock migrate`"""

import click

from alphalock.cli._options import with_settings
from alphalock.workflows.installation import migrate
from alphalock.workflows.settings import Settings


@click.command("migrate")
@with_settings
def command(settings: Settings) -> None:
    """Bring the database to this release's schema.

    `alphalock serve` does this too. Run it apart when the server's own database role may not change tables.
    """
    migration = migrate(settings)
    if migration.before == migration.after:
        click.echo(f"{settings.database_name} already has schema {migration.after}.")
    else:
        click.echo(f"Migrated {settings.database_name} from {migration.before or 'nothing'} to {migration.after}.")
