"""GEV fits in which stations share their shape, or their whole growth curve.

Errors come from a Bayesian bootstrap that gives each block one weight for the whole network. Stations
that saw the same storms then err together, and do not count as independent evidence.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.extremes.fitting import refused
from loadatlas.stats.extremes.intervals.bootstrap import central_range
from loadatlas.stats.extremes.intervals.delta import standard_covariance
from loadatlas.stats.extremes.intervals.levels import Levels
from loadatlas.stats.extremes.laws import standard_level
from loadatlas.stats.extremes.lmoments import gev_l_skewness, gev_shape, gev_with_lmoments, sample_lmoments
from loadatlas.stats.extremes.models import Fits
from loadatlas.stats.extremes.names import OK
from loadatlas.stats.regional.given_shape import refit_with_shape

POOLED_METHODS = {False: "pooled_shape", True: "regional_lmoments"}
"""The name of the method, by whether it is the index-flood one."""

_REPLICATES = 500
_L_SKEWNESS_RANGE = (-0.29, 0.9)
"""Shapes from about −0.9 to 0.9."""
# How far the L-skewness of n values of a GEV falls short on average, times n. Simulated with n = 40.
_SHAPES = np.array([-0.3, -0.15, 0.0, 0.1, 0.2, 0.3, 0.4])
_SHORTFALLS = np.array([-0.02, 0.05, 0.19, 0.32, 0.57, 0.93, 1.49])


@dataclass(frozen=True, eq=False)
class PooledFits:
    fits: Fits
    plausible: FloatArray
    """``(4, series, replicates)``: location, scale, shape and share of non-zero blocks of plausible laws."""

    def levels(self, periods: FloatArray) -> Levels:
        """The return levels, with the central 95 % of the plausible laws' levels."""
        location, scale, shape, share = self.plausible
        bounds = np.empty((2, len(self.fits), len(periods)))
        for column, period in enumerate(periods):
            level = standard_level("gev", 1 / (period * self.fits.blocks_per_year[:, None] * share), shape)
            bounds[:, :, column] = central_range(np.where(np.isnan(level), -np.inf, location + scale * level))
        return Levels.of(self.fits, periods, self.fits.standardised(bounds), "bootstrap")


def pool(
    own: Fits,
    by_block: FloatArray,
    weights: sparse.csr_array,
    *,
    index_flood: bool,
    is_unbiased: bool = False,
    seed: int = 0,
    replicates: int = _REPLICATES,
) -> PooledFits:
    """Pool the stations that are ok in ``own``, a fit of each station by itself.

    ``by_block`` holds their extremes with one column per year or month. ``weights`` says, among the
    stations that are ok, whom each is pooled with; record length is weighed in here.

    With ``index_flood``, a station keeps only its mean. Otherwise its L-skewness moves towards its
    neighbours' as far as sampling error can explain their differences; that sets the shape, and location
    and scale are the most likely ones for it.

    A short record's L-skewness is too low on average, and pooling does not average that away.
    ``is_unbiased`` makes up for it.
    """
    fits = replace(own.take(own.ok), distribution="gev")
    weights = sparse.csr_array(weights * fits.n_fitted.astype(float)[None, :])
    weights = sparse.csr_array(weights / weights.sum(axis=1)[:, None])
    mean, l_scale, skewness = _own_lmoments(fits)
    if is_unbiased:
        typical = weights @ (skewness + l_skewness_shortfall(weights @ skewness, fits.n_fitted))
        skewness = skewness + l_skewness_shortfall(typical, fits.n_fitted)
    generator = np.random.default_rng(seed)
    mean_error, log_scale_error, skewness_error, share = _errors(
        fits, by_block[own.ok], generator, replicates
    )
    deviation = _l_skewness_deviation(fits, weights @ skewness, seed)
    skewness_error *= (deviation / skewness_error.std(axis=1))[:, None]
    skewness, plausible_skewness = _borrow(
        skewness, skewness_error, weights, generator, keep_own=not index_flood
    )

    found, plausible = np.full((3, len(own)), np.nan), np.full((4, len(own), replicates), np.nan)
    plausible[3, own.ok] = share
    if index_flood:
        cv_error = (l_scale / mean)[:, None] * (log_scale_error - mean_error / mean[:, None])
        l_cv, plausible_cv = _borrow(l_scale / mean, cv_error, weights, generator, keep_own=False)
        plausible_mean = mean[:, None] * np.exp(-_as_in_region(mean_error / mean[:, None], fits, weights))
        found[:, own.ok] = _gev(mean, mean * l_cv, skewness)
        plausible[:3, own.ok] = _gev(
            plausible_mean, plausible_mean * plausible_cv.clip(0), plausible_skewness
        )
    else:
        start = _with(fits, _gev(mean, l_scale, skewness))
        found[:, own.ok], plausible[:3, own.ok] = refit_with_shape(
            start, _shape(plausible_skewness), generator
        )
    pooled = replace(_with(own, found), method=POOLED_METHODS[index_flood])
    reasons = np.where(own.ok & np.isnan(found[0]), "no estimate at the pooled shape", OK).astype(object)
    return PooledFits(refused(pooled, reasons), plausible)


