"""What requests for power and for sample size have in common."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from alphalock.documents.fields import Document, Entries, Items, Loaded, Raw, Real, Value, Whole, suggestion
from alphalock.documents.json_text import Json, JsonObject, shown
from alphalock.documents.result import VERSIONS
from alphalock.documents.strategy import Strategy, declared_size, read_strategy
from alphalock.stats.errors import InvalidInput, Problem, pointer
from alphalock.stats.evidence import EvidenceKind
from alphalock.stats.planning.power import Counter, Plan
from alphalock.stats.planning.trials import METHOD, Trials
from alphalock.stats.setting import Setting
from alphalock.stats.simulation import Scale

ENGINE = {**VERSIONS, "method": METHOD}

MOST_SIMULATIONS = 100_000_000
MOST_HYPOTHESES = 1_000
MOST_HOURS = 24
LARGEST_MEAN = 1e6

_Plan = TypeVar("_Plan", bound=Plan, covariant=True)


class PlanningSchema(Document):
    strategy = Raw({"type": "object"}, required=True)
    simulations = Whole("How many trials to simulate.", minimum=1, maximum=MOST_SIMULATIONS, load_default=100_000)
    seed = Whole("Requests with one seed and the same hypotheses share their random numbers.", load_default=1)


@dataclass(frozen=True)
class Request(ABC, Generic[_Plan]):
    """A request that has been read, and found within the limit on work."""

    strategy: Strategy
    plan: _Plan
    warnings: tuple[str, ...]

    def __post_init__(self) -> None:
        if (hours := self.plan.seconds / 3_600) > MOST_HOURS:
            raise InvalidInput.beyond_limit(
                pointer("simulations"),
                f"This simulation would take about {hours:,.0f} hours of one core, beyond the limit on work of "
                f"{MOST_HOURS} hours. Ask for fewer simulations or scenarios, or test fewer hypotheses.",
            )

    def answer(self, counter: Counter) -> JsonObject:
        try:
            found = self._found(counter)
        except InvalidInput as error:  # What an analysis would find in its evidence came from the assumptions here.
            raise InvalidInput(map(self._repointed, error.problems), error.code) from None
        procedure, trials = self.strategy.procedure, self.plan.simulator.trials
        return {
            "strategy_hash": self.strategy.hash,
            "procedure": procedure.type,
            "alpha": procedure.setting.float_alpha,
            "sides": procedure.setting.sides,
            "simulations": trials.count,
            "seed": trials.seed,
            **found,
            "warnings": list(self.warnings),
            "engine": ENGINE,
        }

    def _repointed(self, problem: Problem) -> Problem:
        return Problem(self._assumptions, problem.detail) if problem.pointer.startswith("/evidence") else problem

    @property
    @abstractmethod
    def _assumptions(self) -> str:
        """The pointer to the correlation."""

    @abstractmethod
    def _found(self, counter: Counter) -> JsonObject: ...


def read_trials(loaded: Loaded) -> tuple[Strategy, Trials]:
    if (size := declared_size(loaded["strategy"])) > MOST_HYPOTHESES:
        raise InvalidInput.beyond_limit(
            pointer("strategy", "hypotheses"),
            f"{size:,} hypotheses are beyond the limit of {MOST_HYPOTHESES:,} for a simulation. Simulate fewer.",
        )
    strategy = read_strategy(loaded["strategy"])
    if strategy.procedure.takes is EvidenceKind.SUBJECT_DATA:
        strategy.procedure.decider(Scale())  # Its refusal comes now, and not from within a job.
    return strategy, Trials(strategy.procedure, loaded["simulations"], loaded["seed"])


class ForEach(Value[Any]):
    """A number for each hypothesis: a map by id, or a list in the strategy's order."""

    def __init__(self, about: str, *, above: float, below: float, **options: Any) -> None:
        self._number = Real(above=above, below=below)
        entry = dict(self._number.metadata)
        forms = [{"type": "object", "additionalProperties": entry}, {"type": "array", "items": entry}]
        super().__init__({"oneOf": forms}, f"{about} A map by id, or a list in the strategy's order.", **options)

    def read(self, value: Json) -> Any:
        members = Entries if isinstance(value, dict) else Items
        return members(self._number, most=MOST_HYPOTHESES).deserialize(value)


def in_order(given: list[float] | dict[str, float], setting: Setting, *at: str | int) -> tuple[float, ...]:
    """What `ForEach` has loaded, with no hypothesis left out."""
    if isinstance(given, list):
        if len(given) != setting.size:
            wanted = f"Give {setting.size}, for {setting.named(range(setting.size))}."
            raise InvalidInput.at(pointer(*at), f"{at[-1]} has {len(given)} entries. {wanted}")
        return tuple(given)
    check_complete([position_of(name, setting, *at, name) for name in given], setting, *at)
    return tuple(given[name] for name in setting.ids)


def position_of(name: str, setting: Setting, *at: str | int) -> int:
    if name not in setting.index:
        raise InvalidInput.at(pointer(*at), f"{shown(name)} is not a hypothesis. {suggestion(name, setting.ids)}")
    return setting.index[name]


def check_complete(positions: list[int], setting: Setting, *at: str | int) -> None:
    if missing := sorted(set(range(setting.size)) - set(positions)):
        raise InvalidInput.at(pointer(*at), f"{at[-1]} leaves out {setting.named(missing)}. Name every hypothesis.")


def check_normal_looks(strategy: Strategy, *at: str | int) -> None:
    if strategy.procedure.planned_looks:
        detail = f"The bounds of a group-sequential design are those of normal statistics. Leave {at[-1]} out."
        raise InvalidInput.at(pointer(*at), detail)
