"""The ``station_files`` table: the link from each station to its files."""

from pathlib import Path

import pandas as pd

from loadatlas.outputs.tables.records import STATION_FILES
from loadatlas.pipelines.records.network.files import Inventory
from loadatlas.pipelines.workspace.workspace import Workspace


def add_record_files(workspace: Workspace, inventory: Inventory) -> None:
    paths = list({file.path: None for held in inventory.holdings.values() for file, _ in held})
    named = {
        path: (workspace.relative(path), digest)
        for path, digest in zip(paths, workspace.digests(paths), strict=True)
    }
    rows = [
        (station_id, variable, *named[file.path], count, *share.spans[variable])
        for station_id, held in inventory.holdings.items()
        for file, share in held
        for variable, count in share.counts.items()
    ]
    table = pd.DataFrame(rows, columns=STATION_FILES.names)
    workspace.add(STATION_FILES, table.astype({"first_time": "M8[s]", "last_time": "M8[s]"}))


def add_ready_made_files(workspace: Workspace, rows: pd.DataFrame) -> None:
    """``rows`` has a row for each value, with its station_id, load and path."""
    counts = rows.groupby(["station_id", "load", "path"], sort=False)["value"].count()
    table = counts.rename("n_values").reset_index().rename(columns={"load": "variable"})
    paths = [Path(path) for path in table["path"]]
    named = {"path": list(map(workspace.relative, paths)), "hash": workspace.digests(paths)}
    workspace.add(STATION_FILES, table.assign(**named, first_time=None, last_time=None))
