from fractions import Fraction
from itertools import product

import pytest

from alphalock import InvalidInput
from alphalock.documents.reference import reference_cases
from alphalock.documents.templates import TEMPLATES, template_document
from tests.support.documents import column, evaluate_p, parsed

CASES = {f"{case.topic}/{case.name}": case for case in reference_cases()}
DOSES = (("H11", "H12", "H13"), ("H21", "H22", "H23"))
HALF = Fraction(1, 2)


def template(name, **query):
    return template_document(name, query)["strategy"]


def weights_after(name, *rejected):
    procedure = parsed(template(name)).procedure
    setting = procedure.setting
    weights = procedure.design.graph.without(setting.index[each] for each in rejected).all_weights()
    return {each: weight for each, weight in zip(setting.ids, weights, strict=True) if weight}


@pytest.mark.parametrize("name", TEMPLATES)
def test_every_template_is_a_valid_strategy_at_the_alpha_asked_for(name):
    document = template_document(name, {"alpha": "0.01"})
    strategy = parsed(document["strategy"])
    assert (strategy.hash, strategy.setting.alpha) == (document["strategy_hash"], Fraction(1, 100))


@pytest.mark.parametrize("name", [name for name, each in TEMPLATES.items() if each.sizes])
def test_a_sized_template_is_valid_from_its_least_size_and_refused_beyond_its_largest(name):
    sizes = TEMPLATES[name].sizes
    small, large = (template(name, size=str(size)) for size in (sizes.least, min(sizes.most, 60)))
    assert len(small["hypotheses"]) == 1 < len(large["hypotheses"])
    with pytest.raises(InvalidInput, match=f"to {sizes.most:,}"):
        template(name, size=str(sizes.most + 1))


@pytest.mark.parametrize(
    ("name", "case"),
    [
        ("holm-graph", "graph/holm-of-three"),
        ("parallel-gatekeeping", "graph/parallel-gatekeeping"),
        ("holm-gatekeeper", "graph/epsilon-gatekeeper"),
        ("holm-gatekeeper-of-two", "graph/epsilon-split"),
        ("improved-gatekeeping", "graph/improved-gatekeeping"),
        ("weighted-efficacy-and-safety", "graph/efficacy-and-safety"),
        ("reverse-of-three", "reverse/rejects-more"),
        ("atmosphere-reversed", "reverse/atmosphere"),
        ("stepwise-gatekeeping", "gatekeeping/hypertension-trial"),
    ],
)
def test_a_template_gives_its_papers_result(name, case):
    request = CASES[case].request
    result = evaluate_p(
        template(name, alpha=str(request["strategy"]["alpha"])), request["evidence"]["p_values"].values()
    )
    assert all(comparison.agrees for comparison in CASES[case].compare(200, result))


def test_figure_5_passes_levels_as_its_text_says():
    assert weights_after("downward-graph", "H2") == {"H1": Fraction(1, 3), "H3": Fraction(2, 3)}
    assert weights_after("looped-graph", "H2") == {"H1": HALF, "H3": HALF}


def test_the_modified_fallback_gives_a_level_to_the_first_hypothesis_not_yet_rejected():
    assert weights_after("modified-fallback", "H1") == {"H2": Fraction(2, 3), "H3": Fraction(1, 3)}
    assert weights_after("modified-fallback", "H2") == {"H1": Fraction(2, 3), "H3": Fraction(1, 3)}
    assert weights_after("modified-fallback", "H3") == {"H1": Fraction(2, 3), "H2": Fraction(1, 3)}


def test_a_treatment_shown_effective_and_safe_shares_its_level_among_the_others():
    assert weights_after("efficacy-and-safety", "E1").keys() == {"S1", "E2", "E3"}
    assert weights_after("efficacy-and-safety", "E1", "S1") == {"E2": HALF, "E3": HALF}


def test_strategy_1_tests_each_hypothesis_in_turn_at_alpha():
    order = ["H11", "H21", "H12", "H22", "H13", "H23"]
    assert [weights_after("two-doses-in-sequence", *order[:done]) for done in range(6)] == [{name: 1} for name in order]


@pytest.mark.parametrize(("high", "low"), [pair for pair in product(range(4), repeat=2) if pair != (3, 3)])
def test_strategy_2_keeps_all_of_alpha_on_each_doses_first_endpoint_not_yet_rejected(high, low):
    rejected, next_ones = (*DOSES[0][:high], *DOSES[1][:low]), (*DOSES[0][high:][:1], *DOSES[1][low:][:1])
    assert weights_after("two-doses-by-dose", *rejected) == dict.fromkeys(next_ones, Fraction(1, len(next_ones)))
    shared = weights_after("two-doses-sharing", *rejected)
    assert (shared.keys(), sum(shared.values())) == (set(next_ones), 1)


def test_strategy_2_in_its_second_form_splits_a_level_between_the_doses():
    assert weights_after("two-doses-sharing", "H11") == {"H12": HALF / 2, "H21": 3 * HALF / 2}


def test_strategy_3_opens_a_family_only_once_the_one_before_is_wholly_rejected():
    order = ["H11", "H21", "H12", "H13", "H22"]
    assert [weights_after("two-doses-serial-families", *order[:done]) for done in range(6)] == [
        *({"H11": 1}, {"H12": HALF, "H21": HALF}, {"H12": 1}),
        *({"H13": HALF, "H22": HALF}, {"H22": 1}, {"H23": 1}),
    ]
    assert weights_after("two-doses-parallel-families", "H11", "H21") == {"H12": HALF, "H13": HALF / 2, "H22": HALF / 2}


@pytest.mark.parametrize("name", ["holm", "fallback", "fixed-sequence"])
def test_a_classical_procedure_equals_its_graph(name):
    p = [0.004, 0.03, 0.011, 0.002, 0.2]
    plain, graph = (column(evaluate_p(template(each, size="5"), p), "adjusted_p") for each in (name, f"{name}-graph"))
    assert plain == graph


def test_williams_contrasts_pool_the_highest_doses_by_their_sizes():
    # As R's multcomp::contrMat(c(10, 20, 30, 10), "Williams") gives them.
    comparisons = template("williams", group_sizes="10,20,30,10")["procedure"]["comparisons"]
    assert [comparison["contrast"] for comparison in comparisons.values()] == [
        {"control": -1, "dose3": "1"},
        {"control": -1, "dose2": "3/4", "dose3": "1/4"},
        {"control": -1, "dose1": "1/3", "dose2": "1/2", "dose3": "1/6"},
    ]


@pytest.mark.parametrize(
    ("name", "query"),
    [("holm", {"size": "two"}), ("atmosphere", {"size": "3"}), ("williams", {"size": "3", "group_sizes": "1,2"})],
)
def test_a_parameter_that_does_not_fit_is_refused_by_name(name, query):
    with pytest.raises(InvalidInput) as caught:
        template(name, **query)
    assert caught.value.problems[0].pointer == f"/{list(query)[-1]}"
