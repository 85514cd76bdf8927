"""A request for a sample size, and its answer."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from marshmallow import ValidationError, fields

from alphalock.documents.correlation import correlation_field, read_correlation
from alphalock.documents.fields import (
    EXACT,
    Choice,
    Document,
    Exact,
    Flag,
    Id,
    Items,
    Loaded,
    Part,
    Real,
    Text,
    Value,
    Whole,
    load,
)
from alphalock.documents.json_text import Json, JsonObject, shown
from alphalock.documents.planning.criteria import MOST_CHARACTERS, read_criterion
from alphalock.documents.planning.performance import SimulatedScenarioSchema, SimulationAnswerSchema, scenario_document
from alphalock.documents.planning.request import (
    MOST_HYPOTHESES,
    ForEach,
    PlanningSchema,
    Request,
    check_complete,
    check_normal_looks,
    in_order,
    position_of,
    read_trials,
)
from alphalock.stats.correlation import Common, Correlation, shared_control_correlation
from alphalock.stats.errors import InvalidInput, pointer
from alphalock.stats.planning.performance import OF_FALSE_HYPOTHESES, Measure
from alphalock.stats.planning.power import Counter
from alphalock.stats.planning.sample_size import LEAST_SIZE, Arm, SampleSizePlan, Search
from alphalock.stats.planning.scenario import dfs_of
from alphalock.stats.planning.simulator import Simulator
from alphalock.stats.setting import Setting

MOST_ARMS = 100
MOST_RATIO = 1_000
MOST_SIZE = 10**9

EXAMPLE: JsonObject = {
    "strategy": {
        "alpha": 0.025,
        "hypotheses": ["Low", "High"],
        "procedure": {"type": "parametric", "step": "down", "correlation": 0.5},
    },
    "effects": {"Low": 0.3, "High": 0.4},
    "allocation": [{"hypotheses": ["Low"], "ratio": 1}, {"hypotheses": ["High"], "ratio": 1}],
    "criterion": "Low | High",
    "target_power": 0.9,
}

_POWERS = (Measure.ANY, Measure.ALL, *OF_FALSE_HYPOTHESES)


class _Ratio(Exact):
    def read(self, value: Json) -> Fraction:
        if not Fraction(1, MOST_RATIO) <= (ratio := super().read(value)) <= MOST_RATIO:
            raise ValidationError(f"{shown(value)} is outside the limits of 1/{MOST_RATIO} to {MOST_RATIO}.")
        return ratio


class _ArmSchema(Document):
    hypotheses = Items(Id(), least=1, most=MOST_HYPOTHESES, required=True)
    ratio = _Ratio(load_default=Fraction(1))


class _Allocation(Value[Fraction | list[Loaded]]):
    def __init__(self) -> None:
        arm = {
            "type": "object",
            "properties": {"hypotheses": {"type": "array", "items": {"type": "string"}}, "ratio": EXACT},
            "required": ["hypotheses"],
            "additionalProperties": False,
        }
        about = (
            "Subjects in the treated group for each one in the control, by default 1. With several arms, a list: "
            "each arm's `ratio`, and the `hypotheses` that compare it with the control."
        )
        super().__init__({"oneOf": [EXACT, {"type": "array", "items": arm}]}, about)

    def read(self, value: Json) -> Fraction | list[Loaded]:
        if isinstance(value, list) and (len(value) != 1 or isinstance(value[0], dict)):
            arms: Any = Items(Part(_ArmSchema), least=1, most=MOST_ARMS).deserialize(value)
            return list(arms)
        return _Ratio().read(value)


class SampleSizeSchema(PlanningSchema):
    effects = ForEach(
        "Each true difference from the null value over the standard deviation, positive in the direction of the "
        "alternative.",
        above=-1_000,
        below=1_000,
        required=True,
    )
    allocation = _Allocation()
    correlation = correlation_field(observed=False)
    statistic = Choice(["z", "t"], "With t, the variance is estimated from all groups.", load_default="z")
    criterion = Text(
        f"An expression as for `success`, or one of {', '.join(_POWERS)}.", max_length=MOST_CHARACTERS, required=True
    )
    target_power = Real(above=0, below=1, required=True)
    max_size = Whole("The largest control group to try.", minimum=LEAST_SIZE, maximum=MOST_SIZE, load_default=10**6)


class ArmSizeSchema(Document):
    hypotheses = Items(Id(), required=True)
    size = Whole(required=True)


class CurvePointSchema(Document):
    size = Whole("Of the control group.", required=True)
    total_size = Whole(required=True)
    power = Real(required=True)
    standard_error = Real(required=True)


class SampleSizeAnswerSchema(SimulationAnswerSchema):
    criterion = fields.String(required=True)
    target_power = Real(required=True)
    reached = Flag("False where no size up to max_size reaches the target.", required=True)
    explanation = fields.String(required=True)
    size = Whole("The smallest control group that reaches the target.", required=True, allow_none=True)
    total_size = Whole(required=True, allow_none=True)
    arms = Items(Part(ArmSizeSchema), "Empty where the target is not reached.", required=True)
    power = Real("At that size, or else the highest found.", required=True)
    standard_error = Real(required=True)
    curve = Items(Part(CurvePointSchema), "Around that size, or else at every size tried.", required=True)
    scenario = Part(SimulatedScenarioSchema, "All figures at the size that gave `power`.", required=True)


_SCHEMA = SampleSizeSchema()


@dataclass(frozen=True)
class SampleSizeRequest(Request[SampleSizePlan]):
    criterion: str

    @property
    def _assumptions(self) -> str:
        return pointer("correlation")

    def _found(self, counter: Counter) -> JsonObject:
        plan, setting, search = self.plan, self.strategy.setting, self.plan.solve(counter)
        size, power, has_looks = search.size, search.curve[search.shown], bool(self.strategy.procedure.planned_looks)
        return {
            "criterion": self.criterion,
            "target_power": plan.target,
            "reached": size is not None,
            "explanation": self._explanation(search),
            "size": size,
            "total_size": size and plan.total(size),
            "arms": [
                {"hypotheses": [setting.ids[position] for position in arm.hypotheses], "size": arm.size(search.shown)}
                for arm in (plan.arms if size else ())
            ],
            "power": power.value,
            "standard_error": power.standard_error,
            "curve": [
                {"size": at, "total_size": plan.total(at), "power": each.value, "standard_error": each.standard_error}
                for at, each in search.curve.items()
            ],
            "scenario": scenario_document(
                search.simulated, setting, [] if plan.measure else [self.criterion], has_looks
            ),
        }

    def _explanation(self, search: Search) -> str:
        plan, power = self.plan, search.curve[search.shown].value
        if search.size:
            return (
                f"{search.size:,} subjects in the control group, {plan.total(search.size):,} in all, are the fewest "
                f"that reach the target of {plan.target:g}: the power is {power:.4f}."
            )
        unreached = f"The target of {plan.target:g} is not reached with up to {plan.most_size:,} in the control group"
        if search.shown == plan.most_size:
            remedy = "Raise max_size, or check the effects and the criterion."
        else:
            remedy = "More subjects did not raise it: check the effects, the criterion, and that alpha can get there."
        return f"{unreached}. The highest power is {power:.4f}, with {search.shown:,}. {remedy}"


def read_sample_size_request(document: Json) -> SampleSizeRequest:
    loaded = load(_SCHEMA, document)
    strategy, trials = read_trials(loaded)
    setting, text = strategy.setting, loaded["criterion"]
    if loaded["statistic"] == "t":
        check_normal_looks(strategy, "statistic")
    measure = Measure(text) if text in _POWERS and text not in setting.index else None
    arms = _read_arms(loaded.get("allocation", Fraction(1)), setting)
    given = read_correlation(loaded["correlation"], setting.ids) if "correlation" in loaded else None
    plan = SampleSizePlan(
        Simulator(trials, () if measure else (read_criterion(text, setting, pointer("criterion")),)),
        effects=in_order(loaded["effects"], setting, "effects"),
        arms=arms,
        correlation=given or _default_correlation(arms, setting),
        uses_t=loaded["statistic"] == "t",
        measure=measure,
        target=loaded["target_power"],
        most_size=loaded["max_size"],
    )
    if measure in OF_FALSE_HYPOTHESES and all(plan.scenario(LEAST_SIZE).true_hypotheses(setting.sides)):
        detail = f"The criterion '{text}' is about the false hypotheses, and these effects make none false."
        raise InvalidInput.at(pointer("effects"), f"{detail} A benefit is a positive effect.")
    return SampleSizeRequest(strategy, plan, tuple(_warnings(plan, given is None)), text)


def _read_arms(allocation: Fraction | list[Loaded], setting: Setting) -> tuple[Arm, ...]:
    if isinstance(allocation, Fraction):
        return (Arm(allocation, tuple(range(setting.size))),)
    arms, placed = [], set()
    for number, arm in enumerate(allocation):
        at = ("allocation", number, "hypotheses")
        for name in arm["hypotheses"]:
            if position_of(name, setting, *at) in placed:
                raise InvalidInput.at(pointer(*at), f"{name} is listed twice. Put each hypothesis in one arm.")
            placed.add(setting.index[name])
        arms.append(Arm(arm["ratio"], tuple(setting.index[name] for name in arm["hypotheses"])))
    check_complete(list(placed), setting, "allocation")
    return tuple(arms)


def _default_correlation(arms: Sequence[Arm], setting: Setting) -> Correlation:
    """With one hypothesis an arm, the allocation gives the correlation. Otherwise nothing is known of it."""
    if len(arms) < setting.size:
        return Common(Fraction(0), setting.size)
    ratios = [arm.ratio for arm in sorted(arms, key=lambda arm: arm.hypotheses)]
    control = math.lcm(*(ratio.denominator for ratio in ratios))
    return shared_control_correlation(control, [int(ratio * control) for ratio in ratios])


def _warnings(plan: SampleSizePlan, correlation_assumed: bool) -> Iterator[str]:
    procedure = plan.simulator.procedure
    if correlation_assumed and len(plan.arms) < procedure.setting.size:
        yield "No correlation was given, so the statistics are independent, whatever the strategy assumes."
    if any(dfs_of(procedure, None)):
        yield "The df that the strategy locks was used at every size. Bring it into line with the size, and ask again."
