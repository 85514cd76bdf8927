from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alphalock.documents.expressions import ExpressionError, formula_characters, read_expression, read_share
from alphalock.stats.numerics.polynomial import Polynomial

QUICK = settings(max_examples=300, deadline=None, derandomize=True, database=None)


@pytest.mark.parametrize(
    ("text", "coefficients"),
    [
        ("1 - eps - eps^2", [1, -1, -1]),
        ("0.8*eps", [0, "4/5"]),
        ("(1-ε)/2", ["1/2", "-1/2"]),
        ("(1-eps)**2", [1, -2, 1]),
        ("1/2/2", ["1/4"]),
        ("-2^2", [-4]),
        ("10^-3", ["1/1000"]),
        (".5e-1", ["1/20"]),
    ],
)
def test_an_expression_means_what_it_does_in_algebra(text, coefficients):
    assert read_expression(text) == Polynomial.of(*map(Fraction, coefficients))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0,5", "not a number"),
        ("0.5eps", "not a number"),
        ("50%", "not a number"),
        ("٠.٥", "not a number"),
        ("__import__('os')", "not a number"),
        ("(" * 90 + "1" + ")" * 90, "not a number"),
        ("1/(1-1)", "divides by zero"),
        ("1/eps", "divides by eps"),
        ("eps^5", "degree 4"),
        ("1e401", "±400"),
        ("1e-99999999999999999999999", "±400"),
        ("9^999999999", "±400"),
        ("(9^400)^400", "digits"),
        ("0." + "1" * 41, "40 digits"),
        ("0+" * 100 + "1", "200 characters"),
    ],
)
def test_what_is_no_expression_or_too_large_is_refused_with_the_cause(text, words):
    with pytest.raises(ExpressionError, match=words):
        read_expression(text)


@pytest.mark.parametrize(
    ("printed", "meant"),
    [
        ("0.166666666666667", "1/6"),
        ("0.14285714285714", "1/7"),
        ("0.30000000000000004", "3/10"),
        ("0.3333333333333", "0.3333333333333"),
        ("0.123456789012345", "0.123456789012345"),
        ("1e-15", "1e-15"),
    ],
)
def test_only_a_long_decimal_near_a_simple_fraction_means_that_fraction(printed, meant):
    assert read_share(Decimal(printed)) == read_share(printed) == Polynomial.of(Fraction(meant))


@QUICK
@given(st.lists(st.fractions(max_denominator=10**60), max_size=5))
def test_the_canonical_spelling_reads_back(coefficients):
    polynomial = Polynomial.of(*coefficients)
    assert read_share(str(polynomial)) == polynomial


@QUICK
@given(
    st.lists(st.sampled_from([*"0129.e+-*/^() ", "eps", "400", "**"]), max_size=12).map("".join) | st.text(max_size=9)
)
def test_any_text_is_read_or_refused(text):
    try:
        polynomial = read_share(text)
    except ExpressionError:
        return
    assert read_share(str(polynomial)) == polynomial


@pytest.mark.parametrize("text", ["1/3", "1e-5", "eps", "(1-eps)^4/7", "-eps^2+eps^4/3", "0.5*eps^3", "1e-40*eps"])
def test_a_canonical_spelling_never_counts_towards_the_limit_on_formulas(text):
    assert formula_characters({"edge": [str(read_expression(text))]}) == 0


def test_formulas_count_each_time_that_they_stand_and_names_never():
    assert formula_characters({"1+1": ["(1-eps)/3", "H1"], "b": {"c": "(1-eps)/3"}}) == 2 * len("(1-eps)/3")
