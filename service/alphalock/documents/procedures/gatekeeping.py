"""The schema of `gatekeeping`."""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

from marshmallow import fields

from alphalock.documents.fields import Choice, Document, Exact, Flag, Id, Items, Loaded, Part, Real, Whole, suggestion
from alphalock.documents.json_text import JsonObject, shown
from alphalock.documents.procedures.base import ProcedureSchema
from alphalock.documents.weights import canonical_optional_weights, read_weights, weights_field
from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.procedures.gatekeeping.family import MOST_WEIGHTED_HOMMEL, Family, FamilyTest, Gate
from alphalock.stats.procedures.gatekeeping.procedure import Gatekeeping
from alphalock.stats.setting import Setting
from alphalock.stats.wording import figure

_MOST_DIGITS = 1_000
_GAIN_FACTOR = "The rejection gain factor: the share of alpha that the family got."


class FamilySchema(Document):
    hypotheses = Items(Id(), least=1, most=Gatekeeping.most_hypotheses, required=True)
    test = Choice(FamilyTest, required=True)
    weights = weights_field("Shares of the family's level, equal by default")
    gamma = Exact("Truncation, from 0 (Bonferroni) to 1 (none). The default is 1, and 0 for 'bonferroni'.")
    gate = Choice(Gate, "Whether one rejection (parallel, the default) or only all (serial) open the next family.")


class FamilyResultSchema(Document):
    hypotheses = Items(Id(), required=True)
    test = Choice(FamilyTest, required=True)
    gain_factor = Real(_GAIN_FACTOR, required=True)
    level = Real("Alpha times the gain factor.", required=True)
    retested = Flag(required=True)


_IN_FAMILY: dict[str, fields.Field[Any]] = {
    "family": Whole("Gatekeeping: the family, counted from 1.", minimum=1),
    "gain_factor": Real(_GAIN_FACTOR),
}


class GatekeepingSchema(ProcedureSchema):
    procedure = Gatekeeping
    example: ClassVar[JsonObject] = {
        "strategy": {
            "alpha": 0.025,
            "hypotheses": ["P1", "P2", "S1", "S2"],
            "procedure": {
                "type": "gatekeeping",
                "families": [
                    {"hypotheses": ["P1", "P2"], "test": "holm", "gamma": 0.5},
                    {"hypotheses": ["S1", "S2"], "test": "holm"},
                ],
                "retest": True,
            },
        },
        "evidence": {"p_values": {"P1": 0.004, "P2": 0.021, "S1": 0.002, "S2": 0.006}},
    }
    result_fields: ClassVar = {"families": Items(Part(FamilyResultSchema), "Gatekeeping: what each family got.")}
    hypothesis_fields = step_fields = _IN_FAMILY

    families = Items(Part(FamilySchema), "In their order.", least=1, most=Gatekeeping.most_hypotheses, required=True)
    retest = Flag("Test earlier families again, untruncated, once the later ones are wholly rejected.")

    def build(self, loaded: Loaded, setting: Setting) -> Procedure:
        given = loaded["families"]
        _check_partition(given, setting)
        families = tuple(_family(each, number, number == len(given) - 1, setting) for number, each in enumerate(given))
        _check_growth(families)
        return Gatekeeping(setting, families, loaded.get("retest", False))

    def canonical(self, procedure: Gatekeeping) -> JsonObject:
        families = [_canonical_family(family, procedure.setting) for family in procedure.families]
        return {"families": families, **({"retest": True} if procedure.retest else {})}


def _refusal(detail: str, *at: str | int) -> InvalidInput:
    return InvalidInput.at(procedure_pointer("families", *at), detail)


