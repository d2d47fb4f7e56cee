"""The stage that enters ready-made characteristic values, ``[[station_values]]``."""

import numpy as np
import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.readings import Site, Stations
from loadatlas.datasets.stations import position_columns, sites_in, station_column
from loadatlas.datasets.tables import Table, read_table
from loadatlas.datasets.values import measured
from loadatlas.datasets.values.row_units import unit_column
from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, QUANTITIES
from loadatlas.outputs.tables.fits import STATION_VALUES
from loadatlas.outputs.tables.records import STATIONS
from loadatlas.pipelines.loads.units import in_load_unit
from loadatlas.pipelines.project.settings.maps import StationValuesSettings, ValueColumn
from loadatlas.pipelines.records.columns import load_column
from loadatlas.pipelines.records.origins import add_ready_made_files
from loadatlas.pipelines.records.places import read_station_list, station_table
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.stats.arrays import FloatArray
from loadatlas.wording import some

INTERVAL_IN_ERRORS = 1.959964
"""Half the width of a 95 % interval, in standard errors."""
_SAME_PLACE_DEG = 0.1


def read_station_values(workspace: Workspace) -> None:
    """Add the values to ``station_values``, and to ``stations`` those that no record has brought."""
    frames: list[pd.DataFrame] = []
    sites: dict[str, tuple[Site, str]] = {}
    for settings in workspace.project.station_values:
        for path in workspace.files(settings.path):
            table = read_table(path, settings.table_options())
            frames.append(_rows(table, settings, workspace).assign(path=str(path)))
            if position_columns(table):
                _note_positions(table, frames[-1]["station_id"], sites)
    rows = pd.concat(frames, ignore_index=True)
    _check_each_given_once(workspace, rows)
    workspace.add(STATION_VALUES, rows.drop(columns=["source", "path"]).assign(shared_error=None))
    add_ready_made_files(workspace, rows)

    known = set(workspace.table("stations")["station_id"]) if workspace.has("stations") else set()
    if new := [name for name in rows["station_id"].unique() if name not in known]:
        own = [site for site, _ in sites.values()]
        workspace.add(STATIONS, station_table(workspace, read_station_list(workspace), new, own))


def load_values(
    table: Table, keys: ValueColumn, workspace: Workspace, shift: FloatArray | float = 0
) -> FloatArray:
    """The column in its load's unit, after adding ``shift`` in its own."""
    column, quantity = _value_column(table, keys), QUANTITIES[keys.load]
    found = load_column(table, column, keys.unit, keys.load, workspace)
    if not (unit := found.unit or ("1" if quantity.unit == "1" else None)):
        remedy = f'Set it beside the path, as in unit = "{quantity.unit}".'
        raise InputError.at(table.source, f'the unit of the column "{column}" is not stated. {remedy}')
    numbers = found.values
    try:
        values = in_load_unit(numbers + shift, unit, keys.load)
    except InputError as error:
        raise InputError.at(table.source, f"as values of {keys.load}, {error}") from None
    if quantity.is_positive and (values < 0).any():
        remedy = (
            f"is negative, which {keys.load} cannot be. If it is a code for no value, list it under missing."
        )
        raise table.cell_error(column, int(np.argmax(values < 0)), remedy)
    return values


def _value_column(table: Table, keys: ValueColumn) -> str:
    if keys.column is None:
        others = [
            name for name in table.names if name not in (*position_columns(table), station_column(table))
        ]
        if len(others) == 1:
            return others[0]
        if (found := table.value_column()) in others:
            return found
        raise InputError.at(table.source, "no column holds values. Name one with column.")
    return table.column(keys.column)


def _station_ids(table: Table, settings: StationValuesSettings) -> pd.Series:
    """Rows that have a position but no name go by their file and line."""
    ids = table.column(settings.station_column) if settings.station_column else station_column(table)
    if ids is None and position_columns(table):
        return pd.Series([f"{table.path.name}:{table.line(row)}" for row in range(len(table))], dtype=str)
    if ids is None:
        raise InputError.at(table.source, "there is no column of stations. Name it with station_column.")
    station_id = pd.Series(table.text(ids), dtype=str)
    for row in np.flatnonzero(station_id == "").tolist():
        raise table.error(row, f'the column "{ids}" is empty. Name the station in every row.')
    for row in np.flatnonzero(station_id.duplicated()).tolist():
        remedy = "Give one value a station; yearly values go under [[maxima]]."
        raise table.error(row, f'a second value for "{station_id[row]}". {remedy}')
    return station_id


def _rows(table: Table, settings: StationValuesSettings, workspace: Workspace) -> pd.DataFrame:
    station_id, value = _station_ids(table, settings), load_values(table, settings, workspace)
    half_width = np.full(len(table), np.nan)
    if settings.standard_error_column:
        error = _errors(table, settings, table.column(settings.standard_error_column))
        for row in np.flatnonzero(error < 0).tolist():
            raise table.cell_error(settings.standard_error_column, row, "is negative. Correct it.")
        half_width = INTERVAL_IN_ERRORS * (load_values(table, settings, workspace, error) - value)
    return pd.DataFrame(
        {
            "station_id": station_id,
            "load": settings.load,
            "return_period_years": CHARACTERISTIC_YEARS,
            "value": value,
            "lower": value - half_width,
            "upper": value + half_width,
            "unit": QUANTITIES[settings.load].unit,
            "distribution": None,
            "method": "given",
            "n_blocks": None,
            "status": np.where(np.isnan(value), "the table gives no value", "ok"),
            "source": table.source,
        }
    )


def _errors(table: Table, keys: ValueColumn, column: str) -> FloatArray:
    """In the unit of the values, where a column of units has brought those to one."""
    values = _value_column(table, keys)
    as_written, converted = table.numbers(values), measured(table, values, keys.unit).values
    is_scaled = unit_column(table.names, values) and QUANTITIES[keys.load].is_positive
    scale = np.divide(converted, as_written, out=np.ones(len(table)), where=as_written > 0)
    return table.numbers(column) * (scale if is_scaled else 1)


def _note_positions(table: Table, station_id: pd.Series, sites: dict[str, tuple[Site, str]]) -> None:
    """Two tables that each number their stations from 1 must not pass for one network."""
    for row, site in enumerate(sites_in(table, Stations(station_id.tolist(), np.arange(len(table))))):
        if np.isnan(site.latitude + site.longitude):
            continue
        first, source = sites.setdefault(site.station_id, (site, table.source))
        east = (site.longitude - first.longitude + 180) % 360 - 180
        if max(abs(site.latitude - first.latitude), abs(east)) > _SAME_PLACE_DEG:
            remedy = "Correct one, or give different stations different ids."
            raise table.error(
                row, f'the station "{site.station_id}" has another position in {source}. {remedy}'
            )


def _check_each_given_once(workspace: Workspace, rows: pd.DataFrame) -> None:
    keys = rows[["station_id", "load", "source"]]
    if workspace.has("station_values"):
        fitted = workspace.table("station_values")[["station_id", "load"]].drop_duplicates()
        keys = pd.concat([fitted.assign(source="the records"), keys], ignore_index=True)
    if (again := keys.duplicated(["station_id", "load"])).any():
        station_id, load, source = keys[again].iloc[0]
        first = keys["source"][(keys["station_id"] == station_id) & (keys["load"] == load)].iloc[0]
        names = some(keys["station_id"][again & (keys["load"] == load)].tolist())
        raise InputError.at(source, f"{load} at {names} also comes from {first}. Keep one of the two.")
