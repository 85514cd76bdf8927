"""`alphalock serve`"""

import os

import click

from alphalock.api.app import App
from alphalock.api.metrics import MAX_WORKERS
from alphalock.api.server import listen, serve
from alphalock.cli._options import with_settings
from alphalock.workflows.installation import ADMIN_TOKEN_FILE, prepare
from alphalock.workflows.settings import Settings


@click.command("serve")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535), help="0 takes a free one.")
@click.option(
    "--workers",
    default=min(max(os.cpu_count() or 2, 2), 4),
    type=click.IntRange(1, MAX_WORKERS),
    help="Web worker processes.  [default: one a core, from 2 to 4]",
)
@with_settings
def command(settings: Settings, host: str, port: int, workers: int) -> None:
    """Migrate the database, then serve the API.

    The first start also makes the keys, and the user `admin` with a token.
    """
    listener = listen(host, port)
    app = App(prepare(settings))
    url = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
    click.echo(
        f"AlphaLock is serving at {url}\n"
        f"  Try it:    {url}/docs\n"
        f"  Token:     {_where_the_token_is(settings)}\n"
        f"  Database:  {settings.database_name}\n"
        f"  Keys:      {settings.keys_dir} (back them up with the database)\n"
        f"  Workers:   {workers}"
    )
    serve(app, listener, workers)


def _where_the_token_is(settings: Settings) -> str:
    file = settings.data_dir / ADMIN_TOKEN_FILE
    if file.exists():
        return f"the first token of `admin` is in {file}"
    if settings.admin_token:
        return "`admin` has the token that ALPHALOCK_ADMIN_TOKEN held at the first start"
    return "`alphalock users issue-token admin` makes one"
