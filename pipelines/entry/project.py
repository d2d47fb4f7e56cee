"""Running a project, through Prefect or without it."""

from pathlib import Path

from loadatlas.pipelines.base.cores import Cores
from loadatlas.pipelines.base.progress import progress_bars
from loadatlas.pipelines.project.model import load_project
from loadatlas.pipelines.run.runner import Engine, execute, locate
from loadatlas.pipelines.run.summary import RunSummary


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
        return execute(project, project_file, root, Engine(cores), bars)
