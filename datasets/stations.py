"""Lists of stations and of points."""

from collections.abc import Iterable
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.coordinates import check_on_earth, degrees
from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.native import recognise
from loadatlas.datasets.native.format import Request
from loadatlas.datasets.readings import Site, Stations
from loadatlas.datasets.sources import open_source
from loadatlas.datasets.tables import Table, TableOptions, read_table
from loadatlas.datasets.tables.names import companions, heading
from loadatlas.datasets.tables.numbers import written
from loadatlas.datasets.tables.reading import prepared, table_of
from loadatlas.datasets.units import convert, kind_of
from loadatlas.datasets.values import measured
from loadatlas.datasets.values.codes import ELEVATION
from loadatlas.datasets.values.row_units import UNIT_NAMES, unit_column

if TYPE_CHECKING:
    import pandas as pd

_IDS = (
    *(
        "climate id",
        "num_poste",
        "station_id",
        "stations_id",
        "station code",
        "station number",
        "station no",
        "staid",
        "stid",
        "stn",
        "stn id",
    ),
    *("site_id", "site code", "код станції", "індекс станції", "номер станції", "station", "станція"),
    *("метеостанція", "станция", "site", "id", "wmo", "wmo id", "ghcn id", "індекс"),
)
_NAMES = (
    *("name", "station name", "site name", "staname", "назва", "назва станції"),
    *("city", "location", "place", "point", "місто", "пункт", "населений пункт"),
)
_LATITUDES = ("latitude", "lat", "lat dd", "широта", "географічна широта")
_LONGITUDES = ("longitude", "lon", "long", "lng", "lon dd", "довгота", "географічна довгота", "долгота")
_ELEVATIONS = (
    *("elevation", "elev", "altitude", "alt", "alti", "hght", "station elevation", "height above sea level"),
    *("висота над рівнем моря", "висота станції", "висота", "высота", "height"),
    *("höhe", "stationshöhe", "altitud", "wysokość", "korkeus", "höjd", "hoogte", "nadmořská výška"),
)
_ABOUT_DEGREES = {"decimal", "dec", "degrees", "deg", "dd", "wgs84", "wgs", "84", "x", "y", "n", "e"}
_LOWEST_M, _HIGHEST_M = -500, 9000


def station_column(table: Table) -> str | None:
    """The column of station ids, or else of their names."""
    return table.find(*_IDS, *_NAMES)


def position_columns(table: Table) -> tuple[str, ...]:
    """The columns of latitude, longitude and perhaps elevation; none unless the first two are there."""
    latitude, longitude = _axis(table, _LATITUDES, 90), _axis(table, _LONGITUDES, 360)
    if latitude is None or longitude is None:
        return ()
    elevation = table.find(*_ELEVATIONS)
    return (latitude, longitude) if elevation is None else (latitude, longitude, elevation)


def _axis(table: Table, synonyms: tuple[str, ...], limit: float) -> str | None:
    """A catalogue may give an angle twice, in degrees and packed into one number. The degrees are taken."""
    exact = table.find(*synonyms)
    others = [
        name
        for name in table.names[:200]
        if name != exact and (words := heading(name).words) and words[0] in synonyms[:2]
        if set(words[1:]) <= _ABOUT_DEGREES
    ]

    def is_packed(cell: str) -> bool:
        return (number := written(cell)) is not None and abs(number.value(number.marks[0])) > limit

    found = [exact, *others] if exact else others
    return next((name for name in found if not others or not table.holds(name, is_packed)), exact)


def _positions(
    table: Table, notes: list[str]
) -> tuple[NDArray[np.float64], NDArray[np.float64], NDArray[np.float64]]:
    if not (columns := position_columns(table)):
        lacking = "longitude" if table.find(*_LATITUDES) else "latitude"
        remedy = f'Call it "{lacking}" and give degrees. {suggestion(lacking, table.names)}'
        raise InputError.at(table.source, f"there is no column of {lacking}. {remedy}")
    elevation = _elevations(table, columns[2], notes) if columns[2:] else np.full(len(table), np.nan)
    return degrees(table, columns[0], "latitude"), degrees(table, columns[1], "longitude"), elevation


def _elevations(table: Table, column: str, notes: list[str]) -> NDArray[np.float64]:
    """A flag in such a table speaks of the station or of its values, and so is not applied."""
    stated = table.unit(column)
    if stated and kind_of(stated) != "length":
        raise InputError.at(
            table.source, f'the column "{column}" is in {stated}. Give elevations in m or ft.'
        )
    own = table.without(*set(table.names) - {column, _column_of_units(table, column)})
    own = replace(own, options=replace(own.options, flag_column=None))
    found = measured(own, column, None if stated else "m", ELEVATION)
    notes += found.notes
    metres = convert(found.values, stated or "m", "m")
    if (bad := (metres < _LOWEST_M) | (metres > _HIGHEST_M)).any():
        remedy = f'Correct it, or state the unit in the header, as in "{heading(column).stem}_ft".'
        raise table.cell_error(column, int(np.argmax(bad)), f"is not an elevation in metres. {remedy}")
    return metres


