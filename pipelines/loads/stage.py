"""The stages that turn fitted values into derived loads and design values."""

import numpy as np
import pandas as pd

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, conversions
from loadatlas.outputs.tables.design import CLOSING_TEMPERATURES, DESIGN_VALUES
from loadatlas.outputs.tables.fits import STATION_VALUES
from loadatlas.outputs.tables.loads import MAXIMA
from loadatlas.outputs.tables.process import MONTHLY_STATISTICS, PROCESS_STATISTICS, PROCESS_VALUES
from loadatlas.outputs.tables.records import STATIONS
from loadatlas.pipelines.loads.cautions import monthly_cautions
from loadatlas.pipelines.loads.codes import design_rows, own_factors
from loadatlas.pipelines.loads.values.derived import (
    closing_temperatures,
    converted_values,
    temperature_changes,
)
from loadatlas.pipelines.loads.values.process import process_values
from loadatlas.pipelines.loads.values.sections import design_section, process_section
from loadatlas.pipelines.project.settings.loads import TemperatureSettings
from loadatlas.pipelines.workspace.workspace import Workspace


def derive_loads(workspace: Workspace) -> None:
    """Add the loads that follow from fitted ones, and the values of the process model."""
    loads = workspace.project.loads
    _check_anemometers(workspace)
    values = _optional(workspace, STATION_VALUES.name)
    if values is None:
        return
    if loads.wind and loads.wind.block == "month" and workspace.has(MAXIMA.name):
        for message in monthly_cautions(workspace.table(MAXIMA.name), _characteristic(values)):
            workspace.warn(message)
    workspace.add(STATION_VALUES, converted := converted_values(values, conversions()))
    monthly = _optional(workspace, MONTHLY_STATISTICS.name)
    extremes = values[values["load"].isin(["temperature_warm", "temperature_cold"])]
    if len(extremes):
        ids = list(extremes["station_id"].unique())
        closing = closing_temperatures(ids, monthly, loads.temperature or TemperatureSettings())
        workspace.add(CLOSING_TEMPERATURES, closing)
        workspace.add(STATION_VALUES, temperature_changes(values, closing))
    if monthly is not None:
        characteristic = _characteristic(pd.concat([values, converted]))
        process = process_values(monthly, workspace.table(PROCESS_STATISTICS.name), characteristic, loads)
        workspace.add(PROCESS_VALUES, process)
        if (process["status"] == "ok").any():
            workspace.add_section(process_section(process))


def design_values(workspace: Workspace) -> None:
    """Add the design values by each code."""
    if (values := _optional(workspace, STATION_VALUES.name)) is None:
        return
    values = pd.concat([values, converted_values(values, conversions(for_design=True))], ignore_index=True)
    sites = _characteristic(values).assign(elevation_m=np.nan, variation=np.nan)
    if (stations := _optional(workspace, STATIONS.name)) is not None:
        elevations = stations.drop_duplicates("station_id").set_index("station_id")["elevation_m"]
        sites["elevation_m"] = sites["station_id"].map(elevations)
    if (maxima := _optional(workspace, MAXIMA.name)) is not None:
        samples = maxima.groupby(["station_id", "load"])["value"]
        keys = pd.MultiIndex.from_frame(sites[["station_id", "load"]])
        sites["variation"] = (samples.std() / samples.mean()).reindex(keys).to_numpy(float)
    rows = design_rows(sites, workspace.project.loads)
    if len(rows):
        rows["own_factor"] = own_factors(rows, values, _optional(workspace, PROCESS_VALUES.name))
        workspace.add(DESIGN_VALUES, rows)
        workspace.add_section(design_section(rows))


def _check_anemometers(workspace: Workspace) -> None:
    """A mistyped station would leave its winds uncorrected, and nothing else would show it."""
    if not (wind := workspace.project.loads.wind) or not wind.anemometers:
        return
    known = set(workspace.table(STATIONS.name)["station_id"])
    for number, entry in enumerate(wind.anemometers, 1):
        if entry.station not in known:
            cause = f'loads.wind.anemometers[{number}]: no records of station "{entry.station}".'
            message = f"{cause} {suggestion(entry.station, sorted(known))}"
            if workspace.project.on_bad_file == "stop":
                raise InputError.at(workspace.project_file, message)
            workspace.warn(message)


def _optional(workspace: Workspace, name: str) -> pd.DataFrame | None:
    return workspace.table(name) if workspace.has(name) else None


def _characteristic(values: pd.DataFrame) -> pd.DataFrame:
    rows = values[values["return_period_years"] == CHARACTERISTIC_YEARS]
    return rows.drop_duplicates(["station_id", "load"])[["station_id", "load", "value", "status"]]
