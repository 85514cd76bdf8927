"""Power and sample size for a terminal."""

from collections.abc import Iterator

from rich import box
from rich.table import Table

from alphalock.cli._terminal import plain_console, printable
from alphalock.documents.json_text import JsonObject
from alphalock.stats.wording import figure, sided

_MEASURES = {
    "any": "at least one rejected",
    "all": "all rejected",
    "disjunctive": "at least one false one rejected",
    "conjunctive": "all false ones rejected",
    "average": "average power",
    "expected_rejections": "expected rejections",
    "fwer": "familywise error rate",
    "fdr": "false discovery rate",
}


def print_power(title: str, answer: JsonObject) -> None:
    parts: list[str | Table] = []
    for number, scenario in enumerate(answer["scenarios"], 1):
        name = f": {scenario['name']}" if "name" in scenario else ""
        parts += [f"Scenario {number}{name}", _scenario_table(scenario)]
    _print(title, answer, parts)


def print_sample_size(title: str, answer: JsonObject) -> None:
    curve = _table("", "control group", "in all", "power", "standard error")
    for point in answer["curve"]:
        mark, sizes = "smallest" * (point["size"] == answer["size"]), (point["size"], point["total_size"])
        curve.add_row(mark, *(f"{size:,}" for size in sizes), f"{point['power']:.5f}", _cell(point["standard_error"]))
    arms = [f"{arm['size']:,} in the arm of {', '.join(arm['hypotheses'])}." for arm in answer["arms"]]
    at = "At that size" if answer["reached"] else "Where the power is highest"
    heading = [f"Criterion: {answer['criterion']}", answer["explanation"], *arms]
    _print(title, answer, [*heading, curve, at, _scenario_table(answer["scenario"])])


def _print(title: str, answer: JsonObject, parts: list[str | Table]) -> None:
    console = plain_console()
    trials = f"{answer['simulations']:,} simulated trials, seed {answer['seed']}"
    console.print(f"{title}, {sided(answer['sides'])} alpha {figure(answer['alpha'])}, {trials}", style="bold")
    console.print(f"Strategy {answer['strategy_hash']}\n")
    for part in parts:
        console.print(printable(part) if isinstance(part, str) else part)
    for warning in answer["warnings"]:
        console.print(printable(f"Warning: {warning}"), style="yellow")


def _scenario_table(scenario: JsonObject) -> Table:
    interims = scenario.get("looks", [])[:-1]
    table = _table("", "mean", *(f"by look {look['look']}" for look in interims), "estimate", "standard error")
    true = set(scenario["true_hypotheses"])
    names = [each["id"] + " (true)" * (each["id"] in true) for each in scenario["hypotheses"]]
    means = [f"{each['mean']:.3f}" for each in scenario["hypotheses"]]
    names += [*(f"success: {name}" for name in scenario["success"]), *_MEASURES.values()]
    columns = [_column(figures) for figures in (*interims, scenario, scenario["standard_errors"])]
    for row, (name, *values) in enumerate(zip(names, *columns, strict=True)):
        if None not in values:
            table.add_row(printable(name), means[row] if row < len(means) else "", *map(_cell, values))
    return table


def _column(figures: JsonObject) -> Iterator[float | None]:
    yield from (hypothesis["power"] for hypothesis in figures["hypotheses"])
    yield from figures["success"].values()
    yield from (figures[measure] for measure in _MEASURES)


def _table(first: str, *numeric: str) -> Table:
    table = Table(first, box=box.SIMPLE_HEAD, pad_edge=False)
    for heading in numeric:
        table.add_column(heading, justify="right")
    return table


def _cell(value: float) -> str:
    """A small figure keeps two digits."""
    return f"{value:.4f}" if value == 0 or value >= 0.001 else f"{value:.{1 - int(f'{value:.1e}'.partition('e')[2])}f}"
