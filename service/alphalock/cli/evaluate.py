"""`alphalock evaluate`: a strategy file and an evidence file in, a table out."""

from pathlib import Path

import click

from alphalock.cli._result_table import print_result
from alphalock.documents.evidence import Submission, Upload, read_evidence
from alphalock.documents.json_text import Json, dumps, loads
from alphalock.documents.result import result_document
from alphalock.documents.strategy import read_strategy
from alphalock.documents.tables.sheet import FileFault
from alphalock.documents.tables.text import decode
from alphalock.stats.evidence import EvidenceKind

_FILE = click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path)


@click.command()
@click.argument("strategy_file", metavar="STRATEGY", type=_FILE)
@click.argument("evidence_file", metavar="EVIDENCE", type=_FILE)
@click.option("--not-tested", metavar="ID", multiple=True, help="A hypothesis without a result. It counts as p = 1.")
@click.option("--json", "as_json", is_flag=True, help="Print the whole result as JSON.")
def command(strategy_file: Path, evidence_file: Path, not_tested: tuple[str, ...], as_json: bool) -> None:
    """Test evidence under a strategy, without a server and without recording anything.

    STRATEGY is a JSON file. EVIDENCE is CSV, TSV, XLSX, XPT, sas7bdat or JSON. Either may be - for standard input.
    """
    strategy = read_strategy(_strategy_document(_content(strategy_file)))
    field = "data" if strategy.procedure.takes is EvidenceKind.SUBJECT_DATA else "results"
    upload = Upload(field, evidence_file.name, _content(evidence_file))
    submission = Submission({"not_tested": list(not_tested)} if not_tested else None, upload)
    result = result_document(strategy, read_evidence(submission, strategy.procedure))
    if as_json:
        click.echo(dumps(result))
    else:
        print_result(strategy.procedure.title, result)


def _content(path: Path) -> bytes:
    with click.open_file(path, "rb") as file:
        content: bytes = file.read()
    return content


def _strategy_document(content: bytes) -> Json:
    """Also takes a document that holds the strategy, such as a template."""
    try:
        text, _ = decode(content, ())
    except FileFault:
        raise click.BadParameter("the file is not JSON.", param_hint="STRATEGY") from None
    document = loads(text, "strategy")
    return document["strategy"] if isinstance(document, dict) and "strategy" in document else document
