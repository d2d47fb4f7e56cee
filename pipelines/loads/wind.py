"""Bringing a station's winds to the standard: the 10-minute mean at 10 m over open terrain."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from loadatlas.datasets.series import Series
from loadatlas.design.loads import anemometer
from loadatlas.design.loads.en1991.wind import ROUGHNESS_M
from loadatlas.pipelines.project.settings.loads import Exposure, WindSettings
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.blocks.calendar import DAY_S, TimeArray, seconds, usual_step
from loadatlas.stats.blocks.maxima import Maxima
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.wind import spacing

CORRECTED = "corrected to 10 m over open terrain"

_SHORTEST_MEAN_S, _LONGEST_MEAN_S = 60, 3600


def standard_speed(series: Mapping[str, Series], settings: WindSettings) -> Series:
    """The station's 10-minute means at 10 m. Gusts and daily means are refused unless a factor is set."""
    return standard_speed_and_origin(series, settings)[0]


def standard_speed_and_origin(series: Mapping[str, Series], settings: WindSettings) -> tuple[Series, str]:
    """The standard speeds, and how they were derived; empty if they were measured so."""
    speed, gust = series.get("wind_speed"), gusts(series)
    objection = _objection(speed) if speed else "no mean wind speeds were observed"
    if speed and not objection:
        source, (factor, origin) = speed, _averaging(speed, settings)
    elif gust and settings.gust_factor:
        source, factor = replace(gust, is_daily_peak=True), 1 / settings.gust_factor
        origin = f"gusts divided by {settings.gust_factor:g}"
    else:
        remedy = "; to use the gusts instead, set gust_factor under [loads.wind]" if gust else ""
        raise RefusalError(objection + remedy)
    exposure = exposure_factors(source.station_id, source.time, settings)
    origins = [origin, CORRECTED if np.any(exposure != 1) else ""]
    value = source.value * (factor * exposure)
    standard = replace(
        source,
        variable="wind_speed",
        value=value,
        averaging_s=anemometer.STANDARD_AVERAGING_S,
        each_averaging_s=None,
    )
    return standard, "; ".join(filter(None, origins))


def spacing_factors(
    speed: Series, averaging_s: float | None, maxima: Maxima, settings: WindSettings
) -> tuple[FloatArray, FloatArray]:
    """For each block of standard speeds, the factor on its pressure and its spacing in hours, if it has gaps.

    ``averaging_s`` is that of the speeds as they were recorded.
    """
    blocks, count = maxima.blocks, len(maxima.year)
    if settings.spacing_correction == "none" or (speed.is_daily_peak and speed.report_step_s is None):
        return np.ones(count), np.full(count, np.nan)
    # A mean longer than ten minutes has already been raised to the highest ten minutes within it.
    covered_s = max(averaging_s or 0, anemometer.STANDARD_AVERAGING_S)
    stamps, reference_s = seconds(speed.time), covered_s
    if settings.spacing_correction == "hourly":
        reference_s = spacing.hourly_or_densest_s(
            stamps, blocks, maxima.counts, covered_s, speed.report_step_s
        )
    spacing_s = spacing.block_spacing_s(stamps, blocks, reference_s, speed.report_step_s)
    can_be_thinned = spacing_s.max() > spacing.HOUR_S and not speed.is_daily_peak
    own = spacing.sharpness(stamps, speed.value) if can_be_thinned else 1.0
    factors = spacing.pressure_factors(spacing_s, reference_s, own)
    return factors, np.where(spacing_s > covered_s, (spacing_s / spacing.HOUR_S).round(2), np.nan)


def gusts(series: Mapping[str, Series]) -> Series | None:
    """The station's gusts, even if they were entered as speeds with a short averaging time."""
    speed = series.get("wind_speed")
    is_gust = speed and speed.averaging_s and speed.averaging_s < _SHORTEST_MEAN_S
    return series.get("wind_gust") or (speed if is_gust else None)


def is_daily(series: Series) -> bool:
    return usual_step(seconds(series.time)) >= DAY_S


def _objection(speed: Series) -> str:
    """Why the speeds cannot stand for 10-minute means; empty if they can."""
    averaging_s = speed.averaging_s
    if averaging_s and averaging_s < _SHORTEST_MEAN_S:
        return f"the speeds are {averaging_s:g}-second gusts, not 10-minute means"
    if averaging_s and averaging_s > _LONGEST_MEAN_S:
        return f"the speeds are {averaging_s / 3600:g}-hour means, which hide the peaks of 10-minute means"
    if is_daily(speed) and not speed.is_daily_peak:
        return (
            "one speed a day may be a daily mean, which hides the peaks; if it is the day's highest mean, "
            "set is_daily_peak = true and averaging_s for wind_speed under [[records]]"
        )
    return ""


def _averaging(speed: Series, settings: WindSettings) -> tuple[float | FloatArray, str]:
    """The factor to the 10-minute mean, for each value if their durations differ, and that in words."""
    # The highest of a day's routine reports is still a mean taken at a fixed hour.
    is_peak = speed.is_daily_peak and speed.report_step_s is None

    def factor_at(averaging_s: float) -> float:
        if averaging_s == anemometer.STANDARD_AVERAGING_S:
            return 1.0
        if settings.averaging_factor or not averaging_s:
            return settings.averaging_factor or 1.0
        held_s = min(max(averaging_s, _SHORTEST_MEAN_S), _LONGEST_MEAN_S)
        return anemometer.averaging_factor(held_s, is_peak=is_peak)

    factor: float | FloatArray = factor_at(speed.averaging_s or 0)
    shown = f"{factor:.3g}"
    if speed.each_averaging_s is not None and len(speed.value):
        durations_s, kind = np.unique(np.nan_to_num(speed.each_averaging_s), return_inverse=True)
        factors = np.array([factor_at(each) for each in durations_s])
        factor, shown = (
            factors[kind],
            " to ".join(dict.fromkeys(f"{f:.3g}" for f in np.sort(factors)[[0, -1]])),
        )
        if speed.averaging_s is not None:
            return factor, f"means of several durations times {shown}"
    if speed.averaging_s is None:
        return factor, f"means of unstated duration times {shown}"
    if speed.averaging_s == anemometer.STANDARD_AVERAGING_S:
        return factor, ""
    return factor, f"{speed.averaging_s / 60:g}-minute means times {shown}"


def exposure_factors(station_id: str, time: TimeArray, settings: WindSettings) -> FloatArray:
    """One factor for each observation, by the station's anemometer at that time."""
    own = sorted((a for a in settings.anemometers if a.station == station_id), key=lambda a: a.since)
    factors = np.array([_exposure_factor(each, settings) for each in (settings, *own)])
    since = np.array([each.since for each in own], dtype="datetime64[s]")
    return factors[np.searchsorted(since, time, side="right")] if own else factors


def _exposure_factor(own: Exposure, general: Exposure) -> float:
    height_m = own.anemometer_height_m or general.anemometer_height_m or anemometer.STANDARD_HEIGHT_M
    ground = own if own.terrain or own.roughness_m else general
    return anemometer.exposure_factor(height_m, ground.roughness_m or ROUGHNESS_M[ground.terrain or "II"])
