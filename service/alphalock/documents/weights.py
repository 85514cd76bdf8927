"""Weights and transitions in all their spellings, and in the canonical one: maps by id without the zeros."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from itertools import islice
from typing import Any

from marshmallow import ValidationError

from alphalock.documents.expressions import read_share
from alphalock.documents.fields import EXACT, Loaded, Raw, as_fraction, as_polynomial, normal_keys, suggestion
from alphalock.documents.json_text import Json, JsonObject, shown
from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.numerics.polynomial import ONE, Polynomial
from alphalock.stats.procedures.graph_design import GraphDesign
from alphalock.stats.setting import Setting
from alphalock.stats.wording import share

At = tuple[str | int, ...]
"""A place within `procedure`."""

_FIRST_FEW = 1_000
_MOST_DENOMINATOR_BITS = 10_000  # Of the common denominator of one list of weights, or of one row.


def _map_or_list(entry: JsonObject) -> JsonObject:
    return {"oneOf": [{"type": "object", "additionalProperties": entry}, {"type": "array", "items": entry}]}


def weights_field(about: str = "Shares of alpha", **options: Any) -> Raw:
    return Raw(_map_or_list(EXACT), f"{about}: a map by id, where absent means 0, or a list in order.", **options)


def transitions_field() -> Raw:
    about = "The share of its level that a rejected hypothesis passes to each other one: a map of maps, or a matrix."
    return Raw(_map_or_list(_map_or_list(EXACT)), about, required=True)


@contextmanager
def _reading(what: str, at: At) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        raise _refusal(what, at, error) from None


def _refusal(what: str, at: At, error: ValidationError) -> InvalidInput:
    return InvalidInput.at(procedure_pointer(*at), f"{what}: {error.messages[0]}")


def by_hypothesis(document: Json, ids: Sequence[str], what: str, at: At) -> list[tuple[int, str | int, Json]]:
    """The position, key and value of each entry of a map by id, or of a list in the order of `ids`."""
    with _reading(what, at):
        if isinstance(document, list) and len(document) == len(ids):
            return [(position, position, value) for position, value in enumerate(document)]
        if not isinstance(document, dict):
            raise ValidationError(f"{shown(document)} is neither a map by id nor a list of {len(ids)}, one for each.")
        members = normal_keys(document)
    index = {name: position for position, name in enumerate(ids)}
    if (stranger := next((name for name in members if name not in index), None)) is not None:
        detail = f"{what}: {shown(stranger)} is not one of the hypotheses here. {suggestion(stranger, ids)}"
        raise InvalidInput.at(procedure_pointer(*at, stranger), detail)
    return [(index[name], name, value) for name, value in members.items()]


def read_weights(document: Json, ids: Sequence[str], at: At = ("weights",)) -> tuple[Fraction, ...]:
    """Nonnegative weights that sum to at most 1. None means equal weights."""
    if document is None:
        return (Fraction(1, len(ids)),) * len(ids)
    weights, common = [Fraction(0)] * len(ids), 1
    for position, key, value in by_hypothesis(document, ids, "The weights", at):
        with _reading(f"The weight of {ids[position]}", (*at, key)):
            weights[position] = weight = as_fraction(value, read_share)
            if weight < 0:
                raise ValidationError(f"{shown(value)} is negative. A weight is a share of alpha, from 0 to 1.")
            common = _common_denominator(common, weight)
    if (total := sum(weights, Fraction(0))) > 1:
        detail = f"The weights sum to {_excess(Polynomial.of(total))}. They are shares of alpha: {_remedy(total)}"
        raise InvalidInput.at(procedure_pointer(*at), detail)
    return tuple(weights)


def starts_unequal(document: Json, size: int) -> bool:
    """Whether the first few weights already show that not all are 1/size. Their faults are left to `read_weights`."""
    values = document.values() if isinstance(document, dict) else document if isinstance(document, list) else ()
    try:
        return any(as_fraction(value, read_share) * size != 1 for value in islice(values, _FIRST_FEW))
    except ValidationError:
        return False


def read_design(loaded: Loaded, setting: Setting, at: At = ()) -> GraphDesign:
    """The graph in the fields `weights` and `transitions`."""
    weights = read_weights(loaded["weights"], setting.ids, (*at, "weights"))
    rows: list[dict[int, Polynomial]] = [{} for _ in setting.ids]
    for source, key, row in by_hypothesis(loaded["transitions"], setting.ids, "The transitions", (*at, "transitions")):
        rows[source] = _read_row(row, source, setting.ids, (*at, "transitions", key))
    return GraphDesign(setting, weights, tuple(rows))


def _read_row(document: Json, source: int, ids: Sequence[str], at: At) -> dict[int, Polynomial]:
    edges, common = {}, 1
    for target, key, value in by_hypothesis(document, ids, f"The edges from {ids[source]}", at):
        try:
            if edge := _read_edge(value, is_loop=target == source):
                edges[target], common = edge, _common_denominator(common, *edge.coefficients)
        except ValidationError as error:
            raise _refusal(f"The edge from {ids[source]} to {ids[target]}", (*at, key), error) from None
    total = Polynomial.sum(edges.values())
    if (ONE - total).is_negative:
        detail = (
            f"The edges from {ids[source]} sum to {_excess(total)}. They share one level: {_remedy(total.constant)}"
        )
        raise InvalidInput.at(procedure_pointer(*at), detail)
    return dict(sorted(edges.items()))


def _read_edge(value: Json, *, is_loop: bool) -> Polynomial:
    edge = as_polynomial(value, read_share)
    if edge.is_negative:
        raise ValidationError(f"{shown(value)} is negative. An edge is a share of a level, from 0 to 1.")
    if edge and is_loop:
        raise ValidationError(f"{shown(value)} must be 0, since a hypothesis passes nothing to itself.")
    return edge


def _common_denominator(so_far: int, *more: Fraction) -> int:
    common = math.lcm(so_far, *(part.denominator for part in more))
    if common.bit_length() > _MOST_DENOMINATOR_BITS:
        raise ValidationError("it takes the common denominator beyond the limit on digit growth. Simplify it.")
    return common


def _excess(total: Polynomial) -> str:
    if total.constant == 1:
        return "more than 1, by a term in eps"
    if total.constant > 1_000:
        return "far more than 1"
    return share(total.constant) if share(total.constant) != "1" else f"1 + {share(total.constant - 1)}"


def _remedy(total: Fraction) -> str:
    rounded = " Write thirds and the like as fractions, such as '1/3', not rounded." if 1 < total < 1.01 else ""
    return f"lower them to sum to at most 1.{rounded}"


def canonical_weights(weights: Sequence[Fraction], ids: Sequence[str]) -> JsonObject:
    return {name: str(weight) for name, weight in zip(ids, weights, strict=True) if weight}


def canonical_optional_weights(weights: Sequence[Fraction], ids: Sequence[str]) -> JsonObject:
    """The field `weights`, or nothing where they are the default, equal ones."""
    is_default = weights[0] * len(ids) == 1 and all(weight is weights[0] or weight == weights[0] for weight in weights)
    return {} if is_default else {"weights": canonical_weights(weights, ids)}


def canonical_design(design: GraphDesign) -> JsonObject:
    ids = design.setting.ids
    rows = {
        ids[source]: {ids[target]: str(edge) for target, edge in row.items()}
        for source, row in enumerate(design.transitions)
        if row
    }
    return {"weights": canonical_weights(design.weights, ids), "transitions": rows}
