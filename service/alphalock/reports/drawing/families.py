"""Gatekeeping families, drawn one below the other."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from alphalock.reports.drawing.arrangement import balanced_rows
from alphalock.reports.drawing.nodes import Node, common_size
from alphalock.reports.drawing.svg import Box, Drawing, arrow, paragraph, rectangle, text_block
from alphalock.reports.drawing.text import HEADING, Font
from alphalock.stats.picture import FamilyPicture, Tier

_GATE = Font(12)
_SPACE = 14
_LEAST_WIDTH = 330
_WIDEST_GATE = 230
_RETEST = "retest if all later families are rejected"


def families_drawing(nodes: Sequence[Node], picture: FamilyPicture) -> Drawing:
    size = common_size(nodes)
    longest = max(len(balanced_rows(tier.members)[0]) for tier in picture.tiers)
    width = max(longest * (size.real + _SPACE) - _SPACE, _LEAST_WIDTH)
    parts, frames, top = [], [], 0.0
    for number, tier in enumerate(picture.tiers, 1):
        rows = [_row([nodes[member] for member in row], size) for row in balanced_rows(tier.members)]
        content = Drawing.stacked([paragraph(_heading(number, tier), HEADING, width), *rows], 10)
        frame = Box(-width / 2 - _SPACE, top, width / 2 + _SPACE, top + content.bounds.size.imag + 2 * _SPACE)
        outline = rectangle(frame, rx=6, fill="none", stroke="#8993a1")
        parts.append(Drawing.of([outline, content.centred_on(frame.centre)], "family"))
        frames.append(frame)
        top = frame.bottom + 2 * _SPACE + _GATE.line_height * max(len(_gate_lines(tier)), 2)
    for tier, (above, below) in zip(picture.tiers, pairwise(frames), strict=False):
        parts.append(arrow([1j * above.bottom, 1j * below.top]))
        parts += _beside(_gate_lines(tier), 10 + 0.5j * (above.bottom + below.top))
    if picture.retest and len(frames) > 1:
        parts += _retest(frames, Drawing.of(parts).bounds.right + 2 * _SPACE)
    return Drawing.of(parts)


def families_in_words(nodes: Sequence[Node], picture: FamilyPicture) -> Iterator[str]:
    for number, tier in enumerate(picture.tiers, 1):
        yield f"{_heading(number, tier)}, with {', '.join(nodes[member].hypothesis.id for member in tier.members)}."
        if tier.gate:
            yield f"Then: {tier.gate}."
    if picture.retest:
        yield f"Earlier families: {_RETEST}."


def _heading(number: int, tier: Tier) -> str:
    return f"Family {number}: {tier.test}"


def _gate_lines(tier: Tier) -> list[str]:
    return _GATE.wrap(tier.gate or "", _WIDEST_GATE)


def _row(nodes: Sequence[Node], size: complex) -> Drawing:
    return Drawing.of(
        [node.drawn(Box.around(column * (size.real + _SPACE), size)) for column, node in enumerate(nodes)]
    )


def _beside(lines: Sequence[str], left: complex) -> list[Drawing]:
    return [text_block([(line, _GATE) for line in lines], left, "start")] if lines else []


def _retest(frames: Sequence[Box], lane: float) -> list[Drawing]:
    """A lane on the right, from the last family back to each earlier one."""
    *earlier, last = (complex(frame.right, frame.centre.imag) for frame in frames)
    corners = [complex(lane, side.imag) for side in earlier]
    arrows = [arrow([last, complex(lane, last.imag), corners[0], earlier[0]], dashed=True)]
    arrows += [arrow(points, dashed=True) for points in zip(corners[1:], earlier[1:], strict=True)]
    return [*arrows, *_beside(_GATE.wrap(_RETEST, 100), complex(lane + 8, (last + earlier[0]).imag / 2))]
