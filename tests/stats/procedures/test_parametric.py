from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

import alphalock
from alphalock.stats.evidence import Evidence
from alphalock.stats.simulation import Scale
from tests.support.documents import column, evaluate_p, ids, parsed, refusal, strategy_of
from tests.support.joint import autoregressive, common, null_statistics

STEPS = ["single", "down", "up"]
FOUR = [[1, 0.5, 0.2, -0.1], [0.5, 1, 0.4, 0.1], [0.2, 0.4, 1, 0.6], [-0.1, 0.1, 0.6, 1]]
ESTIMATES, ERRORS = [2.6, 2.5, 2.3, 1.9], [1, 1.2, 0.8, 1.5]


def strategy(step, correlation=0.5, hypotheses=4, alpha=0.025, sides=1, **more):
    procedure = {"type": "parametric", "step": step, "correlation": correlation, **more}
    return strategy_of(procedure, hypotheses, alpha, sides=sides)


def results(estimates=ESTIMATES, errors=ERRORS):
    rows = zip(ids(len(estimates)), estimates, errors, strict=True)
    return {"results": [{"hypothesis": name, "estimate": float(value), "se": se} for name, value, se in rows]}


@pytest.mark.parametrize(
    ("step", "sides", "expected"),
    [  # R's multcomp 1.4.22, glht(parm(...)), with abseps = 1e-6.
        ("single", 1, [0.0270556, 0.0786922, 0.0145922, 0.3039347]),
        ("down", 1, [0.0217571, 0.0463204, 0.0145921, 0.1084745]),
        ("single", 2, [0.0535554, 0.1538341, 0.0289811, 0.5556417]),
    ],
)
def test_adjusted_p_values_agree_with_multcomp(step, sides, expected):
    result = alphalock.evaluate(strategy(step, "observed", sides=sides), results() | {"correlation": FOUR, "df": 25})
    assert column(result, "adjusted_p") == pytest.approx(expected, abs=5e-6)
    assert max(column(result, "numerical_error")) <= 5e-6


def test_a_two_sided_limit_touches_zero_where_alpha_is_multcomps_adjusted_p_value():
    result = alphalock.evaluate(strategy("single", FOUR, alpha=0.0535554, sides=2, df=25), results())
    assert (column(result, "lower")[0], column(result, "upper")[0]) == pytest.approx((0, 5.2), abs=1e-4)


def test_step_down_is_the_closure_of_weighted_holm():
    weights, p = [Fraction(n, 10) for n in (4, 3, 2, 1)], [0.02, 0.004, 0.012, 0.003]
    edges = [[str(v / (1 - w)) if i != j else 0 for j, v in enumerate(weights)] for i, w in enumerate(weights)]
    group, shares = {"hypotheses": ids(4), "test": "parametric", "correlation": 0.6}, [str(w) for w in weights]
    closed = evaluate_p(
        strategy_of({"type": "graph", "weights": shares, "transitions": edges, "groups": [group]}, 4), p
    )
    shortcut = evaluate_p(strategy("down", 0.6, weights=shares), p)
    assert column(shortcut, "adjusted_p") == pytest.approx(column(closed, "adjusted_p"), rel=1e-9)


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize(("correlation", "hypotheses"), [(0.3, 1), (1, 3)])
def test_one_statistic_is_tested_at_alpha_exactly(step, correlation, hypotheses):
    design = strategy(step, correlation, hypotheses)
    assert all(column(evaluate_p(design, [0.025] * hypotheses), "rejected"))
    assert not any(column(evaluate_p(design, [Decimal("0.025000000000000000001")] * hypotheses), "rejected"))


def test_what_bonferroni_rejects_exactly_is_rejected():
    assert column(evaluate_p(strategy("single", -1, 2, weights=[0.7, 0.3]), [0.0175, 0.5]), "rejected")[0]


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize("p", [1e-12, 1e-200, 1e-300])
def test_a_tiny_p_value_keeps_its_size_and_never_exceeds_bonferroni(step, p):
    assert 3.9 * p < column(evaluate_p(strategy(step), [p, 0.3, 0.6, 1]), "adjusted_p")[0] <= 4 * p