def l_skewness_shortfall(l_skewness: FloatArray, length: IntArray) -> FloatArray:
    """How far records of these lengths fall short, on average, of their GEV's true L-skewness."""
    return np.asarray(np.interp(_shape(l_skewness), _SHAPES, _SHORTFALLS) / length)


def _as_in_region(error: FloatArray, fits: Fits, weights: sparse.csr_array) -> FloatArray:
    """The relative errors of the means, no smaller than is usual in the region for a record of that length.

    A record that happens to lack a large value has both a low mean and a small scatter.
    """
    variance = error.var(axis=1)
    usual = weights @ (variance * fits.n_fitted) / fits.n_fitted
    return np.asarray(error * np.sqrt(np.maximum(usual / variance, 1))[:, None])


def _with(fits: Fits, estimates: FloatArray) -> Fits:
    return replace(fits, distribution="gev", location=estimates[0], scale=estimates[1], shape=estimates[2])


def _shape(l_skewness: FloatArray) -> FloatArray:
    return gev_shape(np.clip(l_skewness, *_L_SKEWNESS_RANGE))


def _gev(mean: FloatArray, l_scale: FloatArray, l_skewness: FloatArray) -> FloatArray:
    return gev_with_lmoments(mean, l_scale, _shape(l_skewness))


def _own_lmoments(fits: Fits) -> FloatArray:
    found = np.empty((3, len(fits)))
    for rows, sample in fits.groups():
        found[:, rows] = sample_lmoments(sample, 3)
    found[2] /= found[1]
    return found


def _errors(fits: Fits, by_block: FloatArray, generator: np.random.Generator, count: int) -> FloatArray:
    """Replicates of the errors of mean, log L-scale and L-skewness, and of the share of non-zero blocks."""
    block_weights = generator.standard_exponential((by_block.shape[1], count))
    found = np.empty((4, len(fits), count))
    for row, values in enumerate(fits.sign * by_block):
        ordered = np.argsort(values)[: fits.n[row]]
        fitted = ordered[values[ordered] > 0] if fits.zero_share[row] else ordered
        cumulative = np.cumsum(block_weights[fitted], axis=0)
        # L-moments as integrals of polynomials in the distribution function over the gaps between values.
        below, gaps = cumulative[:-1] / cumulative[-1], np.diff(values[fitted])
        spread = below * (1 - below)
        l_scale = gaps @ spread
        replicates = np.stack([-gaps @ below, np.log(l_scale), gaps @ (spread * (2 * below - 1)) / l_scale])
        small_sample = np.sqrt((len(fitted) + 1) / (len(fitted) - 3))
        found[:3, row] = small_sample * (replicates - replicates.mean(axis=1, keepdims=True))
        found[3, row] = cumulative[-1] / block_weights[ordered].sum(axis=0)
    return found


def _l_skewness_deviation(fits: Fits, typical: FloatArray, seed: int) -> FloatArray:
    """The standard error of each station's L-skewness under the GEV of its neighbourhood.

    Resampling one record cannot give it: a record that happens to lack a large value looks certain.
    """
    shape = _shape(typical)
    variance = standard_covariance(replace(fits, method="lmoments", shape=shape), seed)[:, 2, 2]
    return np.asarray(np.sqrt(variance) * (gev_l_skewness(shape + 1e-4) - gev_l_skewness(shape)) / 1e-4)


def _borrow(
    own: FloatArray,
    error: FloatArray,
    weights: sparse.csr_array,
    generator: np.random.Generator,
    *,
    keep_own: bool,
) -> tuple[FloatArray, FloatArray]:
    """The pooled ratio of each station, and plausible true values of it (empirical Bayes)."""
    shared, shared_error = weights @ own, weights @ error
    sampling = (error - shared_error).var(axis=1)
    between = np.maximum(weights @ ((own - shared) ** 2 - sampling), 0)
    kept = between / (between + sampling + 1e-300) if keep_own else np.zeros(len(own))
    pooled = shared + kept * (own - shared)
    departure = np.sqrt(between)[:, None] * generator.standard_normal(error.shape[1])
    return pooled, pooled[:, None] - kept[:, None] * error - (1 - kept[:, None]) * (shared_error + departure)
