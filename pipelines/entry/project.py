"""Running a project, through Prefect or without it."""

import glob
from functools import partial
from itertools import islice
from pathlib import Path

from loadatlas.pipelines.base.cores import Cores
from loadatlas.pipelines.base.memory import loading
from loadatlas.pipelines.base.progress import progress_bars
from loadatlas.pipelines.base.toml_file import read_toml
from loadatlas.pipelines.run.places import locate
from loadatlas.pipelines.run.summary import RunSummary
from loadatlas.pipelines.workspace.inputs import Inputs, hash_ahead

_MANY_FILES = 100
_WORKERS_MODULE = "loadatlas.pipelines.records.network.ahead"


def run_project(
    project_file: Path | str, out: Path | str | None = None, *, direct: bool = False, progress: bool = False
) -> RunSummary:
    """Run a project and publish it under ``out``, by default ``results`` beside the project file.

    It runs as a Prefect flow, on a temporary server when none is configured. ``direct`` gives the
    same tables without Prefect.
    """
    project_file, root = locate(project_file, out)
    with Cores() as cores:
        inputs = _start_ahead(project_file, cores) if direct else Inputs()
        with loading():
            from loadatlas.pipelines.project.model import load_project

            project = load_project(project_file)
            from loadatlas.pipelines.run.runner import Engine, execute
        if not direct:
            from loadatlas.pipelines.flows.launch import run_as_flow

            return run_as_flow(project, project_file, root, progress=progress)
        cores.workers = project.compute.workers or cores.workers
        with progress_bars(progress) as bars:
            return execute(project, project_file, root, Engine(cores), bars, inputs)


def _start_ahead(project_file: Path, cores: Cores) -> Inputs:
    """With many records, a worker hashes them and loads its libraries while this process loads its own.

    Validation takes much of that time, so this goes by a glance at the project file.
    """
    keys, _ = read_toml(project_file)
    try:
        patterns = [project_file.parent / Path(table["path"]).expanduser() for table in keys["records"]]
        paths = (path for each in patterns for path in glob.iglob(str(each), recursive=True))  # noqa: PTH207
        is_worth_it = keys.get("compute", {}).get("workers", 2) > 1 and any(islice(paths, _MANY_FILES, None))
    except (AttributeError, LookupError, RuntimeError, TypeError, ValueError):
        is_worth_it = False  # Validation will say what is wrong.
    return Inputs(cores.head_start(_WORKERS_MODULE, partial(hash_ahead, patterns)) if is_worth_it else None)
