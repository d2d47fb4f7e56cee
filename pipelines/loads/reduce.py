"""From one station's screened records to its rows of the run's tables."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

import pandas as pd

from loadatlas.datasets.series import Series
from loadatlas.design.loads.catalogue import families
from loadatlas.outputs.tables import all_schemas
from loadatlas.outputs.tables.loads import DENSITY_CALIBRATION, DROPPED_BLOCKS, MAXIMA, STATION_LOADS
from loadatlas.outputs.tables.records import STATIONS
from loadatlas.pipelines.loads import density
from loadatlas.pipelines.loads.cautions import record_cautions, spacing_cautions
from loadatlas.pipelines.loads.families.ice import reduce_ice
from loadatlas.pipelines.loads.families.plain import reduce_plain
from loadatlas.pipelines.loads.families.snow import reduce_snow
from loadatlas.pipelines.loads.families.temperature import reduce_temperature
from loadatlas.pipelines.loads.families.wind import reduce_wind
from loadatlas.pipelines.loads.rows import Rows, joined
from loadatlas.pipelines.project.settings.loads import (
    IceSettings,
    LoadsSettings,
    SnowSettings,
    TemperatureSettings,
    WindSettings,
)

if TYPE_CHECKING:
    from loadatlas.pipelines.workspace.workspace import Workspace

_OWN_RULES: dict[str, Callable[[Mapping[str, Series], LoadsSettings], list[Rows]]] = {
    "snow": lambda series, loads: reduce_snow(series, loads.snow or SnowSettings()),
    "wind": lambda series, loads: reduce_wind(series, loads.wind or WindSettings()),
    "ice": lambda series, loads: reduce_ice(series, loads.ice or IceSettings(), loads.wind or WindSettings()),
    "temperature": lambda series, loads: reduce_temperature(
        series, loads.temperature or TemperatureSettings()
    ),
}
"""By family, what gives the loads that are defined with ``has_own_rule``."""


def needed_variables(loads: LoadsSettings) -> frozenset[str]:
    """The variables that the project's loads can use."""
    quantities = (each for family in loads.families for each in families()[family].values())
    return frozenset(name for each in quantities for name in (*each.variables, *each.also_reads))


def reduce_station(series: Mapping[str, Series], loads: LoadsSettings) -> list[Rows]:
    """One station's maxima, dropped blocks, peaks and process statistics, from its series by variable."""
    series = {name: each for name, each in series.items() if len(each.value)}
    rows, defined = [], families()
    for family in loads.families:
        if any(quantity.has_own_rule for quantity in defined[family].values()):
            rows += _OWN_RULES[family](series, loads)
        for load, quantity in defined[family].items():
            if not quantity.has_own_rule and series.keys() & quantity.variables:
                rows += reduce_plain(load, series, loads.table(family))
    return rows


def add_reduced(
    workspace: "Workspace", reduced: Mapping[str, list[Rows]], ready_made: pd.DataFrame
) -> pd.DataFrame:
    """Add the rows of all stations, given by station id, to the run, and warn of what needs a look.

    Snow from depth is calibrated on the way, also in the ``ready_made`` maxima, which are returned.
    """
    parts: dict[str, list[tuple[str, Rows]]] = defaultdict(list)
    for station_id, station_rows in reduced.items():
        for rows in station_rows:
            parts[rows.table].append((station_id, rows))
    schemas = all_schemas()
    frames = {table: joined(each) for table, each in parts.items()}
    snow = workspace.project.loads.snow or SnowSettings()
    calibration = density.density_calibration(frames, ready_made, workspace.table(STATIONS.name), snow)
    frames = density.calibrated_tables(frames, calibration)
    if len(calibration):
        frames[DENSITY_CALIBRATION.name] = calibration
    for table, frame in frames.items():
        workspace.add(schemas[table], frame)
    tables = (frames.get(schema.name) for schema in (MAXIMA, DROPPED_BLOCKS, STATION_LOADS))
    for message in (*record_cautions(*tables), *density.density_cautions(calibration, snow)):
        workspace.warn(message)
    if MAXIMA.name in frames:
        wind = workspace.project.loads.wind or WindSettings()
        for message in spacing_cautions(frames[MAXIMA.name], wind.spacing_correction):
            workspace.warn(message)
    return density.calibrated_maxima(ready_made.assign(correction_factor=1.0), calibration)
