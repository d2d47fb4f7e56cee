"""Checks of a sample: outliers, the assumed law, and differences between batches."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, log_ndtr, stdtrit

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.degenerate import ROUNDING, is_constant
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.samples.description import as_sample, logarithms

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Evidence:
    statistic: float
    p_value: float


def grubbs_limit(n: int, significance: float = SIGNIFICANCE) -> float:
    """The largest |x − mean|/std that chance explains in a normal sample; two-sided."""
    t = float(stdtrit(n - 2, significance / (2 * n)))
    return (n - 1) / math.sqrt(n) * math.sqrt(t**2 / (n - 2 + t**2))


def normed_residuals(sample: FloatArray) -> FloatArray:
    return np.asarray(np.abs(sample - sample.mean()) / sample.std(ddof=1))


def outliers(sample: FloatArray) -> list[int]:
    """The positions that Grubbs' test rejects, one at a time, the farthest first."""
    left = np.arange(len(sample))
    found = []
    # Of three values, two that are rounded to the same number always make the third an outlier.
    while len(left) > 3 and not is_constant(sample[left]):
        residuals = normed_residuals(sample[left])
        farthest = int(residuals.argmax())
        if residuals[farthest] <= grubbs_limit(len(left)):
            break
        found.append(int(left[farthest]))
        left = np.delete(left, farthest)
    return found


def anderson_darling(values: FloatArray, distribution: str) -> Evidence:
    """The test of a normal, lognormal or Weibull law with estimated parameters, by CMH-17-1G 8.3.6.5."""
    sample = np.sort(as_sample(values, 4, "the Anderson–Darling test"))
    n = len(sample)
    if distribution == "weibull":
        from loadatlas.stats.samples.censored import fit_log_life

        fit = fit_log_life(sample, "weibull")
        hazard = np.exp((np.log(sample) - fit.coefficients[0]) / fit.scale)
        log_below, log_above = np.log(-np.expm1(-hazard)), -hazard
        correction, (a, b, c) = 1 + 0.2 / math.sqrt(n), (-0.10, 1.24, 4.48)
    else:
        sample = logarithms(sample) if distribution == "lognormal" else sample
        z = (sample - sample.mean()) / sample.std(ddof=1)
        log_below, log_above = log_ndtr(z), log_ndtr(-z)
        correction, (a, b, c) = 1 + 4 / n - 25 / n**2, (-0.48, 0.78, 4.58)
    statistic = float(-n - ((2 * np.arange(n) + 1) * (log_below + log_above[::-1])).mean())
    adjusted = correction * statistic
    return Evidence(statistic, float(expit(-(a + b * math.log(adjusted) + c * adjusted))))


def mean_squares(batches: Sequence[FloatArray]) -> tuple[float, float]:
    """The mean squares between and within batches, of a one-way analysis of variance."""
    everything = np.concatenate(batches)
    if len(batches) < 2 or len(everything) <= len(batches):
        raise RefusalError("comparing batches needs two or more of them, and repeats within one.")
    mean = everything.mean()
    between = sum(len(batch) * (batch.mean() - mean) ** 2 for batch in batches)
    within = sum(((batch - batch.mean()) ** 2).sum() for batch in batches)
    return float(between) / (len(batches) - 1), float(within) / (len(everything) - len(batches))


def equal_means(batches: Sequence[FloatArray]) -> Evidence:
    """The F test that all batches have one mean."""
    from statsmodels.stats.oneway import anova_generic

    between, within = mean_squares(batches)
    rounding = (ROUNDING * max(np.abs(batch).max() for batch in batches)) ** 2
    if within <= rounding:
        return Evidence(math.inf, 0.0) if between > rounding else Evidence(0.0, 1.0)
    # A batch of one has no variance of its own, so each is given the pooled one.
    means, sizes = np.array([(batch.mean(), len(batch)) for batch in batches]).T
    test = anova_generic(means, np.full(len(batches), within), sizes, use_var="equal")
    return Evidence(float(test.statistic), float(test.pvalue))


def equal_scatter(batches: Sequence[FloatArray]) -> Evidence:
    """Levene's test, about the medians, that all batches have one variance."""
    return equal_means([np.abs(batch - np.median(batch)) for batch in batches])
