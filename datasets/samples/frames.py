"""The series of many stations in one DataFrame, wide or long."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np
import pandas as pd

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.samples.series import YEAR_COLUMNS, FileSeries, split_series
from loadatlas.datasets.tables import TableOptions
from loadatlas.datasets.tables.frames import frame_table
from loadatlas.datasets.tables.names import first_matching
from loadatlas.datasets.values import measured
from loadatlas.years import are_years

_SOURCE = "the DataFrame"
_TIME_COLUMNS = (*YEAR_COLUMNS, "month", "місяць", "day", "день", "date", "дата", "time")
_FORMER_INDEX = ("index", "Unnamed: 0")
"""What ``reset_index`` and ``read_csv`` call an index that had no name."""
_IF_LONG = "If a column names the stations, give it as by=, and the values as column=."


def wide_series(frame: pd.DataFrame, options: TableOptions) -> tuple[pd.Index, list[FileSeries]]:
    """The stations and their series, from a column for each station and a row for each year or date."""
    if timing := [name for name in frame if first_matching([str(name)], _TIME_COLUMNS)]:
        frame = frame.set_index(timing)
    elif len(frame.columns) > 1 and frame.columns[0] in _FORMER_INDEX:
        frame = frame.set_index(frame.columns[0]).rename_axis(None)
    index = frame.index
    is_counted = index.nlevels == 1 and index.dtype.kind in "iu" and not are_years(index)
    if is_counted and index.name is None:
        frame = frame.reset_index(drop=True)
    zeros = pd.DataFrame({"value": 0.0}, index=frame.index)
    (clock,) = split_series(frame_table(zeros, options), "value", np.zeros(len(frame), dtype=np.intp))
    is_dated = not is_counted and (clock.year is not None or clock.time is not None)
    if not is_dated and are_years(frame.columns):
        remedy = "Give frame.T. If these are the ids of stations, put the years in the index."
        raise InputError.at(_SOURCE, f"its columns look like years, but each must be a station. {remedy}")
    if not (is_dated or is_counted):
        remedy = f"Index the rows by year, and drop any row of totals. {_IF_LONG}"
        raise InputError.at(_SOURCE, f"its rows are not all labelled by years or dates. {remedy}")
    table = frame_table(frame.reset_index(drop=True), options)
    try:
        found = (
            (name, measured(replace(table, names=(name,), columns=[cells]), name))
            for name, cells in zip(table.names, table.columns, strict=True)
        )
        series = [replace(clock, column=name, value=v.values[clock.rows], notes=v.notes) for name, v in found]
    except InputError as error:
        raise InputError(f"{error} {_IF_LONG}") from None
    return frame.columns, series


def long_series(
    frame: pd.DataFrame, by: list[Hashable], column: str | None, options: TableOptions
) -> tuple[pd.Index, list[FileSeries]]:
    """The stations, in order of appearance, and their series. ``by`` are columns or levels of the index."""
    levels = [name for name in frame.index.names if name is not None]
    for name in by:
        if name not in (known := [*frame.columns, *levels]):
            choices = suggestion(str(name), map(str, known))
            raise InputError.at(_SOURCE, f'there is no column "{name}". {choices}')
    if moved := [name for name in by if name not in frame.columns]:
        frame = frame.reset_index(moved)
    keys = frame[by]
    table = frame_table(frame.drop(columns=by), options)
    if (unnamed := keys.isna().any(axis=1).to_numpy()).any():
        raise table.error(int(unnamed.argmax()), "the station is not named. Fill it in, or drop the row.")
    labels = pd.MultiIndex.from_frame(keys) if len(by) > 1 else pd.Index(keys.iloc[:, 0])
    return labels.unique(), split_series(table, column, labels.factorize()[0])
