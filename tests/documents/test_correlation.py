import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import alphalock
from tests.support.documents import column, ids, parsed, refusal, strategy_of

P = {"p_values": {"H1": 0.01, "H2": 0.02, "H3": 0.03}}
AT = "/strategy/procedure/correlation"


def strategy(correlation, hypotheses=3, **more):
    return strategy_of({"type": "parametric", "step": "down", "correlation": correlation, **more}, hypotheses)


def sizes(control, *arms):
    return {"control_size": control, "arm_sizes": list(arms)}


def pairwise(group_sizes):
    contrasts = np.array([a - b for a, b in itertools.combinations(np.eye(len(group_sizes)), 2)])
    covariance = contrasts / group_sizes @ contrasts.T
    return covariance / np.sqrt(np.outer(covariance.diagonal(), covariance.diagonal()))


@pytest.mark.parametrize(
    "spellings",
    [
        [0.5, "1/2", [[1, 0.5, 0.5], [0.5, 1, "1/2"], [0.5, 0.5, 1]], sizes(77, 77, 77, 77), sizes(1.5, 1.5, 1.5, 1.5)],
        [sizes(100, 50, 60, 70), sizes(10, 5, 6, 7), sizes(1, 0.5, "3/5", 0.7)],
        [sizes(7, 7, 1, 7), [[1, "1/4", "1/2"], ["1/4", 1, "1/4"], ["1/2", "1/4", 1]]],
    ],
)
def test_spellings_of_one_correlation_share_a_hash(spellings):
    read = [parsed(strategy(spelling)) for spelling in spellings]
    assert {one.hash for one in read} == {parsed(read[0].document).hash}


def test_every_change_of_meaning_changes_the_hash():
    forms = [0.5, 0.5001, "observed", sizes(10, 5, 6, 7), sizes(10, 6, 5, 7)]
    strategies = [strategy(form, **df) for form in forms for df in ({}, {"df": 30}, {"df": 30.5})]
    assert len({parsed(one).hash for one in strategies}) == len(strategies)


@pytest.mark.parametrize(
    ("correlation", "at", "words"),
    [
        (1.2, "", "between -1 and 1"),
        (-0.5001, "", "cannot be below -1/2"),
        (True, "", "not a number"),
        ([0.5], "", "auto_unbox"),
        ("Observed", "", "'observed'"),
        ([[1, 0.5], [0.5, 1]], "", "3 rows of 3"),
        ([[1, 0.5, 0.5], [0.5, 1, 0.5], [0.5, 0.5]], "", "3 rows of 3"),
        ([[1, 0.5, 0.5], [0.5, 4, 0.5], [0.5, 0.5, 1]], "/1/1", "not covariances"),
        ([[1, 0.5, 0.4], [0.5, 1, 0.5], [0.3, 0.5, 1]], "/0/2", "H1 and H3 is 0.4 in one row and 0.3"),
        ([[1, 2, 0], [2, 1, 0], [0, 0, 1]], "/0/1", "between -1 and 1"),
        ([[1, None, 0], [0, 1, 0], [0, 0, 1]], "/0/1", "null"),
        ([[1, 0.9, 0.9], [0.9, 1, 0.1], [0.9, 0.1, 1]], "", "not positive semi-definite"),
        (sizes(10, 10, 10), "/arm_sizes", "needs 3"),
        (sizes(10, 10, 0, 10), "/arm_sizes/1", "positive"),
        (sizes(1e12, 1, 2, 3), "", "limit"),
        ({"arm_sizes": [1, 1, 1]}, "/control_size", "required"),
    ],
)
def test_a_bad_correlation_is_refused_with_its_place(correlation, at, words):
    problem = refusal(strategy(correlation))
    assert problem.pointer == AT + at
    assert words in problem.detail


@pytest.mark.parametrize("df", [0, 0.5, -3, 1e16, "many"])
def test_a_bad_df_is_refused(df):
    assert refusal(strategy(0.5, df=df)).pointer == "/strategy/procedure/df"


@pytest.mark.parametrize(
    ("beside", "at"),
    [
        ({}, "correlation"),
        ({"correlation": -0.9}, "correlation"),
        ({"correlation": [[1, 0.2], [0.2, 1]]}, "correlation"),
        ({"correlation": [[1, 0, 0], [0, 1, 0.3], [0, 0.2, 1]]}, "correlation/1/2"),
        ({"correlation": sizes(10, 5, 6)}, "correlation"),
        ({"correlation": sizes(10)}, "correlation"),
        ({"correlation": sizes(10, 5, 0, 6)}, "correlation/arm_sizes/1"),
        ({"correlation": {"arm_sizes": [5, 6, 7]}}, "correlation/control_size"),
        ({"correlation": 0.5, "df": 0.2}, "df"),
    ],
)
def test_a_bad_observed_correlation_is_refused_with_its_place(beside, at):
    assert refusal(strategy("observed"), P | beside).pointer == f"/evidence/{at}"


@pytest.mark.parametrize("correlation", [0.4, sizes(77, 77, 77, 77), sizes(118, 61, 59, 90)], ids=str)
def test_an_observed_correlation_and_df_act_like_locked_ones(correlation):
    observed = alphalock.evaluate(strategy("observed"), P | {"correlation": correlation, "df": 12})
    assert observed["hypotheses"] == alphalock.evaluate(strategy(correlation, df=12), P)["hypotheses"]


def test_the_evidence_cannot_replace_what_is_locked_and_is_told_so():
    result = alphalock.evaluate(strategy(0.4), P | {"correlation": 0.99, "df": 2})
    assert result["hypotheses"] == alphalock.evaluate(strategy(0.4), P)["hypotheses"]
    assert "correlation was not used" in result["warnings"][0]
    assert "taken as normal" in result["warnings"][1]


def test_a_singular_matrix_printed_with_four_decimals_is_accepted_with_a_warning():
    exact, p = pairwise([11, 23, 17, 40]), {"p_values": dict.fromkeys(ids(6), 0.004)}
    full, rounded = (alphalock.evaluate(strategy(matrix.tolist(), 6), p) for matrix in (exact, exact.round(4)))
    assert column(rounded, "adjusted_p") == pytest.approx(column(full, "adjusted_p"), abs=1e-5)
    assert not full["warnings"]
    assert "rounding" in rounded["warnings"][0]


NUMBERS = st.sampled_from([0, 1, -1, 0.5, -0.5, 0.999, 2, 1e300, "1e-400", "1e400", "1/3", "eps", "", None, True])


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.recursive(NUMBERS, lambda inner: st.lists(inner, max_size=3), max_leaves=9)
    | st.builds(sizes, NUMBERS, NUMBERS, NUMBERS, NUMBERS)
    | st.builds(lambda a, b, c: [[1, a, b], [a, 1, c], [b, c, 1]], NUMBERS, NUMBERS, NUMBERS)
)
def test_any_correlation_is_refused_or_can_be_analysed(correlation):
    try:
        read = parsed(strategy(correlation))
    except alphalock.InvalidInput:
        return
    assert parsed(read.document).hash == read.hash
    assert 0.01 <= alphalock.evaluate(strategy(correlation), P)["global_p"] <= 0.03
