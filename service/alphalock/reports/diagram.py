"""A strategy as SVG."""

from html import escape

from alphalock.documents.strategy import Strategy
from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.evidence import Evidence


def diagram_svg(strategy: Strategy, evidence: Evidence | None = None) -> str:
    procedure, ids = strategy.procedure, strategy.setting.ids
    if not procedure.pictures():
        detail = f"The procedure '{procedure.type}' has no diagram. Graphs and gatekeeping families can be drawn."
        raise InvalidInput.at(procedure_pointer("type"), detail, "not_supported")
    rejected = procedure.test(evidence).rejected if evidence else (False,) * len(ids)
    lines = (
        f'<text x="10" y="{20 * row}">{escape(name)}{" (rejected)" * gone}</text>'
        for row, (name, gone) in enumerate(zip(ids, rejected, strict=True), 1)
    )
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 600 {20 * len(ids) + 10}">{"".join(lines)}</svg>'
