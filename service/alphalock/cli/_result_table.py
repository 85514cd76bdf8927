"""A result for a terminal."""

from rich import box
from rich.table import Table

from alphalock.cli._terminal import plain_console, printable
from alphalock.documents.json_text import Json, JsonObject
from alphalock.stats.wording import figure, sided

_COLUMNS = {
    "p": "p",
    "level": "level",
    "adjusted_p": "adjusted p",
    "estimate": "estimate",
    "lower": "lower",
    "upper": "upper",
    "rejected_at": "at look",
}
_MOST_EXPLAINED = 30
_MOST_ROWS = 1_000


def print_result(title: str, result: JsonObject) -> None:
    console = plain_console()
    rows, sides = result["hypotheses"], sided(result["sides"])
    console.print(f"{title}, {sides} alpha {figure(result['alpha'])}, error rate {result['error_rate']}", style="bold")
    console.print(f"Strategy {result['strategy_hash']}")
    console.print(_table(rows[:_MOST_ROWS], result["alpha"]))
    if len(rows) > _MOST_ROWS:
        console.print(f"These are the first {_MOST_ROWS:,}. With --json, all are printed.")
    console.print(f"{sum(row['rejected'] for row in rows):,} of {len(rows):,} rejected.", style="bold")
    for line in _remarks(result):
        console.print(printable(line))
    for warning in result["warnings"]:
        console.print(printable(f"Warning: {warning}"), style="yellow")


def _table(rows: list[JsonObject], alpha: float) -> Table:
    names = [name for name in _COLUMNS if any(row.get(name) is not None for row in rows)]
    table = Table("hypothesis", box=box.SIMPLE_HEAD, pad_edge=False)
    for name in names:
        table.add_column(_COLUMNS[name], justify="right")
    table.add_column("decision")
    for row in rows:
        decision, style = ("rejected", "bold") if row["rejected"] else ("not rejected", None)
        table.add_row(row["id"], *(_cell(row.get(name), alpha) for name in names), decision, style=style)
    return table


def _cell(value: Json, alpha: float) -> str:
    """A value that would round to alpha without being alpha keeps all its digits."""
    if value is None:
        return "-"
    return repr(value) if value != alpha and figure(value) == figure(alpha) else figure(value)


def _remarks(result: JsonObject) -> list[str]:
    rows = result["hypotheses"]
    remarks = [row["explanation"] for row in rows] if len(rows) <= _MOST_EXPLAINED else []
    if "global_p" in result:
        remarks.append(f"The p-value of the global test is {_cell(result['global_p'], result['alpha'])}.")
    remarks += result["assumptions"]
    if columns := result.get("file", {}).get("columns"):
        file = result["file"]
        how = [
            f"{key.replace('_', ' ')} {file[key]}"
            for key in ("encoding", "delimiter", "decimal_mark", "sheet")
            if key in file
        ]
        used = [f"{field} from '{column}'" for field, column in list(columns.items())[:_MOST_EXPLAINED]]
        remarks.append(f"Read {file['rows']:,} rows of {file['format']} ({', '.join(how)}): {', '.join(used)}.")
    return remarks
