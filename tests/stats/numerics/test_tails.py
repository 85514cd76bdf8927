import pytest

from alphalock.stats.numerics.tails import upper_quantile


@pytest.mark.parametrize("df", [None, 2, 5, 30])
def test_a_smaller_tail_never_has_a_smaller_quantile(df):
    quantiles = [upper_quantile(tail, df) for tail in (1, 0.9, 0.5, 0.025, 1e-20, 1e-200, 1e-300, 0)]
    assert quantiles == sorted(quantiles)
