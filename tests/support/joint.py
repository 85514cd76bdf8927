"""Joint normal and t probabilities from their definitions, by other means than the package's."""

import mpmath
import numpy as np
from scipy import integrate, stats


def common(size, correlation):
    return np.where(np.eye(size, dtype=bool), 1.0, correlation)


def autoregressive(size, correlation):
    return correlation ** np.abs(np.subtract.outer(range(size), range(size)))


def normal_union(thresholds, loadings, sides):
    """With correlations λ_i λ_j, to 25 digits: the chance that some statistic passes, integrated over the factor."""
    with mpmath.workdps(25):
        critical = [mpmath.mpf(c) for c in stats.norm.isf(np.array(thresholds) / sides)]
        spreads = [mpmath.sqrt(1 - mpmath.mpf(loading) ** 2) for loading in loadings]

        def integrand(x):
            some = 0
            for c, loading, spread in zip(critical, loadings, spreads, strict=True):
                chance = sum(mpmath.ncdf((sign * loading * x - c) / spread) for sign in (1, -1)[:sides])
                some += (1 - some) * chance
            return some * mpmath.npdf(x) / max(thresholds)

        peaks = {round(float(c * loading), 1) for c, loading in zip(critical, loadings, strict=True)}
        edges = {sign * peak + step for peak in peaks for sign in (1, -1)[:sides] for step in (-0.3, 0, 0.3)}
        return float(mpmath.quad(integrand, [-50, *sorted(edges), 50]) * max(thresholds))


def t_pair_union(thresholds, correlation, df):
    """One-sided, to 25 digits: Plackett's identity for t (Genz 2004), integrated from a correlation of 1."""
    with mpmath.workdps(25):
        h, k = (mpmath.mpf(c) for c in stats.t.isf(thresholds, df))

        def slope(angle):
            distance = (h - k) ** 2 / mpmath.sin(angle) ** 2 + h * k / mpmath.cos(angle / 2) ** 2
            return (1 + distance / df) ** (-mpmath.mpf(df) / 2) / (2 * mpmath.pi * max(thresholds))

        return float(max(thresholds) * (1 + mpmath.quad(slope, mpmath.linspace(0, mpmath.acos(correlation), 5))))


def t_union(thresholds, loadings, df, sides):
    """To 12 digits, for moderate thresholds: a dense grid for the factor within QUADPACK's rule for the denominator."""
    critical, loadings = stats.t.isf(np.array(thresholds) / sides, df)[:, None], np.array(loadings)[:, None]
    spreads = np.sqrt(1 - loadings**2)
    step = spreads.min() / 5
    x = np.arange(-9, 9, step)
    weights = stats.norm.pdf(x) * step

    def given(s):
        chances = sum(stats.norm.cdf((sign * loadings * x - critical * s) / spreads) for sign in (1, -1)[:sides])
        return (1 - (1 - chances).prod(axis=0)) @ weights * stats.chi.pdf(s, df, scale=df**-0.5)

    return integrate.quad(given, 0, 8, epsabs=1e-14, epsrel=1e-12, points=[0.1, 0.5, 1, 2], limit=200)[0]


def null_statistics(rng, correlation, df, trials):
    """As (statistics, trials)."""
    normal = np.linalg.cholesky(correlation) @ rng.standard_normal((len(correlation), trials))
    return normal if df is None else normal / np.sqrt(rng.chisquare(df, trials) / df)
