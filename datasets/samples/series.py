"""One series of a user's table, with whatever the table says about when its values were observed."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.native import recognise
from loadatlas.datasets.records.clock import find_clock, read_clock
from loadatlas.datasets.sources import open_source
from loadatlas.datasets.stations import station_column
from loadatlas.datasets.tables import Table, TableOptions, read_table
from loadatlas.datasets.tables.frames import frame_table
from loadatlas.datasets.tables.reading import prepared
from loadatlas.datasets.units import canonical

YEAR_COLUMNS = ("year", "water_year", "winter", "season", "yr", "wy", "рік", "зима")
_YEAR = re.compile(r"(\d{1,4})(?:\.0| ?[-–/] ?(\d\d|\d{4}))?")
_MONTH = re.compile(r"(\d{4})[-/](0?[1-9]|1[0-2])")
_VARIABLE_COLUMNS = ("variable", "element", "parameter", "load")


@dataclass(frozen=True, eq=False)
class FileSeries:
    table: Table
    column: str
    unit: str
    rows: NDArray[np.intp]
    """The rows of the table that belong to the series, in order of time if they are dated."""
    value: NDArray[np.float64]
    """NaN for an empty cell."""
    time: NDArray[np.datetime64] | None
    year: NDArray[np.float64] | None
    """From a column of years, with (month − 1)/12 added if there is a column of months."""

    def error(self, message: str) -> InputError:
        return InputError.at(self.table.source, message)


def read_series(
    path: "Path | str | pd.DataFrame | pd.Series",
    column: str | None,
    station: str | None,
    options: TableOptions | None,
) -> FileSeries:
    if isinstance(path, pd.Series):
        column = column or ("value" if path.name is None else str(path.name))
    try:
        table = (
            frame_table(path, options)
            if isinstance(path, pd.DataFrame | pd.Series)
            else read_table(path, options)
        )
        column, is_wanted = _column_and_its_rows(table, column)
        value = table.numbers(column)
    except InputError as error:
        if isinstance(path, pd.DataFrame | pd.Series):
            raise
        raise _with_way_out(error, path, options or TableOptions()) from None
    rows = _rows_of_station(table, column, station)
    return _series(table, column, rows[is_wanted[rows]], value, _times(table, column), _years(table, column))


def split_series(table: Table, column: str | None, station: NDArray[np.intp]) -> list[FileSeries]:
    """A series for each station, where ``station`` numbers that of each row from 0."""
    column, is_wanted = _column_and_its_rows(table, column)
    value, time, year = table.numbers(column), _times(table, column), _years(table, column)
    groups = np.split(np.argsort(station, kind="stable"), np.bincount(station).cumsum()[:-1])
    return [_series(table, column, rows[is_wanted[rows]], value, time, year) for rows in groups]


def _series(
    table: Table,
    column: str,
    rows: NDArray[np.intp],
    value: NDArray[np.float64],
    time: NDArray[np.datetime64] | None,
    year: NDArray[np.float64] | None,
) -> FileSeries:
    if time is not None:
        rows = rows[np.argsort(time[rows], kind="stable")]
    return FileSeries(
        table,
        column,
        _unit(table, column, rows),
        rows,
        value[rows],
        None if time is None else time[rows],
        None if year is None else year[rows],
    )


def _with_way_out(error: InputError, path: Path | str, options: TableOptions) -> InputError:
    """A publisher's file that does not serve as a plain table has to go through its own reader."""
    if not (native := recognise(prepared(open_source(path), options))):
        return error
    remedy = "Make a table of it with `loadatlas read FILE > table.csv`, and fit that."
    return InputError.at(path, f'it is in the format "{native.name}". {remedy}')