def _column_of_units(table: Table, elevation: str) -> str | None:
    """A plain column of units speaks of the elevations only if the table holds no other numbers."""
    name = unit_column(table.names, elevation)
    if name is None or name not in companions(table.names, "", UNIT_NAMES):
        return name
    others = set(table.names) - {*position_columns(table), station_column(table)}
    return None if any(map(table.holds_numbers, others)) else name


def sites_in(table: Table, stations: Stations, notes: list[str] | None = None) -> list[Site]:
    """Each station's name and position, from its last row. Warnings are added to ``notes``."""
    latitude, longitude, elevation = _positions(table, [] if notes is None else notes)
    named = table.find(*_NAMES)
    names, codes = table.labels(named) if named else ([""], np.zeros(len(table), np.intp))
    return [
        Site(
            station_id, names[codes[row]], float(latitude[row]), float(longitude[row]), float(elevation[row])
        )
        for station_id, row in stations.last_rows()
    ]


def sites_frame(sites: Iterable[Site]) -> "pd.DataFrame":
    """Sites as a table. A station without a name goes by its id."""
    import pandas as pd

    rows = [vars(site) | {"name": site.name or site.station_id} for site in sites]
    kinds = {each.name: each.type for each in fields(Site)}
    return pd.DataFrame(rows, columns=list(kinds)).astype(kinds)


def read_stations(
    path: Path | str, options: TableOptions | None = None, notes: list[str] | None = None
) -> "pd.DataFrame":
    """A publisher's station list or a user's: station_id, name, latitude, longitude, elevation_m.

    A position or elevation that the list leaves out is NaN. An elevation with no unit is in metres.
    Impossible positions are kept as written: they spoil a map, which reports them, but not a fit.
    Warnings are added to ``notes``.
    """
    options = options or TableOptions()
    source = prepared(open_source(path), options)
    if (native := recognise(source)) and (
        sites := [s for s in native.read(Request(source, (), options)) if isinstance(s, Site)]
    ):
        return sites_frame(sites)
    return sites_frame(listed_sites(table_of(source, options), [] if notes is None else notes))


def listed_sites(table: Table, notes: list[str]) -> list[Site]:
    """The stations of a table that has a row for each."""
    if (column := station_column(table)) is None:
        remedy = f'Call it "station_id". {suggestion("station_id", table.names)}'
        raise InputError.at(table.source, f"there is no column of station ids. {remedy}")
    ids, codes = table.labels(column)
    if "" in ids:
        raise table.error(
            int(np.argmax(codes == ids.index(""))), f'the station has no id. Fill in "{column}".'
        )
    notes += table.notes
    sites = sites_in(table, Stations(ids, codes), notes)
    if len(ids) < len(table):
        _check_repeats(table, ids, codes)
    return sites


def _check_repeats(table: Table, ids: list[str], codes: NDArray[np.intp]) -> None:
    first = np.unique(codes, return_index=True)[1][codes]
    positions = np.column_stack(_positions(table, []))
    moved = ~np.isclose(positions, positions[first], rtol=0, equal_nan=True).all(axis=1)
    if moved.any():
        row = int(np.argmax(moved))
        cause = f'the station "{ids[codes[row]]}" has another position on line {table.line(int(first[row]))}.'
        raise table.error(row, f"{cause} Keep one of them.")


def read_points(
    path: Path | str, options: TableOptions | None = None, notes: list[str] | None = None
) -> "pd.DataFrame":
    """Places to look up: name (the row's number if there is none), latitude, longitude, elevation_m."""
    import pandas as pd

    table = read_table(path, options)
    notes = [] if notes is None else notes
    notes += table.notes
    latitude, longitude, elevation = _positions(table, notes)
    if (lacking := np.isnan(latitude) | np.isnan(longitude)).any():
        raise table.error(int(np.argmax(lacking)), "the point has no latitude or longitude. Fill it in.")
    columns = position_columns(table)
    check_on_earth(table, columns[0], latitude, "latitude")
    check_on_earth(table, columns[1], longitude, "longitude")
    column = table.find(*_NAMES, *_IDS, "label", "об'єкт")
    names = table.text(column) if column else np.arange(1, len(table) + 1).astype(str)
    return pd.DataFrame(
        {"name": names, "latitude": latitude, "longitude": longitude, "elevation_m": elevation}
    )
