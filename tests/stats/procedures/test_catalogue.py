"""Rules that hold for every procedure on offer. A new procedure is tested here through its example."""

import copy
from decimal import Decimal
from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest

import alphalock
from alphalock.documents.procedures import SCHEMAS
from alphalock.documents.result_schema import ResultSchema
from alphalock.documents.strategy import read_canonical
from alphalock.stats.evidence import EvidenceKind
from alphalock.stats.procedures.base import ErrorRate
from alphalock.stats.simulation import Scale
from tests.support.documents import column, evaluate_p, parsed, strategy_of

ON_P_VALUES = [kind for kind, schema in SCHEMAS.items() if schema.procedure.takes is EvidenceKind.P_VALUES]
ALONE = {"weights": [1], "transitions": {}}
FIELDS_FOR_ONE = {
    "graph": ALONE,
    "reverse_graph": ALONE,
    "entangled_graph": {"components": [{"share": 1, **ALONE}]},
    "closure": {"scheme": [{"H1": 1}]},
    "gatekeeping": {"families": [{"hypotheses": ["H1"], "test": "hommel"}]},
    "shaffer": {"method": 2, "contrasts": {"H1": {"A": 1, "B": -1}}},
    "lehmann_romano": {"k": 1},
    "parametric": {"step": "down", "correlation": 0},
}
HAIR = Decimal("1e-25")

every_procedure = pytest.mark.parametrize("kind", SCHEMAS)
every_procedure_on_p_values = pytest.mark.parametrize("kind", ON_P_VALUES)


def example(kind):
    strategy = SCHEMAS[kind].example["strategy"]
    return strategy, parsed(strategy).setting


def rejected(strategy, p_values):
    return column(evaluate_p(strategy, p_values), "rejected")


def random_p(random, setting):
    return [round(setting.float_alpha * 10 ** random.uniform(-1.2, 0.4), 5) for _ in setting.ids]


@every_procedure
def test_the_example_gives_a_result_that_fits_the_schema_and_explains_itself(kind):
    result = alphalock.evaluate(**SCHEMAS[kind].example)
    assert ResultSchema().validate(result) == {}
    assert result["procedure"] == kind
    assert result["assumptions"]
    assert result["steps"]
    assert all(verdict["id"] in verdict["explanation"] for verdict in result["hypotheses"])


@every_procedure
def test_the_canonical_form_reads_back_as_itself_with_the_same_result(kind):
    request = SCHEMAS[kind].example
    strategy = parsed(request["strategy"])
    assert read_canonical(strategy.canonical).hash == strategy.hash
    assert alphalock.evaluate(strategy.document, request["evidence"]) == alphalock.evaluate(**request)


@every_procedure
def test_an_error_rate_other_than_the_familywise_one_is_a_critical_finding(kind):
    procedure = parsed(example(kind)[0]).procedure
    critical = [finding.code for finding in procedure.findings() if finding.severity == "critical"]
    assert ("not_familywise" in critical) == (procedure.error_rate is not ErrorRate.FAMILYWISE)
    assert all(paragraph.endswith(".") for paragraph in procedure.describe())


@every_procedure_on_p_values
def test_p_values_of_0_and_1_reject_everything_and_nothing(kind):
    strategy, setting = example(kind)
    assert column(evaluate_p(strategy, [1] * setting.size), "adjusted_p") == [1] * setting.size
    assert column(evaluate_p(strategy, [0] * setting.size), "adjusted_p") == [int(kind == "simes")] * setting.size


@every_procedure_on_p_values
def test_rejected_agrees_with_the_adjusted_p_value(kind):
    strategy, setting = example(kind)
    random, edges = Random(kind), [0, 1, 1e-300, setting.float_alpha, setting.float_alpha / 2]
    for _ in range(15):
        p_values = [random.choice([p, p, random.choice(edges)]) for p in random_p(random, setting)]
        for verdict in evaluate_p(strategy, p_values)["hypotheses"]:
            assert 0 <= verdict["adjusted_p"] <= 1
            assert verdict["rejected"] == (verdict["adjusted_p"] <= setting.float_alpha)
            assert verdict["rejected"] == (f"{verdict['id']} is not rejected" not in verdict["explanation"])


@every_procedure_on_p_values
def test_tied_p_values_get_the_limit_of_those_nearly_tied(kind):
    strategy, setting = example(kind)
    for tie in (Decimal("0.004"), Decimal("0.02")):
        tied = column(evaluate_p(strategy, [tie] * setting.size), "adjusted_p")
        for sign in (-1, 1):
            near = evaluate_p(strategy, [tie + sign * place * HAIR for place in range(setting.size)])
            assert column(near, "adjusted_p") == pytest.approx(tied, rel=1e-9)


