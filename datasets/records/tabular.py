"""Records from a user's table: variables in columns, stations in columns, or one value to a row."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from loadatlas.datasets.compass import with_degrees
from loadatlas.datasets.errors import InputError
from loadatlas.datasets.readings import DAY_S, GUST_S, Element, Readings, Site, Stations
from loadatlas.datasets.records.clock import holds_clock_times, read_clock
from loadatlas.datasets.records.layout import Layout, conflicts, find_layout
from loadatlas.datasets.records.leftovers import (
    may_name_hours,
    may_name_stations,
    unused_hours,
    unused_stations,
)
from loadatlas.datasets.records.long import long_groups, with_own_kinds
from loadatlas.datasets.records.spec import WIND_SPEEDS, RecordSpec, VariableSpec, how_to_set
from loadatlas.datasets.records.vocabulary import Meaning, meaning_of, resembled
from loadatlas.datasets.services import service_with
from loadatlas.datasets.sources import MOST_COLUMNS, Source
from loadatlas.datasets.stations import sites_in
from loadatlas.datasets.tables import Table, TableOptions
from loadatlas.datasets.tables.names import heading
from loadatlas.datasets.tables.reading import clean_header, typed_table
from loadatlas.datasets.tables.times import Floats, Times, all_midnight
from loadatlas.datasets.values import Measured, measured
from loadatlas.datasets.values.unheeded import may_state_validity, unheeded

_EARLIEST_S = np.datetime64("1600", "s").astype(np.int64)
_MOST_TELLING = 20
_NUMBER, _ID = re.compile(r"[-+]?\d*\.?\d+"), re.compile(r"\d{3,}")


def table_records(
    table: Table, layout: Layout, file_stem: str, spec: RecordSpec, only: frozenset[str] | None
) -> tuple[list[Readings], list[Site], list[str]]:
    """The readings in a table, the positions that it gives, and warnings."""
    time = read_clock(table, layout.clock)
    stations = _stations(table, layout, spec, file_stem)
    readings, notes = [], [*table.notes, *layout.notes, *conflicts(table, layout.variables)]
    are_all_placed = time.view(np.int64).min() >= _EARLIEST_S and "" not in stations.ids
    for wanted, rows, found in _groups(table, layout, spec, only, notes):
        if not are_all_placed:
            check_placed(table, layout, time, stations, rows, found.values)
        where = Stations([_station_of(wanted)]) if layout.stations_in_columns else stations
        where, when = (where, time) if rows is None else (where.take(rows), time[rows])
        each = Readings(_element(wanted, when, found.values), where, when, found.values, found.flag)
        readings.append(with_own_kinds(each, table, rows, wanted) if layout.long else each)
        notes += [note for note in found.notes if note not in notes]
    if unused := layout.unused(table.names):
        notes += unheeded(table, unused, {each.element.unit for each in readings})
        notes += unused_hours(table, unused) if all_midnight(time) and not layout.clock.hour else []
        if not (layout.station or layout.stations_in_columns or spec.station_id):
            notes += unused_stations(table, unused)
    if readings and layout.station is None and layout.long is None:
        _check_one_station(table, time, readings[0].value)
    return readings, sites_in(table, stations, notes) if layout.position else [], notes


def clean_table(source: Source, spec: RecordSpec, only: frozenset[str] | None) -> tuple[Table, Layout] | None:
    """The quick way: parse just the needed columns, straight to their types."""
    if (names := clean_header(source)) is None or (plan := _plan(names, spec, only)) is None:
        return None
    types, layout = plan
    if telling := _telling_columns(source, names, layout):
        types = types | dict.fromkeys(telling, pa.string())
    table = typed_table(source, spec.table, names, types)
    # A row without a date may be a total, which only the full reader knows.
    if table is None or table.columns[table.names.index(layout.clock.date[0])].null_count:
        return None
    return None if any(holds_clock_times(table, name) for name in telling) else (table, layout)


@lru_cache(maxsize=64)
def _plan(
    names: tuple[str, ...], spec: RecordSpec, only: frozenset[str] | None
) -> tuple[dict[str, pa.DataType], Layout] | None:
    """The layout that follows from a header alone. The files of a network share it."""
    if spec.table != TableOptions() or len(names) > MOST_COLUMNS or service_with(names):
        return None
    try:
        layout = find_layout(
            Table(Path(), "", names, [pa.nulls(0, pa.string())] * len(names), spec.table), spec, only
        )
    except InputError:
        return None
    if layout.notes or layout.long or layout.position or "" in names:
        return None
    if any(may_name_hours(name) or may_name_stations(name) for name in layout.unused(names)):
        return None
    dates = layout.clock.date
    types = dict.fromkeys(
        [name for name in (layout.station, *layout.about_values, *layout.clock.columns) if name], pa.string()
    )
    types |= dict.fromkeys(dates, pa.timestamp("s") if len(dates) == 1 else pa.float64())
    return types | {str(each.column): pa.float64() for each in layout.variables}, layout


def _telling_columns(source: Source, names: tuple[str, ...], layout: Layout) -> list[str]:
    """The unused columns that may hold stations, hours, units or flags, by a file's first and last rows."""
    unused = [name for name in layout.unused(names) if not heading(name).unit and names.count(name) == 1]
    if source.is_parquet or not unused:
        return unused[:_MOST_TELLING]
    data = source.data
    start = data.find(b"\n") + 1
    rows = data[start : data.find(b"\n", start)], data[data.rfind(b"\n", 0, -2) + 1 :]
    first, last = ([cell.strip('" \r\n') for cell in row.decode(errors="replace").split(",")] for row in rows)
    return [
        name
        for name, one, other in zip(names, first, last, strict=False)
        if name in unused
        if may_state_validity(name)
        or not _NUMBER.fullmatch(one)
        or (not layout.station and one != other and _ID.fullmatch(one) and _ID.fullmatch(other))
    ][:_MOST_TELLING]


