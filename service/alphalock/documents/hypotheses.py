"""The hypotheses of a strategy."""

from fractions import Fraction

from marshmallow import ValidationError, post_load

from alphalock.documents.fields import EXACT, Choice, Document, Exact, Id, Loaded, Text, Value
from alphalock.documents.json_text import Json, JsonObject
from alphalock.stats.errors import InvalidInput, pointer
from alphalock.stats.setting import Alternative, EffectScale, Hypothesis
from alphalock.stats.wording import folded

_LARGEST_NULL_VALUE = 10**100


class HypothesisSchema(Document):
    id = Id(required=True)
    label = Text(max_length=500)
    alternative = Choice(Alternative, load_default=Alternative.GREATER.value)
    scale = Choice(EffectScale, load_default=EffectScale.DIFFERENCE.value)
    null_value = Exact()

    @post_load
    def _to_hypothesis(self, loaded: Loaded, **_: object) -> Hypothesis:
        scale = EffectScale(loaded["scale"])
        null_value = loaded.get("null_value", scale.no_effect)
        least = Fraction(1, _LARGEST_NULL_VALUE) if scale is EffectScale.RATIO else -_LARGEST_NULL_VALUE
        if not least <= null_value <= _LARGEST_NULL_VALUE:
            span = "positive, from 1e-100" if scale is EffectScale.RATIO else "from -1e100"
            raise ValidationError(f"for {loaded['id']}, a {scale}, it must be {span} to 1e100.", "null_value")
        return Hypothesis(loaded["id"], loaded.get("label"), Alternative(loaded["alternative"]), scale, null_value)


_ID = Id()
_SCHEMA = HypothesisSchema()
_OBJECT: JsonObject = {
    "type": "object",
    "required": ["id"],
    "additionalProperties": False,
    "properties": {name: dict(field.metadata) for name, field in _SCHEMA.fields.items()}
    | {"null_value": {**EXACT, "description": "The margin. The default is 0, or 1 for a ratio."}},
}


class HypothesisField(Value[Hypothesis]):
    """An id, or an object."""

    def __init__(self) -> None:
        super().__init__({"oneOf": [dict(_ID.metadata), _OBJECT]})

    def read(self, value: Json) -> Hypothesis:
        if not isinstance(value, dict):
            return Hypothesis(_ID.read(value))
        if len(value) == 1 and isinstance(value.get("id"), str):  # The canonical spelling of a plain id.
            return Hypothesis(_ID.read(value["id"]))
        hypothesis: Hypothesis = _SCHEMA.load(value)
        return hypothesis


def check_distinct(hypotheses: list[Hypothesis]) -> None:
    seen: dict[str, str] = {}
    for position, hypothesis in enumerate(hypotheses):
        if (earlier := seen.get(key := folded(hypothesis.id))) is not None:
            clash = (
                "is listed twice" if earlier == hypothesis.id else f"differs from '{earlier}' only in case or spacing"
            )
            detail = f"The hypothesis '{hypothesis.id}' {clash}. Give each its own id."
            raise InvalidInput.at(pointer("strategy", "hypotheses", position), detail)
        seen[key] = hypothesis.id


def canonical_hypothesis(hypothesis: Hypothesis) -> JsonObject:
    document = {"id": hypothesis.id}
    if hypothesis.label is not None:
        document["label"] = hypothesis.label
    if hypothesis.alternative is not Alternative.GREATER:
        document["alternative"] = hypothesis.alternative.value
    if hypothesis.scale is not EffectScale.DIFFERENCE:
        document["scale"] = hypothesis.scale.value
    if hypothesis.has_margin:
        document["null_value"] = str(hypothesis.null_value)
    return document
