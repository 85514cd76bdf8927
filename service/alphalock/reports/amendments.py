"""How one locked strategy differs from the one before, in words."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice

from alphalock.documents.json_text import Json, JsonObject
from alphalock.reports.numbers import exact
from alphalock.reports.particulars import Table, heading, inline
from alphalock.trail.codec import parse_object
from alphalock.trail.differences import Difference, differences

MOST_CHANGES = 60

_DEFAULTS = {"alternative": "greater", "scale": "difference"}


def changes(before: bytes, after: bytes) -> Table:
    """From two canonical strategies."""
    found = differences(*_comparable(parse_object(before), parse_object(after)))
    rows = [_row(difference) for difference in islice(found, MOST_CHANGES)]
    return Table("", ("What changed", "Before", "After"), rows, (False,) * 3, left_out=sum(1 for _ in found))


def _comparable(before: JsonObject, after: JsonObject) -> tuple[JsonObject, JsonObject]:
    """Hypotheses are compared by id, so that one added does not shift all others, and edges one by one."""
    both = {each["id"] for each in before["hypotheses"]} & {each["id"] for each in after["hypotheses"]}

    def reshaped(strategy: JsonObject) -> JsonObject:
        hypotheses = {each["id"]: _DEFAULTS | each for each in strategy["hypotheses"]}
        procedure = dict(strategy["procedure"])
        rows = procedure.pop("transitions", {})
        return strategy | {
            "hypotheses": hypotheses,
            "order_of_the_hypotheses": tuple(name for name in hypotheses if name in both),  # Compared as a whole.
            "procedure": procedure,
            "edges": {f"from {source} to {target}": edge for source in rows for target, edge in rows[source].items()},
        }

    return reshaped(before), reshaped(after)


def _row(difference: Difference) -> tuple[str, str, str]:
    path = [part.replace("~1", "/").replace("~0", "~") for part in difference.pointer.split("/")[1:]]
    before, after = difference.before, difference.after
    if path == ["alpha"] or path[::2] == ["hypotheses", "null_value"]:
        before, after = (value and exact(Fraction(value)) for value in (before, after))
    match path:
        case ["hypotheses", name]:
            return f"Hypothesis {name}", _presence(before), _presence(after)
        case ["hypotheses", name, field]:
            absent = "no margin" if field == "null_value" else "none"
            return f"{heading(field)} of {name}", _value(before, absent), _value(after, absent)
        case ["procedure", "weights", name]:
            return f"Weight of {name}", _value(before, "0"), _value(after, "0")
        case ["edges", edge]:
            return f"Edge {edge}", _edge(before), _edge(after)
    return _place(path), _value(before, "not set"), _value(after, "not set")


def _place(path: Sequence[str]) -> str:
    if path[0] == "procedure":
        path = ["procedure"] if path[1:] == ["type"] else path[1:]
    first, *others = path
    is_list = first in ("families", "groups", "components", "covariates", "scheme")
    if is_list and others:
        others[0] = f"number {int(others[0]) + 1}"
    return " › ".join([heading(first), *others])


def _presence(hypothesis: Json) -> str:
    if hypothesis is None:
        return "not tested"
    return f"tested ({inline({name: value for name, value in hypothesis.items() if name != 'id'})})"


def _edge(share: Json) -> str:
    return _value(share, "none").replace("*eps", "·ε").replace("eps", "ε")


def _value(value: Json, absent: str) -> str:
    return absent if value is None else inline(list(value) if isinstance(value, tuple) else value)