@every_procedure_on_p_values
def test_one_hypothesis_is_tested_at_alpha_exactly(kind):
    sides = example(kind)[1].sides
    strategy = strategy_of({"type": kind, **FIELDS_FOR_ONE.get(kind, {})}, 1, alpha=0.07, sides=sides)
    at, above = (evaluate_p(strategy, [p]) for p in (Decimal("0.07"), Decimal("0.07") + HAIR))
    if kind == "simes":
        assert at["global_p"] == 0.07 < above["global_p"]
    else:
        assert (column(at, "adjusted_p"), column(at, "rejected")) == ([0.07], [True])
        assert column(above, "rejected") == [False]


@pytest.mark.parametrize("kind", [kind for kind in ON_P_VALUES if kind not in ("simes", "parametric", "rom")])
def test_a_p_value_exactly_at_its_level_is_rejected_and_a_hair_more_is_not(kind):
    """Alpha is set to the exact adjusted p-value. Levels that are integrals or roots have no such ties."""
    strategy, setting = example(kind)
    p_values, tried = [Decimal(3 + 4 * place) / 1000 for place in range(setting.size)], 0
    for position, adjusted in enumerate(column(evaluate_p(strategy, p_values), "adjusted_p")):
        if adjusted < 1:
            is_decimal = "sidak" in kind
            alpha = Fraction(f"{adjusted:.12f}") if is_decimal else Fraction(adjusted).limit_denominator(10**7)
            at_level, tried = {**strategy, "alpha": str(alpha)}, tried + 1
            assert rejected(at_level, p_values)[position]
            assert not rejected(at_level, [p + HAIR for p in p_values])[position]
    assert tried


@every_procedure_on_p_values
def test_smaller_p_values_never_reject_less(kind):
    """Shaffer's method 2 makes no such promise, since its levels follow the order of the p-values."""
    strategy, setting = copy.deepcopy(example(kind)[0]), example(kind)[1]
    if kind == "shaffer":
        strategy["procedure"]["method"] = 1
    random = Random(kind)
    for _ in range(15):
        larger = random_p(random, setting)
        smaller = [p * random.choice([1, 1, 0.9, 0.3]) for p in larger]
        before, after = (np.array(column(evaluate_p(strategy, p), "adjusted_p")) for p in (larger, smaller))
        assert (after <= before + 1e-9).all(), (larger, smaller)


@every_procedure_on_p_values
def test_the_stated_error_rate_is_controlled_whichever_hypotheses_are_true(kind):
    """The statistics are independent, unless a correlation is assumed or is what brings the error near alpha."""
    strategy, setting = example(kind)
    if kind == "parametric":
        strategy = {**strategy, "procedure": {"type": kind, "step": "down", "correlation": 0.5}}
    procedure, trials = parsed(strategy).procedure, 40_000
    noise = np.random.default_rng(1).standard_normal((setting.size + 1, trials))
    correlation = {"parametric": 0.5, "reverse_fixed_sequence": 1, "lehmann_romano": 0.9}.get(kind, 0)
    noise = np.sqrt(correlation) * noise[0] + np.sqrt(1 - correlation) * noise[1:]
    decide, rates = procedure.decider(Scale(setting.sides)), []
    for is_true in product([True, False], repeat=setting.size):
        if is_possible(kind, is_true):
            scores = noise + 4.0 * ~np.array(is_true)[:, None]
            decided = decide(np.abs(scores) if setting.sides == 2 else scores)
            rates.append(errors(procedure, decided[list(is_true)].sum(axis=0), decided.sum(axis=0)).mean())
    assert max(rates) <= setting.float_alpha + 3.5 * np.sqrt(setting.float_alpha / trials)
    assert max(rates) > setting.float_alpha / 3 or kind == "simes"


def is_possible(kind, is_true):
    if kind == "reverse_fixed_sequence":
        return list(is_true) == sorted(is_true, reverse=True)
    return kind != "shaffer" or sum(is_true) != 2


def errors(procedure, false_rejections, rejections):
    if procedure.error_rate is ErrorRate.FALSE_DISCOVERY_RATE:
        return false_rejections / np.maximum(rejections, 1)
    return false_rejections >= (procedure.k if procedure.error_rate is ErrorRate.K_FAMILYWISE else 1)
