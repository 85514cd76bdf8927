"""Ready strategies to start from, as JSON."""

import re
from collections.abc import Mapping

from marshmallow import ValidationError

from alphalock.documents.fields import Document, Items, Loaded, Part, Raw, Text, Value, as_fraction, load
from alphalock.documents.json_text import Json, JsonObject, shown
from alphalock.documents.strategy import read_strategy
from alphalock.documents.templates.any_size import SIZED_TEMPLATES
from alphalock.documents.templates.papers import PAPER_TEMPLATES
from alphalock.documents.templates.template import Shape, Template
from alphalock.stats.errors import InvalidInput, listed, pointer

TEMPLATES = {template.name: template for template in (*PAPER_TEMPLATES, *SIZED_TEMPLATES)}


class _Counts(Value[tuple[int, ...]]):
    """Positive whole numbers in a query, with commas between them."""

    def read(self, value: Json) -> tuple[int, ...]:
        if not re.fullmatch(r"[1-9][0-9]{0,8}(,[1-9][0-9]{0,8}){0,99}", value):
            raise ValidationError(f"{shown(value)} is not a positive whole number, or a few with commas between.")
        return tuple(map(int, value.split(",")))


class TemplateQuerySchema(Document):
    alpha = Text("The significance level, such as 0.025.", max_length=200, validate=as_fraction)
    size = _Counts({"type": "integer", "minimum": 1}, "The number of hypotheses; for contrasts, of groups.")
    group_sizes = _Counts({"type": "string"}, "Subjects in each group, the control first, such as 100,50,50.")


class TemplateSummarySchema(Document):
    name = Text(required=True)
    title = Text(required=True)
    source = Text(required=True)
    parameters = Items(Text(), "What the query may set.", required=True)


class TemplateSchema(TemplateSummarySchema):
    strategy = Raw({"type": "object"}, "A valid strategy. Change its ids and numbers to fit the trial.", required=True)
    strategy_hash = Text(required=True)


class TemplatesSchema(Document):
    templates = Items(Part(TemplateSummarySchema), required=True)


def templates_document() -> JsonObject:
    return {"templates": [_summary(template) for template in TEMPLATES.values()]}


def template_document(name: str, query: Mapping[str, str]) -> JsonObject | None:
    """None if there is no such template."""
    if (template := TEMPLATES.get(name)) is None:
        return None
    loaded, summary = load(TemplateQuerySchema(), dict(query)), _summary(template)
    for parameter in loaded.keys() - summary["parameters"]:
        detail = f"The template '{name}' has no {parameter}. It takes {listed(summary['parameters'])}."
        raise InvalidInput.at(pointer(parameter), detail)
    strategy = template.build(_shape(template, loaded))
    strategy = strategy | {"alpha": loaded.get("alpha", strategy["alpha"])}
    return summary | {"strategy": strategy, "strategy_hash": read_strategy(strategy).hash}


def _summary(template: Template) -> JsonObject:
    offered = {"alpha": True, "size": template.sizes is not None, "group_sizes": template.takes_group_sizes}
    parameters = [name for name, is_offered in offered.items() if is_offered]
    return {"name": template.name, "title": template.title, "source": template.source, "parameters": parameters}


def _shape(template: Template, loaded: Loaded) -> Shape:
    if (sizes := template.sizes) is None:
        return Shape(0, ())
    group_sizes = loaded.get("group_sizes", ())
    size, *surplus = loaded.get("size", [len(group_sizes) or sizes.default])
    if surplus or not sizes.least <= size <= sizes.most:
        detail = f"The template '{template.name}' takes one size, from {sizes.least} to {sizes.most:,} {sizes.counts}."
        raise InvalidInput.beyond_limit(pointer("size"), detail)
    if group_sizes and len(group_sizes) != size:
        detail = f"There are {len(group_sizes)} group sizes for {size} groups. Give one each, the control first."
        raise InvalidInput.at(pointer("group_sizes"), detail)
    return Shape(size, group_sizes or (1,) * size)
