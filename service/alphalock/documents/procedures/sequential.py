"""The schema of `group_sequential_graph`."""

from fractions import Fraction
from typing import ClassVar, cast

from marshmallow import ValidationError

from alphalock.documents.fields import (
    Choice,
    Document,
    Entries,
    Exact,
    Flag,
    Id,
    Items,
    Loaded,
    Part,
    Real,
    Value,
    Whole,
    suggestion,
)
from alphalock.documents.json_text import Json, JsonObject, shown
from alphalock.documents.procedures.base import ProcedureSchema
from alphalock.documents.weights import by_hypothesis, canonical_design, read_design, transitions_field, weights_field
from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.numerics.spending import Spending, SpendingFunction
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.procedures.sequential.graph import GroupSequentialGraph
from alphalock.stats.procedures.sequential.plan import MOST_LOOKS, Follows, HypothesisPlan, LookPlan, OwnTime
from alphalock.stats.setting import Setting
from alphalock.stats.wording import figure

_PARAMETER_RANGES = {
    SpendingFunction.POWER: (Fraction(1, 100), Fraction(40)),
    SpendingFunction.HWANG_SHIH_DECANI: (Fraction(-40), Fraction(40)),
}


class _FollowsSchema(Document):
    follows = Id(required=True)


class _SpendingTime(Value[OwnTime | Loaded]):
    _own = Choice(OwnTime)
    _follows = Part(_FollowsSchema)

    def __init__(self) -> None:
        word = {"type": "string", "enum": [rule.value for rule in OwnTime]}
        leader = {"follows": {"type": "string"}}
        follows = {"type": "object", "properties": leader, "required": ["follows"], "additionalProperties": False}
        about = "`observed` information (the default), the `minimum` of planned and observed, or another's time."
        super().__init__({"oneOf": [word, follows]}, about)

    def read(self, value: Json) -> OwnTime | Loaded:
        if isinstance(value, str) and value not in list(OwnTime):
            raise ValidationError(f'{shown(value)} is not observed, minimum or {{"follows": id}}.')
        field = self._follows if isinstance(value, dict) else self._own
        return cast("OwnTime | Loaded", field.deserialize(value))


class SpendingSchema(Document):
    function = Choice(SpendingFunction, required=True)
    parameter = Exact("The exponent of `power`, or gamma of `hwang_shih_decani`.")
    planned_information = Items(
        Exact(allow_none=True),
        "For each look of the study, such as the number of events; null where this hypothesis is not analysed.",
        least=1,
        most=MOST_LOOKS,
        required=True,
    )
    spending_time = _SpendingTime()


class BoundSchema(Document):
    look = Whole(minimum=1, required=True)
    information = Real(required=True, allow_none=True)
    spending_time = Real(required=True)
    nominal_bound = Real("A one-sided p-value at or below this crosses.", required=True)
    z_bound = Real("The same bound for a z statistic turned towards the alternative.", required=True, allow_none=True)


class LookResultSchema(BoundSchema):
    p = Real(required=True)
    repeated_p = Real("The least level at which this result crosses its bound.", required=True)


