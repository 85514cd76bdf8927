from random import Random

import pytest

from alphalock import evaluate
from alphalock.documents.evidence import Submission, read_evidence
from alphalock.documents.python_values import from_python
from tests.support.documents import column, evaluate_p, parsed, refusal, strategy_of
from tests.support.sequential import design, looks, naive_looks_of_rejection, random_design, spending

THIRDS = spending(100, 200, 300)


def random_evidence(random, strategy, latest):
    """Information that misses the plan, at times by an overrun of the last look, and some skipped looks."""
    by_hypothesis = {}
    for name, plan in strategy["procedure"]["spending"].items():
        pace = random.choice([0.8, 1, 1.1, 1.6])
        by_hypothesis[name] = [
            planned and (planned * pace + random.randint(-20, 20), 10 ** random.uniform(-3.7, -1.5))
            for planned in plan["planned_information"][:latest]
        ]
        if name != "H1" and by_hypothesis[name][look := random.randrange(latest)] and random.random() < 0.2:
            by_hypothesis[name][look] = "skipped"
    return looks(**by_hypothesis)


@pytest.mark.parametrize("seed", range(40))
def test_rejections_match_the_naive_twin_and_the_adjusted_p_value_is_the_least_alpha_that_rejects(seed):
    random = Random(seed)
    strategy = random_design(random, size=random.randint(2, 4), look_count=3)
    evidence = random_evidence(random, strategy, latest=random.randint(2, 3))
    result = evaluate(strategy, evidence)
    assert column(result, "rejected_at") == naive_looks_of_rejection(strategy, evidence, 0.025)
    assert column(result, "rejected") == [look is not None for look in column(result, "rejected_at")]
    for position, adjusted_p in enumerate(column(result, "adjusted_p")):
        assert not naive_looks_of_rejection(strategy, evidence, adjusted_p * 0.9999)[position]
        assert adjusted_p == 1 or naive_looks_of_rejection(strategy, evidence, adjusted_p * 1.0001)[position]


@pytest.mark.parametrize("seed", range(15))
def test_a_later_look_takes_no_rejection_back_and_raises_no_adjusted_p_value(seed):
    random = Random(seed)
    strategy = random_design(random, size=4, look_count=3)
    rows = random_evidence(random, strategy, latest=3)["results"]
    before = evaluate(strategy, {"results": [row for row in rows if row["look"] < 3]})
    after = evaluate(strategy, {"results": random.sample(rows, len(rows))})
    assert [look if look != 3 else None for look in column(after, "rejected_at")] == column(before, "rejected_at")
    assert all(new <= old for old, new in zip(column(before, "adjusted_p"), column(after, "adjusted_p"), strict=True))


def test_a_single_look_is_the_plain_graph_exactly_also_at_a_tie():
    graph = {"weights": [0.7, 0.3, 0], "transitions": [[0, "1-eps", "eps"], [1, 0, 0], [0, 0, 0]]}
    plain = evaluate_p(strategy_of({"type": "graph", **graph}, 3), [0.0175, 0.025, 0.03])
    result = evaluate(design(*[spending(1)] * 3, **graph), looks(H1=[(1, 0.0175)], H2=[(1, 0.025)], H3=[(1, 0.03)]))
    assert column(result, "rejected") == [True, True, False]
    assert column(result, "adjusted_p") == column(plain, "adjusted_p")
    assert result["warnings"] == []


@pytest.mark.parametrize(("p", "rejected"), [(0.004375, True), (0.004375000000000001, False)])
def test_a_first_bound_that_is_a_fraction_is_compared_exactly(p, rejected):
    strategy = design(spending(1, 2, function="power", parameter=2), weights=[0.7])  # 0.7 * 0.025 * (1/2)^2
    (verdict,) = evaluate(strategy, looks(H1=[(1, p)]))["hypotheses"]
    assert (verdict["rejected"], verdict["looks"][0]["nominal_bound"]) == (rejected, 0.004375)


@pytest.mark.parametrize(
    ("look_back", "rejected_at", "words"), [(True, 3, "on its result of look 2"), (False, None, "does not look back")]
)
def test_an_earlier_result_counts_at_a_level_that_arrives_later_only_with_look_back(look_back, rejected_at, words):
    evidence = looks(H1=[(100, 0.2), (200, 0.1), (300, 0.001)], H2=[(100, 0.2), (200, 0.004), (300, 0.1)])
    result = evaluate(design(THIRDS, THIRDS, look_back=look_back), evidence)
    assert column(result, "rejected_at") == [3, rejected_at]
    assert words in column(result, "explanation")[1]


