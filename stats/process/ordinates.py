"""Ordinate laws: the density of a process's value at a random moment of one calendar month.

Each takes levels with one row per station, and that month's statistics with one entry per station.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.special import gammaln

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.process.cubic import cubic_density
from loadatlas.stats.process.description import Seasons

OrdinateLaw = Callable[[FloatArray, Seasons], FloatArray]

_GUMBEL_SKEWNESS = 1.1395471
_UNDERFLOW = -700
"""The exponential of less than this is as good as zero, and slow to compute."""


def snow_density(x: FloatArray, month: Seasons) -> FloatArray:
    """Bare ground as a point mass at zero, and the exponential of a cubic for the days with cover.

    Together they have the month's mean, deviation and skewness. Where the cover is more skewed than any
    such law can be, Pearson's type III takes its place, with the same three moments.
    """
    share = month.nonzero_share
    second = month.std**2 + month.mean**2
    third = month.skewness * month.std**3 + 3 * month.mean * month.std**2 + month.mean**3
    mean = month.mean / share
    variance = second / share - mean**2
    std = np.sqrt(np.maximum(variance, (0.05 * mean) ** 2))
    skewness = (third / share - 3 * mean * variance - mean**3) / std**3
    density = cubic_density(x, mean, std, skewness)
    rest = np.isnan(density).any(axis=1)
    density[rest] = _pearson_density(x[rest], mean[rest, None], std[rest, None], skewness[rest, None])
    return density * share[:, None]


def weibull_density(x: FloatArray, month: Seasons) -> FloatArray:
    """The Weibull law with the month's mean and coefficient of variation, at positive levels."""
    shape = np.exp(np.interp(np.log(month.std / month.mean), *_weibull_shapes()))[:, None]
    scale = month.mean[:, None] / np.exp(gammaln(1 + 1 / shape))
    power = (x / scale) ** shape
    return np.asarray(shape / x * power * np.exp(-power))


def gumbel_gauss_density(x: FloatArray, month: Seasons) -> FloatArray:
    """A normal and a Gumbel law of the month's mean and deviation, mixed so as to have its skewness."""
    std, skewness = month.std[:, None], month.skewness[:, None]
    z = (x - month.mean[:, None]) / std
    slope = np.pi / np.sqrt(6)
    reduced = np.maximum(np.where(skewness < 0, -z, z) * slope + np.euler_gamma, -30)
    gumbel, normal = slope * np.exp(-reduced - np.exp(-reduced)), np.exp(-z * z / 2) / np.sqrt(2 * np.pi)
    weight = np.minimum(np.abs(skewness) / _GUMBEL_SKEWNESS, 1)
    return np.asarray((weight * gumbel + (1 - weight) * normal) / std)


def _pearson_density(x: FloatArray, mean: FloatArray, std: FloatArray, skewness: FloatArray) -> FloatArray:
    shape = 4 / np.maximum(skewness, 0.01) ** 2
    scale = std / np.sqrt(shape)
    y = (x - mean) / scale + shape
    with np.errstate(divide="ignore", invalid="ignore"):
        exponent = (shape - 1) * np.log(y) - y - (gammaln(shape) + np.log(scale))
    return np.asarray(np.exp(exponent, out=np.zeros_like(y), where=(y > 0) & (exponent > _UNDERFLOW)))


@cache
def _weibull_shapes() -> tuple[FloatArray, FloatArray]:
    """The logarithms of the coefficient of variation, ascending, and of the shape that gives it."""
    shape = np.geomspace(30, 0.2, 400)
    return np.log(np.expm1(gammaln(1 + 2 / shape) - 2 * gammaln(1 + 1 / shape))) / 2, np.log(shape)
