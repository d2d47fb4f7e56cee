"""Wind pressure or speed, gusts, and factors by direction."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from loadatlas.datasets.series import Series
from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS
from loadatlas.design.loads.dbn2006.wind import pressure_pa
from loadatlas.outputs.tables.loads import WIND_DIRECTIONS
from loadatlas.pipelines.loads.families.common import LoadRecord, load_rows, process_rows, refused
from loadatlas.pipelines.loads.rows import Rows, rows_of
from loadatlas.pipelines.loads.wind import gusts, is_daily, spacing_factors, standard_speed_and_origin
from loadatlas.pipelines.project.settings.loads import WindSettings
from loadatlas.stats.arrays import BoolArray, FloatArray
from loadatlas.stats.blocks.calendar import (
    DAY_S,
    JANUARY,
    day_numbers,
    run_starts,
    seconds,
    usual_step,
    years,
)
from loadatlas.stats.blocks.maxima import Maxima, annual_maxima, monthly_maxima, seasonal_maxima
from loadatlas.stats.blocks.sectors import LEAST_YEARS, sector_factors
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.process.description import exceeded_for, oscillation

_LEAST_REPORTS_A_DAY = 3
_SYNOPTIC_STEP_S = 3 * 3600


def reduce_wind(series: Mapping[str, Series], settings: WindSettings) -> list[Rows]:
    gust = gusts(series)
    if not gust and "wind_speed" not in series:
        return []
    rows = _gust_rows(gust, series, settings) if gust else []
    load = "wind" if settings.fit_to == "pressure" else "wind_speed"
    try:
        speed, origin = standard_speed_and_origin(series, settings)
    except RefusalError as refusal:
        return [refused(load, str(refusal)), *rows]
    record = _mean_record(load, speed, origin, series.get("wind_speed", speed).averaging_s, settings)
    rows = load_rows(record, settings) + rows
    if direction := series.get("wind_direction"):
        rows += _direction_rows(speed, direction, settings)
    return rows + _process_rows(speed, settings)


def _mean_record(
    load: str, speed: Series, origin: str, averaging_s: float | None, settings: WindSettings
) -> LoadRecord:
    """The pressures or speeds, with each block raised for the peaks between its reports."""
    value = pressure_pa(speed.value) if load == "wind" else speed.value
    maxima = _maxima(speed, value, settings)
    factor, spacing_h = spacing_factors(speed, averaging_s, maxima, settings)
    if (factor == 1).all():
        return LoadRecord(load, speed.time, value, maxima, origin, factor, spacing_h)
    factor = factor if load == "wind" else np.sqrt(factor)
    value = value * np.repeat(factor, maxima.blocks.sizes(day_numbers(speed.time)))
    maxima = replace(maxima, value=maxima.value * factor)
    return LoadRecord(load, speed.time, value, maxima, origin, factor, spacing_h)


def watched(speed: Series) -> BoolArray:
    """The observations of the days that had enough reports to catch a storm."""
    if speed.report_step_s is not None:
        return ~(speed.report_step_s > DAY_S / _LEAST_REPORTS_A_DAY)
    if speed.is_daily_peak or is_daily(speed):
        return np.ones(len(speed.value), dtype=bool)
    reports = np.diff(run_starts(day_numbers(speed.time)), append=len(speed.value))
    return np.repeat(reports >= _LEAST_REPORTS_A_DAY, reports)


def _gust_rows(gust: Series, series: Mapping[str, Series], settings: WindSettings) -> list[Rows]:
    watch = series.get("wind_speed")
    # Routine reports, or their daily summary, vouch for a day that has no gust. Other daily speeds do not.
    if watch and watch.report_step_s is None and (is_daily(watch) or (is_daily(gust) and gust.is_daily_peak)):
        watch = None
    maxima = _maxima(gust, gust.value, settings, watch)
    return load_rows(LoadRecord("wind_gust", gust.time, gust.value, maxima), settings)


def _maxima(wind: Series, value: FloatArray, settings: WindSettings, watch: Series | None = None) -> Maxima:
    """Gusts go unreported when they are weak, so the days on which ``watch`` was kept count as observed."""
    observed = day_numbers(wind.time)[watched(wind)]
    if watch:
        observed = np.union1d(observed, day_numbers(watch.time)[watched(watch)])
    if settings.block == "month":
        return monthly_maxima(wind.time, value, min_coverage=settings.min_coverage, observed=observed)
    return annual_maxima(
        wind.time, value, min_coverage=settings.min_coverage, start_month=JANUARY, observed=observed
    )


def _directions_deg(speed: Series, direction: Series) -> FloatArray:
    """The direction at the time of each speed; NaN where there is none."""
    if np.array_equal(seconds(direction.time), seconds(speed.time)):
        return direction.value
    match = np.searchsorted(seconds(direction.time), seconds(speed.time)).clip(max=len(direction.time) - 1)
    return np.where(direction.time[match] == speed.time, direction.value[match], np.nan)


def _direction_rows(speed: Series, direction: Series, settings: WindSettings) -> list[Rows]:
    """The factors by sector, from the years that count when only winds with a direction are taken."""
    degrees, day, pressure = (
        _directions_deg(speed, direction),
        day_numbers(speed.time),
        pressure_pa(speed.value),
    )
    directed, calm = ~np.isnan(degrees), pressure == 0
    blocks = years(day, JANUARY)
    seen = blocks.marked(day[watched(speed) & (directed | calm)])
    maxima = seasonal_maxima(
        speed.time, pressure * directed, blocks, seen, settings.min_coverage, is_centred=False
    )
    counts = maxima.counts
    year = np.repeat(np.arange(len(counts)), blocks.sizes(day))
    used = maxima.counted(day) & directed & ~calm
    shares, factors = sector_factors(
        year[used], degrees[used], pressure[used], settings.sectors, CHARACTERISTIC_YEARS
    )
    return [
        rows_of(
            WIND_DIRECTIONS,
            settings.sectors,
            direction_deg=np.arange(settings.sectors) * 360 / settings.sectors,
            time_share=shares,
            pressure_factor=factors,
            speed_factor=np.sqrt(factors),
            n_blocks=int(counts.sum()),
            status=f"fewer than {LEAST_YEARS} years have directions" if np.isnan(factors[0]) else "ok",
        )
    ]


def _process_rows(speed: Series, settings: WindSettings) -> list[Rows]:
    """The process at the synoptic step, so that busy hours of a record weigh no more than the others."""
    if speed.is_daily_peak and not is_daily(speed):
        return []
    stamps = seconds(speed.time)
    step_s = min(max(usual_step(stamps), _SYNOPTIC_STEP_S), DAY_S)
    first = run_starts(stamps // step_s)
    value = speed.value[first]
    return process_rows(
        "wind_speed",
        "m/s",
        stamps[first] // step_s,
        value,
        high_quantile=exceeded_for(value, settings.time_share),
        swings=oscillation(value, step_s),
        step_s=step_s,
        is_daily_peak=speed.is_daily_peak,
    )
