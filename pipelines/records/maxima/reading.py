"""Reading files of ready-made maxima."""

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.readings import Site, Stations
from loadatlas.datasets.samples.maxima import MaximaLayout, one_value_to_a_row, stations_of, years_of
from loadatlas.datasets.stations import position_columns, sites_in
from loadatlas.datasets.tables import Table, read_table
from loadatlas.datasets.units import convert, kind_of
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.pipelines.loads.families.snow import depth_origin, water_from_depth_mm
from loadatlas.pipelines.loads.units import in_load_unit
from loadatlas.pipelines.project.settings.loads import SnowSettings, WindSettings
from loadatlas.pipelines.project.settings.records import MaximaSettings
from loadatlas.pipelines.records.columns import load_column
from loadatlas.pipelines.records.maxima.winds import standard_winds
from loadatlas.pipelines.records.network.files import refuse_or_skip
from loadatlas.pipelines.records.origins import add_ready_made_files
from loadatlas.pipelines.workspace.workspace import Workspace

_COLUMNS = ["station_id", "load", "year", "value", "derived", "source"]
_ABOUT_DEPTH = re.compile(r"depth|snwd|висот|высот", re.I)
_ABOUT_GUSTS = re.compile(r"gust|пор[иы]в", re.I)
_UNDATED_MODELS = ("jcss", "iso4355", "constant")
"""By these, the greatest depth of a winter gives its greatest load, whatever its date."""


def read_maxima(workspace: Workspace) -> tuple[pd.DataFrame, list[Site]]:
    """Every row of ``[[maxima]]`` in its load's unit, and the positions that the files give.

    The columns are station_id, load, year, value, derived and source.
    """
    frames, sites = [], []
    for settings in workspace.project.maxima:
        for path in workspace.files(settings.path):
            try:
                frame, placed = _read(read_table(path, settings.table_options()), settings, workspace)
            except InputError as error:
                refuse_or_skip(workspace, path, str(error))
            else:
                frames.append(frame.assign(path=str(path)))
                sites += placed
    if not frames:
        return pd.DataFrame(columns=_COLUMNS), []
    rows = pd.concat([frame.assign(file=k) for k, frame in enumerate(frames)], ignore_index=True)
    add_ready_made_files(workspace, rows)
    rows = standard_winds(rows, workspace.project.loads.wind or WindSettings())
    first = rows.groupby(["station_id", "load", "year"], dropna=False)[["file", "source"]].transform("first")
    for row in np.flatnonzero(rows["file"] != first["file"]).tolist():
        station_id, load, source = rows[["station_id", "load", "source"]].iloc[row]
        cause = f"{first['source'][row]} also gives {load} at {station_id} for the same years."
        raise InputError.at(source, f"{cause} Keep one of them.")
    return rows[_COLUMNS], sites


def _read(table: Table, settings: MaximaSettings, workspace: Workspace) -> tuple[pd.DataFrame, list[Site]]:
    season = QUANTITIES["snow" if settings.load == "snow_depth" else settings.load].season
    layout = MaximaLayout(
        settings.column,
        settings.station_id,
        settings.station_column,
        settings.year_column,
        season == "winter",
    )
    table, column = one_value_to_a_row(table, layout)
    stations = stations_of(table, layout, column)
    years = pd.Series(years_of(table, layout, stations)).astype("Int64")
    load = _load(table, settings, column, workspace)
    values, derived = _values(table, settings.unit, column, load, workspace), ""
    if load == "snow_depth":
        snow = workspace.project.loads.snow or SnowSettings()
        load, values, derived = "snow", _snow_load_pa(table, values, snow), depth_origin(snow)
    rows = pd.DataFrame(
        dict(zip(_COLUMNS, (stations, load, years, values, derived, table.source), strict=True))
    )
    for row in np.flatnonzero(years.notna() & rows.duplicated(["station_id", "year"])).tolist():
        cause = f"a second value for {stations[row]} in {years[row]}."
        remedy = "Give one maximum a year, or name the column of stations with station_column."
        raise table.error(row, f"{cause} {remedy} A time series goes under [[records]].")
    ids, codes = np.unique(stations, return_inverse=True)
    return rows, sites_in(table, Stations(ids.tolist(), codes)) if position_columns(table) else []


def _load(table: Table, settings: MaximaSettings, column: str, workspace: Workspace) -> str:
    """The load as set, unless that would pass gusts off as 10-minute means."""
    if settings.load not in ("wind", "wind_speed") or not _ABOUT_GUSTS.search(column):
        return settings.load
    wind = workspace.project.loads.wind
    if not (wind and wind.gust_factor):
        workspace.warn(
            f'{table.source}: "{column}" holds gusts, not 10-minute means, so it is fitted as wind_gust. '
            "To get the wind pressure too, set gust_factor under [loads.wind]."
        )
    return "wind_gust"


def _values(
    table: Table, unit: str | None, column: str, load: str, workspace: Workspace
) -> NDArray[np.float64]:
    """In the load's unit; depths of snow in mm."""
    found, is_depth = load_column(table, column, unit, load, workspace), load == "snow_depth"
    if not (unit := found.unit):
        usual = "cm" if is_depth else QUANTITIES[load].unit
        remedy = f'Set it under [[maxima]], as in unit = "{usual}".'
        raise InputError.at(table.source, f'the unit of the column "{column}" is not stated. {remedy}')
    numbers = found.values
    try:
        values = convert(numbers, unit, "mm") if is_depth else in_load_unit(numbers, unit, load)
    except InputError as error:
        raise InputError.at(table.source, f"as maxima of {load}, {error}") from None
    if load == "snow" and kind_of(unit) == "length" and _ABOUT_DEPTH.search(column):
        remedy = 'Set load = "snow_depth" to convert it by a density model, or give the water equivalent.'
        raise InputError.at(
            table.source, f'"{column}" reads as a depth of snow, which is not a load. {remedy}'
        )
    return values


def _snow_load_pa(table: Table, depth_mm: NDArray[np.float64], settings: SnowSettings) -> NDArray[np.float64]:
    if settings.density_model not in _UNDATED_MODELS:
        cause = f'density_model = "{settings.density_model}" cannot convert the greatest depths of winters.'
        raise InputError.at(table.source, f"{cause} Choose from: {', '.join(_UNDATED_MODELS)}.")
    # Gaps and negative codes pass through, to be told from snowless winters.
    water_mm, snowy = depth_mm.copy(), depth_mm > 0
    water_mm[snowy] = water_from_depth_mm(depth_mm[snowy], np.array(np.nan), settings)
    return in_load_unit(water_mm, "mm", "snow")
