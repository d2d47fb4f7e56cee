"""One trend for a whole network, with an error that allows for shared storms and persistent years."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.extremes.names import NORMAL_BOUND, TAIL

_FEWEST_VALUES, _FEWEST_YEARS = 5, 10
_STEPS = 4
_MOST_PERSISTENCE = 0.7
_MOST_WEIGHT = 4.0
"""As a multiple of the usual station's."""


@dataclass(frozen=True, eq=False)
class PooledTrend:
    slope: float
    """The change per year: of the logarithm if ``is_relative``, and otherwise in the values' unit."""
    error: float
    """Its standard error, widened so that 1.96 of them span Student's 95 % interval."""
    scatter: float
    """The standard deviation of the stations' true slopes about it."""
    p_value: float
    is_relative: bool
    n_stations: int
    first_year: int
    last_year: int

    def moved(self, values: FloatArray, years: FloatArray, year: float) -> FloatArray:
        """The values as they would have been in the climate of one year."""
        change = self.slope * (year - years)
        return np.asarray(values * np.exp(change) if self.is_relative else values + change)


def pooled_trend(values: FloatArray, years: FloatArray, *, is_relative: bool) -> PooledTrend:
    """The slope that the NaN-padded rows share, when each keeps its own level.

    A relative trend scales the values, and leaves zeros out. Each year counts as one witness, however
    many stations saw it.
    """
    used = np.isfinite(values + years) & ((values > 0) | (not is_relative))
    varies = np.where(used, values, -np.inf).max(axis=1) > np.where(used, values, np.inf).min(axis=1)
    rows = (used.sum(axis=1) >= _FEWEST_VALUES) & varies
    used = used[rows]
    x, time = np.where(used, values[rows], 0), np.where(used, years[rows], 0)
    year = np.floor(time[used] + 1e-6).astype(np.intp)
    first, last = int(year.min(initial=9999)), int(year.max(initial=0))
    if np.count_nonzero(seen := np.bincount(year - first)) < _FEWEST_YEARS:
        raise RefusalError(f"a trend needs dated values from {_FEWEST_YEARS} years or more")
    count = used.sum(axis=1, keepdims=True)

    def centred(each: FloatArray) -> FloatArray:
        return np.asarray(used * (each - each.sum(axis=1, keepdims=True) / count))

    def departures(slope: float) -> FloatArray:
        steady = x * np.exp(-slope * time) if is_relative else x - slope * time
        return centred(steady * count / steady.sum(axis=1, keepdims=True) if is_relative else steady)

    time, slope = centred(time), 0.0
    variance = (departures(0) ** 2).sum(axis=1) / (count[:, 0] - 1)
    weight = 1 / np.maximum(variance, np.median(variance) / _MOST_WEIGHT)
    spread = np.maximum(np.vecdot(time, time), 1e-9)
    for _ in range(_STEPS if is_relative else 1):
        slope += float(weight @ np.vecdot(time, departures(slope)) / (weight @ spread))

    left, lever = departures(slope), weight[:, None] * time / (weight @ spread)
    pull, leverage, anomaly = (
        np.bincount(year - first, each[used])
        for each in (lever * left, lever * time, left * weight[:, None] ** 0.5)
    )
    slope_variance = (pull**2 / (1 - leverage - 1 / np.count_nonzero(seen)).clip(0.1)).sum()
    own_slope = np.vecdot(time, left) / spread
    own_variance = np.vecdot(left, left) / (count[:, 0] - 1) / spread
    excess = np.average(own_slope**2 - own_variance + slope_variance, weights=weight * spread)
    error = max(np.sqrt(slope_variance * _persistence(anomaly / np.sqrt(seen.clip(1)))), 1e-12)
    freedom = max(1 / float(leverage @ leverage) - 1, 2.0)
    return PooledTrend(
        slope=slope,
        error=float(error * special.stdtrit(freedom, 1 - TAIL) / NORMAL_BOUND),
        scatter=float(np.sqrt(max(excess, 0))) if len(x) > 1 else 0.0,
        p_value=float(2 * special.stdtr(freedom, -abs(slope) / error)),
        is_relative=is_relative,
        n_stations=len(x),
        first_year=first,
        last_year=last,
    )


def _persistence(anomaly: FloatArray) -> float:
    """The factor on a slope's variance where one year of the network resembles the next."""
    correlation = anomaly[1:] @ anomaly[:-1] / max(float(anomaly @ anomaly), 1e-300)
    # Taking out a mean and a slope lowers the correlation by about this much.
    correlation = np.clip(correlation + 2 / len(anomaly), 0, _MOST_PERSISTENCE)
    return float((1 + correlation) / (1 - correlation))
