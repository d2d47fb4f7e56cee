"""Fitted models of many series, and the levels and probabilities that follow from them."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.extremes import laws
from loadatlas.stats.extremes.names import OK, PEAK_LAWS

TextArray = NDArray[np.object_]


@dataclass(frozen=True, eq=False)
class Fits:
    """One model per series. Where ``status`` is not ``"ok"``, parameters and results are NaN.

    The methods give shape ``(series,)`` for a number, and ``(series, k)`` for ``k`` values that all
    series share or for a ``(series, k)`` array.
    """

    distribution: str
    method: str
    location: FloatArray
    """Of ln x for the lognormal law; the threshold for peaks; of the negated values for minima."""
    scale: FloatArray
    shape: FloatArray
    """ξ, positive for a heavy tail (the opposite of scipy's ``c``); 0 for a law that has none."""
    status: TextArray
    n: IntArray
    """The number of maxima or peaks, zeros included."""
    zero_share: FloatArray
    """The share of maxima taken as a point mass at zero; the distribution describes the others."""
    blocks_per_year: FloatArray
    sample: FloatArray
    """What the distribution was fitted to, ascending and NaN-padded. Stored models have no columns."""
    is_minimum: bool = False

    def __len__(self) -> int:
        return len(self.status)

    @property
    def ok(self) -> BoolArray:
        return np.asarray(self.status == OK, dtype=bool)

    @property
    def sign(self) -> float:
        return -1.0 if self.is_minimum else 1.0

    @property
    def n_fitted(self) -> IntArray:
        """The number of values that the distribution describes."""
        return np.asarray(np.rint(self.n * (1 - self.zero_share)), dtype=np.intp)

    def take(self, rows: ArrayLike) -> "Fits":
        """The models picked by a position, by positions or by a mask."""
        index = np.atleast_1d(rows)
        held = ((field.name, getattr(self, field.name)) for field in fields(self))
        picked: dict[str, Any] = {name: each[index] for name, each in held if isinstance(each, np.ndarray)}
        return replace(self, **picked)

    def return_level(self, return_period_years: ArrayLike) -> FloatArray:
        """The level that one block or peak passes in T years, on average: 1 in 12 T monthly maxima."""
        periods = checked_periods(return_period_years)
        level = self._level(self.exceedance(periods))
        return level if periods.ndim else level[:, 0]

    def cdf(self, value: ArrayLike) -> FloatArray:
        """The probability that a year's maximum (for minima: its minimum) is at most ``value``."""
        given = np.asarray(value, dtype=float)
        log_safe = self._log_safe_year(np.atleast_2d(given))
        probability = -np.expm1(log_safe) if self.is_minimum else np.exp(log_safe)
        return np.asarray(probability if given.ndim else probability[:, 0])

    def quantile(self, probability: ArrayLike) -> FloatArray:
        """The inverse of ``cdf``. Models of peaks give the threshold for a year without a peak."""
        given = np.asarray(probability, dtype=float)
        with np.errstate(divide="ignore"):
            log_safe = np.log1p(-np.atleast_2d(given)) if self.is_minimum else np.log(np.atleast_2d(given))
        rate = -log_safe / self.blocks_per_year[:, None]
        per_block = np.minimum(rate, 1) if self.distribution in PEAK_LAWS else -np.expm1(-rate)
        level = self._level(self._among_fitted(per_block))
        return level if given.ndim else level[:, 0]

    def exceedance(self, periods: FloatArray) -> FloatArray:
        """The ``(series, k)`` probabilities with which the distribution exceeds the return levels."""
        return self._among_fitted(1 / (np.atleast_2d(periods) * self.blocks_per_year[:, None]))

    def standardised(self, signed: FloatArray) -> FloatArray:
        """Values, negated for minima, in the distribution's standard form."""
        return laws.to_standard(self.distribution, signed, self.location[:, None], self.scale[:, None])

    def in_units(self, standard: FloatArray) -> FloatArray:
        """The ``(series, k)`` levels that standard values stand for."""
        level = laws.from_standard(self.distribution, standard, self.location[:, None], self.scale[:, None])
        return self.sign * np.where(self.zero_share[:, None] > 0, np.maximum(level, 0), level)

    def groups(self) -> Iterator[tuple[IntArray, FloatArray]]:
        """The fitted series of each length: their positions and their samples."""
        return equal_lengths(self.sample, self.n_fitted, self.ok)

    def _among_fitted(self, per_block: FloatArray) -> FloatArray:
        share = np.where(self.ok, 1 - self.zero_share, np.nan)[:, None]
        # Where every value is zero, so is every level.
        return np.where(share == 0, np.inf, per_block / np.where(share == 0, 1, share))

    def _level(self, exceedance: FloatArray) -> FloatArray:
        level = self.in_units(laws.standard_level(self.distribution, exceedance, self.shape[:, None]))
        return np.where(exceedance > 1, np.where(self.zero_share[:, None] > 0, 0.0, np.nan), level)

    def _log_safe_year(self, value: FloatArray) -> FloatArray:
        """The logarithm of the probability that a year brings nothing more severe than ``value``."""
        standard = self.standardised(self.sign * value)
        exceedance = laws.standard_exceedance(self.distribution, standard, self.shape[:, None])
        zero_share, per_year = self.zero_share[:, None], self.blocks_per_year[:, None]
        if self.distribution in PEAK_LAWS:
            return -per_year * exceedance
        if zero_share.any():
            is_below_all = (zero_share > 0) & (value < 0) & self.ok[:, None]
            exceedance = np.where(is_below_all, 1, exceedance * (1 - zero_share))
        with np.errstate(divide="ignore"):
            return np.asarray(per_year * np.log1p(-exceedance))


def checked_periods(return_period_years: ArrayLike) -> FloatArray:
    """Return periods as an array; each must be over one year."""
    periods = np.asarray(return_period_years, dtype=float)
    if (bad := periods[~((periods > 1) & np.isfinite(periods))]).size:
        raise RefusalError(f"a return period must be a finite number of years over 1, not {bad[0]:g}.")
    return periods


def equal_lengths(
    padded: FloatArray, lengths: IntArray, wanted: BoolArray
) -> Iterator[tuple[IntArray, FloatArray]]:
    """The wanted rows of each length, without their padding.

    Working on these keeps masks out of the numerics, and a series' result the same, bit for bit,
    whatever else is in the batch.
    """
    for length in np.unique(lengths[wanted]):
        rows = np.flatnonzero(wanted & (lengths == length))
        yield rows, padded[rows, :length]
