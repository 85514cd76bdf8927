"""`alphalock qualify`"""

from pathlib import Path

import click
from rich.console import Console
from rich.progress import track

from alphalock.documents.reference import reference_cases
from alphalock.reports.qualification import qualification_report
from alphalock.workflows.qualification import qualify


@click.command()
@click.option(
    "--output",
    "-o",
    type=click.Path(dir_okay=False, path_type=Path),
    default="qualification.html",
    show_default=True,
    help="Where to write the report.",
)
def command(output: Path) -> None:
    """Run the published examples and other reference cases on this installation, and write a report.

    Exits 1 if any case fails.
    """
    console = Console(stderr=True)
    with output.open("w", encoding="utf-8") as report:
        cases = track(reference_cases(), "Qualifying", console=console, transient=True, disable=not console.is_terminal)
        qualification = qualify(cases)
        report.write(qualification_report(qualification))
    total, failures = len(qualification.checks), qualification.failures
    for check in failures:
        click.echo(f"Failed: {check.case.topic}/{check.case.name} ({check.case.source})")
    click.echo(f"{total - len(failures)} of {total} cases passed. The report is in {output}.")
    raise SystemExit(1 if failures else 0)
