"""A contrast: the coefficient of each group."""

from collections.abc import Mapping
from fractions import Fraction

Contrast = Mapping[str, Fraction]


def contrast_in_words(contrast: Contrast) -> str:
    """Such as 'high - placebo', the positive terms first."""
    terms = (
        f"{'-' if value < 0 else '+'} {group if abs(value) == 1 else f'{abs(value)} × {group}'}"
        for group, value in sorted(contrast.items(), key=lambda term: (term[1] < 0, term[0]))
    )
    return " ".join(terms).removeprefix("+ ")
