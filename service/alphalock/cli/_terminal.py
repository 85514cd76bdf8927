"""Printing in which users' text stays text."""

from rich.console import Console


def plain_console() -> Console:
    return Console(markup=False, highlight=False, emoji=False, width=10_000, soft_wrap=True)


def printable(text: str) -> str:
    """Without the control characters that a terminal would obey."""
    return "".join(letter if letter.isprintable() else "?" for letter in text)
