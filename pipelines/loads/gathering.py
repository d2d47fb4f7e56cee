"""From the rows of all stations to the run's tables."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from loadatlas.outputs.tables import all_schemas
from loadatlas.outputs.tables.loads import DENSITY_CALIBRATION, DROPPED_BLOCKS, MAXIMA, STATION_LOADS
from loadatlas.outputs.tables.records import STATIONS
from loadatlas.pipelines.loads import density
from loadatlas.pipelines.loads.cautions import record_cautions, spacing_cautions
from loadatlas.pipelines.loads.rows import Rows
from loadatlas.pipelines.project.settings.loads import SnowSettings, WindSettings
from loadatlas.pipelines.workspace.workspace import Workspace


def add_reduced(
    workspace: Workspace, reduced: Mapping[str, list[Rows]], ready_made: pd.DataFrame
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


def joined(parts: Sequence[tuple[str, Rows]]) -> pd.DataFrame:
    """The rows of one table, each part with its station's id, as a frame."""
    sizes = [rows.size for _, rows in parts]
    columns = {"station_id": _column([station_id for station_id, _ in parts], sizes)}
    for name in parts[0][1].columns:
        columns[name] = _column([rows.columns[name] for _, rows in parts], sizes)
    return pd.DataFrame(columns)


def _column(cells: list[Any], sizes: list[int]) -> Any:
    if np.ndarray not in set(map(type, cells)):
        return pd.Series(cells).array.take(np.repeat(np.arange(len(cells)), sizes))
    pairs = zip(cells, sizes, strict=True)
    return np.concatenate(
        [cell if getattr(cell, "shape", None) == (size,) else np.full(size, cell) for cell, size in pairs]
    )
