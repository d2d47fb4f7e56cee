"""The engine that turns each stage and each batch into a Prefect task."""

from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from typing import Any

from prefect import Task
from prefect.cache_policies import NO_CACHE
from prefect.task_runners import TaskRunner, ThreadPoolTaskRunner

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.base.cores import LOST_WORKER, Cores, run_batch
from loadatlas.pipelines.base.errors import RunError
from loadatlas.pipelines.project.settings.run import ComputeSettings
from loadatlas.pipelines.run.runner import Engine, Result

# A stage stays in this process. As a parameter it would be pickled along with each batch sent to Dask.
_stage: ContextVar[Callable[[], Any]] = ContextVar("stage")


def _call_stage() -> Any:
    return _stage.get()()


def _call(work: Callable[[], Any]) -> Any:
    return work()


def _task(function: Callable[..., Any], name: str) -> "Task[..., Any]":
    # Prefect's cache keys on paths, not content; loadatlas keeps its own.
    return Task(function, name=name, cache_policy=NO_CACHE, persist_result=False)


@dataclass(frozen=True)
class TaskEngine(Engine):
    on_dask: bool

    def step(self, name: str, work: Callable[[], Result]) -> Result:
        token = _stage.set(work)
        try:
            result: Result = _task(_call_stage, name)()
        finally:
            _stage.reset(token)
        return result

    def map(self, function: Callable[[Any], Any], batches: Sequence[Any], label: str) -> Iterator[Any]:
        run = run_batch if self.on_dask else self.cores.run
        timer = self.cores.expect(function, 0 if self.on_dask else len(batches))
        task = _task(_call, label)
        futures = [task.submit(partial(run, function, batch)) for batch in batches]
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
