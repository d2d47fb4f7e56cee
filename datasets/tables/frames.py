"""A pandas object as a table, so that it is read and checked as a file is."""

from pathlib import Path

import pandas as pd
import pyarrow as pa

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.tables.options import TableOptions
from loadatlas.datasets.tables.table import Table
from loadatlas.years import are_years


def frame_table(data: "pd.DataFrame | pd.Series", options: TableOptions | None = None) -> Table:
    """The columns, after those levels of the index that have a name or hold years or dates."""
    source = f"the {type(data).__name__}"
    if data.empty:
        raise InputError.at(source, "it is empty. Check how it was made.")
    if isinstance(data, pd.Series):
        data = data.to_frame("value" if data.name is None else data.name)
    columns = [(str(name), values) for name, values in data.items()]
    levels = [data.index.get_level_values(k) for k in range(data.index.nlevels)]
    named = [(name, level.to_series()) for level in levels if (name := _level_name(level))]
    taken = {name for name, _ in columns}
    columns = [each for each in named if each[0] not in taken] + columns
    names, arrays = tuple(name for name, _ in columns), [_array(values) for _, values in columns]
    return Table(Path(source), source, names, arrays, options or TableOptions())


def _level_name(level: pd.Index) -> str | None:
    if level.name is not None:
        return str(level.name)
    if isinstance(level, pd.DatetimeIndex | pd.PeriodIndex) or level.inferred_type in ("date", "datetime"):
        return "date"
    return "year" if are_years(level) else None


def _array(values: pd.Series) -> pa.Array:
    if values.dtype.kind in "iuf":
        array = pa.array(values, from_pandas=True)
    elif values.dtype.kind == "M":
        array = pa.array(values)
    else:
        array = pa.array(values.astype("string"), pa.string(), from_pandas=True)
    return array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array
