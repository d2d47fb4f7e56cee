"""Looking up a load at a station or site of a run."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, QUANTITIES
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.project.settings.references import SiteRef, StationRef


@dataclass(frozen=True)
class PlaceValue:
    source: str
    """Where the value comes from, for a calculation sheet."""
    value: float
    """The best estimate of the 50-year value."""
    upper: float
    """The upper 95 % bound at a station, or the upper surface at a site; NaN if there is none."""
    unit: str
    elevation_m: float
    """NaN when not known."""
    warning: str = ""


def place_title(place: StationRef | SiteRef) -> str:
    return (
        f'station "{place.station}"'
        if isinstance(place, StationRef)
        else f"site {place.lat:g}, {place.lon:g}"
    )


def required_run(tables: RunTables | None, place: StationRef | SiteRef) -> RunTables:
    if tables is None:
        remedy = 'Name its folder at the top of the file: run = "results".'
        raise InputError(f"{place_title(place)} needs a run. {remedy}")
    return tables


def find_station(tables: RunTables | None, place: StationRef) -> pd.Series:
    """The station's row of ``stations``, found by its identifier or by a name that is its alone."""
    tables = required_run(tables, place)
    if not tables.has("stations"):
        raise InputError(f"{place_title(place)}: the run has no stations. Add [[records]] or [[maxima]].")
    stations = tables.table("stations")
    for column in ("station_id", "name"):
        found = stations[stations[column] == place.station]
        if found["station_id"].nunique() > 1:
            raise InputError(
                f"{place_title(place)} is not unique. Give one of: {', '.join(found['station_id'])}."
            )
        if len(found):
            return found.iloc[0]
    known = suggestion(place.station, [*stations["station_id"], *stations["name"].dropna()])
    raise InputError(f"{place_title(place)} is not in the run. {known}")


def load_value(tables: RunTables | None, place: StationRef | SiteRef, load: str) -> PlaceValue:
    """The 50-year value of a load, such as ``"snow"`` or ``"wind_speed"``."""
    tables = required_run(tables, place)
    if load not in QUANTITIES:
        raise InputError(f'"{load}" is not a load. {suggestion(load, QUANTITIES)}')
    return (
        _at_station(tables, place, load) if isinstance(place, StationRef) else _at_site(tables, place, load)
    )


def _at_station(tables: RunTables, place: StationRef, load: str) -> PlaceValue:
    station = find_station(tables, place)
    if not tables.has("station_values"):
        raise InputError(f"{place_title(place)}: the run has no loads. Add [[records]] or [[maxima]].")
    values = tables.table("station_values")
    own = values[values["station_id"] == station["station_id"]]
    row = _usable(own[own["return_period_years"] == CHARACTERISTIC_YEARS], place, load)
    source = f"{place_title(place)}, 50-year {load}"
    return PlaceValue(
        source, row["value"], _number(row["upper"]), row["unit"], _number(station["elevation_m"])
    )


def _at_site(tables: RunTables, place: SiteRef, load: str) -> PlaceValue:
    from loadatlas.pipelines.maps.site import site_values

    point = {"latitude": [place.lat], "longitude": [place.lon]}
    if place.elevation_m is not None:
        point["elevation_m"] = [place.elevation_m]
    row = _usable(site_values(tables, pd.DataFrame(point), [load]), place, load)
    return PlaceValue(
        f"{place_title(place)}, mapped 50-year {load}",
        row["value"],
        _number(row["upper"]),
        row["unit"],
        _number(row["elevation_m"]),
        f"{place_title(place)}: {row['warning']}" if row["warning"] else "",
    )


def _usable(rows: pd.DataFrame, place: StationRef | SiteRef, load: str) -> pd.Series:
    own = rows[rows["load"] == load]
    if own.empty:
        raise InputError(f"{place_title(place)} has no {load} in this run. {suggestion(load, rows['load'])}")
    usable = own[np.isfinite(own["value"].to_numpy(dtype=float))]
    if usable.empty:
        raise InputError(f"{place_title(place)} has no {load} value: {own['status'].iloc[0]}")
    row: pd.Series = usable.iloc[0]
    return row


def _number(value: float | None) -> float:
    return math.nan if value is None or pd.isna(value) else float(value)
