"""The simulation's decisions are the analysis's, trial by trial, for every procedure in the catalogue."""

import numpy as np
import pytest
from scipy import stats

import alphalock
from alphalock.documents.procedures import SCHEMAS
from alphalock.stats.evidence import EvidenceKind
from alphalock.stats.planning.scenario import dfs_of
from tests.support.documents import column, ids, strategy_of
from tests.support.planning import power_request, refusal_of, work_of

TRIALS = 40
MARGIN = 0.002  # On the z scale; well above the error of any integral.
ON_SUBJECT_DATA = {kind for kind, schema in SCHEMAS.items() if schema.procedure.takes is EvidenceKind.SUBJECT_DATA}
EXAMPLES = {kind: schema.example["strategy"] for kind, schema in SCHEMAS.items() if kind not in ON_SUBJECT_DATA}

TURNED = ["H1", {"id": "H2", "alternative": "less"}, "H3", "H4"]
MATRIX = [[1, -0.6, 0.3, 0.1], [-0.6, 1, -0.2, 0], [0.3, -0.2, 1, 0.5], [0.1, 0, 0.5, 1]]
SUCCESSIVE = {
    "weights": [0.5, 0.3, 0.2, 0],
    "transitions": [[0, 0.5, 0.5, 0], [0.5, 0, 0, 0.5], [0, 1, 0, 0], [1, 0, 0, 0]],
}
HOLM_EDGES = {"weights": ["1/4"] * 4, "transitions": [["1/3" if i != j else 0 for j in range(4)] for i in range(4)]}


def grouped(*groups, design=SUCCESSIVE, **more):
    return strategy_of({"type": "graph", **design, "groups": list(groups), **more}, TURNED)


def pair(first, correlation, **more):
    return {"hypotheses": [f"H{first}", f"H{first + 1}"], "test": "parametric", "correlation": correlation, **more}


