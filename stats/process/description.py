"""What one record says about its process."""

from dataclasses import dataclass

import numpy as np

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.blocks.calendar import DAY_S, months

MONTH_DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


@dataclass(frozen=True)
class Seasons:
    """Statistics by calendar month, January first along the last axis. NaN for a month never observed."""

    years: FloatArray
    """How many times over each month was observed."""
    mean: FloatArray
    std: FloatArray
    skewness: FloatArray
    nonzero_share: FloatArray


@dataclass(frozen=True)
class Oscillation:
    """The local extremes of a record. A run of equal values counts as one value."""

    maxima_per_day: float
    mean_minimum: float
    mean_maximum: float


def describe(slot: IntArray, value: FloatArray, step_s: int = DAY_S) -> tuple[Seasons, float]:
    """The monthly statistics and the effective frequency in 1/day of values taken every ``step_s`` seconds.

    ``slot`` numbers the steps since 1970 and may have gaps. The frequency is the standard deviation of the
    rate of change over that of the value, both taken about their monthly means.
    """
    day = slot if step_s == DAY_S else slot * step_s // DAY_S
    blocks = months(day)
    bounds = day.searchsorted(blocks.edges)
    sizes = bounds[1:] - bounds[:-1]
    (filled,) = sizes.nonzero()
    month, starts = (blocks.start_month - 1 + filled) % 12, bounds[filled]

    def total(values: FloatArray | BoolArray) -> FloatArray:
        sums = np.add.reduceat(values, starts, dtype=np.int32 if values.dtype == bool else None)
        return np.bincount(month, sums, 12).astype(float, copy=False)

    count = np.bincount(month, sizes[filled], 12)
    (before_gap,) = np.concatenate([slot[1:] - slot[:-1] != 1, [True]]).nonzero()
    change = np.empty(len(value))
    np.subtract(value[1:], value[:-1], out=change[:-1])
    change[before_gap] = 0
    square, steps = (
        value * value,
        count - np.bincount(month[starts.searchsorted(before_gap, "right") - 1], None, 12),
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        mean, second, third = total(value) / count, total(square) / count, total(square * value) / count
        variance = np.where(second - mean**2 < 1e-12 * second, 0.0, second - mean**2)
        skewness = np.where(variance == 0, 0.0, (third - 3 * mean * variance - mean**3) / variance**1.5)
        change_variance = total(change * change) / steps - (total(change) / steps) ** 2
        ratio = (MONTH_DAYS @ np.maximum(change_variance, 0)) / (MONTH_DAYS @ variance)
        nonzero_share = total(value != 0) / count
    seasons = Seasons(count * step_s / DAY_S / MONTH_DAYS, mean, np.sqrt(variance), skewness, nonzero_share)
    return seasons, float(np.sqrt(ratio)) * DAY_S / step_s


def oscillation(value: FloatArray, step_s: int = DAY_S) -> Oscillation:
    """The local extremes of values taken every ``step_s`` seconds."""
    distinct = value[np.append(True, np.diff(value) != 0)]
    rising = np.diff(distinct) > 0
    tops, bottoms = distinct[1:-1][rising[:-1] & ~rising[1:]], distinct[1:-1][~rising[:-1] & rising[1:]]
    if not (len(tops) and len(bottoms)):
        return Oscillation(np.nan, np.nan, np.nan)
    return Oscillation(len(tops) / len(value) * DAY_S / step_s, float(bottoms.mean()), float(tops.mean()))


def exceeded_for(value: FloatArray, time_share: float) -> float:
    """The observed value that is exceeded for a share of the time."""
    from_top = len(value) - min(int((1 - time_share) * len(value)), len(value) - 1)
    # Partitioning is ten times as slow where half of the values are alike, as on snowless days.
    high = value[value > value.mean()]
    return float(np.partition(high if len(high) >= from_top else value, -from_top)[-from_top])
