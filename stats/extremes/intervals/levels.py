"""Return levels with their 95 % confidence intervals."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.extremes.intervals.bootstrap import bootstrap_bounds
from loadatlas.stats.extremes.intervals.delta import delta_bounds
from loadatlas.stats.extremes.intervals.profile import profile_bounds
from loadatlas.stats.extremes.models import Fits, checked_periods
from loadatlas.stats.extremes.names import NORMAL_BOUND, choose_interval


@dataclass(frozen=True, eq=False)
class Levels:
    """The levels and bounds are ``(series, periods)``. A bound that the data do not set is infinite."""

    return_period_years: FloatArray
    value: FloatArray
    lower: FloatArray
    upper: FloatArray
    interval: str

    @classmethod
    def of(cls, fits: Fits, periods: FloatArray, bounds: FloatArray, interval: str) -> "Levels":
        """From bounds in standard form: the mild one, which for minima is the upper, and the severe one."""
        bounds = fits.in_units(bounds)
        value = fits.return_level(periods)
        lower, upper = np.where(np.isnan(value), np.nan, bounds[::-1] if fits.is_minimum else bounds)
        return cls(periods, value, np.minimum(lower, value), np.maximum(upper, value), interval)

    def widened(self, error: FloatArray, *, is_relative: bool) -> "Levels":
        """With one more independent standard error for each series: of the logarithm, if relative."""
        reach = NORMAL_BOUND * error[:, None]
        with np.errstate(divide="ignore", invalid="ignore"):
            if is_relative:
                lower = self.value / np.exp(np.hypot(np.log(self.value / self.lower.clip(0)), reach))
                upper = self.value * np.exp(np.hypot(np.log(self.upper / self.value), reach))
            else:
                lower = self.value - np.hypot(self.value - self.lower, reach)
                upper = self.value + np.hypot(self.upper - self.value, reach)
        moves = (reach > 0) & ((self.value > 0) | (not is_relative))
        return replace(
            self, lower=np.where(moves, lower, self.lower), upper=np.where(moves, upper, self.upper)
        )


def return_levels(
    fits: Fits,
    return_period_years: ArrayLike = 50,
    interval: str = "auto",
    *,
    samples: int | None = None,
    seed: int = 0,
) -> Levels:
    """The levels of each fit and their intervals: delta, profile, bootstrap, none, or auto.

    ``auto`` is the profile likelihood for gev and gpd by maximum likelihood, and otherwise the bootstrap,
    which draws ``samples`` samples from ``seed``.
    """
    periods = np.atleast_1d(checked_periods(return_period_years))
    interval = choose_interval(fits.distribution, fits.method, interval)
    if interval == "profile":
        bounds = profile_bounds(fits, periods)
    elif interval == "bootstrap":
        bounds = bootstrap_bounds(fits, periods, samples, seed)
    elif interval == "delta":
        bounds = delta_bounds(fits, periods, seed)
    else:
        bounds = np.full((2, len(fits), len(periods)), np.nan)
    return Levels.of(fits, periods, bounds, interval)
