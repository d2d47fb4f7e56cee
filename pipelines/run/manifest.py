"""The provenance of a run."""

import os
import platform
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from loadatlas.outputs.store.reading import FORMAT_VERSION
from loadatlas.pipelines.workspace.cache import library_versions
from loadatlas.pipelines.workspace.workspace import Workspace


def build_manifest(workspace: Workspace, run_id: str) -> dict[str, Any]:
    project, records = workspace.project, workspace.records
    home, relative = workspace.project_file.parent, workspace.relative

    def portable(value: Any) -> Any:
        if isinstance(value, dict):
            return {str(key): portable(each) for key, each in value.items()}
        if isinstance(value, list | tuple):
            return [portable(each) for each in value]
        return relative(value) if isinstance(value, Path) else to_jsonable_python(value)

    def tidy(message: str) -> str:
        return message.replace(f"{home}{os.sep}", "") if home != home.parent else message

    return {
        "format_version": FORMAT_VERSION,
        "run_id": run_id,
        "name": project.name,
        "simulated": project.simulated,
        "created": datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
        "previous_run_id": None,
        "held": [],
        "lost": [],
        "seed": project.seed,
        "code_version": workspace.cache.code,
        "libraries": {"python": platform.python_version(), **library_versions()},
        "settings": portable(project.model_dump(by_alias=True)),
        "input_hash": "xxh3-128",
        "inputs": {relative(path): digest for record in records for path, digest in record.inputs.items()},
        "skipped_files": {
            relative(path): tidy(reason)
            for record in records
            for path, reason in record.skipped_files.items()
        },
        "recomputed_stations": sorted({each for record in records for each in record.recomputed_stations}),
        "warnings": list(dict.fromkeys(tidy(warning) for record in records for warning in record.warnings)),
        "tables": {},
    }
