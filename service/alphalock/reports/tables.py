"""Results and trails as CSV (RFC 4180). Numbers keep every digit, and no text can run as a formula."""

import csv
import io
import json
import re
from collections.abc import Iterable, Mapping, Sequence

from alphalock.documents.json_text import Json
from alphalock.reports.timeline import sentence
from alphalock.trail.codec import time_text, to_json
from alphalock.trail.entries import Entry, Event
from alphalock.trail.views import AnalysisView

_RESULT_COLUMNS = (
    *("hypothesis", "label", "p", "adjusted_p", "rejected", "level", "estimate", "se", "lower", "upper"),
    *("numerical_error", "explanation", "study", "analysis", "purpose", "standing", "role", "confirmatory"),
    *("strategy_hash", "withheld"),
)
_TRAIL_COLUMNS = (
    *("index", "time", "type", "actor_id", "actor_name", "actor_organisation", "actor_roles", "description"),
    *("strategy_hash", "details", "records"),
)
# Where a spreadsheet could begin a cell, also one that splits at semicolons or tabs, and read a formula there.
_BEFORE_FORMULA = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[ "\xa0\u3000]*[=+\-@＝＋－＠])|^(?=[\t\r\n])')


def result_csv(analysis: AnalysisView) -> str:
    """A row for each hypothesis. What the procedure adds to a hypothesis follows the fixed columns."""
    entry = analysis.entry
    about = {
        "study": entry.study,
        "analysis": entry.index,
        "purpose": entry.event.purpose,
        "standing": analysis.standing,
        "role": analysis.lock.role,
        "confirmatory": analysis.confirmatory,
        "strategy_hash": entry.event.strategy_hash,
        "withheld": analysis.withheld,
    }
    if analysis.result is None:
        why = "withheld until it is released" if analysis.withheld else "damaged or missing"
        return _csv(_RESULT_COLUMNS, [{"explanation": f"The result is {why}.", **about}])
    rows = analysis.result["hypotheses"]
    added = dict.fromkeys(name for row in rows for name in row if name != "id" and name not in _RESULT_COLUMNS)
    return _csv([*_RESULT_COLUMNS, *added], ({**row, "hypothesis": row["id"], **about} for row in rows))


def trail_csv(entries: Sequence[Entry[Event]]) -> str:
    """A row for each entry. `details` has all that its type adds, as JSON."""
    return _csv(_TRAIL_COLUMNS, map(_entry_row, entries))


def _entry_row(entry: Entry[Event]) -> Mapping[str, Json]:
    actor, details = entry.actor, to_json(entry.event)
    return {
        "index": entry.index,
        "time": time_text(entry.time),
        "type": entry.event.type,
        "actor_id": actor.id,
        "actor_name": actor.name,
        "actor_organisation": actor.organisation,
        "actor_roles": " ".join(actor.roles),
        "description": sentence(entry.event),
        "strategy_hash": details.get("strategy_hash"),
        "details": details,
        "records": dict(entry.records),
    }


def _csv(columns: Sequence[str], rows: Iterable[Mapping[str, Json]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows([_cell(row.get(column)) for column in columns] for row in rows)
    return text.getvalue()


def _cell(value: Json) -> str | float | None:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, dict | list):  # A semicolon is only ever inside a string, where this escape means the same.
        return json.dumps(value, ensure_ascii=False, separators=(",", ":")).replace(";", "\\u003b")
    cell: str | float | None = _BEFORE_FORMULA.sub("'", value) if isinstance(value, str) else value
    return cell