def _groups(
    table: Table, layout: Layout, spec: RecordSpec, only: Collection[str] | None, notes: list[str]
) -> Iterator[tuple[VariableSpec, NDArray[np.intp] | None, Measured]]:
    """Each variable with its unit, its rows (None: all) and its values."""
    if layout.long:
        yield from long_groups(table, *layout.long, spec, only, notes)
    for each in layout.variables:
        if only is None or each.variable in only:
            found = values_of(table, each)
            yield each if found.unit == each.unit else replace(each, unit=found.unit), None, found


def values_of(table: Table, wanted: VariableSpec) -> Measured:
    """A variable's column by the shared rules. A direction may be in words."""
    column = str(wanted.column)
    if wanted.variable == "wind_direction":
        table = with_degrees(table, column)
    found = measured(table, column, wanted.unit, wanted.variable, keep_flagged=True)
    if found.unit is None and wanted.variable != "wind_direction":
        remedy = how_to_set(wanted.variable, column)
        raise InputError.at(table.source, f'the column "{column}" states no unit. {remedy}')
    return found if found.unit else replace(found, unit="deg")


def _stations(table: Table, layout: Layout, spec: RecordSpec, file_stem: str) -> Stations:
    if layout.station is None:
        return Stations([file_stem])
    ids, codes = table.labels(layout.station)
    is_row_number = len(ids) == len(table) > 1 and heading(layout.station).stem == "id"
    if ids == [""] or (is_row_number and spec.station_column is None):
        return Stations([file_stem])
    return Stations(ids, codes)


def _station_of(wanted: VariableSpec) -> str:
    """A station's id from the name of its column, less a unit in brackets or after a comma."""
    column = str(wanted.column)
    return re.sub(r"\s*(,[^,]*|[(\[][^()]*[)\]])$", "", column) if heading(column).unit else column


def check_placed(
    table: Table,
    layout: Layout,
    time: Times,
    stations: Stations,
    rows: NDArray[np.intp] | None,
    values: Floats,
) -> None:
    """Every value needs a time and a station."""

    def first_with_value(lacking: NDArray[np.bool_]) -> int | None:
        found = np.flatnonzero((lacking if rows is None else lacking[rows]) & ~np.isnan(values))
        return int(found[0] if rows is None else rows[found[0]]) if len(found) else None

    seconds = time.view(np.int64)
    if seconds.min() < _EARLIEST_S and (row := first_with_value(seconds < _EARLIEST_S)) is not None:
        given = " ".join(table.cells(name)[row].as_py() for name in layout.clock.columns).strip()
        cause = f'"{given}" is not a date and time.' if given else "the row has a value but no date."
        raise table.error(row, f"{cause} Correct it or delete the row.")
    if (
        "" in stations.ids
        and (row := first_with_value(np.equal(np.asarray(stations.codes), stations.ids.index(""))))
        is not None
    ):
        raise table.error(row, f'the row has a value but no station. Fill in the column "{layout.station}".')


def _check_one_station(table: Table, time: Times, values: Floats) -> None:
    """Times that keep repeating with other values mean that a column of stations or hours was overlooked."""
    seconds = time.view(np.int64)
    if len(seconds) < 20 or (seconds[1:] > seconds[:-1]).all():
        return
    order = np.flatnonzero(~np.isnan(values))
    order = order[np.argsort(seconds[order], kind="stable")]
    repeats = np.diff(seconds[order]) == 0
    if repeats.sum() >= 0.4 * len(order) and (np.diff(values[order])[repeats] != 0).sum() > 0.1 * len(order):
        cause = "most times occur more than once, so the table may hold several stations or hours."
        remedy = "Set station_column (--station-column), or add the column of hours to time_column."
        raise InputError.at(table.source, f"{cause} {remedy}")


def _element(wanted: VariableSpec, time: Times, values: Floats) -> Element:
    """For wind, what the user did not state is taken from the column's name and the spacing of the rows."""
    element = Element(str(wanted.column), wanted.variable, str(wanted.unit))
    if wanted.variable not in WIND_SPEEDS:
        return element
    meaning = meaning_of(element.name) or Meaning(wanted.variable)
    is_daily = all_midnight(time[~np.isnan(values)])
    is_gust = "wind_gust" in (wanted.variable, resembled(element.name))
    is_peak = wanted.is_daily_peak
    if is_peak is None:
        is_peak = is_daily and (is_gust or meaning.statistic == "max")
    implied_s = (
        GUST_S if is_gust else DAY_S if is_daily and meaning.statistic == "mean" and not is_peak else None
    )
    return replace(
        element, averaging_s=wanted.averaging_s or meaning.averaging_s or implied_s, is_daily_peak=is_peak
    )
