"""Maximum likelihood for lives, some of which are only known to exceed the length of their test."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_ndtr, ndtri

from loadatlas.stats.arrays import BoolArray, FloatArray
from loadatlas.stats.degenerate import solve_each
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.samples.description import as_sample, logarithms


@dataclass(frozen=True, eq=False)
class CensoredFit:
    """response = predictors · coefficients + scale × error."""

    coefficients: FloatArray
    scale: float
    covariance: FloatArray
    """Of the coefficients."""
    is_normal: bool
    """The errors are standard normal; otherwise they follow the law of the smallest extreme."""

    def offset(self, probability: float) -> float:
        """From the fitted line to the quantile of the response."""
        reduced = ndtri(probability) if self.is_normal else math.log(-math.log1p(-probability))
        return self.scale * float(reduced)


def fit_log_life(lives: FloatArray, distribution: str, run_out: BoolArray | None = None) -> CensoredFit:
    """A weibull or lognormal law, as the location and scale of ln(life)."""
    logs = logarithms(lives, distribution.replace("w", "W"))
    return fit_censored(logs, np.ones((len(logs), 1)), run_out, is_normal=distribution == "lognormal")


def fit_censored(
    response: FloatArray, predictors: FloatArray, run_out: BoolArray | None, *, is_normal: bool = True
) -> CensoredFit:
    """Fit a linear model in which the responses marked ``run_out`` are lower bounds."""
    failed = np.ones(len(response), dtype=bool) if run_out is None else ~run_out
    width = predictors.shape[1]
    as_sample(response[failed], width + 1, "this fit, not counting run-outs,")
    start, _, rank, _ = np.linalg.lstsq(predictors[failed], response[failed])
    if rank < width:
        raise RefusalError(
            "all failures are at one stress, which gives no slope. Add another, or fix the slope."
        )
    residuals = response - predictors @ start
    if np.abs(residuals[failed]).max() <= 1e-9 * np.ptp(response):
        raise RefusalError("zero scatter: the failures lie exactly on a line. Enter the results unrounded.")
    unit = float(np.abs(residuals).max())
    # In (coefficients/scale, 1/scale) the likelihood is concave, so its maximum is the only one.
    design = np.column_stack([-predictors, residuals / unit])
    best, information = _maximise(design, failed, is_normal)
    scale = unit / best[-1]
    jacobian = scale * np.column_stack([np.eye(width), -best[:-1] / best[-1]])
    covariance = jacobian @ np.linalg.solve(information, jacobian.T)
    return CensoredFit(start + best[:-1] * scale, float(scale), covariance, is_normal)


def _maximise(design: FloatArray, failed: BoolArray, is_normal: bool) -> tuple[FloatArray, FloatArray]:
    failures = int(failed.sum())
    last = np.eye(design.shape[1])[-1]

    def cost(point: FloatArray) -> tuple[float, FloatArray]:
        if point[-1] <= 0:
            return math.inf, np.zeros_like(point)
        value, slope, _ = _error_terms(design @ point, failed, is_normal)
        return value.sum() - failures * math.log(point[-1]), slope @ design - failures / point[-1] * last

    def curvature(point: FloatArray) -> FloatArray:
        _, _, bend = _error_terms(design @ point, failed, is_normal)
        return np.asarray((design.T * bend) @ design + np.diag(last) * failures / point[-1] ** 2)

    best = minimize(cost, last, jac=True, hess=curvature, method="trust-exact", options={"gtol": 1e-9}).x
    gradient, information = cost(best)[1], curvature(best)
    if not gradient @ solve_each(information[None], gradient[None])[0] < 1e-8:
        raise RefusalError(
            "the likelihood search did not converge. Check the results, or test more specimens."
        )
    return best, information


def _error_terms(z: FloatArray, failed: BoolArray, is_normal: bool) -> tuple[FloatArray, ...]:
    """Each standardised error's negative log-likelihood, with its first and second derivative."""
    if not is_normal:
        hazard = np.exp(np.minimum(z, 300.0))
        return hazard - z * failed, hazard - failed, hazard
    log_survival = log_ndtr(-z)
    hazard = np.exp(-0.5 * z**2 - log_survival) / math.sqrt(2 * math.pi)
    return (
        np.where(failed, 0.5 * z**2, -log_survival),
        np.where(failed, z, hazard),
        np.where(failed, 1.0, hazard * (hazard - z)),
    )