def test_a_finished_hypothesis_is_tested_again_on_its_last_result_when_a_level_arrives():
    result = evaluate(design(spending(1, None), spending(1, 2)), looks(H1=[(1, 0.02)], H2=[(1, 0.3), (2, 0.001)]))
    assert column(result, "rejected_at") == [2, 2]
    assert [(step["look"], step["hypotheses"], step["rejected"]) for step in result["steps"]] == [
        (1, ["H1", "H2"], False),
        (2, ["H2"], True),
        (2, ["H1"], True),
    ]


def test_each_look_shows_its_bound_at_the_level_last_held():
    result = evaluate(design(THIRDS, THIRDS), looks(H1=[(100, 0.5), (200, 1e-6)], H2=[(100, 0.5), (200, 0.5)]))
    verdict = result["hypotheses"][1]
    assert (result["look"], verdict["level"]) == (2, 0.025)
    # Source: R's rpact 3.3.4, asOF at 0.025.
    assert [look["z_bound"] for look in verdict["looks"]] == pytest.approx([3.710303, 2.511427], abs=1e-6)


@pytest.mark.parametrize(
    ("rule", "times"),
    [("observed", [0.4, 0.6, 1]), ("minimum", [1 / 3, 0.6, 1]), ({"follows": "H1"}, [0.25, 0.9, 1])],
)
def test_spending_time_follows_its_rule_and_the_last_look_spends_the_rest_despite_a_shortfall(rule, times):
    evidence = looks(H1=[(75, 0.5), (270, 0.5), (280, 0.5)], H2=[(120, 0.5), (180, 0.5), (240, 0.5)])
    result = evaluate(design(THIRDS, THIRDS | {"spending_time": rule}), evidence)
    assert [look["spending_time"] for look in column(result, "looks")[1]] == times


def test_an_interim_that_overruns_the_last_planned_information_leaves_nothing_to_spend():
    result = evaluate(design(spending(250, 300)), looks(H1=[(310, 0.03), (330, 0)]))
    assert [look["nominal_bound"] for look in column(result, "looks")[0]] == [0.025, 0]
    assert column(result, "adjusted_p") == [0.03]
    assert "No result can cross for H1 at look 2" in result["warnings"][0]


def test_a_skipped_look_is_as_if_it_had_never_been_planned():
    skipped = evaluate(design(THIRDS), looks(H1=["skipped", (200, 0.02), (300, 0.02)]))
    unplanned = evaluate(design(spending(None, 200, 300)), looks(H1=[None, (200, 0.02), (300, 0.02)]))
    assert skipped["hypotheses"] == unplanned["hypotheses"]
    assert skipped["warnings"][0].startswith("Skipped: H1 at look 1.")


@pytest.mark.parametrize(("given", "time", "warnings"), [({}, 1 / 3, 2), ({"information": 120}, 0.4, 1)])
def test_a_skipped_leader_gives_the_time_of_its_row_or_else_of_its_plan(given, time, warnings):
    evidence = looks(H1=["skipped"], H2=[(90, 0.5)])
    evidence["results"][0] |= given
    result = evaluate(design(THIRDS, THIRDS | {"spending_time": {"follows": "H1"}}), evidence)
    assert (column(result, "looks")[1][0]["spending_time"], len(result["warnings"])) == (time, warnings)


def test_no_weight_no_result_and_not_tested_reject_nothing():
    strategy = design(THIRDS, spending(None, None, 1), THIRDS, weights=[0, 0.5, 0.5])
    result = evaluate(strategy, looks(H1=[(100, 0)]) | {"not_tested": ["H3"]})
    assert (column(result, "p"), column(result, "adjusted_p")) == ([0, None, None], [1, 1, 1])


def test_information_in_other_units_than_the_plan_earns_a_warning():
    (warning,) = evaluate(design(THIRDS), looks(H1=[(0.33, 0.01)]))["warnings"]
    assert "same units" in warning


