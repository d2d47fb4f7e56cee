"""One run of a project as a Prefect flow."""

from pathlib import Path
from typing import Any

from prefect import State, flow
from prefect.states import Completed

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.base.cores import Cores
from loadatlas.pipelines.base.progress import Bars, progress_bars
from loadatlas.pipelines.flows.connection import configured_url, connected
from loadatlas.pipelines.flows.showing import logging_to_prefect, name_flow_run, show_run
from loadatlas.pipelines.flows.tasks import TaskEngine, download, task_runner
from loadatlas.pipelines.project.model import Project, load_project
from loadatlas.pipelines.run.runner import execute
from loadatlas.pipelines.run.summary import RunSummary

HELD = "Held"
"""The name of the state of a run that waits for approval. Its event is ``prefect.flow-run.Held``."""


class FailedRunError(InputError):
    """Fails the flow of a run that is stored, but lacks a load or a map."""

    summary: RunSummary


def run_as_flow(project: Project, project_file: Path, root: Path, *, progress: bool) -> RunSummary:
    scheduler = project.compute.scheduler
    if scheduler and "127.0.0.1" not in scheduler and "localhost" not in scheduler and not configured_url():
        cause = "Dask workers on other machines cannot reach a temporary Prefect server."
        raise InputError.at(project_file, f"{cause} Set PREFECT_API_URL to a server that they can reach.")
    with connected(is_brief=True, progress=progress):
        try:
            summary: Any = run(str(project_file), str(root), progress)
        except FailedRunError as error:
            summary = error.summary
    assert isinstance(summary, RunSummary)
    return summary


@flow(name="loadatlas-run", persist_result=False)
def run(project_file: str, out: str, progress: bool = False) -> State[Any]:
    """Run a project on the files that it has now, and publish it."""
    path = Path(project_file)
    with progress_bars(progress) as bars:
        summary = compute(load_project(path), path, Path(out), bars)
    return final_state(summary, path, summary)


def compute(
    project: Project, project_file: Path, root: Path, bars: Bars, *, fetch: bool = False
) -> RunSummary:
    """The body of both flows: a task for each download, each stage and each batch, and one to publish."""
    name_flow_run(project.name)
    with logging_to_prefect():
        downloads = [download(table) for table in project.fetch] if fetch else []
        # The runner is the project's choice, so it cannot be given when the flow is declared.
        with Cores(project.compute.workers) as cores, task_runner(project.compute, cores) as runner:
            engine = TaskEngine(cores, runner, downloads)
            summary = execute(project, project_file, root, engine, bars)
        show_run(summary)
    return summary


def final_state(summary: RunSummary, project_file: Path, result: object) -> State[Any]:
    """Completed for a published run and Held for one that waits. One that lacks a load or a map fails."""
    if summary.failure:
        error = FailedRunError(f"{project_file}: {summary.failure}")
        error.summary = summary
        raise error
    if summary.held:
        message = f"Run {summary.run_id} waits for approval. {' '.join(summary.held)}"
        return Completed(name=HELD, message=message, data=result)
    return Completed(message=f"Run {summary.run_id} is published.", data=result)
