"""Describing one sample: its moments, its histogram and Pearson's χ² test."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, chdtri, ndtr

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.degenerate import is_constant
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.reliability.laws import Law

_LEAST_IN_END_BIN = 3


@dataclass(frozen=True)
class Description:
    """NaN stands for what the sample is too small to give."""

    n: int
    mean: float
    std: float
    variation: float
    skewness: float
    minimum: float
    maximum: float


@dataclass(frozen=True)
class ChiSquare:
    statistic: float
    degrees_of_freedom: int
    critical: float
    """The statistic that is exceeded by chance with a probability of 5 %."""
    p_value: float


def as_sample(values: ArrayLike, fewest: int, method: str) -> FloatArray:
    """The values as an array, if they are finite, numerous enough and not all the same."""
    sample = np.asarray(values, dtype=float).ravel()
    if not np.isfinite(sample).all():
        raise RefusalError("the sample holds empty or infinite values. Leave them out.")
    if len(sample) < fewest:
        count = "is 1" if len(sample) == 1 else f"are {len(sample)}"
        raise RefusalError(f"too few results: {method} needs at least {fewest}, and there {count}.")
    if fewest > 1 and is_constant(sample):
        raise RefusalError(
            f"zero scatter: all {len(sample)} results equal {sample[0]:g}. "
            "Check the column, and enter the results unrounded."
        )
    return sample


def logarithms(sample: FloatArray, law: str = "lognormal") -> FloatArray:
    """The natural logarithms of a sample, which must be positive to follow the named law."""
    if sample.min() <= 0:
        raise RefusalError(
            f"a {law} law needs positive values, but the sample holds {sample.min():g}. "
            "Correct that result, or use the normal law."
        )
    return np.log(sample)


def describe(values: ArrayLike) -> Description:
    """Mean, standard deviation with n − 1, coefficient of variation and adjusted skewness."""
    sample = as_sample(values, 1, "a description")
    n, mean = len(sample), float(sample.mean())
    std = float(sample.std(ddof=1)) if n > 1 else math.nan
    skewness = math.nan
    if n > 2 and not is_constant(sample):
        skewness = float((((sample - mean) / std) ** 3).sum()) * n / ((n - 1) * (n - 2))
    variation = std / abs(mean) if mean else math.nan
    return Description(n, mean, std, variation, skewness, float(sample.min()), float(sample.max()))


def bin_count(n: int) -> int:
    """About 5 bins for 20 results, 8 for 100 and 13 for 1000, up to 25."""
    return min(25, max(4, round(2.6 * n**0.235)))


def histogram(sample: FloatArray, edges: FloatArray | None = None) -> tuple[FloatArray, IntArray]:
    """Edges and counts of left-closed bins. Without given edges, thin end bins are merged inwards."""
    if edges is None:
        edges = np.linspace(sample.min(), sample.max(), bin_count(len(sample)) + 1)
        below = np.searchsorted(np.sort(sample), edges)
        keep = np.minimum(below, len(sample) - below) >= _LEAST_IN_END_BIN
        keep[[0, -1]] = True
        edges = edges[keep]
    return edges, np.histogram(sample, edges)[0]


def pearson_chi_square(
    sample: FloatArray, law: Law, edges: FloatArray | None = None, *, parameters: int = 2, tails: bool = True
) -> ChiSquare:
    """Pearson's test of a fitted law. With ``tails``, the end bins reach to infinity."""
    edges, counts = histogram(sample, edges)
    freedom = len(counts) - parameters - 1
    if freedom < 1:
        raise RefusalError(
            f"the χ² test needs at least {parameters + 2} bins; the sample fills {len(counts)}."
        )
    shares = ndtr(law.to_standard(edges))
    if tails:
        shares[[0, -1]] = 0.0, 1.0
    expected = np.maximum(len(sample) * np.diff(shares), 1e-300)
    statistic = float(((counts - expected) ** 2 / expected).sum())
    return ChiSquare(statistic, freedom, float(chdtri(freedom, 0.05)), float(chdtrc(freedom, statistic)))
