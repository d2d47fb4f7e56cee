"""Loads that are rising functions of fitted ones, so that return levels and their bounds carry over."""

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import QUANTITIES, Conversion
from loadatlas.pipelines.project.settings.loads import TemperatureSettings
from loadatlas.stats.process.description import MONTH_DAYS

_CHANGES = (
    ("temperature_warm", "temperature_change_warm", "cold_c"),
    ("temperature_cold", "temperature_change_cold", "warm_c"),
)
_LEVELS = ["value", "lower", "upper"]
_APRIL_TO_SEPTEMBER = (np.arange(12) >= 3) & (np.arange(12) < 9)
_NO_CLOSING = (
    "no closing temperatures: give daily means for every calendar month, "
    "or set closing_warm_c and closing_cold_c under [loads.temperature]"
)


def closing_temperatures(
    station_ids: list[str], monthly: pd.DataFrame | None, settings: TemperatureSettings
) -> pd.DataFrame:
    """The means of April to September and of October to March, the warmer as ``warm_c``, unless set."""
    closing = pd.DataFrame(np.nan, pd.Index(station_ids, name="station_id"), ["warm_c", "cold_c"])
    if monthly is not None and len(rows := monthly[monthly["process"] == "temperature"]):
        means = (
            rows.pivot(index="station_id", columns="month", values="mean").reindex(closing.index).to_numpy()
        )
        halves = [
            np.average(means[:, half], axis=1, weights=MONTH_DAYS[half])
            for half in (_APRIL_TO_SEPTEMBER, ~_APRIL_TO_SEPTEMBER)
        ]
        closing["warm_c"], closing["cold_c"] = np.max(halves, axis=0), np.min(halves, axis=0)
    given = {"warm_c": settings.closing_warm_c, "cold_c": settings.closing_cold_c}
    return closing.assign(**{name: value for name, value in given.items() if value is not None}).reset_index()


def converted_values(values: pd.DataFrame, conversions: list[Conversion]) -> pd.DataFrame:
    """Rows of ``station_values`` for the derived loads, at the stations where they were not fitted."""
    parts = []
    for source, load, formula in conversions:
        rows = _to_derive(values, source, load)
        value, error = (rows[name].to_numpy(float).clip(0) for name in ("value", "shared_error"))
        rows["shared_error"] = (formula(value + error) - formula((value - error).clip(0))) / 2
        rows[_LEVELS] = formula(np.maximum(rows[_LEVELS].to_numpy(float), 0))
        parts.append(rows)
    return pd.concat(parts)


def temperature_changes(values: pd.DataFrame, closing: pd.DataFrame) -> pd.DataFrame:
    """Rows of ``station_values``: each extreme less the closing temperature of the opposite half-year."""
    parts = []
    for source, load, column in _CHANGES:
        rows = _to_derive(values, source, load)
        closed_at = closing.set_index("station_id")[column].reindex(rows["station_id"]).to_numpy(float)
        rows[_LEVELS] = rows[_LEVELS].sub(closed_at, axis=0)
        rows.loc[np.isnan(closed_at), "shared_error"] = np.nan
        rows.loc[np.isnan(closed_at) & (rows["status"] == "ok"), "status"] = _NO_CLOSING
        parts.append(rows)
    return pd.concat(parts)


def source_of(load: str) -> str:
    """The load from which another follows where it is not fitted itself; empty if there is none."""
    if source := QUANTITIES[load].source:
        return source.load
    return next((extreme for extreme, change, _ in _CHANGES if change == load), "")


def _to_derive(values: pd.DataFrame, source: str, load: str) -> pd.DataFrame:
    rows = values[values["load"] == source]
    if len(rows):
        rows = rows[~rows["station_id"].isin(values.loc[values["load"] == load, "station_id"].unique())]
    return rows.assign(load=load, unit=QUANTITIES[load].unit)
