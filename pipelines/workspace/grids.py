"""A run's grid, thinned for those who need not see every cell."""

import math

import pandas as pd
import pyarrow as pa

from loadatlas.outputs.schema import to_pandas
from loadatlas.outputs.store.reading import RunTables, StoredRun
from loadatlas.outputs.tables.maps import GRID
from loadatlas.pipelines.workspace.workspace import Workspace


def coarse_grid(run: RunTables, most_rows: int) -> tuple[pd.DataFrame, int]:
    """Every n-th row and column of ``grid``, and n. Each cell's area takes in those that were left out."""
    if isinstance(run, StoredRun):
        count, batches = run.manifest["tables"][GRID.name], run.batches(GRID.name)
    else:
        whole = run.arrow(GRID.name) if isinstance(run, Workspace) else pa.table(run.table(GRID.name))
        count, batches = len(whole), iter(whole.to_batches())
    if (stride := math.ceil(math.sqrt(count / most_rows))) <= 1:
        return run.table(GRID.name), 1
    kept = [
        batch.filter((batch["row"].to_numpy() % stride == 0) & (batch["column"].to_numpy() % stride == 0))
        for batch in batches
    ]
    grid = to_pandas(pa.Table.from_batches(kept))
    return grid.assign(area_km2=grid["area_km2"] * stride**2), stride
