"""The last step before a run is stored: what changed since the latest, and whether it may be published."""

from pathlib import Path
from typing import Any

import pandas as pd

from loadatlas.outputs.errors import StoreError
from loadatlas.outputs.store.latest import latest_id
from loadatlas.outputs.store.reading import open_run
from loadatlas.outputs.tables.changes import CHANGES
from loadatlas.pipelines.changes.comparison import compare_tables
from loadatlas.pipelines.changes.limits import broken_limits
from loadatlas.pipelines.changes.wording import changes_section, summary_sentences
from loadatlas.pipelines.workspace.workspace import Workspace


def review_changes(workspace: Workspace, root: Path, manifest: dict[str, Any]) -> list[str]:
    """Add the changes to the run, and the verdict to its manifest. Returns the lines for the summary."""
    limits = workspace.project.publish
    workspace.add(CHANGES, pd.DataFrame())
    manifest["previous_run_id"] = previous = latest_id(root)
    if previous is None:
        return []
    try:
        comparison = compare_tables(open_run(root, previous), workspace, manifest)
    except StoreError:
        message = (
            f"Run {previous} is damaged or from a newer release, so the changes since then are not known."
        )
        manifest["warnings"].append(message)
        manifest["held"] = [message] if limits.model_dump(exclude_none=True) else []
        return []
    workspace.add(CHANGES, comparison.changes)
    workspace.add_section(changes_section(comparison))
    manifest["held"] = list(broken_limits(comparison.changes, limits))
    return summary_sentences(comparison)
