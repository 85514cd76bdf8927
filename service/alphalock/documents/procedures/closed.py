"""The schemas of `entangled_graph` and `closure`."""

import json
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from typing import ClassVar

from marshmallow import ValidationError

from alphalock.documents.expressions import read_share
from alphalock.documents.fields import EXACT, Document, Exact, Items, Loaded, Part, Raw, as_fraction, suggestion
from alphalock.documents.json_text import Json, JsonObject, shown
from alphalock.documents.procedures.groups import ClosedTestSchema, canonical_local_tests, checked, read_local_tests
from alphalock.documents.weights import (
    canonical_design,
    read_design,
    read_weights,
    transitions_field,
    weights_field,
)
from alphalock.stats.closure.checks import check_digits
from alphalock.stats.closure.explanation import ids_of
from alphalock.stats.closure.schemes import Component, ExplicitScheme, total_weight
from alphalock.stats.errors import InvalidInput, listed, procedure_pointer
from alphalock.stats.numerics.weight_table import descending_masks
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.procedures.closed import Closure, EntangledGraph
from alphalock.stats.setting import Setting
from alphalock.stats.wording import share

MOST_COMPONENTS = 20


class _Share(Exact):
    def read(self, value: Json) -> Fraction:
        if not 0 <= (part := as_fraction(value, read_share)) <= 1:
            raise ValidationError(f"{shown(value)} is no share of alpha. Give a number from 0 to 1.")
        return part


class ComponentSchema(Document):
    share = _Share("This graph's share of alpha.", required=True)
    weights = weights_field("Shares of this graph's share", required=True)
    transitions = transitions_field()


class EntangledGraphSchema(ClosedTestSchema):
    procedure = EntangledGraph
    example: ClassVar[JsonObject] = {
        "strategy": {
            "alpha": 0.025,
            "hypotheses": ["High", "Low", "Pooled", "High safety", "Low safety"],
            "procedure": {
                "type": "entangled_graph",
                "components": [
                    {
                        "share": "1/2",
                        "weights": {"High": 1},
                        "transitions": {"High": {"Pooled": 1}, "Pooled": {"High safety": 1}},
                    },
                    {
                        "share": "1/2",
                        "weights": {"Low": 1},
                        "transitions": {"Low": {"Pooled": 1}, "Pooled": {"Low safety": 1}},
                    },
                ],
            },
        },
        "evidence": {
            "p_values": {"High": 0.004, "Low": 0.03, "Pooled": 0.01, "High safety": 0.011, "Low safety": 0.002}
        },
    }

    components = Items(Part(ComponentSchema), least=1, most=MOST_COMPONENTS, required=True)

    def build(self, loaded: Loaded, setting: Setting) -> Procedure:
        written = [
            Component(part["share"], read_design(part, setting, ("components", number)))
            for number, part in enumerate(loaded["components"])
        ]
        if not 0 < (total := sum((component.share for component in written), Fraction(0))) <= 1:
            detail = f"The components' shares sum to {share(total)}. Let them sum to more than 0 and at most 1."
            raise InvalidInput.at(procedure_pointer("components"), detail)
        components = tuple(sorted((component for component in written if component.share), key=_canonical_order))
        check_digits([component.design for component in components], "components")
        return checked(EntangledGraph(setting, read_local_tests(loaded, setting), components), loaded)

    def canonical(self, procedure: EntangledGraph) -> JsonObject:
        components = [{"share": str(part.share), **canonical_design(part.design)} for part in procedure.components]
        return {"components": components, **canonical_local_tests(procedure.local, procedure.setting)}


def _canonical_order(component: Component) -> tuple[Fraction, list[Fraction], str]:
    """The largest share first, then the graph whose weight lies earliest. Hashes depend on it."""
    design = component.design
    return (
        -component.share,
        [-weight for weight in design.weights],
        json.dumps(canonical_design(design), sort_keys=True),
    )


class ClosureSchema(ClosedTestSchema):
    procedure = Closure
    example: ClassVar[JsonObject] = {
        "strategy": {
            "alpha": 0.025,
            "hypotheses": ["PFS", "OS"],
            "procedure": {"type": "closure", "scheme": [{"PFS": 0.4, "OS": 0.6}, {"PFS": 0.4}, {"OS": 1}]},
        },
        "evidence": {"p_values": {"PFS": 0.008, "OS": 0.021}},
    }

    scheme = Items(
        Raw({"type": "object", "additionalProperties": EXACT}),
        "A map of weights for each intersection. Its keys are the members, so write a weight of 0 too.",
        most=2**Closure.most_hypotheses,
        required=True,
    )

    def build(self, loaded: Loaded, setting: Setting) -> Procedure:
        return checked(
            Closure(setting, read_local_tests(loaded, setting), _read_scheme(loaded["scheme"], setting)), loaded
        )

    def canonical(self, procedure: Closure) -> JsonObject:
        setting, weights = procedure.setting, procedure.explicit.listed
        scheme = [
            dict(zip(ids_of(setting, mask), map(str, weights[mask]), strict=True))
            for mask in descending_masks(setting.size)
        ]
        return {"scheme": scheme, **canonical_local_tests(procedure.local, setting)}


def _read_scheme(documents: list[Json], setting: Setting) -> ExplicitScheme:
    places: dict[int, int] = {}
    for number, document in enumerate(documents):
        mask = _members(document, number, setting)
        if places.setdefault(mask, number) != number:
            detail = (
                f"The scheme has weights for {listed(ids_of(setting, mask))} twice, first at position {places[mask]}."
            )
            raise InvalidInput.at(procedure_pointer("scheme", number), f"{detail} Keep one of them.")
    if missing := [mask for mask in descending_masks(setting.size) if mask not in places]:
        others = f", and {len(missing) - 1:,} more" if len(missing) > 1 else ""
        raise InvalidInput.at(
            procedure_pointer("scheme"),
            f"The scheme lacks the intersection of {listed(ids_of(setting, missing[0]))}{others}. Give a map for each "
            f"of the {2**setting.size - 1:,} intersections, with every member as a key, also where its weight is 0.",
        )
    known: dict[str, Fraction] = {}
    weights = {mask: _weights(documents[at], ids_of(setting, mask), at, known) for mask, at in places.items()}
    return ExplicitScheme(setting.size, weights)


def _weights(document: JsonObject, ids: Sequence[str], number: int, known: dict[str, Fraction]) -> tuple[Fraction, ...]:
    """A large scheme spells the same few weights over and over, so each spelling is read only once."""
    spellings = [repr(document.get(name)) for name in ids]
    weights = tuple(known[spelling] for spelling in spellings if spelling in known)
    if len(weights) < len(ids) or total_weight(weights) > 1:
        weights = read_weights(document, ids, ("scheme", number))
        if all(name in document for name in ids):
            known.update(zip(spellings, weights, strict=True))
    return weights


def _members(document: Json, number: int, setting: Setting) -> int:
    if not isinstance(document, dict) or not document:
        detail = f"{shown(document)} is no intersection. Give a map from each of its members to a weight."
        raise InvalidInput.at(procedure_pointer("scheme", number), detail)
    mask = 0
    for key in document:
        if (position := setting.index.get(unicodedata.normalize("NFC", key))) is None:
            detail = f"{shown(key)} is not a hypothesis of this strategy. {suggestion(key, setting.ids)}"
            raise InvalidInput.at(procedure_pointer("scheme", number, key), detail)
        mask |= 1 << position
    return mask
