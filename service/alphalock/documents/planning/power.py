"""A request for power, and its answer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from alphalock.documents.correlation import correlation_field, df_field, read_correlation
from alphalock.documents.fields import Document, Entries, Items, Loaded, Part, Text, load
from alphalock.documents.json_text import Json, JsonObject
from alphalock.documents.planning.criteria import MOST_CHARACTERS, read_criterion
from alphalock.documents.planning.performance import SimulatedScenarioSchema, SimulationAnswerSchema, scenario_document
from alphalock.documents.planning.request import (
    LARGEST_MEAN,
    ForEach,
    PlanningSchema,
    Request,
    check_normal_looks,
    in_order,
    read_trials,
)
from alphalock.documents.strategy import Strategy
from alphalock.stats.errors import InvalidInput, pointer
from alphalock.stats.planning.power import Counter, PowerPlan
from alphalock.stats.planning.scenario import Scenario, dfs_of, means_for
from alphalock.stats.planning.simulator import Simulator
from alphalock.stats.procedures.base import Procedure

MOST_SCENARIOS = 200
MOST_CRITERIA = 100
MOST_FIGURES = 20_000
MOST_CORRELATIONS = 50_000

EXAMPLE: JsonObject = {
    "strategy": {
        "alpha": 0.025,
        "hypotheses": ["PFS", "OS", "ORR"],
        "procedure": {
            "type": "graph",
            "weights": {"PFS": 0.2, "OS": 0.8},
            "transitions": {"PFS": {"OS": 1}, "OS": {"PFS": "1-eps", "ORR": "eps"}},
        },
    },
    "scenarios": [
        {"name": "As planned", "marginal_power": {"PFS": 0.95, "OS": 0.85, "ORR": 0.9}, "correlation": 0.4},
        {"name": "No effect on survival", "means": {"PFS": 3.6, "OS": 0, "ORR": 3.2}, "correlation": 0.4},
    ],
    "success": {"either primary": "PFS | OS", "full label": "OS & at_least(1, PFS, ORR)"},
}


class ScenarioSchema(Document):
    name = Text(max_length=200)
    means = ForEach(
        "Of the z statistics, positive in the direction of each alternative; with looks, at the last planned one.",
        above=-LARGEST_MEAN,
        below=LARGEST_MEAN,
    )
    marginal_power = ForEach(
        "Instead of `means`: the power of each hypothesis if tested alone and once, at the full alpha.",
        above=0,
        below=1,
    )
    correlation = correlation_field(observed=False)
    df = df_field()


class PowerSchema(PlanningSchema):
    scenarios = Items(Part(ScenarioSchema), least=1, most=MOST_SCENARIOS, required=True)
    success = Entries(
        Text(max_length=MOST_CHARACTERS),
        "Criteria by name: expressions of ids, &, |, !, brackets and at_least(k, ...).",
        most=MOST_CRITERIA,
    )


class PowerAnswerSchema(SimulationAnswerSchema):
    scenarios = Items(Part(SimulatedScenarioSchema), required=True)


_SCHEMA = PowerSchema()


@dataclass(frozen=True)
class PowerRequest(Request[PowerPlan]):
    criteria: tuple[str, ...]

    @property
    def _assumptions(self) -> str:
        return pointer("scenarios")

    def _found(self, counter: Counter) -> JsonObject:
        setting, has_looks = self.strategy.setting, bool(self.strategy.procedure.planned_looks)
        simulated = self.plan.solve(counter)
        return {"scenarios": [scenario_document(each, setting, self.criteria, has_looks) for each in simulated]}


def read_power_request(document: Json) -> PowerRequest:
    loaded = load(_SCHEMA, document)
    strategy, trials = read_trials(loaded)
    given, success = loaded["scenarios"], loaded.get("success", {})
    _check_size(given, len(success), strategy.procedure)
    criteria = tuple(read_criterion(text, strategy.setting, pointer("success", name)) for name, text in success.items())
    scenarios = tuple(_read_scenario(each, strategy, number) for number, each in enumerate(given))
    warnings = tuple(_warnings(given, scenarios, strategy.procedure))
    return PowerRequest(strategy, PowerPlan(Simulator(trials, criteria), scenarios), warnings, tuple(success))


def _check_size(scenarios: Sequence[Loaded], criteria: int, procedure: Procedure) -> None:
    size, at = procedure.setting.size, pointer("scenarios")
    remedy = "Split the scenarios over several requests; with one seed they still share their random numbers."
    if (figures := len(scenarios) * (procedure.planned_looks or 1) * (size + criteria)) > MOST_FIGURES:
        detail = f"Scenarios × looks × (hypotheses + criteria) is {figures:,}, beyond the limit of {MOST_FIGURES:,}."
        raise InvalidInput.beyond_limit(at, f"{detail} {remedy}")
    if (entries := sum(_entries(each.get("correlation")) for each in scenarios)) > MOST_CORRELATIONS:
        detail = f"The correlation matrices have {entries:,} entries, beyond the limit of {MOST_CORRELATIONS:,}."
        raise InvalidInput.beyond_limit(at, f"{detail} {remedy}")


def _entries(correlation: Json) -> int:
    rows = correlation.get("arm_sizes") if isinstance(correlation, dict) else correlation
    return len(rows) ** 2 if isinstance(rows, list) else 0


def _read_scenario(loaded: Loaded, strategy: Strategy, number: int) -> Scenario:
    at, setting = ("scenarios", number), strategy.setting
    if ("means" in loaded) == ("marginal_power" in loaded):
        raise InvalidInput.at(pointer(*at), f"scenarios[{number}]: give either means or marginal_power.")
    if "df" in loaded:
        check_normal_looks(strategy, *at, "df")
    df = float(loaded["df"]) if "df" in loaded else None
    if "means" in loaded:
        means = in_order(loaded["means"], setting, *at, "means")
    else:
        powers = in_order(loaded["marginal_power"], setting, *at, "marginal_power")
        if setting.sides == 2 and (low := [spot for spot, power in enumerate(powers) if power < setting.float_alpha]):
            detail = f"The marginal power of {setting.named(low)} is below alpha, which no two-sided test's can be."
            raise InvalidInput.at(pointer(*at, "marginal_power"), f"{detail} Give alpha itself for no effect.")
        means = means_for(powers, strategy.procedure, df)
    return Scenario(means, read_correlation(loaded.get("correlation", 0), setting.ids, *at), df, loaded.get("name"))


def _warnings(given: Sequence[Loaded], scenarios: Sequence[Scenario], procedure: Procedure) -> Iterator[str]:
    setting = procedure.setting
    if setting.size > 1 and any("correlation" not in each for each in given):
        yield "Where a scenario gives no correlation, its statistics are independent, whatever the strategy assumes."
    if any(each.df and set(dfs_of(procedure, each.df)) != {each.df} for each in scenarios):
        yield "Where the strategy locks a df, that was used, and not the scenario's."
    turned = [position for position, hypothesis in enumerate(setting.hypotheses) if hypothesis.sign < 0]
    negative = [position for position in turned if any(each.means[position] < 0 for each in scenarios)]
    if negative and setting.sides == 1:
        yield (
            f"A negative mean makes {setting.named(negative)} true. Also with the alternative 'less', a benefit is "
            "a positive mean."
        )
