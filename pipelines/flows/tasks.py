"""The Prefect tasks of a run: its downloads, its stages, their batches, and its publishing."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any
from uuid import UUID

from prefect import State, Task
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import TaskRunResult
from prefect.context import TaskRunContext
from prefect.states import Completed
from prefect.task_runners import TaskRunner, ThreadPoolTaskRunner

from loadatlas.datasets.errors import InputError
from loadatlas.outputs.store.draft import Draft
from loadatlas.pipelines.base.cores import Cores, run_batch
from loadatlas.pipelines.base.errors import RunError
from loadatlas.pipelines.base.worker import LOST_WORKER
from loadatlas.pipelines.project.settings.records import FetchSettings
from loadatlas.pipelines.project.settings.run import ComputeSettings
from loadatlas.pipelines.run.publishing import publish
from loadatlas.pipelines.run.replay import Replayer
from loadatlas.pipelines.run.runner import Engine
from loadatlas.pipelines.run.stages import Stage
from loadatlas.pipelines.run.summary import RunSummary
from loadatlas.pipelines.workspace.workspace import Workspace

RETRY_DELAYS_S = [60.0, 600.0]
"""Each request is retried within seconds by itself. These waits outlast a server that is down for a while."""


def _task(function: Callable[..., Any], name: str, run_name: str = "", **options: Any) -> "Task[..., Any]":
    # Prefect's cache keys on paths, not content; loadatlas keeps its own.
    fixed: dict[str, Any] = {"cache_policy": NO_CACHE, "persist_result": False}
    return Task(function, name=name, task_run_name=run_name or name, **fixed, **options)


def _this_task_run(inputs: Mapping[str, Sequence[UUID]] | None = None) -> UUID:
    """The running task's id. Its inputs are stated now, since what a stage reads is known once it has run."""
    context = TaskRunContext.get()
    assert context is not None
    if inputs is not None:
        context.task_run.task_inputs = {
            name: [TaskRunResult(id=each) for each in ids] for name, ids in inputs.items() if ids
        }
    return context.task_run.id


def download(table: FetchSettings) -> UUID:
    """Bring one ``[[fetch]]`` table's files up to date. Returns the id of the task's run."""
    retrying = {"retries": len(RETRY_DELAYS_S), "retry_delay_seconds": RETRY_DELAYS_S}
    task = _task(_download, "download", f"download {table.source}", retry_condition_fn=_may_pass, **retrying)
    task_run: UUID = task(table)
    return task_run


def _download(table: FetchSettings) -> UUID:
    """Download the files that are new or have changed."""
    from loadatlas.pipelines.records.downloads import fetch_records

    fetch_records([table])
    return _this_task_run()


def _may_pass(_task: Any, _task_run: Any, state: State[Any]) -> bool:
    """A server's failure may pass; a mistake in the project file will not."""
    return isinstance(state.data, RunError)


class _Here:
    """A parameter that stays in this process. Prefect sends a task's parameters along with each of the
    batches that it gives to Dask, and this one would take the whole run with it."""

    def __init__(self, engine: "TaskEngine", replayer: Replayer) -> None:
        self.engine, self.replayer = engine, replayer

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self.replayer.workspace.project_file),)


def _stage(stage: Stage, run: _Here) -> State[Any]:
    """Compute a stage, or replay it if its settings, tables and files are as they were."""
    outcome, done = run.replayer.run(stage), run.engine.done
    inputs = {table: [done[name] for name in names] for table, names in outcome.sources.items()}
    run.engine.read.update(name for names in outcome.sources.values() for name in names)
    reads_files = bool(run.replayer.workspace.records[-1].patterns)
    done[stage.name] = _this_task_run(inputs | {"files": run.engine.downloads if reads_files else []})
    return Completed(name="Cached" if outcome.is_replayed else "Completed", message=outcome.message)


def _call(work: Callable[[], Any]) -> Any:
    """One batch of files, stations or maps."""
    return work()


@dataclass(frozen=True)
class TaskEngine(Engine):
    runner: "TaskRunner[Any]"
    downloads: list[UUID]
    done: dict[str, UUID] = field(default_factory=dict)
    """The task run of each stage so far."""
    read: set[str] = field(default_factory=set)
    """The stages that a later one has read from. Publishing depends on them by way of that one."""

    def stage(self, stage: Stage, replayer: Replayer) -> None:
        _task(_stage, stage.name)(stage, _Here(self, replayer))

    def publish(self, workspace: Workspace, draft: Draft) -> RunSummary:
        def compare_and_store(results: Path) -> RunSummary:
            """Compare the run with the published one, store it, and publish it unless it is held."""
            _this_task_run(
                {name: [task_run] for name, task_run in self.done.items() if name not in self.read}
            )
            return publish(workspace, draft)

        summary: RunSummary = _task(compare_and_store, "publish")(draft.root)
        return summary

    def map(self, function: Callable[[Any], Any], batches: Sequence[Any], label: str) -> Iterator[Any]:
        is_local = isinstance(self.runner, ThreadPoolTaskRunner)
        run = self.cores.run if is_local else run_batch
        timer = self.cores.expect(function, len(batches) if is_local else 0)
        futures = [
            self.runner.submit(
                _task(_call, f"batch of {label}", f"{label} {number} of {len(batches)}"),
                {"work": partial(run, function, batch)},
            )
            for number, batch in enumerate(batches, 1)
        ]
        try:
            for future in futures:
                yield future.result()  # Without this call, a failed task would leave the flow Completed.
        except Exception as error:
            if type(error).__name__ == "KilledWorker":
                raise RunError(LOST_WORKER) from None
            raise
        finally:
            timer.cancel()


def task_runner(compute: ComputeSettings, cores: Cores) -> "TaskRunner[Any]":
    if compute.engine == "local":
        return ThreadPoolTaskRunner(max_workers=cores.workers)
    try:
        from prefect_dask import DaskTaskRunner
    except ImportError:
        raise InputError(
            'engine = "dask" needs the dask extra. Install it with: pip install ".[dask]"'
        ) from None
    cluster = {
        "n_workers": cores.workers,
        "threads_per_worker": 1,
        "processes": True,
        # Dask's defaults listen on every interface, and probe an outside address to find their own.
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
        "silence_logs": 50,
    }
    runner: TaskRunner[Any] = (
        DaskTaskRunner(address=compute.scheduler)
        if compute.scheduler
        else DaskTaskRunner(cluster_kwargs=cluster)
    )
    return runner
