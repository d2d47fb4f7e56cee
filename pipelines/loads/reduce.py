"""From one station's screened records to its rows of the run's tables."""

from collections import defaultdict
from collections.abc import Mapping
from typing import TYPE_CHECKING

from loadatlas.datasets.series import Series
from loadatlas.outputs.tables import all_schemas
from loadatlas.outputs.tables.loads import DROPPED_BLOCKS, MAXIMA, STATION_LOADS
from loadatlas.pipelines.loads.cautions import record_cautions
from loadatlas.pipelines.loads.families.ice import reduce_ice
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

_VARIABLES = {
    "snow": ("snow_water_equivalent", "snow_depth"),
    "wind": ("wind_speed", "wind_gust", "wind_direction"),
    "ice": ("ice_thickness", "wind_speed", "wind_gust"),
    "temperature": ("temperature_mean", "temperature", "temperature_min", "temperature_max"),
}


def needed_variables(loads: LoadsSettings) -> frozenset[str]:
    """The variables that the project's loads can use."""
    return frozenset(name for family in loads.families for name in _VARIABLES[family])


def reduce_station(series: Mapping[str, Series], loads: LoadsSettings) -> list[Rows]:
    """One station's maxima, dropped blocks, peaks and process statistics, from its series by variable."""
    series = {name: each for name, each in series.items() if len(each.value)}
    families, wind = loads.families, loads.wind or WindSettings()
    rows = []
    if "snow" in families:
        rows += reduce_snow(series, loads.snow or SnowSettings())
    if "wind" in families:
        rows += reduce_wind(series, wind)
    if "ice" in families:
        rows += reduce_ice(series, loads.ice or IceSettings(), wind)
    if "temperature" in families:
        rows += reduce_temperature(series, loads.temperature or TemperatureSettings())
    return rows


def add_reduced(workspace: "Workspace", reduced: Mapping[str, list[Rows]]) -> None:
    """Add the rows of all stations, given by station id, to the run, and warn of what needs a look."""
    parts: dict[str, list[tuple[str, Rows]]] = defaultdict(list)
    for station_id, station_rows in reduced.items():
        for rows in station_rows:
            parts[rows.table].append((station_id, rows))
    schemas = all_schemas()
    frames = {table: joined(each) for table, each in parts.items()}
    for table, frame in frames.items():
        workspace.add(schemas[table], frame)
    tables = (frames.get(schema.name) for schema in (MAXIMA, DROPPED_BLOCKS, STATION_LOADS))
    for message in record_cautions(*tables):
        workspace.warn(message)
