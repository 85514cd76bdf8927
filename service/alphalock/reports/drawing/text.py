"""Text measured without a font at hand. Widths are upper estimates for Arial and the fonts that stand in for it."""

import unicodedata
from dataclasses import dataclass

INK, MUTED = "#1b2430", "#525c69"

_LINE_HEIGHT = 1.25
_BOLD_WIDENING = 1.1
_ASCII_WIDTHS = (  # In ems.
    dict.fromkeys(map(chr, range(32, 127)), 0.59)
    | dict.fromkeys("ABCDEGHKNOPQRSUVXY&w", 0.78)
    | dict.fromkeys("FTZ", 0.62)
    | dict.fromkeys("Ifijlt ,./:;!'|\\[]", 0.3)
    | dict.fromkeys("r()-{}", 0.36)
    | dict.fromkeys("mMW@%", 1.02)
)
_WIDTHS = _ASCII_WIDTHS | dict.fromkeys("αε−≈·", 0.59)


@dataclass(frozen=True)
class Font:
    size: float = 12
    bold: bool = False
    colour: str = INK

    @property
    def line_height(self) -> float:
        return self.size * _LINE_HEIGHT

    def width(self, text: str) -> float:
        return sum(map(_ems, text)) * self.size * (_BOLD_WIDENING if self.bold else 1)

    def wrap(self, text: str, width: float, most_lines: int | None = None) -> list[str]:
        """Lines no wider than `width`, broken at spaces where it can be. What `most_lines` cannot hold becomes '…'."""
        lines: list[str] = []
        rest = printable(text)
        while rest:
            end = self._fitting(rest, width)
            if end < len(rest) and len(lines) + 1 == most_lines:
                return [*lines, rest[: self._fitting(rest, width - self.width("…"))].rstrip() + "…"]
            if end < len(rest):
                end = max(rest.rfind(" ", 0, end + 1), *(rest.rfind(mark, 0, end) for mark in "-_/")) + 1 or end
            lines.append(rest[:end].rstrip())
            rest = rest[end:].lstrip()
        return lines

    def _fitting(self, text: str, width: float) -> int:
        """How many characters fit, and at least one."""
        for count, character in enumerate(text):
            width -= self.width(character)
            if width < 0:
                return max(count, 1)
        return len(text)


HEADING, NOTE = Font(13, bold=True), Font(11, colour=MUTED)


def printable(text: str) -> str:
    """One line without control characters, which XML forbids or which would reorder what follows them."""
    return "".join(character for character in " ".join(text.split()) if character.isprintable())


def _ems(character: str) -> float:
    if character in _WIDTHS:
        return _WIDTHS[character]
    if unicodedata.combining(character):
        return 0
    if unicodedata.east_asian_width(character) in "WF":
        return 1.3
    return 0.85 if character.islower() else 1.05
