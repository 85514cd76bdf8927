"""What the usual column names of R, SAS, pandas, SPSS and CDISC mean."""

import re
import unicodedata
from dataclasses import dataclass
from enum import StrEnum

from alphalock.documents.tables.sheet import Cell, text_of


class Role(StrEnum):
    HYPOTHESIS = "hypothesis"
    NAME = "name"  # May hold the ids, or something else that names a row.
    P = "p"
    OTHER_P = "other_p"  # A p-value that is adjusted, or of some other test.
    STATISTIC = "statistic"
    ESTIMATE = "estimate"
    COEFFICIENT = "coefficient"  # An estimate that, for a ratio, is its logarithm.
    RATIO = "ratio"
    SE = "se"
    DF = "df"
    CHI_SQUARE = "chi_square"
    LOOK = "look"
    INFORMATION = "information"
    SKIPPED = "skipped"


_NAMES = {
    Role.HYPOTHESIS: "hypothesis hypotheses hyp hypothesisid hypid",
    Role.NAME: "id name paramcd param parameter endpoint outcome term contrast comparison label test effect variable",
    Role.STATISTIC: "statistic stat teststatistic t tvalue tratio tstat tstatistic z zvalue zratio zstat zscore",
    Role.ESTIMATE: "estimate est estimates diff difference meandiff meandifference lsmeandiff estdiff",
    Role.COEFFICIENT: "coef coefficient beta",
    Role.RATIO: "ratio hr hazardratio or oddsratio rr riskratio rateratio expcoef expestimate",
    Role.SE: "se stderr stderror standarderror secoef bse",
    Role.DF: "df dendf ddf dof degreesoffreedom",
    Role.CHI_SQUARE: "chisq chisquare waldchisq chi2",
    Role.LOOK: "look stage",
    Role.INFORMATION: "information info",
    Role.SKIPPED: "skipped",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}

_SIDED = {
    1: re.compile(r"(?:one|1)(?:side|tail)(?:e?d|s)?|einseitig"),
    2: re.compile(r"(?:two|2)(?:side|tail)(?:e?d|s)?|zweiseitig"),
}
_P_NAME = re.compile(
    r"x?(?:raw|unadj(?:usted)?|nominal|logrank|wald)?(?:p|pr|prob|sig)(?:val(?:ue)?s?|wert)?"
    r"(?P<law>t|z|f|chi|chisq|chisquare)?(?:raw|unadj(?:usted)?|unc|nominal|logrank|wald)?[0-9]?"
)
_P_WORD = re.compile(r"(?<![a-z])p(?![a-z])|pval|padj|adjp")
_ONE_TAIL = re.compile(r"([<>])=?\s*[tz]\W*$")


@dataclass(frozen=True)
class Column:
    """`sides` and `tail` (1 upper, -1 lower) are what a p-value's column says of itself."""

    position: int
    name: str
    role: Role | None
    sides: int | None = None
    tail: int | None = None


def name_column(position: int, cell: Cell, above: Cell = None) -> Column:
    """`above` is the cell over it, where a header in two rows may say 'two-sided'."""
    name = text_of(cell)
    letters = _letters(name)
    if letters in _ROLES:
        return Column(position, name, _ROLES[letters])
    upper = _letters(text_of(above))
    sides = next((sides for sides, words in _SIDED.items() if words.search(letters) or words.fullmatch(upper)), None)
    match = _P_NAME.fullmatch(_SIDED[sides].sub("", letters) if sides else letters)
    if not match or upper in ("adj", "adjusted"):
        return Column(position, name, Role.OTHER_P if match or _P_WORD.search(name.lower()) else None)
    if tail := _ONE_TAIL.search(name.lower().replace("|", "bar")):
        return Column(position, name, Role.P, 1, 1 if tail[1] == ">" else -1)
    return Column(position, name, Role.P, sides or (2 if match["law"] else None))


def mentions_sides(text: str, sides: int) -> bool:
    return _SIDED[sides].search(_letters(text)) is not None


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name[:1_000]).casefold()))