class GroupSequentialGraphSchema(ProcedureSchema):
    procedure = GroupSequentialGraph
    example: ClassVar[JsonObject] = {
        "strategy": {
            "alpha": 0.025,
            "hypotheses": ["PFS", "OS"],
            "procedure": {
                "type": "group_sequential_graph",
                "weights": {"PFS": "1/5", "OS": "4/5"},
                "transitions": {"PFS": {"OS": 1}, "OS": {"PFS": 1}},
                "spending": {
                    "PFS": {"function": "obrien_fleming", "planned_information": [300, 400, None]},
                    "OS": {"function": "obrien_fleming", "planned_information": [150, 260, 350]},
                },
            },
        },
        "evidence": {
            "results": [
                {"hypothesis": "PFS", "look": 1, "information": 306, "p": 0.0004},
                {"hypothesis": "OS", "look": 1, "information": 148, "p": 0.03},
            ]
        },
    }
    result_fields: ClassVar = {"look": Whole("Group sequential: the latest look in the evidence.", minimum=1)}
    step_fields: ClassVar = {"look": Whole("Group sequential: the look at which this step was taken.", minimum=1)}
    hypothesis_fields: ClassVar = {
        "rejected_at": Whole("Group sequential: the look of rejection.", minimum=1, allow_none=True),
        "looks": Items(Part(LookResultSchema), "Group sequential: each result, with its bound at `level`."),
    }

    weights = weights_field(required=True)
    transitions = transitions_field()
    spending = Entries(
        Part(SpendingSchema), "For each hypothesis, by id.", most=procedure.most_hypotheses, required=True
    )
    look_back = Flag("Whether earlier results are tested again when a level rises.", load_default=False)

    def build(self, loaded: Loaded, setting: Setting) -> Procedure:
        design = read_design(loaded, setting)
        entries = by_hypothesis(loaded["spending"], setting.ids, "The spending", ("spending",))
        given = {position: entry for position, _, entry in entries}
        if missing := [position for position in range(setting.size) if position not in given]:
            detail = f"There is no spending for {setting.named(missing)}. Give a function and planned information."
            raise InvalidInput.at(procedure_pointer("spending"), detail)
        plans = tuple(_plan(given[position], name, setting) for position, name in enumerate(setting.ids))
        return GroupSequentialGraph(setting, design, LookPlan(setting, plans), loaded["look_back"])

    def canonical(self, procedure: GroupSequentialGraph) -> JsonObject:
        ids = procedure.setting.ids
        spending = {name: _canonical(plan, ids) for name, plan in zip(ids, procedure.plan.hypotheses, strict=True)}
        look_back = {"look_back": True} if procedure.look_back else {}
        return {**canonical_design(procedure.design), "spending": spending, **look_back}


def _plan(entry: Loaded, name: str, setting: Setting) -> HypothesisPlan:
    rule = entry.get("spending_time", OwnTime.OBSERVED)
    if not isinstance(rule, OwnTime):
        if (leader := rule["follows"]) not in setting.index:
            detail = f"{name} follows {shown(leader)}, which is no hypothesis here. {suggestion(leader, setting.ids)}"
            raise InvalidInput.at(procedure_pointer("spending", name, "spending_time", "follows"), detail)
        rule = Follows(setting.index[leader])
    return HypothesisPlan(_spending(entry, name), tuple(entry["planned_information"]), rule)


def _spending(entry: Loaded, name: str) -> Spending:
    function, parameter = entry["function"], entry.get("parameter")
    at = procedure_pointer("spending", name, "parameter")
    if function not in _PARAMETER_RANGES:
        if parameter is not None:
            raise InvalidInput.at(at, f"The function '{function}' of {name} takes no parameter. Leave it out.")
        return Spending(function)
    least, most = _PARAMETER_RANGES[function]
    if parameter is None or not least <= parameter <= most:
        found = "" if parameter is None else f", not {figure(parameter)}"
        detail = f"The function '{function}' of {name} needs a parameter from {figure(least)} to {figure(most)}{found}."
        raise InvalidInput.at(at, detail)
    return Spending(function, parameter)


def _canonical(plan: HypothesisPlan, ids: tuple[str, ...]) -> JsonObject:
    document: JsonObject = {
        "function": plan.spending.function.value,
        "planned_information": [None if amount is None else str(amount) for amount in plan.information],
    }
    if plan.spending.function in _PARAMETER_RANGES:
        document["parameter"] = str(plan.spending.parameter)
    if isinstance(plan.spending_time, Follows):
        document["spending_time"] = {"follows": ids[plan.spending_time.leader]}
    elif plan.spending_time is not OwnTime.OBSERVED:
        document["spending_time"] = plan.spending_time.value
    return document
