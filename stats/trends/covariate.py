"""Gumbel and GEV fits whose location is linear in a covariate, such as the year."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.degenerate import ROUNDING, is_constant
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.extremes.fitting import as_rows, fit_maxima, refused
from loadatlas.stats.extremes.likelihood.derivatives import Derivatives, log_likelihood
from loadatlas.stats.extremes.likelihood.estimates import SHAPE_RANGE, parameter_ranges
from loadatlas.stats.extremes.likelihood.newton import Range, covariance_at_maximum, maximise
from loadatlas.stats.extremes.models import Fits, TextArray, equal_lengths
from loadatlas.stats.extremes.names import OK


@dataclass(frozen=True, eq=False)
class CovariateFits:
    at_mean: Fits
    """The law of each series at the mean of its covariate, and its status."""
    covariate_mean: FloatArray
    slope: FloatArray
    """How much the values rise per unit of the covariate."""
    slope_se: FloatArray
    log_likelihood: FloatArray
    likelihood_ratio: FloatArray
    """Twice the gain in log-likelihood over the fit with no slope."""

    @property
    def likelihood_ratio_p(self) -> FloatArray:
        return np.asarray(special.chdtrc(1, self.likelihood_ratio))

    def at(self, covariate: ArrayLike) -> Fits:
        """The law of each series at a value of the covariate."""
        shift = self.at_mean.sign * self.slope * np.subtract(covariate, self.covariate_mean)
        return replace(self.at_mean, location=self.at_mean.location + shift)


def fit_with_covariate(
    samples: ArrayLike,
    covariate: ArrayLike,
    distribution: str = "gev",
    *,
    zero_mass: bool = False,
    minima: bool = False,
) -> CovariateFits:
    """Fit by maximum likelihood, one series per row. A value counts only where its covariate is known."""
    if distribution not in ("gumbel", "gev"):
        raise RefusalError(f"a fit with a covariate takes gumbel or gev, not {distribution}.")
    given = as_rows(samples)
    driver = np.broadcast_to(as_rows(covariate), given.shape)
    values = np.where(np.isfinite(driver), given, np.nan)
    plain = fit_maxima(values, distribution, "mle", zero_mass=zero_mass, minima=minima)
    values[(values == 0) & (plain.zero_share[:, None] > 0)] = np.nan
    driver = np.take_along_axis(driver, np.argsort(plain.sign * values, axis=1), axis=1)

    status, found = np.full(len(plain), OK, dtype=object), np.full((8, len(plain)), np.nan)
    for rows, each in equal_lengths(driver, plain.n_fitted, plain.ok):
        status[rows] = _screen(plain.sample[rows, : each.shape[1]], each)
        usable = status[rows] == OK
        if not usable.any():
            continue
        rows = rows[usable]
        with np.errstate(all="ignore"):
            found[:, rows] = _fit_group(plain.take(rows), each[usable])
        status[rows[np.isnan(found[:, rows]).any(axis=0)]] = "no regular estimate with this covariate"
    found[:, status != OK] = np.nan
    fits = refused(replace(plain, location=found[0], scale=found[1], shape=found[2]), status)
    return CovariateFits(fits, *found[3:])


def _screen(sample: FloatArray, driver: FloatArray) -> TextArray:
    """Why each series has no slope to find, or ok."""
    status = np.full(len(sample), OK, dtype=object)
    with np.errstate(all="ignore"):
        x, c = (each - each.mean(axis=1, keepdims=True) for each in (sample, driver))
        unexplained = 1 - np.vecdot(x, c) ** 2 / (np.vecdot(x, x) * np.vecdot(c, c))
    status[unexplained <= ROUNDING] = "the values follow the covariate exactly, with no scatter"
    status[is_constant(driver)] = "the covariate is constant"
    return status


def _fit_group(plain: Fits, driver: FloatArray) -> FloatArray:
    """Location, scale and shape, then the other fields of ``CovariateFits``, for series of equal length."""
    count, n = driver.shape
    x = plain.standardised(plain.sample[:, :n])
    centre, spread = driver.mean(axis=1), driver.std(axis=1)
    c = (driver - centre[:, None]) / spread[:, None]

    def objective(rows: IntArray, point: FloatArray) -> Derivatives:
        return _log_likelihood(x[rows % count], c[rows % count], point)

    # One climb starts from the fit with no slope, and one from a Gumbel law about the least-squares line.
    zero, line = np.zeros(count), np.vecdot(x, c) / n
    scale = 0.78 * (x - line[:, None] * c).std(axis=1)
    starts = np.hstack(
        [[zero, zero, plain.shape, zero], [x.mean(axis=1) - 0.577 * scale, np.log(scale), zero, line]]
    )
    ranges = (*parameter_ranges(plain.distribution), Range())
    both, rows = maximise(objective, starts, ranges), np.arange(count)
    best = rows + count * (both.value[count:] > both.value[:count] + 1e-5)
    location, log_scale, shape, slope = point = both.point[:, best]
    is_regular = both.converged[best] & (shape > SHAPE_RANGE.lowest) & (shape < 1)
    hessian = objective(rows, point)[2]
    per_unit = plain.scale / spread
    found = [
        plain.location + plain.scale * location,
        plain.scale * np.exp(log_scale),
        shape,
        centre,
        plain.sign * slope * per_unit,
        np.sqrt(covariance_at_maximum(hessian, ranges)[:, 3, 3]) * per_unit,
        both.value[best] - n * np.log(plain.scale),
        2 * np.maximum(both.value[best] - objective(rows, starts[:, :count])[0], 0),
    ]
    return np.where(is_regular, found, np.nan)


def _log_likelihood(x: FloatArray, c: FloatArray, point: FloatArray) -> Derivatives:
    """By (location, log scale, shape, slope). Each value is taken as a series with a location of its own."""
    each = np.repeat(point[:3], x.shape[1], axis=1)
    each[0] += (point[3, :, None] * c).ravel()
    terms = log_likelihood(x.reshape(-1, 1), np.arange(x.size), each, peaks=False)
    value, gradient, hessian = (term.reshape(*term.shape[:-1], *x.shape) for term in terms)
    full = np.empty((4, 4, len(x)))
    full[:3, :3] = hessian.sum(axis=-1)
    full[3, :3] = full[:3, 3] = np.vecdot(hessian[0], c)
    full[3, 3] = np.vecdot(hessian[0, 0], c * c)
    return value.sum(axis=-1), np.vstack([gradient.sum(axis=-1), np.vecdot(gradient[0], c)]), full
