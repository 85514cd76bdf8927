"""A strategy, its canonical form and its hash."""

import hashlib
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import rfc8785
from marshmallow import ValidationError

from alphalock.documents.expressions import MOST_FORMULA_CHARACTERS, formula_characters
from alphalock.documents.fields import Choice, Document, Exact, Items, Raw, Whole, load
from alphalock.documents.hypotheses import HypothesisField, canonical_hypothesis, check_distinct
from alphalock.documents.json_text import Json, JsonObject, loads
from alphalock.documents.procedures import SCHEMAS
from alphalock.documents.procedures.base import ProcedureSchema
from alphalock.stats.errors import InvalidInput, pointer
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.setting import Setting
from alphalock.stats.wording import figure

FORMAT = 1

_LEAST_ALPHA = Fraction(1, 10**100)
_REMEMBERED_STRATEGIES = 64
_LONGEST_REMEMBERED = 8_000  # Characters.


@dataclass(frozen=True)
class Strategy:
    """`canonical` is the RFC 8785 text of `document`, and `hash` its SHA-256."""

    procedure: Procedure
    canonical: bytes
    hash: str

    @property
    def setting(self) -> Setting:
        return self.procedure.setting

    @property
    def document(self) -> JsonObject:
        document: JsonObject = loads(self.canonical)
        return document


def _check_alpha(alpha: Fraction) -> None:
    if not _LEAST_ALPHA <= alpha < 1:
        raise ValidationError(f"{figure(alpha)} is not a probability from 1e-100 to below 1. Write 2.5% as 0.025.")


class StrategySchema(Document):
    format = Whole("The version of the canonical form.", minimum=FORMAT, maximum=FORMAT)
    alpha = Exact("The significance level.", required=True, validate=_check_alpha)
    sides = Whole("Whether alpha and the p-values are one- or two-sided.", minimum=1, maximum=2, load_default=1)
    hypotheses = Items(HypothesisField(), least=1, required=True)
    procedure = Raw({"type": "object"}, "One of the procedures, chosen by `type`.", required=True)


class _TypeSchema(Document):
    type = Choice(SCHEMAS, required=True)


_STRATEGY = StrategySchema()
_TYPE = _TypeSchema()


class _Spelling:
    """A document as a key. Its repr tells 1 from true and from '1', which equality would not."""

    def __init__(self, document: Json) -> None:
        self.document, self.text = document, repr(document)

    def __hash__(self) -> int:
        return hash(self.text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Spelling) and self.text == other.text


def read_strategy(document: Json) -> Strategy:
    """Pipelines send one strategy many times, so the last few small ones are remembered."""
    spelling = _Spelling(document)
    return _read_spelling(spelling) if len(spelling.text) <= _LONGEST_REMEMBERED else _read(document)


def read_canonical(canonical: bytes) -> Strategy:
    """Reads a stored strategy. Its `hash` is computed afresh, so compare it with the one that was locked."""
    return _read_bytes(canonical) if len(canonical) <= _LONGEST_REMEMBERED else _read(loads(canonical, "strategy"))


@lru_cache(_REMEMBERED_STRATEGIES)
def _read_spelling(spelling: _Spelling) -> Strategy:
    return _read(spelling.document)


@lru_cache(_REMEMBERED_STRATEGIES)
def _read_bytes(canonical: bytes) -> Strategy:
    return _read(loads(canonical, "strategy"))


def declared_size(document: Json) -> int:
    """How many hypotheses a strategy lists, for checking a limit before any of them is read."""
    hypotheses = document.get("hypotheses") if isinstance(document, dict) else None
    return len(hypotheses) if isinstance(hypotheses, list) else 0


def _read(document: Json) -> Strategy:
    if declared_size(document) and document.get("procedure") is not None:
        _schema_of(document["procedure"]).check_size(declared_size(document), document["procedure"])
        _check_formulas(document)
    loaded = load(_STRATEGY, document, "strategy")
    check_distinct(loaded["hypotheses"])
    setting = Setting(loaded["alpha"], loaded["sides"], tuple(loaded["hypotheses"]))
    schema = _schema_of(loaded["procedure"])
    procedure = schema.build(load(schema, loaded["procedure"], "strategy", "procedure"), setting)
    canonical = rfc8785.dumps(
        {
            "format": FORMAT,
            "alpha": str(setting.alpha),
            "sides": setting.sides,
            "hypotheses": [canonical_hypothesis(hypothesis) for hypothesis in setting.hypotheses],
            "procedure": {"type": procedure.type, **schema.canonical(procedure)},
        }
    )
    return Strategy(procedure, canonical, f"sha256:{hashlib.sha256(canonical).hexdigest()}")


def _schema_of(procedure: Json) -> ProcedureSchema:
    only_type = (
        {key: procedure[key] for key in {"type"} & procedure.keys()} if isinstance(procedure, dict) else procedure
    )
    return SCHEMAS[load(_TYPE, only_type, "strategy", "procedure")["type"]]


def _check_formulas(document: JsonObject) -> None:
    margins = [each.get("null_value") for each in document["hypotheses"] if isinstance(each, dict)]
    if (characters := formula_characters([document["procedure"], margins])) > MOST_FORMULA_CHARACTERS:
        raise InvalidInput.beyond_limit(
            pointer("strategy"),
            f"The expressions that need working out have {characters:,} characters in all, beyond the limit of "
            f"{MOST_FORMULA_CHARACTERS:,}. Write them as decimals, fractions or plain sums such as '1/2-0.3*eps'.",
        )
