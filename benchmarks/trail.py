"""What a long trail costs beside a short one: an append should not notice, and export and verification be linear."""

import io
import random
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from alphalock.documents.evidence import Submission
from alphalock.documents.strategy import read_strategy
from alphalock.trail.archive import Export
from alphalock.trail.entries import Purpose
from alphalock.trail.records import Remarks
from alphalock.trail.verification import verify
from alphalock.workflows import analyses, audit, strategies, studies
from alphalock.workflows.installation import ADMIN, prepare
from alphalock.workflows.recording import member_head
from alphalock.workflows.service import Service
from benchmarks.harness import Row, best_seconds
from tests.support import databases
from tests.support.studies import graph

SHORT, MIDDLE, LONG = 100, 1_000, 10_000
APPENDS = 100
SHORT_TRAILS = 10  # They take turns, so that each stays near its length while it is measured.

_random = random.Random(1)


@dataclass(frozen=True)
class Trail:
    service: Service
    study: str

    def grown(self, size: int) -> "Trail":
        strategy = read_strategy(graph())
        studies.create_study(self.service, ADMIN, self.study, "Benchmark")
        self.draft()
        version = strategies.VersionId(self.study, "primary", 1)
        strategies.lock(self.service, ADMIN, version, strategies.LockRequest(strategy.hash))
        for _ in range(size - 3):
            self.analyse(Purpose.DRY_RUN)
        return self

    def draft(self) -> None:
        strategies.draft(self.service, ADMIN, self.study, "primary", read_strategy(graph()), "Once more.")

    def analyse(self, purpose: Purpose = Purpose.FINAL) -> None:
        """A final analysis also looks for the first time that its evidence was sent."""
        state = member_head(self.service, ADMIN, self.study).state
        evidence = Submission({"p_values": {"H1": _random.random() / 20, "H2": _random.random() / 20}})
        request = analyses.AnalysisRequest(state.locks[0].strategy_hash, evidence, purpose, Remarks("Once more."))
        analyses.record_analysis(self.service, ADMIN, state, request)

    def export(self) -> io.BytesIO:
        audit.export_study(self.service, ADMIN, self.study, file := io.BytesIO())
        return file


def rows() -> Iterator[Row]:
    for kind, name in (("sqlite", "SQLite"), ("postgresql", "PostgreSQL")):
        if kind == "postgresql" and databases.why_no_postgresql():
            continue
        with tempfile.TemporaryDirectory() as folder, databases.empty_settings(kind, Path(folder)) as settings:
            service = prepare(settings)
            short = [Trail(service, f"short{number}").grown(SHORT) for number in range(SHORT_TRAILS)]
            long = Trail(service, "long").grown(LONG)
            if kind == "sqlite":
                yield from _linear_rows(Trail(service, "middle").grown(MIDDLE), long)
            yield _append_row(f"Draft, {name}", Trail.draft, short, long)
            yield _append_row(f"Final analysis, {name}", Trail.analyse, short, long)
            service.database.close()


def _append_row(what: str, append: Callable[[Trail], None], short: list[Trail], long: Trail) -> Row:
    def seconds(trail: Trail) -> float:
        start = time.perf_counter()
        append(trail)
        return time.perf_counter() - start

    pairs = [(seconds(short[turn % len(short)]), seconds(long)) for turn in range(APPENDS)]
    at_short, at_long = map(statistics.median, zip(*pairs, strict=True))
    measured = f"{at_long * 1e3:.2f} ms at {LONG:,} entries; {at_short * 1e3:.2f} ms at {SHORT:,}"
    return Row(f"{what}: an append to a long trail", measured, at_long / at_short, "× the time", at_most=1.2)


def _linear_rows(middle: Trail, long: Trail) -> Iterator[Row]:
    exports = {trail: trail.export() for trail in (middle, long)}

    def verify_offline(trail: Trail) -> None:
        if problems := verify(Export(exports[trail]).dossier()).verdict.problems:
            raise RuntimeError(problems[0])

    for what, work in (("Export", Trail.export), ("Offline verification", verify_offline)):
        at_middle, at_long = (best_seconds(lambda trail=trail, work=work: work(trail), 3) for trail in (middle, long))
        measured = f"{at_long:.2f} s for {LONG:,} entries; {at_middle:.3f} s for {MIDDLE:,}"
        each = (at_long / LONG) / (at_middle / MIDDLE)
        yield Row(f"{what}: an entry of a long trail", measured, each, "× the time", at_most=1.3)
