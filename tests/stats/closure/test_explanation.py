import alphalock
from tests.support.closures import group, holm_graph
from tests.support.documents import column, evaluate_p, ids, parsed, strategy_of


def hommel(size):
    return strategy_of(holm_graph(size, groups=[group(range(size), "simes")]), size)


def test_a_rejected_intersection_without_a_rejected_member_is_explained():
    # Simes, from its definition: all four give 4 * 0.018 / 3 = 0.024, but H1, H3 and H4 give 3 * 0.018 / 2 = 0.027.
    result = evaluate_p(hommel(4), [0.013, 0.014, 0.018, 0.3])
    assert (result["global_p"], column(result, "rejected")) == (0.024, [False] * 4)
    assert result["hypotheses"][0]["explanation"] == (
        "H1 is not rejected: it is blocked by the intersection of H1, H3 and H4, which has local p = 0.027 > 0.025."
    )
    assert "The intersection of H1, H2, H3 and H4 is rejected, yet none" in result["warnings"][0]


def test_each_adjusted_p_value_is_that_of_a_step():
    result = evaluate_p(hommel(4), [0.001, 0.014, 0.018, 0.3])
    steps = {tuple(step["hypotheses"]): step for step in result["steps"]}
    for hypothesis in result["hypotheses"]:
        step = steps[tuple(hypothesis["deciding_intersection"])]
        assert (step["p"], step["rejected"]) == (hypothesis["adjusted_p"], hypothesis["rejected"])
    assert result["steps"][0]["local_weights"] == dict.fromkeys(ids(4), 0.25)
    assert result["warnings"] == []


def test_a_large_intersection_is_named_by_its_size():
    explanations = column(evaluate_p(hommel(9), [0.0001, 0.01] + [0.9] * 7), "explanation")
    assert "the intersection of all 9 hypotheses" in explanations[0]
    assert "blocked by an intersection of 8 hypotheses" in explanations[1]
    assert explanations[2] == "H3 is not rejected: even on its own it has local p = 0.9 > 0.025."


def test_a_hypothesis_without_weight_is_told_so():
    scheme = [{"H1": 1, "H2": 0}, {"H1": 1}, {"H2": 0}]
    result = evaluate_p(strategy_of({"type": "closure", "scheme": scheme}, 2), [0.01, 0])
    assert column(result, "explanation")[1] == "H2 is not rejected: even on its own it has no weight."


def test_estimates_get_a_warning_where_there_are_no_limits():
    result = alphalock.evaluate(
        hommel(2), {"results": [{"hypothesis": name, "estimate": 3, "se": 1} for name in ids(2)]}
    )
    assert column(result, "lower") == [None, None]
    assert result["warnings"][0].startswith("No confidence limits are given")


def test_the_plan_and_the_assumptions_name_every_member_of_each_group():
    groups = [group(range(10), "simes"), group([10, 11], "parametric", correlation=0.5, df=30)]
    procedure = parsed(strategy_of(holm_graph(13, groups=groups), 13)).procedure
    plan, (simes, parametric, others) = " ".join(procedure.describe()), procedure.assumptions()
    assert "Simes test applies to H1, H2, H3, H4, H5, H6, H7, H8, H9 and H10:" in plan
    assert "Bonferroni test applies to H13." in plan
    assert "positively dependent" in simes
    assert "H11 and H12 are jointly t with 30 degrees of freedom" in parametric
    assert "Any other dependence" in others
