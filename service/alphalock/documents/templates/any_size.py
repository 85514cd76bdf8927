"""The classical procedures, their graphs, and the usual contrasts, for any size."""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations, pairwise

from alphalock.documents.json_text import Json, JsonObject
from alphalock.documents.procedures import SCHEMAS
from alphalock.documents.templates.template import Shape, Sizes, Template, numbered, strategy

_BRETZ = "Bretz, Maurer, Brannath and Posch (2009)"
_CHAPTER = "Dmitrienko et al. (2009)"
_GRAPH_SIZES = Sizes("hypotheses", 1, 3, SCHEMAS["graph"].procedure.most_hypotheses)
_TWO_SIDED = {"alpha": 0.05, "sides": 2}
_PLAIN_PROCEDURES = (
    *("bonferroni", "holm", "fallback", "fixed_sequence", "reverse_fixed_sequence", "intersection_union"),
    *("simes", "hochberg", "hommel", "rom", "sidak", "holm_sidak", "benjamini_hochberg", "benjamini_yekutieli"),
)

Contrasts = dict[str, JsonObject]


def _plain(kind: str, **more: Json) -> Template:
    procedure = SCHEMAS[kind].procedure
    return Template(
        kind.replace("_", "-"),
        procedure.title,
        procedure.source,
        lambda shape: strategy(numbered(shape.size), {"type": kind, **more}),
        Sizes("hypotheses", 1, 3, procedure.most_hypotheses),
    )


def _graph(shape: Shape, edges: Callable[[list[str]], JsonObject], first_takes_all: bool = False) -> JsonObject:
    names = numbered(shape.size)
    weights = {names[0]: 1} if first_takes_all else dict.fromkeys(names, str(Fraction(1, shape.size)))
    return strategy(names, {"type": "graph", "weights": weights, "transitions": edges(names)})


def _chain(names: list[str]) -> JsonObject:
    return {name: {following: 1} for name, following in pairwise(names)}


def _complete(names: list[str]) -> JsonObject:
    return {name: {other: str(Fraction(1, len(names) - 1)) for other in names if other != name} for name in names}


def _doses(shape: Shape) -> list[str]:
    return numbered(shape.size - 1, "dose")


def _dunnett(shape: Shape) -> Contrasts:
    return {f"{dose}-control": {dose: 1, "control": -1} for dose in _doses(shape)}


def _tukey(shape: Shape) -> Contrasts:
    return {f"{b}-{a}": {b: 1, a: -1} for a, b in combinations(numbered(shape.size, "group"), 2)}


def _williams(shape: Shape) -> Contrasts:
    """The highest dose against the control, then the pooled two highest, and so on."""
    doses = list(zip(_doses(shape), shape.group_sizes[1:], strict=True))
    contrasts = {}
    for count in range(1, len(doses) + 1):
        pooled = dict(doses[-count:])
        shares = {dose: str(Fraction(size, sum(pooled.values()))) for dose, size in pooled.items()}
        contrasts[f"top{count}-control"] = {**shares, "control": -1}
    return contrasts


def _linear_model(contrasts: Contrasts, **more: Json) -> JsonObject:
    comparisons = {name: {"response": "response", "contrast": contrast} for name, contrast in contrasts.items()}
    procedure = {"type": "linear_model", "group": "group", "adjustment": "single_step", "comparisons": comparisons}
    return strategy(list(contrasts), procedure, **more)


def _shaffer(shape: Shape) -> JsonObject:
    contrasts = _tukey(shape)
    return strategy(list(contrasts), {"type": "shaffer", "method": 2, "contrasts": contrasts}, **_TWO_SIDED)


def _parametric_dunnett(step: str, title: str, most_groups: int) -> Template:
    def build(shape: Shape) -> JsonObject:
        control, *arms = shape.group_sizes
        correlation = {"control_size": control, "arm_sizes": arms}
        return strategy(list(_dunnett(shape)), {"type": "parametric", "step": step, "correlation": correlation})

    name = "dunnett-single-step" if step == "single" else f"dunnett-step-{step}"
    return Template(name, title, f"{_CHAPTER}, section 2.7", build, Sizes("groups", 2, 4, most_groups), True)


SIZED_TEMPLATES = (
    Template(
        "holm-graph",
        "Holm's procedure as a graph",
        f"{_BRETZ}, figure 3",
        lambda shape: _graph(shape, _complete),
        _GRAPH_SIZES,
    ),
    Template(
        "fixed-sequence-graph",
        "A fixed sequence as a graph",
        f"{_BRETZ}, figure 6",
        lambda shape: _graph(shape, _chain, first_takes_all=True),
        _GRAPH_SIZES,
    ),
    Template(
        "fallback-graph",
        "The fallback procedure as a graph",
        f"{_BRETZ}, section 2.3",
        lambda shape: _graph(shape, _chain),
        _GRAPH_SIZES,
    ),
    *(_plain(kind) for kind in _PLAIN_PROCEDURES),
    _plain("lehmann_romano", fdp="1/10"),
    Template(
        "shaffer",
        "Shaffer's procedure for all pairs of groups",
        f"{_CHAPTER}, section 2.6",
        _shaffer,
        Sizes("groups", 2, 4, 8),
    ),
    _parametric_dunnett("single", "Single-step Dunnett test, on p-values or estimates", 51),
    _parametric_dunnett("down", "Step-down Dunnett test, on p-values or estimates", 51),
    _parametric_dunnett("up", "Step-up Dunnett test, on p-values or estimates", 11),
    Template(
        "dunnett",
        "Each dose against the control, on subject data",
        f"{_CHAPTER}, section 2.7",
        lambda shape: _linear_model(_dunnett(shape)),
        Sizes("groups", 2, 4, 51),
    ),
    Template(
        "tukey",
        "All pairs of groups, on subject data",
        f"{_CHAPTER}, section 2.7",
        lambda shape: _linear_model(_tukey(shape), **_TWO_SIDED),
        Sizes("groups", 2, 4, 10),
    ),
    Template(
        "williams",
        "The pooled highest doses against the control, on subject data",
        f"Williams (1971), as contrasts after {_CHAPTER}, section 2.7",
        lambda shape: _linear_model(_williams(shape)),
        Sizes("groups", 2, 4, 51),
        takes_group_sizes=True,
    ),
)
