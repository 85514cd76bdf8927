"""What the commands that work on an installation share."""

import functools
from collections.abc import Callable
from pathlib import Path

import click

from alphalock.workflows.settings import read_settings


def with_settings(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the option --data-dir, and hand it `settings`."""

    @click.option(
        "--data-dir",
        type=click.Path(file_okay=False, path_type=Path),
        help="The folder for keys and the SQLite database.  [default: ALPHALOCK_DATA_DIR, or ./data]",
    )
    @functools.wraps(command)
    def run(data_dir: Path | None, **options: object) -> None:
        command(settings=read_settings(data_dir=data_dir), **options)

    return run
