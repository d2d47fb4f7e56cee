"""Fitting many series at once. A series that has no trustworthy fit gets a reason, never a number."""

import warnings
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.degenerate import ROUNDING
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.extremes.estimators import estimate
from loadatlas.stats.extremes.models import Fits, TextArray, equal_lengths
from loadatlas.stats.extremes.names import OK, PEAK_LAWS, SHAPED_LAWS, choose_method, parameter_count
from loadatlas.years import are_years

MIN_COUNT = 10
_FEWEST_POSSIBLE = 5
_ROWS_AT_ONCE = 8192
_LARGEST_VALUE = 1e305
_NOT_POSITIVE = "the lognormal law needs values above zero"


def fit_maxima(
    samples: ArrayLike,
    distribution: str = "gumbel",
    method: str | None = None,
    *,
    zero_mass: bool = False,
    minima: bool = False,
    blocks_per_year: ArrayLike = 1.0,
    min_count: int = MIN_COUNT,
) -> Fits:
    """Fit block maxima: one series per row, padded with NaN, or a list of series of any lengths.

    ``distribution`` is gumbel, gev, lognormal or normal. ``method`` is moments, lmoments, mle or, for
    Gumbel, finite_sample; by default moments for gumbel and normal, and mle for gev and lognormal.
    With ``zero_mass``, the zeros of a series without negative values are a point mass, and the
    distribution describes the rest. With ``minima``, the values are block minima.
    """
    method = choose_method(distribution, method)
    if distribution in PEAK_LAWS:
        raise RefusalError(f"{distribution} describes peaks over a threshold, not maxima. Use fit_peaks.")
    _warn_if_rows_are_years(samples)
    values = as_rows(samples)
    ascending = np.sort(-values if minima else values, axis=1)
    n = np.count_nonzero(ascending == ascending, axis=1)
    zeros = np.zeros_like(n)
    if zero_mass and not minima and (with_zeros := np.flatnonzero(ascending[:, 0] == 0)).size:
        is_zero = ascending[with_zeros] == 0
        zeros[with_zeros] = is_zero.sum(axis=1)
        ascending[with_zeros] = np.sort(np.where(is_zero, np.nan, ascending[with_zeros]), axis=1)
    status = _screen(distribution, ascending, n, zeros, min_count)
    if minima:
        status[status == _NOT_POSITIVE] = "the lognormal law needs minima below zero"
    location, scale, shape = _estimate_all(distribution, method, ascending, n - zeros, status)
    per_year = np.broadcast_to(np.asarray(blocks_per_year, dtype=float), n.shape)
    zero_share = zeros / np.maximum(n, 1)
    return Fits(
        distribution, method, location, scale, shape, status, n, zero_share, per_year, ascending, minima
    )


def fit_peaks(
    peaks: ArrayLike,
    threshold: ArrayLike,
    years: ArrayLike,
    distribution: str = "gpd",
    method: str | None = None,
    *,
    minima: bool = False,
    min_count: int = MIN_COUNT,
) -> Fits:
    """Fit independent peaks, one NaN-padded series per row, that were observed in ``years`` years.

    Only values strictly beyond the row's ``threshold`` count. Their excesses follow the generalised
    Pareto (gpd) or the exponential law, and they arrive as a Poisson process.
    """
    method = choose_method(distribution, method)
    if distribution not in PEAK_LAWS:
        raise RefusalError(f"peaks over a threshold follow gpd or exponential, not {distribution}.")
    sign = -1.0 if minima else 1.0
    values = sign * as_rows(peaks)
    level = sign * np.broadcast_to(np.asarray(threshold, dtype=float), len(values))
    ascending = np.sort(np.where(values > level[:, None], values, np.nan), axis=1)
    n = np.count_nonzero(ascending == ascending, axis=1)
    status = _screen(distribution, ascending, n, np.zeros_like(n), min_count)
    observed = np.broadcast_to(np.asarray(years, dtype=float), n.shape)
    per_year = n / np.where((n > 0) & (observed > 0) & np.isfinite(observed), observed, np.nan)
    status[(status == OK) & np.isnan(per_year)] = "the length of the record is not known"
    location, scale, shape = _estimate_all(distribution, method, ascending - level[:, None], n, status)
    no_zeros = np.zeros(len(n))
    return Fits(
        distribution, method, level + location, scale, shape, status, n, no_zeros, per_year, ascending, minima
    )


def refused(fits: Fits, reasons: TextArray) -> Fits:
    """The fits with those withdrawn whose entry in ``reasons`` is not ``"ok"``."""
    keep = reasons == OK
    location, scale, shape = np.where(keep, [fits.location, fits.scale, fits.shape], np.nan)
    return replace(
        fits, location=location, scale=scale, shape=shape, status=np.where(keep, fits.status, reasons)
    )