@pytest.mark.parametrize("step", ["single", "down"])
@pytest.mark.parametrize("weights", [[0, 0.5, 0.5, 0], [0, 0, 0, 0]])
def test_a_hypothesis_without_weight_is_never_rejected_and_has_no_limit(step, weights):
    first = alphalock.evaluate(strategy(step, weights=weights), results([90, 9, 9, 9]))["hypotheses"][0]
    assert (first["adjusted_p"], first["level"], first["lower"]) == (1, 0, None)


@pytest.mark.parametrize("step", STEPS)
def test_weights_that_sum_to_a_half_test_at_half_of_alpha(step):
    p = [0.001, 0.004, 0.02, 0.1]
    half, whole = evaluate_p(strategy(step, weights=["1/8"] * 4), p), evaluate_p(strategy(step, alpha=0.0125), p)
    assert column(half, "adjusted_p") == pytest.approx(2 * np.array(column(whole, "adjusted_p")))
    assert column(half, "level") == pytest.approx(column(whole, "level"))


@pytest.mark.parametrize("step", ["single", "down"])
def test_less_turns_the_correlation_and_mirrors_the_limit(step):
    signs = np.array([1, -1, 1, 1])
    hypotheses = ["H1", {"id": "H2", "alternative": "less"}, "H3", "H4"]
    turned = strategy(step, (FOUR * np.outer(signs, signs)).tolist(), hypotheses)
    mirrored, plain = (
        alphalock.evaluate(turned, results(ESTIMATES * signs)),
        alphalock.evaluate(strategy(step, FOUR), results()),
    )
    assert column(mirrored, "adjusted_p") == column(plain, "adjusted_p")
    assert column(mirrored, "upper")[1] == -column(plain, "lower")[1]


def test_two_sided_step_down_says_that_it_has_no_limits():
    result = alphalock.evaluate(strategy("down", sides=2), results())
    assert column(result, "lower") == [None] * 4
    assert "No confidence limits" in result["warnings"][0]


def test_a_decision_within_the_numerical_error_is_warned_of():
    level = column(evaluate_p(strategy("single"), [0.5] * 4), "level")[0]
    assert "within its numerical error" in evaluate_p(strategy("single"), [level, 0.5, 0.5, 0.5])["warnings"][0]


@pytest.mark.parametrize(("alpha", "rejected"), [("0.0326416", True), ("0.0326412", False)])
def test_a_general_correlation_is_refined_until_it_decides(alpha, rejected):
    """R's mvtnorm (TVPACK) gives 0.03264138 for these thresholds."""
    correlation = [[1, 0.6, -0.3], [0.6, 1, 0.25], [-0.3, 0.25, 1]]
    result = evaluate_p(strategy("single", correlation, 3, alpha, weights=["5/17", "2/17", "10/17"]), [0.01, 0.5, 0.5])
    assert (column(result, "rejected")[0], result["warnings"]) == (rejected, [])


def test_the_steps_follow_the_order_of_testing():
    p = [0.036, 0.03, 0.0087, 0.0068]
    down, up = (evaluate_p(strategy(step), p)["steps"] for step in ("down", "up"))
    assert [(step["hypotheses"], step["rejected"]) for step in down] == [
        (["H4"], True),
        (["H3"], True),
        (["H2"], False),
    ]
    assert [(step["hypotheses"], step["rejected"]) for step in up] == [
        (["H1"], False),
        (["H2"], False),
        (["H3", "H4"], True),
    ]


@pytest.mark.parametrize(
    ("design", "at", "words"),
    [
        (strategy("up", hypotheses=11), "hypotheses", "limit of 10"),
        (strategy("down", hypotheses=51), "hypotheses", "limit of 50"),
        (strategy("up", weights=[0.4, 0.2, 0.2, 0.2]), "procedure/weights", "equal weights"),
        (strategy("up", FOUR), "procedure/correlation", "differs between pairs"),
        (strategy("up", -0.1), "procedure/correlation", "is -0.1"),
        (strategy("up", 0.5, ["A", {"id": "B", "alternative": "less"}]), "procedure/correlation", "signs are turned"),
    ],
)
def test_what_a_test_cannot_take_is_refused_before_locking(design, at, words):
    problem = refusal(design)
    assert problem.pointer == f"/strategy/{at}"
    assert words in problem.detail


@pytest.mark.parametrize(("step", "size"), [("single", 50), ("down", 50), ("up", 10)])
def test_there_is_an_answer_at_the_limit(step, size):
    p = np.geomspace(1e-5, 0.5, size)
    adjusted = column(evaluate_p(strategy(step, hypotheses=size, df=40), p.tolist()), "adjusted_p")
    assert adjusted == sorted(adjusted)
    assert ((p <= adjusted) & (adjusted < size * p)).all()


