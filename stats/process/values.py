"""Design values of a quasi-stationary process, for many stations at once."""

from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import dataclass, replace

import numpy as np

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.process.description import MONTH_DAYS, Seasons
from loadatlas.stats.process.ordinates import OrdinateLaw

_LEVELS = 300
_STATIONS_AT_ONCE = 125
_THREADS = 2
_MONTH_SHARES = MONTH_DAYS / MONTH_DAYS.sum()


@dataclass(frozen=True)
class ProcessModel:
    """The process of each station, tabulated on an even grid of levels."""

    levels: FloatArray
    density: FloatArray
    """The density of the value at a random moment of the year."""
    crossings_per_year: FloatArray

    @property
    def _spacing(self) -> FloatArray:
        return self.levels[:, 1:2] - self.levels[:, :1]

    def limit(self, return_period_years: float) -> FloatArray:
        """The highest level that is crossed upwards once in the return period; NaN if none is so often."""
        return _last_level(self.levels, self.crossings_per_year, 1 / return_period_years)

    def serviceability(self, time_share: float) -> FloatArray:
        """The level that is exceeded for a share of the time; zero for a load that acts for less."""
        share_above = np.cumsum(self.density[:, ::-1], axis=1)[:, ::-1] * self._spacing
        level = _last_level(self.levels - self._spacing / 2, share_above, time_share)
        return np.where(share_above[:, 0] < time_share, 0.0, level)

    def creep_equivalent(self, exponent: float) -> FloatArray:
        """The constant load that gives the same creep, when the rate of creep is a power of the load."""
        moment = np.sum(self.levels**exponent * self.density * self._spacing, axis=1)
        return np.asarray(moment ** (1 / exponent))


def process_model(
    seasons: Seasons, frequency_per_day: FloatArray, law: OrdinateLaw, *, is_positive: bool = True
) -> ProcessModel:
    """Up-crossings by Rice's formula, λ(x) = ω/√(2π) ∫ S(t) f(x, t) dt over the year. One row per station."""
    spread = seasons.std / np.sqrt(np.maximum(seasons.nonzero_share, 1e-9))
    high = np.max(seasons.mean + 12 * spread, axis=1, keepdims=True)
    low = 0.0 if is_positive else np.min(seasons.mean - 5 * spread, axis=1, keepdims=True)
    levels = low + (high - low) * (np.arange(_LEVELS) + 0.5) / _LEVELS
    density, flux = np.empty_like(levels), np.empty_like(levels)

    def tabulate(first: int) -> None:
        rows = slice(first, first + _STATIONS_AT_ONCE)
        varies = seasons.std[rows] > 0
        statistics = Seasons(**{name: each[rows][varies] for name, each in vars(seasons).items()})
        monthly = np.zeros((*varies.shape, _LEVELS))
        monthly[varies] = law(levels[rows][varies.nonzero()[0]], statistics)
        density[rows] = np.einsum("m,sml->sl", _MONTH_SHARES, monthly)
        flux[rows] = np.einsum("sm,sml->sl", np.where(varies, MONTH_DAYS * seasons.std[rows], 0), monthly)

    with ThreadPoolExecutor(_THREADS) as pool:
        # Each thread takes over the caller's handling of floating-point errors.
        starts = range(0, len(levels), _STATIONS_AT_ONCE)
        for part in [pool.submit(copy_context().run, tabulate, first) for first in starts]:
            part.result()
    return ProcessModel(levels, density, frequency_per_day[:, None] / np.sqrt(2 * np.pi) * flux)


def mirrored(seasons: Seasons) -> Seasons:
    """The statistics of the negated process, whose high values are the low ones."""
    return replace(seasons, mean=-seasons.mean, skewness=-seasons.skewness)


def yearly_mean(seasons: Seasons) -> FloatArray:
    return np.asarray(seasons.mean @ _MONTH_SHARES)


def cyclic_amplitude(
    seasons: Seasons, frequency_per_day: FloatArray, maxima_per_day: FloatArray
) -> FloatArray:
    """Half the distance between the mean local maximum and the mean local minimum.

    Each cycle travels four amplitudes, and a normal rate of change travels ω S √(2/π) a day.
    """
    travel_per_day = frequency_per_day * (seasons.std @ _MONTH_SHARES) * np.sqrt(2 / np.pi)
    return np.asarray(travel_per_day / (4 * maxima_per_day))


def _last_level(levels: FloatArray, curve: FloatArray, target: float) -> FloatArray:
    """Where each curve last falls through the target, interpolated in its logarithm."""
    falls = (curve[:, :-1] >= target) & (curve[:, 1:] < target)
    row, at = np.arange(len(curve)), falls.shape[1] - 1 - falls[:, ::-1].argmax(axis=1)
    before, after = (np.log(np.maximum(curve[row, k], 1e-300)) for k in (at, at + 1))
    fraction = (before - np.log(target)) / np.maximum(before - after, 1e-300)
    level = levels[row, at] + np.clip(fraction, 0, 1) * (levels[row, at + 1] - levels[row, at])
    return np.where(falls.any(axis=1) & (curve[:, -1] < target), level, np.nan)
