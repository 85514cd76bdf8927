"""The `alphalock` command. The module NAME here holds `alphalock NAME` as `command`, and is imported only if used."""

import importlib
import pkgutil
from typing import Any

import click

from alphalock.stats.errors import InvalidInput
from alphalock.store.errors import DatabaseUnavailable
from alphalock.workflows.errors import Refusal, SetupError


class BadInput(click.ClickException):
    """Ends the command with a sentence and status 2. Status 1 is kept for a check that found a fault."""

    exit_code = 2


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_")]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = importlib.import_module(f"{__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InvalidInput as error:
            lines = [f"{each.pointer}: {each.detail}" if each.pointer else each.detail for each in error.problems]
            raise BadInput("\n".join(lines)) from None
        except (Refusal, SetupError) as error:
            raise BadInput(str(error)) from None
        except DatabaseUnavailable as error:
            raise BadInput(f"The database is unavailable: {error}") from None
        except BrokenPipeError:
            raise
        except OSError as error:
            raise BadInput(f"{error.filename}: {error.strerror}." if error.filename else str(error)) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="alphalock", message="AlphaLock %(version)s")
def main() -> None:
    """Lock a multiple testing strategy before unblinding, analyse against it, and prove it offline."""
