"""A strategy's performance in one scenario, as JSON."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from operator import attrgetter

from marshmallow import fields

from alphalock.documents.fields import Document, Entries, Id, Items, Part, Real, Whole
from alphalock.documents.json_text import JsonObject
from alphalock.documents.result_schema import EngineSchema
from alphalock.stats.planning.performance import Figure, Measure, Performance
from alphalock.stats.planning.power import Simulated
from alphalock.stats.setting import Setting


class PowerOfHypothesisSchema(Document):
    id = Id(required=True)
    power = Real("The probability of its rejection.", required=True)


class FiguresSchema(Document):
    hypotheses = Items(Part(PowerOfHypothesisSchema), required=True)
    any = Real("The probability of rejecting at least one hypothesis.", required=True)
    all = Real("The probability of rejecting every hypothesis.", required=True)
    expected_rejections = Real(required=True)
    fwer = Real("The probability of rejecting at least one true hypothesis.", required=True)
    fdr = Real("The expected share of true hypotheses among those rejected.", required=True)
    disjunctive = Real("Of rejecting at least one false hypothesis; null without any.", required=True, allow_none=True)
    conjunctive = Real("Of rejecting every false hypothesis; null without any.", required=True, allow_none=True)
    average = Real("The mean power of the false hypotheses; null without any.", required=True, allow_none=True)
    success = Entries(Real(), "The probability of each success criterion.", required=True)


class PerformanceSchema(FiguresSchema):
    standard_errors = Part(FiguresSchema, "Of each figure, in the same shape.", required=True)


class PerformanceByLookSchema(PerformanceSchema):
    look = Whole("The figures count all that is rejected at this look or before.", required=True)


class SimulatedHypothesisSchema(PowerOfHypothesisSchema):
    mean = Real("Of its statistic, as given or derived.", required=True)
    by_look = Items(Real(), "With planned looks, the probability of rejection at each. They sum to `power`.")


class SimulatedScenarioSchema(PerformanceSchema):
    name = fields.String()
    hypotheses = Items(Part(SimulatedHypothesisSchema), required=True)
    true_hypotheses = Items(Id(), required=True)
    looks = Items(Part(PerformanceByLookSchema), "Only with planned looks.")


class SimulationAnswerSchema(Document):
    strategy_hash = fields.String(required=True)
    procedure = fields.String(required=True)
    alpha = Real(required=True)
    sides = Whole(minimum=1, maximum=2, required=True)
    simulations = Whole(required=True)
    seed = Whole(required=True)
    warnings = Items(fields.String(), required=True)
    engine = Part(EngineSchema, required=True)


def scenario_document(simulated: Simulated, setting: Setting, criteria: Sequence[str], has_looks: bool) -> JsonObject:
    scenario = simulated.scenario
    document = _performance(simulated.final, setting.ids, criteria)
    for hypothesis, mean in zip(document["hypotheses"], scenario.means, strict=True):
        hypothesis["mean"] = mean
    true = scenario.true_hypotheses(setting.sides)
    document["true_hypotheses"] = [name for name, is_true in zip(setting.ids, true, strict=True) if is_true]
    if has_looks:
        for position, hypothesis in enumerate(document["hypotheses"]):
            so_far = [0.0, *(by_look.powers[position].value for by_look in simulated.by_look)]
            hypothesis["by_look"] = [round(later - earlier, 15) for earlier, later in pairwise(so_far)]
        document["looks"] = [
            {"look": look, **_performance(by_look, setting.ids, criteria)}
            for look, by_look in enumerate(simulated.by_look, 1)
        ]
    return document if scenario.name is None else {"name": scenario.name, **document}


def _performance(performance: Performance, ids: Sequence[str], criteria: Sequence[str]) -> JsonObject:
    def figures(part: Callable[[Figure], float]) -> JsonObject:
        measures = performance.measures
        return {
            "hypotheses": [
                {"id": name, "power": part(power)} for name, power in zip(ids, performance.powers, strict=True)
            ],
            **{measure.value: part(measures[measure]) if measure in measures else None for measure in Measure},
            "success": dict(zip(criteria, map(part, performance.successes), strict=True)),
        }

    return figures(attrgetter("value")) | {"standard_errors": figures(attrgetter("standard_error"))}
