"""Running a project, through Prefect or without it."""

import glob
from itertools import islice
from pathlib import Path

from loadatlas.pipelines.base.cores import Cores
from loadatlas.pipelines.base.progress import progress_bars
from loadatlas.pipelines.project.model import Project, load_project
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
    project = load_project(project_file)
    if not direct:
        from loadatlas.pipelines.flows.launch import run_as_flow

        return run_as_flow(project, project_file, root, progress=progress)
    with progress_bars(progress) as bars, Cores(project.compute.workers) as cores:
        if _has_many_files(project):
            cores.head_start("loadatlas.pipelines.records.network.ahead")
        from loadatlas.pipelines.run.runner import Engine, execute

        return execute(project, project_file, root, Engine(cores), bars)


def _has_many_files(project: Project) -> bool:
    paths = (path for table in project.records for path in glob.iglob(str(table.path), recursive=True))  # noqa: PTH207
    return any(islice(paths, _MANY_FILES, None))