def as_rows(samples: ArrayLike) -> FloatArray:
    """One series, or one per row, as a matrix with at least one column. What is missing becomes NaN."""
    remedy = "Give numbers, one series per row."
    try:
        values = np.atleast_2d(_numbers(samples))
    except (TypeError, ValueError) as error:
        raise RefusalError(f"the samples are not a table of numbers. {remedy}") from error
    if values.ndim > 2:
        raise RefusalError(f"the samples have {values.ndim} dimensions. {remedy}")
    return values if values.shape[1] else np.full((len(values), 1), np.nan)


def _warn_if_rows_are_years(samples: object) -> None:
    index = getattr(samples, "index", None)
    if index is None or getattr(samples, "ndim", 0) != 2:
        return
    if are_years(index):
        warnings.warn(
            "fit_maxima fits each row, but the rows of this frame look like years, so the levels are not "
            "those of its stations. Use loadatlas.fit_frame(frame), or pass frame.T.",
            stacklevel=3,
        )


def _numbers(samples: ArrayLike) -> FloatArray:
    """Lists of unequal length are padded. numpy would take dates and complex values for real numbers."""
    if isinstance(samples, list | tuple) and samples and all(map(_is_series, samples)):
        rows = [_numbers(row) for row in samples]
        padded = np.full((len(rows), max(map(len, rows)), *rows[0].shape[1:]), np.nan)
        for place, row in zip(padded, rows, strict=True):
            place[: len(row)] = row
        return padded
    if isinstance(samples, np.ma.MaskedArray):
        samples = np.where(np.ma.getmaskarray(samples), np.nan, samples)
    values = np.asarray(samples)
    if values.dtype.kind in "mMc":
        raise TypeError(values.dtype)
    if values.dtype == object and hasattr(samples, "isna"):
        values = np.where(samples.isna(), np.nan, values)
    return np.asarray(values, dtype=float, order="C")


def _is_series(item: object) -> bool:
    return isinstance(item, list | tuple) or getattr(item, "ndim", 0) > 0


def _screen(
    distribution: str, ascending: FloatArray, n: IntArray, zeros: IntArray, min_count: int
) -> TextArray:
    """Why each series cannot be fitted, or ok. Later reasons override earlier ones."""
    status = np.empty(len(n), dtype=object)
    status[:] = OK
    noun = "peaks" if distribution in PEAK_LAWS else "values"
    fitted, needed = n - zeros, max(min_count, _FEWEST_POSSIBLE)
    least, greatest = ascending[:, 0], ascending[np.arange(len(n)), np.maximum(fitted - 1, 0)]
    size = np.maximum(np.abs(least), np.abs(greatest))
    distinct = 1 + np.count_nonzero(ascending[:, 1:] > ascending[:, :-1], axis=1)
    status[distinct <= max(parameter_count(distribution), 2)] = f"too few distinct {noun}"
    if distribution == "lognormal":
        status[least <= 0] = _NOT_POSITIVE
    with np.errstate(invalid="ignore", over="ignore"):
        status[greatest - least <= ROUNDING * size] = f"constant series: all {noun} are equal"
    status[size > _LARGEST_VALUE] = "the series holds an infinite value"
    non_zero_needed = min(needed, MIN_COUNT if distribution in SHAPED_LAWS else _FEWEST_POSSIBLE)
    for row in np.flatnonzero((zeros > 0) & (fitted < non_zero_needed)):
        status[row] = f"too few values above zero: {fitted[row]} of {n[row]}, {non_zero_needed} needed"
    status[(zeros > 0) & (fitted == 0)] = "constant series: all values are zero"
    for row in np.flatnonzero(n < needed):
        status[row] = f"too few {noun}: {n[row]}, {needed} needed" if n[row] else f"no {noun}"
    return status


def _estimate_all(
    distribution: str, method: str, ascending: FloatArray, lengths: IntArray, status: TextArray
) -> FloatArray:
    """Estimate the rows whose status is ok, and write into ``status`` why an estimate is rejected."""
    found = np.full((3, len(status)), np.nan)
    wanted = status == OK
    for rows, sample in equal_lengths(ascending, lengths, wanted):
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            part = slice(start, start + _ROWS_AT_ONCE)
            found[:, rows[part]] = estimate(distribution, method, sample[part])
    rejections = {
        "no estimate: the search did not converge": wanted
        & ~(np.isfinite(found).all(axis=0) & (found[1] > 0)),
        "no regular estimate: the shape is −1 or less, as if the values were capped": found[2] <= -1,
        "no usable estimate: the shape is 1 or more, a tail with no mean": found[2] >= 1 - 1e-9,
    }
    for reason, rows_rejected in rejections.items():
        status[rows_rejected], found[:, rows_rejected] = reason, np.nan
    return found
