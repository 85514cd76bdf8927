"""`alphalock verify`"""

from collections.abc import Iterator, Sequence
from pathlib import Path

import click
from cryptography import x509

from alphalock.cli import BadInput
from alphalock.cli._terminal import printable
from alphalock.trail.archive import MAX_FILE_MIB, Export, UnusableArchive
from alphalock.trail.checkpoints import Receipt
from alphalock.trail.codec import Malformed, time_text
from alphalock.trail.entries import AnalysisRecorded, Entry, StrategyLocked, StudyExported, StudyUnblinded, is_a
from alphalock.trail.records import EVIDENCE, RESULT
from alphalock.trail.state import State
from alphalock.trail.verdict import Stamp, Verdict
from alphalock.trail.verification import Checked, Dossier, verify
from alphalock.trail.views import Viewer
from alphalock.workflows.replays import replay

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_MOST_LISTED = 20


@click.command("verify")
@click.argument("export", type=_FILE)
@click.option("--receipt", "receipts", type=_FILE, multiple=True, help="A receipt that was kept elsewhere. Repeatable.")
@click.option("--replay", "replaying", is_flag=True, help="Also compute each analysis again.")
@click.option("--tsa-cert", type=_FILE, help="The timestamp authority's root certificates, as PEM.")
@click.option(
    "--max-file-mib",
    type=click.IntRange(1),
    default=MAX_FILE_MIB,
    show_default=True,
    help="The size limit on one unpacked file. The other limits grow with it.",
)
def command(export: Path, receipts: Sequence[Path], replaying: bool, tsa_cert: Path | None, max_file_mib: int) -> None:
    """Check a study's export, with no server or database.

    Exits 1 and names the entry or record if anything does not match, and 2 if a file cannot be used at all.
    """
    trusted, certificates = {str(path): _receipt(path) for path in receipts}, _certificates(tsa_cert)
    try:
        with export.open("rb") as file:
            archive = Export(file, max_file_mib)
            dossier = archive.dossier()
            checked = verify(dossier, trusted, certificates)
            problems = checked.verdict.problems or (tuple(_replay_problems(checked, dossier)) if replaying else ())
    except UnusableArchive as error:
        raise BadInput(printable(str(error))) from None
    if problems or checked.state is None:
        _say("The export is NOT valid.", *(f"  {problem}" for problem in problems))
        raise SystemExit(1)
    state, verdict = checked.state, checked.verdict
    _say(f"The export is valid: study {state.id}, {verdict.size:,} entries, signed with {state.verifier_key}.")
    _say(_anchoring(verdict), *_cautions(checked, archive.unread()), *map(_stamp_line, verdict.stamps))
    if certificates:
        _say(*_unstamped(checked))
    _say(*_contents(checked, state, replayed=replaying))


def _receipt(path: Path) -> Receipt:
    try:
        return Receipt.parse(path.read_bytes())
    except Malformed as error:
        raise BadInput(f"{path} is no receipt: {error}. Save a response's `receipt`, or all of it, as JSON.") from None


def _certificates(path: Path | None) -> list[x509.Certificate]:
    try:
        return [] if path is None else x509.load_pem_x509_certificates(path.read_bytes())
    except (ValueError, x509.InvalidVersion):
        raise BadInput(f"{path} holds no certificate. Give the authority's root certificate as PEM.") from None


def _replay_problems(checked: Checked, dossier: Dossier) -> Iterator[str]:
    for entry in checked.entries:
        if is_a(entry, AnalysisRecorded) and not _is_withheld(entry, checked.verdict):
            for difference in replay(entry, dossier.record):
                yield f"The analysis of entry {entry.index} is not reproduced. {difference}"


def _is_withheld(entry: Entry[AnalysisRecorded], verdict: Verdict) -> bool:
    return not verdict.withheld.isdisjoint((entry.records[EVIDENCE], entry.records[RESULT]))


def _anchoring(verdict: Verdict) -> str:
    if verdict.anchored_through is None:
        return "No receipt was given, so nothing is anchored: whoever holds the key could have written all of it anew."
    anchored = f"It is anchored through entry {verdict.anchored_through}."
    return f"{anchored} A receipt cannot show whether entries after its own were changed or cut off."


def _cautions(checked: Checked, unread: Sequence[str]) -> Iterator[str]:
    if withheld := len(checked.verdict.withheld):
        yield f"{withheld:,} records that could unblind were withheld from whoever made it. withheld.txt lists them."
    if not is_a(checked.entries[-1], StudyExported):
        yield "Caution: the trail does not end with this export, so it was cut off, and report.html is not vouched for."
    if unread:
        yield f"Caution: the trail does not vouch for {len(unread):,} of the files: {', '.join(unread[:_MOST_LISTED])}"


def _stamp_line(stamp: Stamp) -> str:
    if stamp.time is None:
        return f"The timestamp of entry {stamp.entry} was still pending."
    trust = "verified against the certificate" if stamp.trusted else "not verified: give --tsa-cert"
    return f"The timestamp of entry {stamp.entry} says {time_text(stamp.time)}, {trust}."


def _unstamped(checked: Checked) -> Iterator[str]:
    """No signature covers the timestamps, so whoever handled the export could have taken some out."""
    stamped = {stamp.entry for stamp in checked.verdict.stamps}
    for entry in checked.entries:
        if isinstance(entry.event, StrategyLocked | StudyUnblinded) and entry.index not in stamped:
            yield f"Caution: Entry {entry.index} has no timestamp."


def _contents(checked: Checked, state: State, *, replayed: bool) -> Iterator[str]:
    """What the entries alone say, whatever the report does."""
    for lock in state.locks:
        when = f"Entry {lock.at.index}, {time_text(lock.at.time)}"
        yield f"{when}: locked {lock.name} v{lock.version}, {lock.strategy_hash}"
    for kind, time in (("Interim", state.blind.interim), ("Final", state.blind.final)):
        if time is not None:
            yield f"{kind} unblinding as of {time_text(time)}"
    viewer = Viewer(state, (), lambda _digest: None)
    for entry in checked.entries:
        if is_a(entry, AnalysisRecorded):
            view, event = viewer.analysis(entry), entry.event
            facts = [view.standing, view.lock.role, "confirmatory" if view.confirmatory else "not confirmatory"]
            if replayed:
                facts.append("withheld, so not replayed" if _is_withheld(entry, checked.verdict) else "reproduced")
            yield f"Entry {entry.index}: {event.purpose} analysis of {event.name} v{event.version}: {', '.join(facts)}"


def _say(*lines: str) -> None:
    """An export's text must not steer the terminal, or begin a line that looks like a verdict."""
    for line in lines:
        click.echo(printable(line))