def _column_and_its_rows(table: Table, name: str | None) -> tuple[str, NDArray[np.bool_]]:
    """In a long table, such as ``loadatlas read`` writes, the name may be that of a variable."""
    kinds = next((each for each in table.names if each.casefold() in _VARIABLE_COLUMNS), None)
    if kinds is None or kinds == name or len(table.names) == 1 or table.holds_numbers(kinds):
        return table.value_column(name), np.ones(len(table), dtype=bool)
    variables, codes = table.labels(kinds)
    if name in variables:
        return table.value_column(table.find("value")), codes == variables.index(name)
    if np.count_nonzero(variables) > 1:
        cause = f'the column "{kinds}" names several variables. Choose one with --column.'
        raise InputError.at(table.source, f"{cause} {suggestion(name or '', variables)}")
    return table.value_column(name), np.ones(len(table), dtype=bool)


def _unit(table: Table, values: str, rows: NDArray[np.intp]) -> str:
    """From the header, or else from a column of units."""
    if (stated := table.unit(values)) or (column := table.find("unit", "units")) is None:
        return stated or ""
    units = sorted(
        {
            unit
            for text in table.cells(column).take(rows).unique().to_pylist()
            if (unit := canonical(text.strip()))
        }
    )
    if len(units) > 1:
        raise InputError.at(
            table.source, f"the values are in {' and '.join(units)}. Convert them to one unit."
        )
    return "".join(units)


def _rows_of_station(table: Table, values: str, station: str | None) -> NDArray[np.intp]:
    column = station_column(table)
    if column is None or column == values:
        if station is not None:
            raise InputError.at(table.source, "no column names stations. Leave out --station.")
        return np.arange(len(table))
    names, codes = table.labels(column)
    if station is None:
        # A label of its own on each row is a row number, not a station.
        if 1 < np.count_nonzero(names) < np.count_nonzero(table.text(column)):
            cause = f'the column "{column}" names {np.count_nonzero(names)} stations, and a fit takes one.'
            remedy = f'Choose it with --station, as in --station "{max(names[:2], key=bool)}"'
            raise InputError.at(table.source, f"{cause} {remedy}, or fit all under [[maxima]] in a project.")
        return np.arange(len(table))
    if station not in names:
        raise InputError.at(table.source, f'there is no station "{station}". {suggestion(station, names)}')
    return np.flatnonzero(codes == names.index(station))


def _times(table: Table, values: str) -> NDArray[np.datetime64] | None:
    try:
        clock = find_clock(table, None)
    except InputError:
        return None
    if values in clock.columns or (len(clock.date) == 1 and _as_years(table, clock.date[0]) is not None):
        return None
    return read_clock(table, clock)


def _year(label: str) -> float:
    """A winter written as 1990/91 is named by the year in which it ends. NaN for anything but a year."""
    found = _YEAR.fullmatch(label)
    year = int(found[1]) + bool(found[2]) if found else np.nan
    return year if found and str(year).endswith(found[2] or "") else np.nan


def _month(label: str) -> float:
    found = _MONTH.fullmatch(label)
    return int(found[1]) + (int(found[2]) - 1) / 12 if found else np.nan


def _as_years(table: Table, column: str) -> NDArray[np.float64] | None:
    """A column of years, winters or months as years; None for any other. 2001-02 is read like the rest."""
    labels, codes = table.labels(column)
    for read in (_year, _month):
        if all(np.isfinite(read(label)) for label in labels if label):
            return np.array([read(label) for label in labels], dtype=float)[codes]
    return None


def _years(table: Table, values: str) -> NDArray[np.float64] | None:
    column = table.find(*YEAR_COLUMNS, "date", "time")
    if column is None:
        return None if table.names[0] == values else _unnamed_years(table)
    if column == values or (years := _as_years(table, column)) is None:
        return None
    month = table.find("month", "місяць")
    has_months = month and table.holds_numbers(month) and not np.nansum(years % 1)
    return years + (table.numbers(month) - 1) / 12 if month and has_months else years


def _unnamed_years(table: Table) -> NDArray[np.float64] | None:
    """The first column, whatever its name, if it plainly runs through the years."""
    years = _as_years(table, table.names[0])
    is_plain = years is not None and ((years > 1500) & (years < 2300)).all() and (np.diff(years) > 0).all()
    return years if is_plain else None
