"""Running a project, through Prefect or without it."""

import glob
from itertools import islice
from pathlib import Path

from loadatlas.pipelines.base.cores import Cores
from loadatlas.pipelines.base.progress import progress_bars
from loadatlas.pipelines.base.toml_file import read_toml
from loadatlas.pipelines.run.places import locate
from loadatlas.pipelines.run.summary import RunSummary

_MANY_FILES = 100


def run_project(
    project_file: Path | str, out: Path | str | None = None, *, direct: bool = False, progress: bool = False
) -> RunSummary:
    """Run a project and publish it under ``out``, by default ``results`` beside the project file.

    It runs as a Prefect flow, on a temporary server when none is configured. ``direct`` gives the
    same tables without Prefect.
    """
    project_file, root = locate(project_file, out)
    with Cores() as cores:
        if direct and _calls_for_a_worker(project_file):
            cores.head_start("loadatlas.pipelines.records.network.ahead")
        from loadatlas.pipelines.project.model import load_project

        project = load_project(project_file)
        if not direct:
            from loadatlas.pipelines.flows.launch import run_as_flow

            return run_as_flow(project, project_file, root, progress=progress)
        cores.workers = project.compute.workers or cores.workers
        with progress_bars(progress) as bars:
            from loadatlas.pipelines.run.runner import Engine, execute

            return execute(project, project_file, root, Engine(cores), bars)


def _calls_for_a_worker(project_file: Path) -> bool:
    """A glance at the file, as a worker can load half of its libraries while the file is validated."""
    keys, _ = read_toml(project_file)
    try:
        patterns = [project_file.parent / Path(table["path"]).expanduser() for table in keys["records"]]
        paths = (path for each in patterns for path in glob.iglob(str(each), recursive=True))  # noqa: PTH207
        return keys.get("compute", {}).get("workers", 2) > 1 and any(islice(paths, _MANY_FILES, None))
    except (AttributeError, LookupError, RuntimeError, TypeError, ValueError):
        return False  # Validation will say what is wrong.
