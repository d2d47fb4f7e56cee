"""A file's records as one tidy table."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.records import RecordFile, RecordSpec, read_record_file
from loadatlas.datasets.series import Series
from loadatlas.datasets.tables.times import Floats
from loadatlas.wording import some

if TYPE_CHECKING:
    import pandas as pd


def read_observations(path: Path | str, spec: RecordSpec | None = None) -> "pd.DataFrame":
    """One row for each value: station_id, time, variable, value, unit and the publisher's flag.

    A file with wind speeds of a known kind also gives ``averaging_s`` and ``is_daily_peak``. Where a daily
    wind is only the highest of the day's reports, ``report_step_s`` is their spacing.
    """
    frame: pd.DataFrame = observations(read_record_file(path, spec), path).to_pandas()
    return frame


def explain_records(path: Path | str, spec: RecordSpec | None = None) -> str:
    """What is taken for what in a file of records, what is left, and the settings that would pin it."""
    return "\n".join(explanation(read_record_file(path, spec)))


def explanation(file: RecordFile) -> list[str]:
    lines = []
    for account in file.accounts:
        lines += [*account.lines(), ""]
    stations = list(dict.fromkeys(each.station_id for each in file.series))
    if not stations:
        return [*lines, f"It holds no values, and places {len(file.sites)} stations."]
    first, last = min(each.time[0] for each in file.series), max(each.time[-1] for each in file.series)
    count = sum(len(each.time) for each in file.series)
    span = " to ".join(str(each.astype("datetime64[D]")) for each in (first, last))
    lines += [f"{count:,} values from {span}, at: {some(stations)}.", ""]
    if len(with_values := [each for each in file.accounts if each.elements]) == len(file.accounts) == 1:
        lines += ["To pin this reading, write under [[records]]:", *with_values[0].settings()]
    return lines


def observations(file: RecordFile, path: Path | str) -> pa.Table:
    series = [*file.series, *file.other_winds]
    if not series:
        raise InputError.at(
            path, "there is no value of snow, wind, temperature or ice in it. Check the export."
        )
    owner = pa.array(np.repeat(np.arange(len(series), dtype=np.int32), [len(each.time) for each in series]))

    def spread(values: Sequence[object], kind: pa.DataType) -> pa.Array:
        return pa.array(values, kind).take(owner)

    columns = {
        "station_id": spread([each.station_id for each in series], pa.string()),
        "time": np.concatenate([each.time for each in series]),
        "variable": spread([each.variable for each in series], pa.string()),
        # Rounding hides what converting units leaves in the last digits.
        "value": np.concatenate([each.value for each in series]).round(6) + 0.0,
        "unit": spread([each.unit for each in series], pa.string()),
        "flag": pa.chunked_array(map(_flags, series), pa.string()),
    }
    is_wind = [each.averaging_s is not None or each.is_daily_peak for each in series]
    if any(is_wind):
        peaks = [each.is_daily_peak if wind else None for each, wind in zip(series, is_wind, strict=True)]
        columns["averaging_s"] = _numbers(series, lambda each: (each.each_averaging_s, each.averaging_s))
        columns["is_daily_peak"] = spread(peaks, pa.bool_())
    if any(each.report_step_s is not None for each in series):
        columns["report_step_s"] = _numbers(series, lambda each: (each.report_step_s, None))
    return pa.table(columns)


def _numbers(
    series: list[Series], own_or_usual: Callable[[Series], tuple[Floats | None, float | None]]
) -> pa.Array:
    parts = []
    for each in series:
        own, usual = own_or_usual(each)
        parts.append(np.full(len(each.time), usual or np.nan) if own is None else own)
    return pa.array(np.concatenate(parts), from_pandas=True)


def _flags(series: Series) -> pa.Array:
    return pa.repeat("", len(series.time)) if series.flag is None else pa.array(series.flag, pa.string())
