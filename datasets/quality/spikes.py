"""Values that leap away from those before and after them.

A leap beyond what the weather can do is set aside. A smaller one is left to the neighbours.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.quality.findings import Action, Finding
from loadatlas.datasets.quality.outliers import quartile_fence
from loadatlas.datasets.quality.years import DAY_S, quantile, seconds, yearly_peaks
from loadatlas.datasets.series import Series

Floats = NDArray[np.float64]

# About the most that a snow cover loses in one day, by rain on snow or by settling.
_DAILY_LOSS_MM = {"snow_water_equivalent": 75.0, "snow_depth": 800.0}
# A pack this deep takes weeks to melt, so it cannot come and go unseen between reports.
_DEEP_PACK_MM = {"snow_water_equivalent": 300.0, "snow_depth": 1500.0}
_WIDEST_SNOW_SPIKE = 3
_LONGEST_SURVEY_GAP_DAYS = 11
_HABIT_FACTOR = 4.0
_HABIT_YEARS = 3

_TEMPERATURE_LEAP_C = (10.0, 25.0)
_MEAN_WIND_LEAP_MPS = (15.0, 30.0)
_PEAK_WIND_LEAP_MPS = (30.0, 55.0)


@dataclass(frozen=True)
class _Leaps:
    """Runs of ``width`` values that all stand above the value before and the value after."""

    first: NDArray[np.intp]
    width: int
    height: Floats
    before: Floats
    after: Floats
    gap_days: Floats
    """The longer of the two intervals that separate the run from those values."""


def spike(series: Series) -> Iterator[Finding]:
    if series.variable in _DAILY_LOSS_MM:
        yield from _snow_spikes(series)
    elif series.variable.startswith("temperature"):
        yield from _temperature_spikes(series)
    elif series.variable in ("wind_speed", "wind_gust"):
        yield from _wind_spikes(series)


def _leaps(time: NDArray[np.datetime64], value: Floats, rises: NDArray[np.intp], width: int = 1) -> _Leaps:
    first = rises[rises + width < len(value)]
    before, after = value[first - 1], value[first + width]
    lowest = np.minimum.reduce([value[first + step] for step in range(width)])
    clock = seconds(time)
    gap_s = np.maximum(clock[first] - clock[first - 1], clock[first + width] - clock[first + width - 1])
    return _Leaps(first, width, lowest - np.maximum(before, after), before, after, gap_s / DAY_S)


def _rises(value: Floats, least: float) -> NDArray[np.intp]:
    return (value[1:] - value[:-1] > least).nonzero()[0] + 1


def _findings(
    series: Series,
    leaps: _Leaps,
    impossible: NDArray[np.bool_],
    strange: NDArray[np.bool_],
    if_contradicted: Action = "set_aside",
) -> Iterator[Finding]:
    for k in np.flatnonzero(impossible | strange):
        at = leaps.first[k] + np.arange(leaps.width)
        before, after = series.value[[at[0] - 1, at[-1] + 1]]
        reason = f"a leap between values of {before:g} and {after:g} {series.unit}"
        sign = 1 if series.value[at[0]] > before else -1
        action = "set_aside" if impossible[k] else if_contradicted
        yield Finding("spike", action, reason, at, asks_neighbours=not impossible[k], sign=sign)


def _temperature_spikes(series: Series) -> Iterator[Finding]:
    # Single values only: a chinook or an arctic outbreak of two or three days can reach 25 °C.
    strange, impossible = _TEMPERATURE_LEAP_C
    for value in (series.value, -series.value):
        leaps = _leaps(series.time, value, _rises(value, strange))
        # With few readings a day, noon and dawn are leaps of their own.
        is_daily = (leaps.gap_days > 0.9) & (leaps.gap_days < 2.1)
        is_impossible = (leaps.height > impossible) & (is_daily | (leaps.gap_days <= 6 / 24))
        is_strange = (leaps.height > strange) & (is_daily | (leaps.gap_days <= 3 / 24))
        yield from _findings(series, leaps, is_impossible, is_strange)


def _wind_spikes(series: Series) -> Iterator[Finding]:
    leaps = _leaps(series.time, series.value, _rises(series.value, _MEAN_WIND_LEAP_MPS[0]))
    # A thunderstorm gives one station one violent gust, and a hurricane passes within a day.
    is_peak = series.variable == "wind_gust" or series.is_daily_peak or np.all(leaps.gap_days >= 1)
    strange, impossible = _PEAK_WIND_LEAP_MPS if is_peak else _MEAN_WIND_LEAP_MPS
    is_lone = (leaps.height > 2 * np.maximum(leaps.before, leaps.after)) & (
        leaps.gap_days <= (2 if is_peak else 0.25)
    )
    height = np.where(is_lone, leaps.height, 0)
    action: Action = "doubted" if is_peak else "set_aside"
    yield from _findings(series, leaps, height > impossible, height > strange, action)


def _snow_spikes(series: Series) -> Iterator[Finding]:
    daily_loss = _DAILY_LOSS_MM[series.variable]
    rises = _rises(series.value, 0.2 * daily_loss)
    for width in range(1, _WIDEST_SNOW_SPIKE + 1) if len(rises) else ():
        leaps = _leaps(series.time, series.value, rises, width)
        loss = daily_loss * np.maximum(leaps.gap_days, 0.25) ** 0.75 * width**0.5
        height = np.where(_between_dropouts(series.value, leaps), 0, leaps.height)
        strange, unseen = height > 0.4 * loss, _is_unseen_pack(series, leaps, height)
        if not (strange | unseen).any():
            continue
        strange &= height > _HABIT_FACTOR * _usual_leap(series, width)
        impossible = unseen | (strange & ((height > loss) | _is_decimal_slip(leaps)))
        strange &= (leaps.gap_days <= _LONGEST_SURVEY_GAP_DAYS) & (width == 1)
        yield from _findings(series, leaps, impossible, strange)


def _between_dropouts(value: Floats, leaps: _Leaps) -> NDArray[np.bool_]:
    """Whether it is the two low values that are wrong, as the next ones out agree with the run."""
    outer = value.take([leaps.first - 2, leaps.first + leaps.width + 1], mode="clip").min(axis=0)
    return np.asarray(outer > np.maximum(leaps.before, leaps.after) + leaps.height / 2)


def _is_unseen_pack(series: Series, leaps: _Leaps, height: Floats) -> NDArray[np.bool_]:
    """One report of a deep pack, far beyond the station's winters, with no trace in the reports beside it."""
    is_deep = height > np.maximum(_DEEP_PACK_MM[series.variable], 5 * np.maximum(leaps.before, leaps.after))
    if leaps.width > 1 or not is_deep.any():
        return np.zeros(len(height), dtype=bool)
    return np.asarray(is_deep & (height > quartile_fence(yearly_peaks(series.time, series.value))))


def _is_decimal_slip(leaps: _Leaps) -> NDArray[np.bool_]:
    """Ten times a cover that then goes on as it was: no thaw stops just where the snowfall began."""
    low, high = np.minimum(leaps.before, leaps.after), np.maximum(leaps.before, leaps.after)
    return np.asarray((leaps.height > 6 * high) & (low > high / 2))


def _usual_leap(series: Series, width: int) -> float:
    """The highest leap of an ordinary year. It is large where zeros stand for days without a survey."""
    leaps = _leaps(series.time, series.value, _rises(series.value, 0), width)
    height = np.zeros(len(series.value))
    height[leaps.first] = leaps.height
    peaks = yearly_peaks(series.time, height)
    return quantile(peaks, 0.5) if len(peaks) >= _HABIT_YEARS else 0.0
