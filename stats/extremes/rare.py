"""Laws for a load that most years lack, such as snow in a mild climate.

A few values give their mean and no more, so their spread is assumed.
"""

from dataclasses import replace

import numpy as np

from loadatlas.stats.arrays import BoolArray, FloatArray
from loadatlas.stats.extremes.fitting import MIN_COUNT
from loadatlas.stats.extremes.intervals.bootstrap import central_range
from loadatlas.stats.extremes.intervals.levels import Levels
from loadatlas.stats.extremes.laws import from_standard, standard_level
from loadatlas.stats.extremes.models import Fits
from loadatlas.stats.extremes.names import OK

METHOD = "assumed_spread"

_VARIATION = 1.0
"""The standard deviation of the values above zero over their mean: the most that snowier places show."""
_DRAWS = 4_000


def is_rare(fits: Fits) -> BoolArray:
    """The series that have no fit because most of their many values are zero."""
    return np.asarray(
        ~fits.ok & (fits.n >= MIN_COUNT) & (fits.zero_share > 0.5) & (fits.n_fitted < MIN_COUNT)
    )


def with_rare(
    fits: Fits, levels: Levels, rare: BoolArray, nearby_mean: FloatArray, seed: int = 0
) -> tuple[Fits, Levels]:
    """The fits and levels, with those of the rare series filled in. A series of zeros has levels of zero.

    Its upper bounds go by ``nearby_mean``: the mean value above zero at a place like it, or NaN.
    """
    own = fits.take(rare)
    count = own.n_fitted
    mean = np.where(count > 0, np.nansum(own.sample, axis=1) / count.clip(1), 1.0)
    filled = {name: getattr(fits, name).copy() for name in ("location", "scale", "shape", "status")}
    filled["location"][rare], filled["scale"][rare] = _parameters(fits.distribution, mean)
    filled["shape"][rare], filled["status"][rare] = 0, OK
    fits = replace(fits, **filled)

    periods = levels.return_period_years
    value, lower, upper = (each.copy() for each in (levels.value, levels.lower, levels.upper))
    value[rare] = fits.take(rare).return_level(periods)
    if levels.interval != "none":
        cases, place = np.unique([count, own.n, own.blocks_per_year], axis=1, return_inverse=True)
        shares = np.array([_bounds(fits.distribution, k, n, each, periods, seed) for k, n, each in cases.T])
        shares = np.moveaxis(shares[place.ravel()], 1, 0)
        size = np.where(count > 0, mean, nearby_mean[rare])[:, None]
        lower[rare], upper[rare] = np.where(shares > 0, shares * size, 0)
    return fits, replace(levels, value=value, lower=np.minimum(lower, value), upper=np.maximum(upper, value))


def mean_error(count: float) -> float:
    """The relative standard error of the mean of so many values, which every rare level shares."""
    return float(_VARIATION / np.sqrt(count))


def _parameters(distribution: str, mean: FloatArray) -> tuple[FloatArray, FloatArray]:
    if distribution == "lognormal":
        variance = np.log1p(_VARIATION**2)
        return np.log(mean) - variance / 2, np.full(len(mean), np.sqrt(variance))
    if distribution == "normal":
        return mean, _VARIATION * mean
    scale = _VARIATION * mean * np.sqrt(6) / np.pi
    return mean - np.euler_gamma * scale, scale


def _bounds(
    distribution: str, count: float, n: float, per_year: float, periods: FloatArray, seed: int
) -> FloatArray:
    """The ends of the interval over the mean, from the errors of that mean and of the share above zero."""
    generator = np.random.default_rng([seed, int(n), int(count)])
    share = generator.beta(count + 0.5, n - count + 0.5, _DRAWS)
    exceedance = 1 / (periods[:, None] * per_year * share)
    standard = standard_level(distribution, exceedance.clip(max=1), 0.0)
    level = from_standard(distribution, standard, *_parameters(distribution, np.ones(1))).clip(0)
    error = mean_error(count) if count else 0.0
    return central_range(level * np.exp(generator.normal(0, error, _DRAWS)))
