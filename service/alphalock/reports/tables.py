"""Results and trails as CSV (RFC 4180). Numbers keep every digit, and no text can run as a formula."""

import csv
import io
import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from alphalock.trail.entries import Entry, Event
from alphalock.trail.views import AnalysisView

_RESULT_COLUMNS = ("label", "p", "adjusted_p", "rejected", "level", "estimate", "se", "lower", "upper", "explanation")
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def result_csv(analysis: AnalysisView) -> str:
    """A row for each hypothesis."""
    event, result = analysis.entry.event, analysis.result
    about = {"analysis": analysis.entry.index, "standing": analysis.standing, "strategy_hash": event.strategy_hash}
    if result is None:
        why = "withheld" if analysis.withheld else "damaged or missing"
        return _csv([*about, "explanation"], [about | {"explanation": f"The result is {why}."}])
    rows = ({"hypothesis": row["id"], **row, **about} for row in result["hypotheses"])
    return _csv(["hypothesis", *_RESULT_COLUMNS, *about], rows)


def trail_csv(entries: Sequence[Entry[Event]]) -> str:
    """A row for each entry."""
    return _csv(["index", "time", "type", "actor", "records"], (entry.document() for entry in entries))


def _csv(columns: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows([_cell(row.get(column)) for column in columns] for row in rows)
    return text.getvalue()


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    return f"'{value}" if value.lstrip().startswith(_FORMULA_STARTS) else value
