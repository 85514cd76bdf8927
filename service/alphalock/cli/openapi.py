"""`alphalock openapi`"""

import click

from alphalock.api.openapi import openapi_text


@click.command("openapi")
def command() -> None:
    """Print the API's OpenAPI description."""
    click.echo(openapi_text().encode(), nl=False)
