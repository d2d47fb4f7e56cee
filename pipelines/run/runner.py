"""The stages of one run, in order, and then its publishing."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from loadatlas.datasets.errors import InputError
from loadatlas.outputs.store.draft import Draft
from loadatlas.outputs.store.latest import restore_latest
from loadatlas.outputs.store.writing import writing_to
from loadatlas.pipelines.base.cores import MANY_BATCHES, Cores
from loadatlas.pipelines.base.errors import RunError
from loadatlas.pipelines.base.progress import Bars
from loadatlas.pipelines.project.model import Project
from loadatlas.pipelines.run.replay import Replayer
from loadatlas.pipelines.run.stages import STAGES, Stage
from loadatlas.pipelines.run.summary import RunSummary
from loadatlas.pipelines.workspace.cache import Cache, code_version
from loadatlas.pipelines.workspace.inputs import Inputs
from loadatlas.pipelines.workspace.workspace import Workspace

# File times are coarse on some disks, and a shared disk keeps its own clock.
_CLOCK_SLACK_S = 600


@dataclass(frozen=True)
class Engine:
    """Executes the steps of a run as plain calls. The flows replace each method with Prefect tasks."""

    cores: Cores

    def stage(self, stage: Stage, replayer: Replayer) -> None:
        replayer.run(stage)

    def publish(self, workspace: Workspace, draft: Draft) -> RunSummary:
        return _load_publishing()(workspace, draft)

    def map(self, function: Callable[[Any], Any], batches: Sequence[Any], label: str) -> Iterable[Any]:
        return self.cores.map(function, batches)


def _load_publishing() -> Callable[[Workspace, Draft], RunSummary]:
    """Not at the start, where the workers would wait for it."""
    from loadatlas.outputs.report.document import compile_page
    from loadatlas.pipelines.run.publishing import publish

    compile_page()
    return publish


def execute(
    project: Project, project_file: Path, root: Path, engine: Engine, bars: Bars, inputs: Inputs | None = None
) -> RunSummary:
    stages = [stage for stage in STAGES if stage.is_needed(project)]

    def batch_map(function: Callable[[Any], Any], batches: Sequence[Any], label: str) -> list[Any]:
        if len(batches) >= MANY_BATCHES:  # So much is new that the later stages will be computed too.
            for load in (*(stage.load for stage in stages), _load_publishing):
                engine.cores.meanwhile(load)
        return bars.collect(engine.map(function, batches, label), len(batches), label)

    started = time.time() - _CLOCK_SLACK_S
    with writing_to(root), Draft(root) as draft:
        restore_latest(root)
        cache = Cache(root / "cache", code_version())
        cache.folder.mkdir(exist_ok=True)
        workspace = Workspace(project, project_file, cache, batch_map, inputs or Inputs())
        replayer = Replayer(workspace)
        failure: Exception | None = None
        try:
            for stage in stages:
                draft.write_ahead(workspace.all_tables())
                with bars.step(stage.name):
                    engine.stage(stage, replayer)
        except (InputError, OSError) as error:
            failure = error  # If an input has changed, that is the likelier cause.
        finally:
            if changed := workspace.inputs.changed():
                # What was computed from the new content is cached under the hash of the old.
                cache.sweep(after=started)
        if changed:
            raise RunError(
                f"{changed[0]}: the file changed during the run, so nothing is published. Run again."
            )
        if failure:
            raise failure
        engine.cores.close()
        with bars.step("publishing"):
            summary = engine.publish(workspace, draft)
        if "records" not in replayer.replayed:  # A replay does not mark the stations' entries as used.
            cache.sweep(before=started)
    return summary
