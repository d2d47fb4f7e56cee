"""One run of a project as a Prefect flow."""

import textwrap
from contextvars import ContextVar
from pathlib import Path

from prefect import Flow
from prefect.artifacts import create_markdown_artifact

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.base.cores import Cores
from loadatlas.pipelines.base.progress import Bars
from loadatlas.pipelines.flows.connection import configured_url, connected
from loadatlas.pipelines.flows.tasks import TaskEngine, task_runner
from loadatlas.pipelines.project.model import Project
from loadatlas.pipelines.run.runner import execute
from loadatlas.pipelines.run.summary import RunSummary

_MOST_WARNINGS = 50
# Prefect sends a flow's parameters to its server and pickles the flow for Dask; these can go neither way.
_at_hand: ContextVar[tuple[Project, Cores, Bars]] = ContextVar("at_hand")


def run_as_flow(project: Project, project_file: Path, root: Path, bars: Bars) -> RunSummary:
    scheduler = project.compute.scheduler
    if scheduler and "127.0.0.1" not in scheduler and "localhost" not in scheduler and not configured_url():
        cause = "Dask workers on other machines cannot reach a temporary Prefect server."
        raise InputError.at(project_file, f"{cause} Set PREFECT_API_URL to a server that they can reach.")
    with connected(bars, is_brief=True):
        return compute_flow(project, project_file, root, bars)


def compute_flow(project: Project, project_file: Path, root: Path, bars: Bars) -> RunSummary:
    with Cores(project.compute.workers) as cores:
        token = _at_hand.set((project, cores, bars))
        try:
            runner = task_runner(project.compute, cores)
            run = Flow(_run, name="loadatlas-run", task_runner=runner, persist_result=False)
            return run(str(project_file), str(root))
        finally:
            _at_hand.reset(token)


def _run(project_file: str, out: str) -> RunSummary:
    project, cores, bars = _at_hand.get()
    engine = TaskEngine(cores, on_dask=project.compute.engine == "dask")
    summary = execute(project, Path(project_file), Path(out), engine, bars)
    text = "\n".join((*summary.lines, *(f"warning: {each}" for each in summary.warnings[:_MOST_WARNINGS])))
    # Indented, it is a code block, in which users' text cannot act as Markdown.
    create_markdown_artifact(textwrap.indent(text, "    "), key="loadatlas-summary")
    return summary
