"""`correlation` and `df` in all their spellings, and in the canonical one: the simplest that is exact."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from marshmallow import ValidationError

from alphalock.documents.fields import EXACT, Document, Exact, Items, Loaded, Raw, Real, Value, as_fraction, load
from alphalock.documents.json_text import Json, JsonObject, shown
from alphalock.stats.correlation import (
    Common,
    Correlation,
    Dependence,
    SharedControl,
    common_correlation,
    matrix_correlation,
    shared_control_correlation,
)
from alphalock.stats.errors import InvalidInput, listed, pointer
from alphalock.stats.evidence import ObservedCorrelation
from alphalock.stats.numerics.joint.law import LEAST_DF
from alphalock.stats.setting import Setting

OBSERVED = "observed"

_FORMS = "one common number, a matrix, or the sizes of arms that share a control"
_MOST_ROWS = 100
_MOST_SIZE = 10**9
_MOST_DF = 10**15
_SIZES_OPENAPI: JsonObject = {
    "type": "object",
    "properties": {"control_size": EXACT, "arm_sizes": {"type": "array", "items": EXACT}},
    "required": ["control_size", "arm_sizes"],
    "additionalProperties": False,
}
_OPENAPI: JsonObject = {"anyOf": [EXACT, {"type": "array", "items": {"type": "array", "items": EXACT}}, _SIZES_OPENAPI]}


class _Size(Exact):
    def read(self, value: Json) -> Fraction:
        if (size := super().read(value)) <= 0:
            raise ValidationError(f"{shown(value)} is no size of a group. Give a positive number.")
        return size


class _Df(Exact):
    def read(self, value: Json) -> Fraction:
        if not LEAST_DF <= (df := super().read(value)) <= _MOST_DF:
            raise ValidationError(
                f"{shown(value)} is outside the limits of 1 to 1e15. Leave df out for normal statistics."
            )
        return df


class _Sizes(Document):
    control_size = _Size(required=True)
    arm_sizes = Items(_Size(), required=True, most=_MOST_ROWS)


class _Rows(Document):
    correlation = Items(Items(Exact(), most=_MOST_ROWS), most=_MOST_ROWS)


_SIZES, _ROWS = _Sizes(), _Rows()


class ObservedCorrelationField(Value[ObservedCorrelation]):
    """In the evidence, where numbers are floats and only the procedure knows whose correlation it is."""

    _number = Real()
    _matrix = Items(Items(Real(), most=_MOST_ROWS), most=_MOST_ROWS)

    def __init__(self) -> None:
        matrix = {"type": "array", "items": {"type": "array", "items": {"type": "number"}}}
        about = f"Where the strategy says '{OBSERVED}': {_FORMS}."
        super().__init__({"oneOf": [{"type": "number"}, matrix, _SIZES_OPENAPI]}, about)

    def read(self, value: Json) -> ObservedCorrelation:
        if _is_matrix(value):
            return tuple(tuple(row or ()) for row in self._matrix.deserialize(value) or ())
        if isinstance(value, dict):
            correlation = _of_sizes(_SIZES.load(value), pointer("evidence", "correlation"))
            return tuple(map(tuple, correlation.matrix().tolist()))
        return self._number.read(value)


def _is_matrix(document: Json) -> bool:
    """A list of one number is R's way to write that number, and is refused as such."""
    return isinstance(document, list) and (len(document) != 1 or isinstance(document[0], list))


def correlation_field(*, observed: bool = True, **options: Any) -> Raw:
    about = f"Of the estimates as they are: {_FORMS}"
    return Raw(_OPENAPI, f"{about}{'; or observed, which the evidence then supplies' * observed}.", **options)


def df_field() -> Exact:
    return _Df("Degrees of freedom of the joint t distribution. Without it the statistics are normal.")


def read_correlation(document: Json, ids: Sequence[str], *owner: str | int) -> Correlation:
    """The field `correlation` of the object at the pointer `owner`. It cannot be 'observed' here."""
    at = pointer(*owner, "correlation")
    if isinstance(document, dict):
        return _read_sizes(load(_SIZES, document, *owner, "correlation"), ids, at)
    if _is_matrix(document):
        return matrix_correlation(load(_ROWS, {"correlation": document}, *owner)["correlation"], ids, at)
    try:
        return common_correlation(as_fraction(document), len(ids), at)
    except ValidationError as error:
        forms = f"Give one number, a matrix, control_size with arm_sizes, or in a strategy '{OBSERVED}'."
        raise InvalidInput.at(at, f"correlation: {error.messages[0]} {forms}") from None


def _read_sizes(loaded: Loaded, ids: Sequence[str], at: str) -> Correlation:
    if (arms := len(loaded["arm_sizes"])) != len(ids):
        detail = f"arm_sizes has {arms} entries, but needs {len(ids)}: one each for {listed(ids)}."
        raise InvalidInput.at(at + pointer("arm_sizes"), detail)
    return _of_sizes(loaded, at)


def _of_sizes(loaded: Loaded, at: str) -> Correlation:
    sizes = [loaded["control_size"], *loaded["arm_sizes"]]
    unit = Fraction(math.gcd(*(size.numerator for size in sizes)), math.lcm(*(size.denominator for size in sizes)))
    if max(sizes) / unit > _MOST_SIZE:
        detail = f"As a ratio of whole numbers, the sizes pass the limit of {_MOST_SIZE:,}. Give numbers of subjects."
        raise InvalidInput.beyond_limit(at, detail)
    control, *arms = (int(size / unit) for size in sizes)
    return shared_control_correlation(control, arms)


def read_dependence(loaded: Loaded, setting: Setting, members: Sequence[int], *within: str | int) -> Dependence:
    """The fields `correlation` and `df` of the procedure, or of the object at `within` in it."""
    ids, document = [setting.ids[member] for member in members], loaded["correlation"]
    correlation = None if document == OBSERVED else read_correlation(document, ids, "strategy", "procedure", *within)
    return Dependence(setting, tuple(members), correlation, loaded.get("df"))


def canonical_dependence(dependence: Dependence) -> JsonObject:
    df: JsonObject = {} if dependence.df is None else {"df": str(dependence.df)}
    return {"correlation": _canonical(dependence.correlation), **df}


def _canonical(correlation: Correlation | None) -> Json:
    if correlation is None:
        return OBSERVED
    if isinstance(correlation, Common):
        return str(correlation.value)
    if isinstance(correlation, SharedControl):
        return {"control_size": str(correlation.control), "arm_sizes": [str(arm) for arm in correlation.arms]}
    return [[str(value) for value in row] for row in correlation.rows]
