"""Warm and cold extremes of the daily mean temperature."""

from collections.abc import Iterator, Mapping

import numpy as np

from loadatlas.datasets.series import Series
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.pipelines.loads.families.common import LoadRecord, load_rows, process_rows, refused
from loadatlas.pipelines.loads.rows import Rows
from loadatlas.pipelines.project.settings.loads import TemperatureSettings
from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.blocks.calendar import DAY_S, daily_maxima, day_numbers, run_starts, seconds
from loadatlas.stats.blocks.maxima import annual_maxima
from loadatlas.stats.process.description import exceeded_for, oscillation

_LOADS = ("temperature_warm", "temperature_cold")
_PARTS_OF_DAY = 4
_ORIGINS = np.array(
    ["", "mean of the day's reports", "one value a day taken as the mean", "mean of minimum and maximum"]
)
_MEASURED, _FROM_REPORTS, _FROM_ONE, _FROM_EXTREMES = range(4)
_NO_MEANS = (
    "no daily means: they need temperature_mean, both temperature_min and temperature_max, "
    "or a report in each quarter of the day"
)


def reduce_temperature(series: Mapping[str, Series], settings: TemperatureSettings) -> list[Rows]:
    day, mean_c, origin = _daily_means(series)
    if len(day):
        return _mean_rows(day, mean_c, origin, settings)
    return [refused(load, _NO_MEANS) for load in _LOADS if series.keys() & QUANTITIES[load].variables]


def _mean_rows(
    day: IntArray, mean_c: FloatArray, origin: IntArray, settings: TemperatureSettings
) -> list[Rows]:
    rows = []
    time = (day * DAY_S).view("datetime64[s]")
    for load in _LOADS:
        value = QUANTITIES[load].sign * mean_c
        maxima = annual_maxima(time, value, min_coverage=settings.min_coverage)
        derived = _ORIGINS[origin[maxima.blocks.highest(day, value)]] if origin.any() else ""
        rows += load_rows(LoadRecord(load, time, value, maxima, derived), settings)
    return rows + process_rows(
        "temperature",
        "°C",
        day,
        mean_c,
        high_quantile=exceeded_for(mean_c, settings.time_share),
        low_quantile=-exceeded_for(-mean_c, settings.time_share),
        creep_equivalent=float(mean_c.mean()),
        swings=oscillation(mean_c),
    )


def _daily_means(series: Mapping[str, Series]) -> tuple[IntArray, FloatArray, IntArray]:
    """Each day's mean from the best source that has the day, with the number of that source."""
    day, mean_c, origin = np.empty(0, np.intp), np.empty(0), np.empty(0, np.intp)
    for number, days, means in _sources(series):
        day, mean_c = np.append(day, days), np.append(mean_c, means)
        origin = np.append(origin, np.full(len(days), number))
    order = np.argsort(day, kind="stable")
    best = order[run_starts(day[order])]
    return day[best], mean_c[best], origin[best]


def _sources(series: Mapping[str, Series]) -> Iterator[tuple[int, IntArray, FloatArray]]:
    for name in ("temperature_mean", "temperature"):
        if not (given := series.get(name)):
            continue
        day = day_numbers(given.time)
        is_daily = len(run_starts(day)) > 0.9 * len(day)
        if is_daily and name == "temperature_mean":
            yield _MEASURED, day, given.value
        elif is_daily and not (seconds(given.time) % DAY_S).any():
            yield _FROM_ONE, day, given.value
        else:
            yield _FROM_REPORTS, *_means_of_reports(given)
    if (low := series.get("temperature_min")) and (high := series.get("temperature_max")):
        low_time, minus_low = daily_maxima(low.time, -low.value)
        high_time, high_c = daily_maxima(high.time, high.value)
        days = day_numbers(low_time), day_numbers(high_time)
        day, in_low, in_high = np.intersect1d(*days, assume_unique=True, return_indices=True)
        yield _FROM_EXTREMES, day, (high_c[in_high] - minus_low[in_low]) / 2


def _means_of_reports(reports: Series) -> tuple[IntArray, FloatArray]:
    """The means of the days with a report in each quarter. Every quarter weighs the same."""
    part = seconds(reports.time) // (DAY_S // _PARTS_OF_DAY)
    first = run_starts(part)
    part_means = np.add.reduceat(reports.value, first) / np.diff(first, append=len(part))
    day = part[first] // _PARTS_OF_DAY
    starts = run_starts(day)
    whole = np.diff(starts, append=len(day)) == _PARTS_OF_DAY
    return day[starts][whole], np.add.reduceat(part_means, starts)[whole] / _PARTS_OF_DAY
