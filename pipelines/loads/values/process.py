"""The four design values of the quasi-stationary process, beside the empirical ones."""

from collections.abc import Iterator
from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, QUANTITIES
from loadatlas.design.loads.dbn2006.wind import pressure_pa
from loadatlas.pipelines.project.settings.loads import (
    LoadsSettings,
    SnowSettings,
    TemperatureSettings,
    WindSettings,
)
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.process.description import Seasons
from loadatlas.stats.process.ordinates import gumbel_gauss_density, snow_density, weibull_density
from loadatlas.stats.process.values import cyclic_amplitude, mirrored, process_model, yearly_mean

LEAST_YEARS = 5
"""How many times over each calendar month must have been observed."""

FALLS_SHORT = "over 10 % below the value fitted to the extremes"

_FAR_BELOW = 0.9
_CROSS_CHECK = "a cross-check only: design by station_values"
_SHORT = f"a calendar month was observed in fewer than {LEAST_YEARS} years"
_CONSTANT = "the record never varies, or has no two successive values"
_ONLY_PEAKS = "the record holds daily peaks, which do not say how long a wind lasts"
_TOO_RARE = "the model does not reach this value"


@dataclass(frozen=True)
class _Value:
    """One kind of value at all stations."""

    load: str
    kind: str
    modelled: FloatArray
    empirical: FloatArray | float = np.nan


def seasons_of(monthly: pd.DataFrame) -> Seasons:
    """The rows of ``monthly_statistics``, twelve to a station, as arrays by station and month."""
    return Seasons(*(monthly[field.name].to_numpy(float).reshape(-1, 12) for field in fields(Seasons)))


def process_values(
    monthly: pd.DataFrame, statistics: pd.DataFrame, characteristic: pd.DataFrame, loads: LoadsSettings
) -> pd.DataFrame:
    """The rows of ``process_values``. ``characteristic`` holds the 50-year rows of ``station_values``."""
    parts = [
        frame
        for process, rows in statistics.groupby("process", sort=False)
        for frame in _process_frames(str(process), monthly[monthly["process"] == process], rows, loads)
    ]
    values = pd.concat(parts, ignore_index=True)
    fitted = values.merge(characteristic, how="left", on=["station_id", "load"], suffixes=("", "_fitted"))
    values["empirical"] = values["empirical"].mask(values["kind"] == "limit", fitted["value_fitted"])
    values["note"] = _notes(values)
    return values.sort_values(["station_id", "load"], kind="stable")


def _notes(values: pd.DataFrame) -> "pd.Series[str]":
    """The law of everyday values can miss rare storms, so a limit value never stands without a caution."""
    is_limit = (values["kind"] == "limit") & values["value"].notna()
    is_low = values["load"].isin(["snow", "wind"]) & (values["value"] < _FAR_BELOW * values["empirical"])
    notes = np.select([is_limit & is_low, is_limit], [f"{FALLS_SHORT}; {_CROSS_CHECK}", _CROSS_CHECK], "")
    return pd.Series(notes, values.index)


def _process_frames(
    process: str, monthly: pd.DataFrame, statistics: pd.DataFrame, loads: LoadsSettings
) -> Iterator[pd.DataFrame]:
    is_short = ~(seasons_of(monthly).years.min(axis=1) >= LEAST_YEARS - 0.5)
    status = np.select([is_short, ~(statistics["frequency_per_day"] > 0)], [_SHORT, _CONSTANT], "ok")
    usable = status == "ok"
    seasons, used = seasons_of(monthly[np.repeat(usable, 12)]), statistics[usable]
    if process == "snow":
        values = _snow_values(seasons, used, loads.snow or SnowSettings())
    elif process == "wind_speed":
        values = _wind_values(seasons, used, loads.wind or WindSettings())
    else:
        values = _temperature_values(seasons, used, loads.temperature or TemperatureSettings())
    for each in values:
        frame = pd.DataFrame({"station_id": statistics["station_id"], "load": each.load, "kind": each.kind})
        frame = frame.assign(value=np.nan, empirical=np.nan, unit=QUANTITIES[each.load].unit, status=status)
        frame.loc[usable, "value"], frame.loc[usable, "empirical"] = each.modelled, each.empirical
        frame.loc[usable & frame["value"].isna(), "status"] = _TOO_RARE
        if each.kind != "limit":
            frame.loc[statistics["is_daily_peak"], ["value", "empirical", "status"]] = (
                np.nan,
                np.nan,
                _ONLY_PEAKS,
            )
        yield frame


def _column(statistics: pd.DataFrame, name: str) -> FloatArray:
    return statistics[name].to_numpy(float)


def _snow_values(seasons: Seasons, statistics: pd.DataFrame, settings: SnowSettings) -> Iterator[_Value]:
    model = process_model(seasons, _column(statistics, "frequency_per_day"), snow_density)
    lasting = model.serviceability(settings.time_share)
    is_linear = settings.creep_exponent == 1
    creep = yearly_mean(seasons) if is_linear else model.creep_equivalent(settings.creep_exponent)
    yield _Value("snow", "limit", model.limit(CHARACTERISTIC_YEARS))
    yield _Value("snow", "serviceability", lasting, _column(statistics, "high_quantile"))
    yield _Value("snow", "quasi_permanent", creep, _column(statistics, "creep_equivalent"))


def _wind_values(seasons: Seasons, statistics: pd.DataFrame, settings: WindSettings) -> Iterator[_Value]:
    model = process_model(seasons, _column(statistics, "frequency_per_day"), weibull_density)
    lasting = model.serviceability(settings.time_share)
    speeds = [
        _Value("wind", "limit", model.limit(CHARACTERISTIC_YEARS)),
        _Value("wind", "serviceability", lasting, _column(statistics, "high_quantile")),
        *_cyclic_values("wind", seasons, statistics),
    ]
    for each in speeds:
        yield _Value(
            "wind", each.kind, pressure_pa(np.maximum(each.modelled, 0)), pressure_pa(each.empirical)
        )


def _temperature_values(
    seasons: Seasons, statistics: pd.DataFrame, settings: TemperatureSettings
) -> Iterator[_Value]:
    frequency = _column(statistics, "frequency_per_day")
    tails = (
        ("temperature_warm", 1, seasons, "high_quantile"),
        ("temperature_cold", -1, mirrored(seasons), "low_quantile"),
    )
    for load, sign, signed, quantile in tails:
        model = process_model(signed, frequency, gumbel_gauss_density, is_positive=False)
        lasting = sign * model.serviceability(settings.time_share)
        yield _Value(load, "limit", sign * model.limit(CHARACTERISTIC_YEARS))
        yield _Value(load, "serviceability", lasting, _column(statistics, quantile))
        yield _Value(load, "quasi_permanent", yearly_mean(seasons), _column(statistics, "creep_equivalent"))
        yield from _cyclic_values(load, seasons, statistics)


def _cyclic_values(load: str, seasons: Seasons, statistics: pd.DataFrame) -> Iterator[_Value]:
    rates = _column(statistics, "frequency_per_day"), _column(statistics, "maxima_per_day")
    mean, amplitude = yearly_mean(seasons), cyclic_amplitude(seasons, *rates)
    yield _Value(load, "cyclic_low", mean - amplitude, _column(statistics, "mean_minimum"))
    yield _Value(load, "cyclic_high", mean + amplitude, _column(statistics, "mean_maximum"))
