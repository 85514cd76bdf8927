"""What all benchmarks share: timing, running R peers, and rows for the table."""

import json
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_R_PRELUDE = """
input <- jsonlite::fromJSON(commandArgs(TRUE)[1])
best_seconds <- function(work, repeats = 3) {
  min(replicate(repeats, { start <- Sys.time(); work(); as.numeric(Sys.time() - start, units = "secs") }))
}
answer <- function(...) jsonlite::write_json(list(...), commandArgs(TRUE)[2], auto_unbox = TRUE, digits = NA)
"""
_PEAK = "\nprint(next(line.split()[1] for line in open('/proc/self/status') if line.startswith('VmHWM')))"


class PeerMissing(Exception):
    """A program to compare with is not installed."""


@dataclass(frozen=True)
class Row:
    """One figure. `measured` shows what it comes from, such as '0.012 s; lrstat 0.61 s'."""

    what: str
    measured: str
    figure: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        return (self.at_least is None or self.figure >= self.at_least) and (
            self.at_most is None or self.figure <= self.at_most
        )


def best_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The shortest of several runs, as for the peers."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def faster(what: str, ours: float, peers: dict[str, float], at_least: float | None) -> Row:
    """Our seconds beside those of the fastest peer."""
    measured = "; ".join([f"{ours:.3g} s", *(f"{name} {seconds:.3g} s" for name, seconds in peers.items())])
    return Row(what, measured, min(peers.values()) / ours, "× as fast", at_least=at_least)


def run_r(code: str, packages: list[str], **inputs: Any) -> dict[str, Any]:
    """Runs R code that reads `input$name`, times with `best_seconds(function() ...)`, and ends in `answer(...)`."""
    rscript = shutil.which("Rscript")
    needed = ["jsonlite", *packages]
    attach = "".join(f"suppressPackageStartupMessages(library({package}))\n" for package in needed)
    if not rscript or subprocess.run([rscript, "-e", attach], capture_output=True, check=False).returncode:
        raise PeerMissing(f"R with {', '.join(needed)} is not installed")
    with tempfile.TemporaryDirectory() as folder:
        script, given, answered = (Path(folder, name) for name in ("peer.R", "input.json", "answer.json"))
        script.write_text(attach + _R_PRELUDE + code)
        given.write_text(json.dumps(inputs))
        subprocess.run([rscript, script, given, answered], stdout=subprocess.DEVNULL, check=True)
        answer: dict[str, Any] = json.loads(answered.read_text())
    return answer


def peak_megabytes(code: str) -> float:
    """The most memory that a new Python process holds while it runs this code. Needs Linux."""
    output = subprocess.run([sys.executable, "-c", code + _PEAK], stdout=subprocess.PIPE, text=True, check=True).stdout
    return int(output.split()[-1]) * 1024 / 1e6
