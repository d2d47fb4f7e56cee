"""Running the demo."""

from pathlib import Path

from loadatlas.pipelines.base.progress import progress_bars
from loadatlas.pipelines.demo.project import write_demo
from loadatlas.pipelines.entry.project import run_project
from loadatlas.pipelines.run.summary import RunSummary


def run_demo(
    out: Path | str = "loadatlas-demo", *, direct: bool = False, progress: bool = False
) -> RunSummary:
    """Write the demo's inputs and project file into ``out``, and publish its run there."""
    with progress_bars(progress) as bars, bars.step("simulating records"):
        project_file = write_demo(Path(out))
    return run_project(project_file, out, direct=direct, progress=progress)
