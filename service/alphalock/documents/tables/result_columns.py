"""Chooses the columns of a table of results. Where two could serve, neither is chosen."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from alphalock.documents.json_text import shown
from alphalock.documents.tables.column_names import Column, Role, name_column
from alphalock.documents.tables.sheet import FileFault, Line, text_of
from alphalock.documents.tables.table import Table
from alphalock.stats.errors import listed
from alphalock.stats.setting import EffectScale, Hypothesis, Setting
from alphalock.stats.wording import folded, sided

_PLAIN_ROLES = (Role.STATISTIC, Role.SE, Role.DF, Role.LOOK, Role.INFORMATION, Role.SKIPPED)
_ESTIMATE_ROLES = {
    EffectScale.DIFFERENCE: (Role.ESTIMATE, Role.COEFFICIENT),
    EffectScale.RATIO: (Role.RATIO, Role.ESTIMATE),
}
_MOST_COLUMNS = 1_000


@dataclass(frozen=True)
class ResultColumns:
    """Columns by the field of a row that they fill; the estimate's depends on the hypothesis's scale."""

    ids: Column
    plain: Mapping[str, Column]
    estimates: Mapping[EffectScale, Column]

    @property
    def used(self) -> dict[str, Column]:
        estimates = zip(("estimate", "other estimate"), dict.fromkeys(self.estimates.values()), strict=False)
        return {"hypothesis": self.ids, **self.plain, **dict(estimates)}

    @property
    def numeric(self) -> list[Column]:
        return [*(column for name, column in self.plain.items() if name != "skipped"), *self.estimates.values()]

    @property
    def needed(self) -> tuple[str, ...]:
        """What every row must hold. A gap there is never filled from other columns."""
        return next(((name,) for name in ("p", "statistic") if name in self.plain), ("estimate", "se"))

    def of(self, hypothesis: Hypothesis) -> dict[str, Column]:
        estimate = self.estimates.get(hypothesis.scale)
        return {**self.plain, **({"estimate": estimate} if estimate else {})}

    def wrong_scale(self, hypothesis: Hypothesis) -> FileFault:
        detail = f"No column holds a p-value, a statistic, or an estimate of {hypothesis.id} as a {hypothesis.scale}"
        return FileFault(f"{detail}. Name that column 'estimate', with 'se' beside it.", "ambiguous_file")


def choose_columns(table: Table, setting: Setting, known: Collection[str]) -> ResultColumns:
    over = next((line for line in table.above if line.number == table.header.number - 1), Line(0, []))
    cells = table.header.cells[:_MOST_COLUMNS]
    columns = [name_column(position, cell, over.cell(position)) for position, cell in enumerate(cells)]

    def with_role(role: Role) -> list[Column]:
        return [column for column in columns if column.role is role]

    found = {"p": _p_column(table, with_role(Role.P), with_role(Role.OTHER_P), setting.sides)}
    found |= {role.value: _only(table, with_role(role), role) for role in _PLAIN_ROLES}
    if with_role(
        Role.CHI_SQUARE
    ):  # A model's coefficients: df is that statistic's, and a ratio's estimate a logarithm.
        found["df"] = None
        columns = [replace(each, role=Role.COEFFICIENT) if each.role is Role.ESTIMATE else each for each in columns]
    scales = {hypothesis.scale for hypothesis in setting.hypotheses}
    estimates = {
        scale: _only(table, with_role(first) or with_role(second), "estimate")
        for scale, (first, second) in _ESTIMATE_ROLES.items()
        if scale in scales
    }
    return ResultColumns(
        _id_column(table, columns, known),
        {name: column for name, column in found.items() if column},
        {scale: column for scale, column in estimates.items() if column},
    )


def _only(table: Table, candidates: Sequence[Column], what: str) -> Column | None:
    if len(candidates) > 1:
        names = listed(shown(column.name) for column in candidates)
        detail = f"Row {table.header.number}: the columns {names} could each be the {what}. Keep one of them."
        raise FileFault(detail, "ambiguous_file")
    return candidates[0] if candidates else None


def _p_column(table: Table, candidates: list[Column], others: list[Column], sides: int) -> Column | None:
    if not candidates and others:
        detail = "may be adjusted, or of another test. Send raw p-values, in a column named 'p'."
        raise FileFault(f"{table.place(table.header, others[0].position)} {detail}", "ambiguous_file")
    if all(column.sides for column in candidates):
        candidates = [column for column in candidates if column.sides == sides] or candidates[:1]
    column = _only(table, candidates, "p-value")
    if column and column.sides not in (None, sides):
        theirs, ours = sided(3 - sides), sided(sides)
        raise FileFault(
            f"{table.place(table.header, column.position)} holds {theirs} p-values, and the strategy is {ours}. Send "
            f"{ours} p-values in a column named 'p', or leave this column out and send 'estimate' and 'se'.",
            "ambiguous_file",
        )
    return column


def _id_column(table: Table, columns: list[Column], known: Collection[str]) -> Column:
    """The column named for it. Otherwise the one that holds the most ids, and a named one before row names."""
    if column := _only(table, [column for column in columns if column.role is Role.HYPOTHESIS], "hypothesis"):
        return column
    candidates = [column for column in columns if column.role in (Role.NAME, None)]
    held = {column: [folded(text_of(line.cell(column.position))) for line in table.body] for column in candidates}
    merits = {
        column: (len(set(names).intersection(known)), column.role is Role.NAME, bool(column.name))
        for column, names in held.items()
    }
    if not candidates:
        raise FileFault(f"Row {table.header.number}: no column names the hypotheses. Add one named 'hypothesis'.")
    best = [column for column in candidates if merits[column] == max(merits.values())]
    if merits[best[0]][0]:
        _only(table, best if any(held[column] != held[best[0]] for column in best) else [], "hypothesis")
    return best[0]
