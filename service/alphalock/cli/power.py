"""`alphalock power`: a request for power or sample size in, a table out."""

from contextlib import suppress
from typing import BinaryIO

import click
from rich.console import Console
from rich.progress import Progress as ProgressBar

from alphalock.cli._planning_table import print_power, print_sample_size
from alphalock.documents.json_text import Json, JsonObject, dumps, loads
from alphalock.documents.tables.sheet import FileFault
from alphalock.documents.tables.text import decode
from alphalock.workflows.errors import SetupError
from alphalock.workflows.planning import Kind, Work
from alphalock.workflows.workers import WorkersLost, process_workers


@click.command()
@click.argument("request_file", metavar="REQUEST", type=click.File("rb"))
@click.option("--json", "as_json", is_flag=True, help="Print the whole answer as JSON.")
def command(request_file: BinaryIO, as_json: bool) -> None:
    """Simulate power, or find a sample size, without a server.

    REQUEST is a JSON file, or - for standard input, as POST /v1/power takes it. With `effects` or `target_power` it is
    one for POST /v1/sample-size. Long work uses all cores, or the cluster at ALPHALOCK_DASK_ADDRESS.
    """
    document = _document(request_file.read())
    asks_size = isinstance(document, dict) and {"effects", "target_power"} & document.keys()
    work = Work.read(Kind.SAMPLE_SIZE if asks_size else Kind.POWER, document)
    answer = _with_progress_bar(work)
    if as_json:
        click.echo(dumps(answer))
    else:
        (print_sample_size if asks_size else print_power)(work.request.strategy.procedure.title, answer)


def _document(content: bytes) -> Json:
    """Editors on Windows also save UTF-16."""
    with suppress(FileFault):
        return loads(decode(content, ())[0])
    return loads(content)


def _with_progress_bar(work: Work) -> JsonObject:
    with ProgressBar(console=Console(stderr=True), disable=work.is_prompt) as bar:
        task = bar.add_task("Simulating", total=1)
        try:
            answer = work.finish(process_workers, lambda progress: bar.update(task, completed=progress.share))
        except WorkersLost:
            raise SetupError("A worker process or the Dask scheduler was lost. Run the command again.") from None
        bar.update(task, completed=1)
    return answer
