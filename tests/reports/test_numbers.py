"""Expected values are worked out from each rule."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alphalock.reports.numbers import exact, rounded, short_edge, short_share
from alphalock.stats.numerics.polynomial import Polynomial


def read(text):
    return float(text.replace("×10", "e").translate(str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")))


@pytest.mark.parametrize(("value", "text"), [("1/40", "0.025"), ("1/3", "1/3"), ("-13/10", "-1.3"), ("200", "200")])
def test_an_exact_number_is_never_rounded(value, text):
    assert exact(Fraction(value)) == text


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("0", "0"),
        ("4/5", "4/5"),
        ("0.999", "0.999"),
        ("1/489", "1/489"),
        ("0.123456789", "≈0.1235"),
        ("1e-400", "1e-400"),
    ],
)
def test_a_share_is_exact_or_says_that_it_is_not(value, text):
    assert short_share(Fraction(value)) == text


@pytest.mark.parametrize(
    ("coefficients", "text"),
    [
        ((1, -1), "1−ε"),
        ((0, "4/5"), "4ε/5"),
        (("1/2", "-1/2", -1), "1/2−ε/2−ε²"),
        (("1/3", "-17/19", "23/29", -1), "1/3−17ε/19+…"),
    ],
)
def test_an_edge_is_written_as_papers_write_it(coefficients, text):
    assert short_edge(Polynomial.of(*map(Fraction, coefficients))) == text


@pytest.mark.parametrize(
    ("value", "beside", "text"),
    [
        (0.0123456, None, "0.01235"),
        (-1.5, None, "−1.5"),
        (-0.0, None, "0"),
        (123456.7, None, "123457"),
        (1.23456e-12, None, "1.235×10⁻¹²"),
        (0.025, 0.025, "0.025"),
        (0.02500001, 0.025, "0.02500001"),
        (0.99999, 1, "0.99999"),
    ],
)
def test_a_figure_has_four_digits_unless_that_would_mislead(value, beside, text):
    assert rounded(value, beside) == text


@settings(derandomize=True, max_examples=200)
@given(st.floats(-1e300, 1e300), st.floats(-1e-6, 1e-6))
def test_rounding_never_moves_a_figure_to_or_across_its_threshold(threshold, offset):
    value = threshold * (1 + offset)
    shown = read(rounded(value, threshold))
    assert (shown < threshold, shown > threshold) == (value < threshold, value > threshold)