def test_an_estimate_gives_the_p_value_but_no_confidence_limits():
    row = {"hypothesis": "H1", "look": 1, "information": 100, "estimate": 4, "se": 1}
    result = evaluate(design(THIRDS), {"results": [row]})
    assert (column(result, "rejected_at"), column(result, "estimate"), column(result, "lower")) == ([1], [4], [None])
    assert "No confidence limits" in result["warnings"][0]


@pytest.mark.parametrize(
    ("evidence", "where", "words"),
    [
        (looks(H1=[(100, 0.1), (100, 0.1)], H2=[(5, 0.1)]), "/results/1/information", "does not increase"),
        (looks(H1=[(100, 0.1), (100.00001, 0.1)], H2=[(5, 0.1)]), "/results/1/information", "one part in a million"),
        (looks(H1=[(1e-200, 0.1)], H2=[(5, 0.1)]), "/results/0/information", "from 1e-100"),
        (looks(H1=[(100, 0.1)], H2=[(5, 0.1), (6, 0.1)]), "/results/2/look", "Look 2 was not planned for H2"),
        (looks(H1=[None, None, None, (400, 0.1)]), "/results/0/look", "analysed at looks 1, 2 and 3"),
        (looks(H1=[None, (200, 0.1)], H2=[(5, 0.1)]), "/results", "leaves out H1 at look 1"),
        (looks(H1=[(100, 0.1)]), "/results", "leaves out H2 at look 1"),
        (looks(H1=[(100, 0.1)], H2=[(5, 0.1)]) | {"not_tested": ["H2"]}, "/not_tested", "lists too"),
        ({"results": [{"hypothesis": "H1", "look": 1, "p": 0.1}]}, "/results/0/information", "observed information"),
        ({"results": []}, "/results", "no results"),
        ({"p_values": {"H1": 0.1, "H2": 0.1}}, "/p_values", "takes results"),
    ],
)
def test_evidence_that_departs_from_the_plan_is_refused(evidence, where, words):
    problem = refusal(design(THIRDS, spending(5, None, None)), evidence)
    assert problem.pointer == f"/evidence{where}"
    assert words in problem.detail


def test_observed_looks_that_crowd_together_are_refused_before_any_integration():
    strategy, crowded = design(*[spending(*range(1, 21))] * 2), [(900_000 + look, 0.1) for look in range(20)]
    assert "limit on sequential integration" in refusal(strategy, looks(H1=crowded, H2=crowded)).detail


@pytest.mark.parametrize(
    ("evidence", "completes"),
    [
        (looks(H1=[(1, 0.1)], H2=[(1, 0.1)]), False),
        (looks(H2=[(1, 0.1)]) | {"not_tested": ["H1"]}, False),
        (looks(H1=[(1, 0.1), (2, 0.1)], H2=[(1, 0.1)]), True),
        (looks(H1=[(1, 0.1), "skipped"], H2=[(1, 0.1)]), True),
        (looks(H1=[(1, 0.1), (2, 0.1)]) | {"not_tested": ["H2"]}, True),
    ],
)
def test_evidence_completes_the_trial_when_it_covers_every_last_planned_look(evidence, completes):
    procedure = parsed(design(spending(1, 2), spending(1, None))).procedure
    read = read_evidence(Submission(from_python(evidence, "evidence")), procedure)
    assert procedure.completes(read) is completes


@pytest.mark.parametrize(
    ("strategy", "codes"),
    [
        (design(THIRDS, THIRDS), []),
        (design(spending(1, 2, None), THIRDS | {"spending_time": {"follows": "H1"}}), ["look_spends_nothing"]),
        (design(THIRDS, alpha=0.4), ["control_not_proven"]),
        (design(THIRDS, weights=[0.5]), ["alpha_unused"]),
    ],
)
def test_findings_name_the_flaws_of_the_graph_and_of_the_spending(strategy, codes):
    assert [finding.code for finding in parsed(strategy).procedure.findings()] == [*codes, "dependence_assumed"]


def test_the_plan_text_determines_the_spending():
    follower = spending("1/3", 0.75, None, function="power", parameter=1.5, spending_time={"follows": "H1"})
    text = " ".join(parsed(design(THIRDS, follower, spending(None, 1, None), look_back=True)).procedure.describe())
    assert "any of its results so far" in text
    assert "1/3 at look 1 and 0.75 at look 2. It spends by the power function with exponent 1.5" in text
    assert "that of H1 at the same look" in text
    assert "H3 is analysed once, at look 2" in text
