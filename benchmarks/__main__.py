"""Runs the benchmarks and prints a Markdown table. Each topic is a module here whose `rows()` yields rows."""

import importlib
import pkgutil
import sys
from pathlib import Path

from benchmarks.harness import PeerMissing, Row


def _line(row: Row) -> str:
    bounds = [f"{sign} {bound:g}" for sign, bound in (("≥", row.at_least), ("≤", row.at_most)) if bound is not None]
    target = f"{' and '.join(bounds)}: {'met' if row.met else 'MISSED'}" if bounds else ""
    figure = f"{row.figure:,.0f}" if row.figure >= 100 else f"{row.figure:.3g}"
    return f"| {row.what} | {row.measured} | {figure} {row.unit} | {target} |"


def main(chosen: list[str]) -> int:
    names = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]) if module.name != "__main__"]
    if unknown := set(chosen) - set(names):
        sys.exit(f"There is no benchmark {', '.join(sorted(unknown))}.")
    print("| what | measured | figure | target |\n| --- | --- | --- | --- |")
    all_met = True
    for name in chosen or names:
        try:
            for row in getattr(importlib.import_module(f"benchmarks.{name}"), "rows", list)():
                print(_line(row), flush=True)
                all_met &= row.met
        except PeerMissing as missing:
            print(f"| {name}, the rest | not measured: {missing} | | |", flush=True)
            all_met = False
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
