"""Listing, approving and deleting the runs of a results folder."""

import shutil
from pathlib import Path

import pandas as pd

from loadatlas.outputs.errors import StoreError
from loadatlas.outputs.store.latest import latest_id, switch_latest
from loadatlas.outputs.store.reading import APPROVED, MANIFEST, PUBLISHED, open_run, run_ids
from loadatlas.outputs.store.writing import hidden_name, writing_to


def list_runs(folder: Path | str) -> pd.DataFrame:
    """The runs, oldest first. ``state`` is latest, held (waiting for approval), kept or damaged."""
    root = _results_folder(folder)
    latest = latest_id(root)
    rows = []
    for run_id in run_ids(root):
        try:
            run = open_run(root / "runs" / run_id)
        except StoreError as error:
            rows.append((run_id, "", "", "damaged", str(error)))
            continue
        manifest = run.manifest
        state = "latest" if run_id == latest else "held" if run.is_held else "kept"
        reason = " ".join(manifest["held"]) if state == "held" else ""
        rows.append((run_id, manifest["created"], manifest["name"], state, reason))
    return pd.DataFrame(rows, columns=["run_id", "created", "name", "state", "reason"])


def approve_run(folder: Path | str, run_id: str | None = None) -> str:
    """Make a run the latest: the newest one if it is held, or any run by its id. Returns the id."""
    root = _results_folder(folder)
    with writing_to(root):
        if run_id is None:
            runs = list_runs(root)
            if runs["state"].iloc[-1] != "held":
                cause = "no run is waiting for approval, as the newest is not held."
                raise StoreError(f"{root}: {cause} To go back to an earlier run, give its id.")
            run_id = str(runs["run_id"].iloc[-1])
        run = open_run(root, run_id)
        for name in run.table_names:
            run.arrow(name)  # A damaged run must not become the latest.
        switch_latest(root, run_id)
        if run.is_held:
            (run.folder / APPROVED).touch()
    return run_id


def prune_runs(folder: Path | str, *, keep: int) -> list[str]:
    """Delete all but the newest ``keep`` runs; the latest always stays. Returns the deleted ids."""
    root = _results_folder(folder)
    if keep < 1:
        raise StoreError(f"keep is {keep}, but at least one run must stay. Give 1 or more.")
    with writing_to(root):
        latest = latest_id(root)
        if latest is None and (root / PUBLISHED).exists():
            cause = "the published run cannot be found, so nothing is deleted."
            raise StoreError(f'{root}: {cause} Publish one with "loadatlas approve", giving its id.')
        old = [run_id for run_id in run_ids(root)[:-keep] if run_id != latest]
        for run_id in old:
            run = root / "runs" / run_id
            shutil.rmtree(run.rename(hidden_name(run)))
    return old


def _results_folder(folder: Path | str) -> Path:
    if not run_ids(Path(folder)):
        cause = "this is a single run" if (Path(folder) / MANIFEST).is_file() else "no runs here"
        raise StoreError(f'{folder}: {cause}. Give the folder that "loadatlas run" wrote to.')
    return Path(folder)