def _check_partition(families: Sequence[Loaded], setting: Setting) -> None:
    homes: dict[str, int] = {}
    for number, family in enumerate(families):
        for place, name in enumerate(family["hypotheses"]):
            if name not in setting.index:
                detail = f"{shown(name)} is not a hypothesis of this strategy. {suggestion(name, setting.ids)}"
                raise _refusal(detail, number, "hypotheses", place)
            if name in homes:
                where = "twice in" if homes[name] == number else f"in family {homes[name] + 1} and in"
                detail = f"{name} is listed {where} family {number + 1}. Families must not overlap: list it once."
                raise _refusal(detail, number, "hypotheses", place)
            homes[name] = number
    if homeless := [position for position, name in enumerate(setting.ids) if name not in homes]:
        raise _refusal(f"No family holds {setting.named(homeless)}. Put each hypothesis in one, or remove it.")


def _family(loaded: Loaded, number: int, is_last: bool, setting: Setting) -> Family:
    names, test = loaded["hypotheses"], loaded["test"]
    weights = read_weights(loaded.get("weights"), names, ("families", number, "weights"))
    by_position = dict(sorted(zip((setting.index[name] for name in names), weights, strict=True)))
    gate = Gate.PARALLEL if is_last else loaded.get("gate", Gate.PARALLEL)  # The last gate leads nowhere.
    family = Family(by_position, test, loaded.get("gamma", test.default_gamma), gate)
    _check_gamma(family, number, is_last)
    _check_weights(family, number)
    return family


def _check_gamma(family: Family, number: int, is_last: bool) -> None:
    has = f"Family {number + 1} has gamma {figure(family.gamma)}"
    if not 0 <= family.gamma <= 1:
        raise _refusal(f"{has}. Give a value from 0 (Bonferroni) to 1 (no truncation).", number, "gamma")
    if family.test is FamilyTest.BONFERRONI and family.gamma:
        raise _refusal(f"{has}, but 'bonferroni' means gamma 0. Leave gamma out, or use 'holm'.", number, "gamma")
    if family.gamma == 1 and family.gate is Gate.PARALLEL and not is_last:
        raise _refusal(
            f"{has} (the default for '{family.test}'), which leaves nothing to pass through its parallel gate. Give a "
            "gamma below 1, such as 0.5, use 'bonferroni', or make the gate 'serial'.",
            number,
            "gamma",
        )


def _check_weights(family: Family, number: int) -> None:
    if family.has_equal_weights:
        return
    if family.test is FamilyTest.HOCHBERG:
        detail = f"Family {number + 1} has unequal weights, but 'hochberg' needs equal ones."
        raise _refusal(f"{detail} Leave the weights out, or use 'holm' or 'hommel'.", number, "weights")
    if family.test is FamilyTest.HOMMEL and len(family.members) > MOST_WEIGHTED_HOMMEL:
        raise InvalidInput.beyond_limit(
            procedure_pointer("families", number, "weights"),
            f"Family {number + 1} has {len(family.members)} hypotheses, beyond the limit of {MOST_WEIGHTED_HOMMEL} for "
            "'hommel' with unequal weights. Leave the weights out, or use 'holm'.",
        )


def _check_growth(families: Sequence[Family]) -> None:
    """A gain factor is a product over the families, so their denominators multiply."""
    digits = math.ceil(
        sum(
            math.log10(math.lcm(*(weight.denominator for weight in family.weights.values())) * family.gamma.denominator)
            for family in families
        )
    )
    if digits > _MOST_DIGITS:
        raise InvalidInput.beyond_limit(
            procedure_pointer("families"),
            f"The gain factors would grow to about {digits:,} digits, beyond the limit on digit growth of "
            f"{_MOST_DIGITS:,}. Write the weights and gammas with fewer digits, or as simple fractions.",
        )


def _canonical_family(family: Family, setting: Setting) -> JsonObject:
    names = [setting.ids[member] for member in family.members]
    document: JsonObject = {"hypotheses": names, "test": family.test.value}
    if family.gamma != family.test.default_gamma:
        document["gamma"] = str(family.gamma)
    if family.gate is not Gate.PARALLEL:
        document["gate"] = family.gate.value
    return document | canonical_optional_weights(list(family.weights.values()), names)
