"""The last step before a run is stored: what changed since the latest, and whether it may be published."""

from pathlib import Path
from typing import Any

import pandas as pd

from loadatlas.outputs.errors import StoreError
from loadatlas.outputs.store.latest import latest_id
from loadatlas.outputs.store.reading import open_run, run_ids
from loadatlas.outputs.tables.changes import CHANGES, LOSSES
from loadatlas.pipelines.base.memory import release_memory
from loadatlas.pipelines.changes.comparison import compare_tables
from loadatlas.pipelines.changes.limits import broken_limits
from loadatlas.pipelines.changes.wording import (
    changes_section,
    loss_sentences,
    summary_sentences,
    whole_losses,
)
from loadatlas.pipelines.workspace.workspace import Workspace

_LARGE_GRID_ROWS = 300_000


def review_changes(workspace: Workspace, root: Path, manifest: dict[str, Any]) -> list[str]:
    """Add the changes to the run, and the verdict to its manifest. Returns the lines for the summary."""
    limits = workspace.project.publish
    for schema in (CHANGES, LOSSES):
        workspace.add(schema, pd.DataFrame())
    manifest["previous_run_id"] = previous = latest_id(root)
    if previous is None:
        if run_ids(root):
            _cannot_compare(workspace, manifest, "The published run is gone")
        return []
    try:
        comparison = compare_tables(open_run(root / "runs" / previous), workspace, manifest)
    except StoreError:
        _cannot_compare(workspace, manifest, f"Run {previous} is damaged or from a newer release")
        return []
    if workspace.has("grid") and len(workspace.arrow("grid")) > _LARGE_GRID_ROWS:
        release_memory()
    workspace.add(CHANGES, comparison.changes)
    workspace.add(LOSSES, comparison.losses)
    workspace.add_section(changes_section(comparison))
    at_stations = loss_sentences(comparison.losses)
    manifest["lost"] = whole_losses(comparison.losses)
    manifest["held"] = list(manifest["lost"])
    if limits.are_set:
        manifest["held"] += [*at_stations, *broken_limits(comparison.changes, limits)]
    else:
        manifest["warnings"][:0] = at_stations
    return summary_sentences(comparison)


def _cannot_compare(workspace: Workspace, manifest: dict[str, Any], cause: str) -> None:
    message = f"{cause}, so the changes since then are not known."
    manifest["warnings"].append(message)
    manifest["held"] = [message] if workspace.project.publish.are_set or lacks_map(workspace) else []


def lacks_map(workspace: Workspace) -> bool:
    """Whether the project asks for maps, and none could be drawn."""
    return workspace.project.map is not None and not workspace.has("grid")
