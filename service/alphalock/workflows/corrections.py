"""Holding a group-sequential analysis against the looks that its strategy's name has on record."""

import math
from collections.abc import Collection
from decimal import Decimal

from alphalock.documents.evidence import read_evidence
from alphalock.documents.strategy import Strategy, read_canonical
from alphalock.stats.errors import InvalidInput
from alphalock.stats.evidence import Evidence
from alphalock.store import studies as store
from alphalock.trail.entries import AnalysisRecorded, is_a
from alphalock.trail.records import EVIDENCE
from alphalock.workflows.recording import Recorder
from alphalock.workflows.replays import kept_submission
from alphalock.workflows.seals import Damaged, open_entry

_Rows = dict[tuple[str, int], tuple[Decimal | None, Decimal | None]]


def is_correction(recorder: Recorder, name: str, strategy: Strategy, evidence: Evidence) -> bool:
    """Whether the evidence changes a recorded look. Evidence that ends before one is refused."""
    index, look = recorder.state.latest_looks.get(name), evidence.latest_look
    if index is None or look is None:
        return False
    old_strategy, old_evidence = _recorded(recorder, index)
    old_look = old_evidence.latest_look or 0
    if look < old_look <= strategy.procedure.planned_looks:
        detail = f"Analysis {index} recorded look {old_look}, but this one ends at look {look}. Send all looks so far."
        raise InvalidInput.at("/evidence/results", detail, "look_left_out")
    both = set(strategy.setting.ids) & set(old_strategy.setting.ids)
    old, new = _rows(old_strategy, old_evidence, both, old_look), _rows(strategy, evidence, both, old_look)
    return old.keys() != new.keys() or not all(all(map(_agree, old[key], new[key])) for key in old)


def _recorded(recorder: Recorder, index: int) -> tuple[Strategy, Evidence]:
    study = recorder.state.id
    row = store.entry_at(recorder.session, study, index)
    if row is None or not is_a(entry := open_entry(recorder.service, study, row), AnalysisRecorded):
        raise Damaged(f"Entry {index}")
    strategy = read_canonical(recorder.record(entry.event.strategy_hash))
    return strategy, read_evidence(kept_submission(recorder.record(entry.records[EVIDENCE])), strategy.procedure)


def _rows(strategy: Strategy, evidence: Evidence, hypotheses: Collection[str], through: int) -> _Rows:
    ids = strategy.setting.ids
    rows = {(ids[row.hypothesis], row.look or 1): (row.p, row.information) for row in evidence.looks}
    return {(name, look): row for (name, look), row in rows.items() if name in hypotheses and look <= through}


def _agree(old: Decimal | None, new: Decimal | None) -> bool:
    """Up to the last digits, in which a derived p-value may differ from the same one written out."""
    return old is new if old is None or new is None else math.isclose(old, new, rel_tol=1e-12)
