"""One series of a user's table, with whatever the table says about when its values were observed."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.native import recognise
from loadatlas.datasets.records.clock import find_clock, read_clock
from loadatlas.datasets.records.vocabulary import meaning_of
from loadatlas.datasets.services import service_with
from loadatlas.datasets.services.finding import find_export, known_encoding
from loadatlas.datasets.sources import open_source
from loadatlas.datasets.stations import station_column
from loadatlas.datasets.tables import Table, TableOptions, read_table
from loadatlas.datasets.tables.frames import frame_table
from loadatlas.datasets.tables.names import heading
from loadatlas.datasets.tables.reading import prepared
from loadatlas.datasets.values import Measured, measured

YEAR_COLUMNS = ("year", "water_year", "winter", "season", "yr", "yyyy", "wy", "рік", "зима")
_YEAR = re.compile(r"(\d{1,4})(?:\.0| ?[-–/] ?(\d\d|\d{4}))?")
_MONTH = re.compile(r"(\d{4})[-/](0?[1-9]|1[0-2])")
_AS_PLAIN = (
    'is in the format "{}", but is read as a plain table, without the publisher\'s units and codes. To have '
    "those, make a table of it with `loadatlas read FILE > table.csv`, and fit that."
)
_MINIMA = re.compile(r"\b([tт]?min(im\w+)?|tnn?|lowest|coldest|[tт]?м[іи]н([іи]м\w+)?|найнижч\w+)\b")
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
    notes: tuple[str, ...] = ()
    """What the reader left out or took for granted."""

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
        if (service := service_with(table.names)) and not service.is_monthly:
            notes = (f"{table.source} {_AS_PLAIN.format(service.name)}",)
            table = replace(table, notes=(*table.notes, *notes))
        column, is_wanted = _column_and_its_rows(table, column)
        rows = _rows_of_station(table, column, station)
        return _series(table, column, rows[is_wanted[rows]], _times(table, column), _years(table, column))
    except InputError:
        if not isinstance(path, pd.DataFrame | pd.Series):
            _refuse_publishers(path, options or TableOptions())
        raise


def split_series(table: Table, column: str | None, station: NDArray[np.intp]) -> list[FileSeries]:
    """A series for each station, where ``station`` numbers that of each row from 0."""
    column, is_wanted = _column_and_its_rows(table, column)
    time, year = _times(table, column), _years(table, column)
    groups = np.split(np.argsort(station, kind="stable"), np.bincount(station).cumsum()[:-1])
    return [_series(table, column, rows[is_wanted[rows]], time, year) for rows in groups]


def _series(
    table: Table,
    column: str,
    rows: NDArray[np.intp],
    time: NDArray[np.datetime64] | None,
    year: NDArray[np.float64] | None,
) -> FileSeries:
    if time is not None:
        rows = rows[np.argsort(time[rows], kind="stable")]
    found = column_values(table, column, rows)
    return FileSeries(
        table,
        column,
        found.unit or "",
        rows,
        found.values,
        None if time is None else time[rows],
        None if year is None else year[rows],
        (*table.notes, *found.notes),
    )


def column_values(table: Table, column: str, rows: NDArray[np.intp]) -> Measured:
    """By the shared rules, as the variable that the column or its rows are named for."""
    label = next((each for each in table.names if each.casefold() in _VARIABLE_COLUMNS), None)
    name = table.cells(label)[rows[0]].as_py() if label and label != column and len(rows) else column
    meaning = meaning_of(column) or meaning_of(name)
    return measured(table, column, None, meaning.variable if meaning else None, rows=rows)


def is_named_as_minima(column: str) -> bool:
    """``10min`` is a time of averaging, and ``duration_min`` one in minutes."""
    words = " ".join(heading(column).words)
    return bool(_MINIMA.search(words)) and not re.search(r"\d ?min|(duration|time) min|max|макс", words)


def _refuse_publishers(path: Path | str, options: TableOptions) -> None:
    """A publisher's file goes through its own reader if it does not serve as a plain table."""
    source = open_source(path)
    source = prepared(source, replace(options, encoding=options.encoding or known_encoding(source)))
    export = find_export(source, None, options)
    name = native.name if (native := recognise(source)) else export.service.name if export else None
    if name and not (export and export.service.is_monthly):
        remedy = "Make a table of it with `loadatlas read FILE > table.csv`, and fit that."
        raise InputError.at(path, f'it is in the format "{name}". {remedy}') from None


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
    month = table.find("month", "місяць") or (table.find("mm") if column.casefold() == "yyyy" else None)
    has_months = month and table.holds_numbers(month) and not np.nansum(years % 1)
    return years + (table.numbers(month) - 1) / 12 if month and has_months else years


def _unnamed_years(table: Table) -> NDArray[np.float64] | None:
    """The first column, whatever its name, if it plainly runs through the years."""
    years = _as_years(table, table.names[0])
    is_plain = years is not None and ((years > 1500) & (years < 2300)).all() and (np.diff(years) > 0).all()
    return years if is_plain else None
