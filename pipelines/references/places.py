"""Looking up a load at a station or site of a run."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, QUANTITIES
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.project.settings.maps import DesignBy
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


@dataclass(frozen=True)
class Characteristic:
    """The one value that a structure at a place is designed with."""

    value: float
    basis: str
    """As ``characteristic_basis`` of a site, or "station" for a station's own estimate."""
    source: str
    """Where the value comes from and on what basis, for a calculation sheet."""
    unit: str
    elevation_m: float
    estimate: float
    """The best estimate of the 50-year value."""
    warning: str = ""
    overruled: float = math.nan
    """The map's value, where a station's own estimate is taken for being more severe."""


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
    if tables.has("losses") and (tables.table("losses")["station_id"] == place.station).any():
        remedy = "See the table losses, or use that earlier run."
        raise InputError(f"{place_title(place)} is not in the run, but was in the one before. {remedy}")
    known = [*stations["station_id"], *stations["name"].dropna()]
    alike = [each for each in known if place.station.casefold() in each.casefold()]
    raise InputError(f"{place_title(place)} is not in the run. {suggestion(place.station, alike or known)}")


def load_value(tables: RunTables | None, place: StationRef | SiteRef, load: str) -> PlaceValue:
    """The best estimate of the 50-year value of a load, such as ``"snow"`` or ``"wind_speed"``."""
    tables = required_run(tables, place)
    if load not in QUANTITIES:
        raise InputError(f'"{load}" is not a load. {suggestion(load, QUANTITIES)}')
    return (
        _at_station(tables, place, load) if isinstance(place, StationRef) else _at_site(tables, place, load)
    )


def characteristic_value(
    tables: RunTables | None, place: StationRef | SiteRef, load: str, design_by: DesignBy | None = None
) -> Characteristic:
    """What ``loadatlas site`` gives at a place. Off the map, or where a study is needed, it is an error.

    A station takes the map's value at its position, unless its own estimate is more severe. Without a
    map, or by "estimate", it takes its own.
    """
    tables = required_run(tables, place)
    if load not in QUANTITIES:
        raise InputError(f'"{load}" is not a load. {suggestion(load, QUANTITIES)}')
    layers = tables.table("map_layers") if tables.has("map_layers") else None
    mapped = set() if layers is None else set(layers["load"][layers["status"] == "ok"])
    source = QUANTITIES[load].source
    if load not in mapped and source and source.load in mapped:
        found = characteristic_value(tables, place, source.load, design_by)
        numbers = np.array([found.value, found.estimate, found.overruled])
        value, estimate, overruled = source.formula(numbers).tolist()
        text = f"{found.source}; {load} follows from these {found.value:g} {found.unit}"
        unit = QUANTITIES[load].unit
        return replace(found, value=value, estimate=estimate, overruled=overruled, unit=unit, source=text)
    if isinstance(place, SiteRef):
        return _characteristic(_usable(_mapped(tables, place, load, design_by), place, load), place)
    return _of_station(tables, place, load, design_by, load in mapped)


def _of_station(
    tables: RunTables, place: StationRef, load: str, design_by: DesignBy | None, is_mapped: bool
) -> Characteristic:
    from loadatlas.pipelines.maps.sites.wording import BASES

    fitted = _at_station(tables, place, load)
    value, source = float(fitted.value), f"{fitted.source}: {BASES['station']}"
    if math.isfinite(fitted.upper):
        source += f" (upper bound {shown(fitted.upper)} {fitted.unit})"
    own = Characteristic(value, "station", source, fitted.unit, fitted.elevation_m, value, fitted.warning)
    if not is_mapped:
        return own
    on_map = tables.table("station_zones")
    on_map = on_map[
        (on_map["station_id"] == find_station(tables, place)["station_id"]) & (on_map["load"] == load)
    ]
    row = None if on_map.empty else _site_rows(tables, on_map, load, design_by).iloc[0]
    if row is None or pd.isna(row["characteristic"]):
        return replace(
            own, warning=f"{place_title(place)} is off the {load} map, so its own estimate is used."
        )
    if row["characteristic_basis"] == "estimate":
        return own
    if QUANTITIES[load].sign * (row["characteristic"] - value) < 0:
        return replace(own, overruled=float(row["characteristic"]))
    return replace(_characteristic(row, place), estimate=value, warning=fitted.warning)


def _characteristic(row: pd.Series, place: StationRef | SiteRef) -> Characteristic:
    from loadatlas.pipelines.maps.sites.wording import BASES

    title, basis, elevation_m = place_title(place), row["characteristic_basis"], _number(row["elevation_m"])
    if pd.isna(row["characteristic"]):
        raise InputError(
            f"{title} has no characteristic {row['load']}. {row['warning']} Give it as a number."
        )
    height = "" if math.isnan(elevation_m) else f" at {elevation_m:g} m"
    source = (
        f"{title}{height}, characteristic {row['load']}: {BASES[basis]} "
        f"(best estimate {shown(row['value'])} {row['unit']})"
    )
    warning = f"{title}: {row['warning']}" if row["warning"] else ""
    return Characteristic(
        float(row["characteristic"]), basis, source, row["unit"], elevation_m, float(row["value"]), warning
    )


def _mapped(tables: RunTables, place: SiteRef, load: str, design_by: DesignBy | None = None) -> pd.DataFrame:
    point = {"latitude": [place.lat], "longitude": [place.lon], "elevation_m": [place.elevation_m]}
    return _site_rows(tables, pd.DataFrame(point), load, design_by)


def _site_rows(
    tables: RunTables, points: pd.DataFrame, load: str, design_by: DesignBy | None
) -> pd.DataFrame:
    from loadatlas.pipelines.maps.site import site_values

    return site_values(tables, points, [load], design_by)


def _at_station(tables: RunTables, place: StationRef, load: str) -> PlaceValue:
    station = find_station(tables, place)
    if not tables.has("station_values"):
        raise InputError(f"{place_title(place)}: the run has no loads. Add [[records]] or [[maxima]].")
    values = tables.table("station_values")
    values = values[values["return_period_years"] == CHARACTERISTIC_YEARS]
    source = f"{place_title(place)}, 50-year {load}"
    if tables.has("station_layers") and load in (layers := tables.table("station_layers"))["load"].unique():
        values, source = layers.assign(upper=np.nan, status="ok"), f"{place_title(place)}, {load}"
    row = _usable(values[values["station_id"] == station["station_id"]], place, load)
    return PlaceValue(
        source, row["value"], _number(row["upper"]), row["unit"], _number(station["elevation_m"])
    )


def _at_site(tables: RunTables, place: SiteRef, load: str) -> PlaceValue:
    row = _usable(_mapped(tables, place, load), place, load)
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
