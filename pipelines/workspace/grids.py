"""A run's grid, thinned for those who need not see every cell."""

import math
from collections.abc import Iterator

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from loadatlas.outputs.schema import to_pandas
from loadatlas.outputs.store.reading import RunTables, StoredRun
from loadatlas.outputs.tables.maps import GRID
from loadatlas.pipelines.workspace.workspace import Workspace


def coarse_grid(run: RunTables, most_rows: int) -> tuple[pd.DataFrame, int]:
    """Every n-th row and column of ``grid``, and n."""
    if (stride := grid_stride(run, most_rows)) == 1:
        return run.table(GRID.name), 1
    return to_pandas(pa.Table.from_batches(coarse_batches(run, stride))), stride


def grid_stride(run: RunTables, most_rows: int) -> int:
    """The least n for which every n-th row and column of ``grid`` are about so many cells at most."""
    count = run.manifest["tables"][GRID.name] if isinstance(run, StoredRun) else len(_whole(run))
    return max(math.ceil(math.sqrt(count / most_rows)), 1)


def coarse_batches(run: RunTables, stride: int) -> Iterator[pa.RecordBatch]:
    """Those cells, a piece at a time. Each one's area takes in those that were left out."""
    for batch in run.batches(GRID.name) if isinstance(run, StoredRun) else _whole(run).to_batches():
        if stride == 1:
            yield batch
            continue
        rows, columns = (batch[name].to_numpy() for name in ("row", "column"))
        kept = batch.filter((rows % stride == 0) & (columns % stride == 0))
        index = kept.schema.get_field_index("area_km2")
        yield kept.set_column(index, kept.field(index), pc.multiply(kept["area_km2"], stride**2))


def _whole(run: RunTables) -> pa.Table:
    return run.arrow(GRID.name) if isinstance(run, Workspace) else pa.table(run.table(GRID.name))
