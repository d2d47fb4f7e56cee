"""Whether one law suits a whole network, when its stations share their storms.

A hundred stations that saw the same forty winters are far fewer than a hundred witnesses. How much fewer is
read from the years in which they were extreme together.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.extremes.laws import standard_level
from loadatlas.stats.extremes.lmoments import gev_shape, gev_with_lmoments, sample_lmoments
from loadatlas.stats.extremes.models import Fits
from loadatlas.stats.extremes.names import PEAK_LAWS
from loadatlas.stats.extremes.simulation import simulations

REJECTED = 0.05
"""A single fit is rejected below this p-value."""

_SAMPLES = 2_000
_YEARS_PER_DEGREE_OF_FREEDOM = 3


@dataclass(frozen=True)
class Tail:
    l_skewness: float
    """The stations' mean, weighted by record length; of the logarithms for the lognormal law."""
    expected: float
    """What records of these lengths give if the fitted law holds."""
    p_value: float
    """Two-sided."""
    correlation: float
    """The mean correlation of two stations' errors of L-skewness."""
    error: float
    """The standard error of ``l_skewness``."""


def judge_tail(fits: Fits, values: FloatArray, years: FloatArray, seed: int = 0) -> Tail:
    """Test the tail of fits that are all ok, of a law without a shape.

    ``values`` are the series that were fitted, and ``years`` says when each value came, or is NaN.
    """
    lengths, weight = fits.n_fitted, fits.n_fitted / fits.n_fitted.sum()
    found, expected, deviation = np.empty((3, len(fits)))
    for rows, sample in fits.groups():
        found[rows] = _l_skewness(fits.take(rows).standardised(sample))
    for each in simulations(fits, _SAMPLES, seed, coarse=True):
        by_chance, shorter = _l_skewness(each.standardised), each.standardised.shape[1] / lengths[each.rows]
        limit = _limit_l_skewness(fits.distribution)
        expected[each.rows] = limit + (by_chance.mean() - limit) * shorter
        deviation[each.rows] = by_chance.std() * np.sqrt(shorter)
    share = weight * deviation
    variance, n_years = _variance_of_sum(fits, values, years, share)
    apart, together = share @ share, share.sum() ** 2
    variance = min(max(variance, apart), together)
    distance = abs(weight @ (found - expected)) / np.sqrt(variance)
    return Tail(
        l_skewness=float(weight @ found),
        expected=float(weight @ expected),
        p_value=float(2 * special.stdtr(max(n_years / _YEARS_PER_DEGREE_OF_FREEDOM, 3), -distance)),
        correlation=float((variance - apart) / (together - apart)) if len(fits) > 1 else 0.0,
        error=float(np.sqrt(variance)),
    )


def chance_of_rejections(rejected: int, tested: int, correlation: float) -> float:
    """The chance that sound fits are rejected this often or more, by the beta-binomial law."""
    size = 1 / np.clip(correlation, 1e-6, 0.99) - 1
    a, b, count = REJECTED * size, (1 - REJECTED) * size, np.arange(rejected, tested + 1)
    ways = -np.log(tested + 1) - special.betaln(tested - count + 1, count + 1)
    chances = np.exp(ways + special.betaln(count + a, tested - count + b) - special.betaln(a, b))
    return min(float(chances.sum()), 1.0)


def with_shared_shape(fits: Fits, tail: Tail) -> Fits:
    """What the tail is worth: laws with each station's own mean and spread, and the network's shape."""
    is_peaks = fits.distribution in PEAK_LAWS
    moments = np.empty((3, len(fits)))
    for rows, sample in fits.groups():
        moments[:, rows] = sample_lmoments(sample, 3)
    mean, l_scale, third = moments
    shortfall = _limit_l_skewness(fits.distribution) - tail.expected
    skewness = np.full(len(fits), np.average(third / l_scale, weights=fits.n_fitted) + shortfall)
    if is_peaks:
        shape = (3 * skewness - 1) / (1 + skewness)
        return replace(fits, distribution="gpd", scale=(1 - shape) * (mean - fits.location), shape=shape)
    location, scale, shape = gev_with_lmoments(mean, l_scale, gev_shape(skewness.clip(-0.29, 0.9)))
    return replace(fits, distribution="gev", location=location, scale=scale, shape=shape)


def _l_skewness(ascending: FloatArray) -> FloatArray:
    _, l_scale, third = sample_lmoments(ascending, 3)
    return np.asarray(third / l_scale)


def _limit_l_skewness(distribution: str) -> float:
    return {"gumbel": float(np.log2(9 / 8)), "exponential": 1 / 3}.get(distribution, 0.0)


def _variance_of_sum(
    fits: Fits, values: FloatArray, years: FloatArray, deviation: FloatArray
) -> tuple[float, int]:
    """The variance of a sum of the stations' errors, each of the given deviation, and the years behind it.

    Each value pulls its station's L-skewness by an amount that its rank sets. The pulls of one year add up,
    and those of different years are independent. Undated values might all be from the same years, in
    any order, so stations that have them are taken to err together by half.
    """
    signed = np.where((values == 0) & (fits.zero_share[:, None] > 0), np.nan, fits.sign * values)
    # The fitted values are the highest of the series, and what is missing sorts first.
    order = np.argsort(np.nan_to_num(signed, nan=-np.inf), axis=1, kind="stable")
    when, pull = np.take_along_axis(years, order, axis=1), np.zeros(values.shape)
    lengths = fits.n_fitted
    for length in np.unique(lengths):
        rows = lengths == length
        pull[rows, -length:] = deviation[rows, None] * _pulls(fits.distribution, length)
    dated = np.isfinite(when) & (pull != 0)
    year: IntArray = np.floor(when[dated] + 1e-6).astype(np.intp)
    by_year = np.bincount(year - year.min(initial=9999), pull[dated])
    undated = np.sqrt(np.where(dated, 0, pull**2).sum(axis=1))
    variance = by_year @ by_year + (undated @ undated + undated.sum() ** 2) / 2
    return float(variance), int(np.count_nonzero(by_year) or np.median(lengths))


def _pulls(distribution: str, length: int) -> FloatArray:
    """The influence of each rank on the L-skewness of a typical sample, scaled to a sum of squares of 1."""
    typical = standard_level(distribution, 1 - (np.arange(length) + 0.5) / length, 0.0)
    below, limit = np.arange(1, length) / length, _limit_l_skewness(distribution)
    slope = (1 - 2 * below) * (2 * below - 1 - limit) + 2 * below * (1 - below)
    pulls = -np.cumsum(np.append(0, np.diff(typical) * slope))
    pulls -= pulls.mean()
    return np.asarray(pulls / np.linalg.norm(pulls))
