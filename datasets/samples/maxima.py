"""Where a table of ready-made maxima has its values, stations and years."""

import re
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.records.spec import EVERY_COLUMN
from loadatlas.datasets.sources import file_stem
from loadatlas.datasets.stations import station_column
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.names import heading
from loadatlas.datasets.tables.stacking import stacked
from loadatlas.datasets.values.flags import flag_columns
from loadatlas.datasets.values.row_units import unit_column

_YEAR_NAMES = (
    "year",
    "water_year",
    "winter",
    "winter_year",
    "season",
    "wy",
    "yr",
    "рік",
    "роки",
    "зима",
    "сезон",
)
_YEAR = re.compile(r"(\d{1,4})(?:\.0)?|(\d{4}) ?[-–/] ?(\d{2}|\d{4})")
_FEWEST_YEARS_ACROSS = 3


@dataclass(frozen=True)
class MaximaLayout:
    """What the user said of a table. The rest is found from its content."""

    column: str | None = None
    station_id: str | None = None
    station_column: str | None = None
    year_column: str | None = None
    peaks_in_winter: bool = False


def one_value_to_a_row(table: Table, layout: MaximaLayout) -> tuple[Table, str]:
    """The table and its column of values. Years or stations across the columns are turned into rows."""
    year_column = _year_column(table, layout)
    years = {name: name for name in table.names if 1700 < _year(name) < 2200}
    if not year_column and len(years) >= _FEWEST_YEARS_ACROSS and layout.column in (None, EVERY_COLUMN):
        return stacked(table, years, "year", "value"), "value"
    if layout.column != EVERY_COLUMN:
        return table, table.value_column(layout.column)
    if not year_column or station_column(table):
        cause = 'column = "*" needs a column of years, and one for each station.'
        raise InputError.at(table.source, f"{cause} Set year_column, or name the column of values.")
    if not (
        stations := {name: name for name in table.names if name != year_column and table.holds_numbers(name)}
    ):
        raise InputError.at(table.source, "no column beside the years holds numbers. Check the export.")
    return _stations_stacked(table, list(stations)), "value"


def _stations_stacked(table: Table, columns: list[str]) -> Table:
    """A unit in a station's header, as in ``Alder (cm)``, goes with its values."""
    long = stacked(table, {name: name for name in columns}, "station_id", "value")
    units = [heading(name).unit if name.endswith((")", "]")) or "," in name else None for name in columns]
    if not any(units) or unit_column(long.names, "value"):
        return long
    cells = pa.array([unit or "" for unit in units] * len(table))
    return replace(long, names=(*long.names, "unit"), columns=[*long.columns, cells])


def _year_column(table: Table, layout: MaximaLayout) -> str | None:
    return table.column(layout.year_column) if layout.year_column else table.find(*_YEAR_NAMES)


def stations_of(table: Table, layout: MaximaLayout, values: str) -> NDArray[np.str_]:
    if layout.station_id:
        return np.full(len(table), layout.station_id)
    column = table.column(layout.station_column) if layout.station_column else station_column(table)
    if column is None:
        about = (values, unit_column(table.names, values), *chain(*flag_columns(table.names, values)))
        groups = [
            name
            for name in table.names
            if name not in (*about, table.options.flag_column) and _could_name_stations(table, name)
        ]
        if groups:
            remedy = (
                f'Set station_column = "{groups[0]}" if so, and station_id if the file is one station\'s.'
            )
            raise InputError.at(table.source, f'the column "{groups[0]}" may name stations. {remedy}')
        return np.full(len(table), file_stem(table.path))
    stations = table.text(column)
    for row in np.flatnonzero(stations == "").tolist():
        raise table.error(row, f'the column "{column}" is empty. Name the station in every row.')
    return stations


def _could_name_stations(table: Table, column: str) -> bool:
    labels, _ = table.labels(column)
    return "" not in labels and 1 < len(labels) <= len(table) / 2 and not table.holds_numbers(column)


def years_of(table: Table, layout: MaximaLayout, stations: NDArray[np.str_]) -> NDArray[np.float64]:
    """NaN throughout for a file that gives none."""
    if (column := _year_column(table, layout)) is None:
        dates = table.find("date", "time", "дата")
        return (
            _years_of_dates(table, dates, layout.peaks_in_winter, stations)
            if dates
            else np.full(len(table), np.nan)
        )
    labels, codes = table.labels(column)
    years = np.array([_year(label) for label in labels], dtype=np.float64)[codes]
    for row in np.flatnonzero(np.isnan(years)).tolist():
        raise table.cell_error(column, row, "is not a year. Write 1991, or 1990/91 for a winter.")
    return years


def _year(label: str) -> float:
    if not (found := _YEAR.fullmatch(label)):
        return np.nan
    if found[1]:
        return int(found[1])
    ending = int(found[2]) + 1
    return ending if str(ending).endswith(found[3]) else np.nan


def _years_of_dates(
    table: Table, column: str, by_winter: bool, stations: NDArray[np.str_]
) -> NDArray[np.float64]:
    """By winter or by calendar year, whichever leaves one date to a year."""
    dates = pd.DatetimeIndex(table.times(column))
    calendar = dates.year.to_numpy(np.float64)
    winter = calendar + (dates.month >= 8)
    usual, other = (winter, calendar) if by_winter else (calendar, winter)
    return other if pd.MultiIndex.from_arrays([stations, usual]).has_duplicates else usual