@pytest.mark.parametrize(("step", "weight"), [("single", 1 / 3), ("down", 1 / 2)])
def test_an_intersection_of_independent_statistics_has_sidaks_levels(step, weight):
    pair = parsed(strategy(step, 0, 3)).procedure.intersections()[1]
    assert pair.members == (0, 1)
    assert pair.weights == pytest.approx((weight,) * 2)
    assert pair.levels == pytest.approx((1 - 0.975**weight,) * 2)


@pytest.mark.parametrize(
    ("design", "words"),
    [(strategy("up"), "only for"), (strategy("down", "observed"), "only for"), (strategy("down", -0.05, 16), "limit")],
)
def test_local_levels_that_cannot_be_listed_are_refused(design, words):
    with pytest.raises(alphalock.InvalidInput, match=words):
        parsed(design).procedure.intersections()


def test_findings_name_unused_alpha_idle_hypotheses_and_a_risky_step_up():
    def codes(design):
        return [finding.code for finding in parsed(design).procedure.findings()]

    assert codes(strategy("down", weights=[0.5, 0.4, 0, 0])) == ["alpha_unused", "never_rejected", "dependence_assumed"]
    assert codes(strategy("up", "observed")) == ["needs_equal_correlation", "dependence_assumed"]


def test_the_hash_never_changes():
    design = strategy("down", {"control_size": 120, "arm_sizes": [60, 60, 90]}, 3, df=326, weights=[0.25, 0.25, 0.5])
    assert parsed(design).hash == "sha256:ffd16c24ce375763a0df32ed3217fde65869bea170b1a4fa5025d87c3307f1ee"


UNEQUAL = [0.4, 0.3, 0.2, 0.1]
MANY = {"control_size": 20, "arm_sizes": list(range(10, 24))}


@pytest.mark.parametrize(
    "design",
    [
        *(strategy(step) for step in STEPS),
        strategy("down", FOUR, weights=UNEQUAL),
        strategy("down", MANY, 14, weights=[0, 0.28] + [0.06] * 12),
    ],
)
def test_simulated_trials_are_decided_like_analysed_ones(design):
    procedure = parsed(design).procedure
    scores = np.random.default_rng(6).normal(2.5, 0.6, (procedure.setting.size, 25))
    analysed = [procedure.test(Evidence(tuple(map(Decimal, p)))).rejected for p in stats.norm.sf(scores.T)]
    assert procedure.decider(Scale())(scores).T.tolist() == [list(row) for row in analysed]


@pytest.mark.parametrize(
    ("step", "correlation", "more"),
    [
        ("single", autoregressive(4, -0.7), {"weights": UNEQUAL}),
        ("down", autoregressive(4, 0.9), {"weights": UNEQUAL}),
        ("up", common(4, 0.8), {}),
    ],
)
@pytest.mark.parametrize("false", [0, 2])
def test_the_familywise_error_rate_is_alpha_or_less(step, correlation, more, false):
    trials, margin = 300_000, 4 * (0.025 / 300_000) ** 0.5
    scores = null_statistics(np.random.default_rng(7), correlation, 6, trials)
    scores[:false] += 30
    decide = parsed(strategy(step, correlation.tolist(), df=6, **more)).procedure.decider(Scale(df=6))
    rate = decide(scores)[false:].any(axis=0).mean()
    assert rate < 0.025 + margin
    assert rate > 0.025 - margin or (step == "single" and false)


@pytest.mark.parametrize(("step", "effects"), [("single", [0, 2, 5]), ("down", [0, 2, 5]), ("down", [5, 5, 5])])
def test_the_limits_cover_all_effects_at_once(step, effects):
    """At alpha 0.2, the limits that the chapter prints for 'all rejected' would miss 39 times in 100."""
    design, trials = strategy(step, 0.5, 3, alpha=0.2), 200
    estimates = null_statistics(np.random.default_rng(8), common(3, 0.5), None, trials).T + effects
    lower = np.array([column(alphalock.evaluate(design, results(row, [1] * 3)), "lower") for row in estimates])
    assert (lower > effects).any(axis=1).mean() < 0.2 + 3 * (0.16 / trials) ** 0.5
