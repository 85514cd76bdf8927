"""`alphalock demo`: the whole job, over HTTP, on a published trial."""

import json
import subprocess
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

import click

from alphalock.cli._throwaway import ALPHALOCK, Client, throwaway_server
from alphalock.documents.json_text import JsonObject

# The APEX trial tested three nested populations in a fixed sequence. These are its published p-values.
_POPULATIONS = {
    "Cohort 1": "Patients with elevated D-dimer",
    "Cohort 2": "Patients with elevated D-dimer, or aged 75 or more",
    "Overall": "All patients",
}
_HYPOTHESES = [{"id": name, "label": label, "scale": "ratio"} for name, label in _POPULATIONS.items()]
_P_VALUES = {"Cohort 1": 0.054, "Cohort 2": 0.03, "Overall": 0.006}
_STUDY = "/v1/studies/APEX"


@click.command()
@click.option(
    "--keep",
    type=click.Path(file_okay=False, path_type=Path),
    help="A folder in which to keep the receipt, the export, its tampered copy and the report.",
)
def command(keep: Path | None) -> None:
    """Lock, analyse, export and verify the published APEX trial, against a throwaway server."""
    with tempfile.TemporaryDirectory(prefix="alphalock-demo-") as scratch:
        folder = keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        with throwaway_server(Path(scratch)) as client:
            click.echo(f"A throwaway server is running at {client.url}.")
            _run_trial(client, folder)
        _audit(folder)
    click.echo(
        f"\nThe files are in {keep}. Open report.html." if keep else "\nRun with --keep FOLDER to keep the files."
    )


def _run_trial(client: Client, folder: Path) -> None:
    client.post("/v1/studies", {"id": "APEX", "title": "Betrixaban against enoxaparin in acutely ill patients"})
    _heading("1. Before unblinding, the statistician locks a fixed sequence.")
    planned = _Version(client, "fixed_sequence")
    (folder / "receipt.json").write_text(json.dumps(planned.lock()["receipt"], indent=2))
    click.echo("   Its receipt is filed with the analysis plan.")

    _heading("2. The study is unblinded, and the pipeline sends the results.")
    client.post(f"{_STUDY}/unblindings", {"kind": "final", "reason": "The database is locked."})
    planned.analyse(expected=(0, "prespecified"))

    _heading("3. With the results known, Holm's procedure looks better. It can be locked, but not passed off.")
    second_thought = _Version(client, "holm", reason="Holm's procedure would have rejected.")
    second_thought.lock()
    second_thought.analyse(expected=(1, "post_hoc"))
    (folder / "report.html").write_bytes(client.get(f"{_STUDY}/report"))
    (folder / "export.zip").write_bytes(client.get(f"{_STUDY}/export"))


@dataclass
class _Version:
    client: Client
    procedure: str
    reason: str | None = None
    strategy_hash: str = ""

    def _post(self, path: str, document: JsonObject) -> JsonObject:
        return self.client.post(f"{_STUDY}/{path}", document | ({"reason": self.reason} if self.reason else {}))

    def lock(self) -> JsonObject:
        strategy = {"alpha": 0.05, "sides": 2, "hypotheses": _HYPOTHESES, "procedure": {"type": self.procedure}}
        draft = self._post("strategies", {"name": "primary", "strategy": strategy})
        self.strategy_hash = draft["strategy_hash"]
        click.echo(f"   Version {draft['version']}: {self.strategy_hash}")
        return self._post(f"strategies/primary/versions/{draft['version']}/lock", {"strategy_hash": self.strategy_hash})

    def analyse(self, expected: tuple[int, str]) -> None:
        request = {"strategy_hash": self.strategy_hash, "purpose": "final", "evidence": {"p_values": _P_VALUES}}
        analysis = self._post("analyses", request)
        rows = analysis["result"]["hypotheses"]
        for row in rows:
            decision = "rejected" if row["rejected"] else "not rejected"
            click.echo(f"   {row['id']:9} p = {row['p']:<6} adjusted p = {row['adjusted_p']:<6.3g} {decision}")
        confirmatory = "confirmatory" if analysis["confirmatory"] else "not confirmatory"
        click.echo(f"   Standing: {analysis['standing']}, {confirmatory}.")
        _expect((sum(row["rejected"] for row in rows), analysis["standing"]), expected)


def _audit(folder: Path) -> None:
    _heading("4. The server is gone. A regulator checks the export against the filed receipt.")
    _expect(_verify(folder, "export.zip"), 0)
    _heading("5. In a copy, somebody turns the planned analysis into a success.")
    with zipfile.ZipFile(folder / "export.zip") as honest, zipfile.ZipFile(folder / "tampered.zip", "w") as tampered:
        for name in honest.namelist():
            content = honest.read(name)
            if name.startswith("records/") and b'"procedure":"fixed_sequence"' in content:
                content = content.replace(b'"rejected":false', b'"rejected":true')
            tampered.writestr(name, content)
    _expect(_verify(folder, "tampered.zip"), 1)


def _verify(folder: Path, export: str) -> int:
    arguments = ["verify", export, "--receipt", "receipt.json", "--replay"]
    run = subprocess.run([*ALPHALOCK, *arguments], cwd=folder, capture_output=True, text=True, check=False)
    for line in [f"$ alphalock {' '.join(arguments)}", *(run.stdout + run.stderr).splitlines()]:
        click.echo(f"   {line}")
    return run.returncode


def _heading(text: str) -> None:
    click.secho(f"\n{text}", bold=True)


def _expect(found: object, expected: object) -> None:
    if found != expected:
        raise click.ClickException(f"The demo expected {expected} and found {found}. This installation is faulty.")