def ring(size, onward, across):
    """Each hypothesis passes its level to the next one, and to the one opposite."""
    names = ids(size)
    edges = {
        name: {names[(i + 1) % size]: onward, names[(i + size // 2) % size]: across} for i, name in enumerate(names)
    }
    return strategy_of({"type": "graph", "weights": dict.fromkeys(names[:4], 0.25), "transitions": edges}, size)


def families(first, second, **more):
    listing = [{"hypotheses": ids(5)[:3], **first}, {"hypotheses": ids(5)[3:], **second}]
    return strategy_of({"type": "gatekeeping", "families": listing, **more}, 5)


def with_looks(**more):
    spending = {
        "H1": {"function": "pocock", "planned_information": [1, 2, None]},
        "H2": {"function": "power", "parameter": 2, "planned_information": [1, 2, 3]},
        "H3": {"function": "obrien_fleming", "planned_information": [None, 5, 7]},
        "H4": {"function": "hwang_shih_decani", "parameter": -2, "planned_information": [3, None, 4]},
    }
    return strategy_of({"type": "group_sequential_graph", **SUCCESSIVE, "spending": spending, **more}, TURNED)


UNEQUAL = [0.4, 0.35, 0.25, 0]
VARIANTS = {
    **{
        f"weighted {kind}": (strategy_of({"type": kind, "weights": UNEQUAL}, 4), {})
        for kind in ("bonferroni", "holm", "hommel")
    },
    **{f"{kind} of 30": (strategy_of({"type": kind}, 30), {}) for kind in ("holm", "hommel", "fallback")},
    "weighted holm of 18": (strategy_of({"type": "holm", "weights": [f"{i}/200" for i in range(18)]}, 18), {}),
    "two-sided t": (strategy_of({"type": "hochberg"}, TURNED, sides=2), {"df": 5}),
    "fdp": (strategy_of({"type": "lehmann_romano", "fdp": 0.2}, 12), {}),
    "simes groups": (grouped({"hypotheses": ["H1", "H2", "H4"], "test": "simes"}), {}),
    "hochberg group": (grouped({"hypotheses": ids(4), "test": "hochberg"}, design=HOLM_EDGES), {}),
    "two df": (grouped(pair(1, -0.7, df=4), pair(3, 0.8, df=30)), {}),
    "common calibration": (grouped(pair(1, -0.9), pair(3, 0.9), calibration="common"), {}),
    "parametric and simes": (grouped(pair(1, -0.9), {"hypotheses": ["H3", "H4"], "test": "simes"}), {"df": 8}),
    "observed group": (grouped(pair(1, "observed")), {"correlation": MATRIX, "df": 6}),
    "observed single step": (
        strategy_of({"type": "parametric", "step": "single", "correlation": "observed"}, TURNED),
        {"correlation": MATRIX},
    ),
    "two-sided step down": (
        strategy_of({"type": "parametric", "step": "down", "correlation": 0.8, "weights": UNEQUAL}, TURNED, sides=2),
        {},
    ),
    "step up": (strategy_of({"type": "parametric", "step": "up", "correlation": 0.5}, 3), {}),
    "serial gate": (families({"test": "hochberg", "gate": "serial"}, {"test": "hommel"}), {}),
    "truncated hommel": (families({"test": "hommel", "gamma": 0.6}, {"test": "hochberg"}, retest=True), {}),
    "graph of 10": (ring(10, 0.7, 0.2), {}),
    "graph of 20": (ring(20, 0.7, 0.2), {"df": 40}),
    "graph of 20 with eps": (ring(20, "1-eps", "eps"), {}),
    "graph of 20 with tiny edges": (ring(20, "1-1e-30", "1e-30"), {}),
    "graph of 100": (ring(100, 0.5, 0.5), {}),
    "looks": (with_looks(), {"correlation": MATRIX}),
    "look back": (with_looks(look_back=True), {}),
}


def simulate(strategy, assumptions):
    """The raw statistics of a block, and its decisions."""
    size = len(strategy["hypotheses"])
    means = np.linspace(2.2 + np.log(size) / 2, 2.2 + np.log(size) / 5, size)
    plan = work_of(power_request(strategy, TRIALS, means=means, **{"correlation": 0.4, **assumptions})).request.plan
    simulator, scenario = plan.simulator, plan.scenario(0)
    trials = simulator.trials
    decide_scores = simulator.decider(scenario)

    def decide(errors):
        return decide_scores(simulator.scores(errors.copy(), scenario, 0))

    errors = near_a_change(trials.errors(0, trials.mixer(scenario.correlation)), decide)
    dfs = dfs_of(simulator.procedure, scenario.df)
    deviations = np.array([np.ones(TRIALS) if df is None else trials.deviations(0, df) for df in dfs])
    return simulator.procedure, (errors + trials.shifts(scenario.means)) / deviations, dfs, decide(errors)


def near_a_change(errors, decide):
    """Moves each trial up or down to just before or just after a change of decision, where a wrong level shows."""
    first, numbers = decide(errors), np.arange(TRIALS)
    direction, distance = np.where(numbers % 2, 1.0, -1.0), np.zeros(TRIALS)
    for step in 0.5 ** np.arange(13):
        distance += step * (decide(errors + direction * (distance + step)) == first).all(axis=0)
    return errors + direction * (distance + np.where(numbers % 4 < 2, MARGIN, -MARGIN))


def evidence_of(procedure, statistics, dfs, assumptions):
    setting = procedure.setting

    def p(position, statistic):
        statistic = abs(statistic) if setting.sides == 2 else statistic
        return setting.sides * (stats.t.sf(statistic, dfs[position]) if dfs[position] else stats.norm.sf(statistic))

    if not procedure.planned_looks:
        observed = {"correlation": 0.4, **assumptions} if procedure.observes_correlation else {}
        return {"p_values": {name: p(j, statistics[j]) for j, name in enumerate(setting.ids)}, **observed}
    return {
        "results": [
            {"hypothesis": setting.ids[j], "look": look + 1, "information": amount, "p": p(j, statistics[look, j])}
            for look, planned in enumerate(procedure.planned_information)
            for j, amount in enumerate(planned)
            if amount is not None
        ]
    }


CASES = {kind: (strategy, {}) for kind, strategy in EXAMPLES.items()} | VARIANTS


@pytest.mark.parametrize("case", CASES)
def test_each_simulated_trial_is_decided_as_its_analysis_would_be(case):
    strategy, assumptions = CASES[case]
    procedure, statistics, dfs, decisions = simulate(strategy, assumptions)
    for trial in range(TRIALS if procedure.setting.size < 100 else 5):
        result = alphalock.evaluate(strategy, evidence_of(procedure, statistics[..., trial], dfs, assumptions))
        analysed = column(result, "rejected_at" if procedure.planned_looks else "rejected")
        assert decisions[:, trial].tolist() == [decision or 0 for decision in analysed], f"Trial {trial}"
    rejects_no_single_hypothesis = case == "simes"
    assert (len(np.unique(decisions, axis=1).T) == 1) == rejects_no_single_hypothesis


@pytest.mark.parametrize("kind", sorted(ON_SUBJECT_DATA))
def test_a_procedure_on_subject_data_is_refused_before_any_work(kind):
    strategy = SCHEMAS[kind].example["strategy"]
    error = refusal_of(power_request(strategy, 10**8, means=[1] * len(strategy["hypotheses"])))
    assert (error.code, error.problems[0].pointer) == ("not_supported", "/strategy/procedure/type")
