"""Comparing two runs."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from loadatlas.outputs.errors import StoreError
from loadatlas.outputs.schema import to_pandas
from loadatlas.outputs.store.reading import RunTables, StoredRun, open_run, run_ids
from loadatlas.outputs.tables.changes import CHANGES
from loadatlas.pipelines.changes.causes import Provenance, causes, provenance_between
from loadatlas.pipelines.changes.differences import CELSIUS, area_changes, station_changes
from loadatlas.pipelines.changes.losses import losses_between


@dataclass(frozen=True)
class Comparison:
    old_id: str
    new_id: str
    changes: pd.DataFrame
    provenance: Provenance
    losses: pd.DataFrame


def diff_runs(folder: Path | str, old: str | None = None, new: str | None = None) -> pd.DataFrame:
    """The ``changes`` between two runs; by default the newest, and the one that was the latest before it."""
    return compare(*pick_runs(Path(folder), old, new)).changes


def pick_runs(folder: Path, old: str | None = None, new: str | None = None) -> tuple[StoredRun, StoredRun]:
    """Two runs, each named by its id or its folder. Two folders alone are the older and the newer."""

    def named(name: str) -> StoredRun:
        return (
            open_run(name) if name not in run_ids(folder) and Path(name).is_dir() else open_run(folder, name)
        )

    known = run_ids(folder)
    if old is not None and new is not None:
        return named(old), named(new)
    if old is not None and Path(old).is_dir() and Path(old).resolve().parent != (folder / "runs").resolve():
        return open_run(folder), named(old)
    newest = open_run(folder, known[-1]) if known else open_run(folder)
    if old is not None:
        return named(old), newest
    previous = newest.manifest["previous_run_id"]
    if previous not in known and len(known) < 2:
        raise StoreError(f"{folder}: there is only one run here. Run again, or name two results folders.")
    return open_run(folder, previous if previous in known else known[-2]), newest


def compare(old: StoredRun, new: StoredRun) -> Comparison:
    return compare_tables(old, new, new.manifest)


def compare_tables(old: StoredRun, new: RunTables, manifest: dict[str, Any]) -> Comparison:
    """Compare a stored run with one that may still be in the making."""
    rows = pd.concat([area_changes(old, new), station_changes(old, new)], ignore_index=True)
    rows = rows.reindex(columns=CHANGES.names)
    rows["change"] = rows["value"] - rows["previous_value"]
    has_ratio = (rows["unit"] != CELSIUS) & (rows["previous_value"] != 0)
    rows["change_percent"] = 100 * rows["change"] / np.abs(rows["previous_value"].where(has_ratio))
    provenance = provenance_between(old.manifest, manifest)
    rows["cause"] = causes(rows, old, new, provenance)
    changes, losses = to_pandas(CHANGES.to_arrow(rows)), losses_between(old, new, provenance)
    return Comparison(old.run_id, manifest["run_id"], changes, provenance, losses)
