"""Spreading work over batches of about equal effort, and skipping what the cache already holds."""

from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any, Protocol, TypeVar

from loadatlas.pipelines.base.cores import MANY_BATCHES
from loadatlas.pipelines.base.log import LOGGER
from loadatlas.pipelines.workspace.cache import Cache
from loadatlas.pipelines.workspace.workspace import Workspace

_BATCH_SECONDS = 0.3

Result_co = TypeVar("Result_co", covariant=True)
Result = TypeVar("Result")
Steps = Generator[None, None, Result]
"""Work that pauses between its steps, and returns its result."""


class Job(Protocol[Result_co]):
    """Small enough to send to a worker."""

    @property
    def key(self) -> str:
        """The cache key of the result: a hash of all that it depends on."""

    @property
    def seconds(self) -> float:
        """A rough guess at the effort."""

    def steps(self, cache: Cache) -> Steps[Result_co]: ...


def results(
    workspace: Workspace,
    jobs: Sequence[Job[Result]],
    label: str,
    on_fresh: Callable[[list[int]], None] | None = None,
) -> list[Result]:
    """The result of each job. ``on_fresh`` is told the positions of those that had to be run."""
    found: list[Any] = [workspace.cache.get(job.key) for job in jobs]
    fresh = [position for position, result in enumerate(found) if result is None]
    if fresh:
        LOGGER.info("%s: %s to do, %s in the cache.", label, len(fresh), len(jobs) - len(fresh))
        batches = [(workspace.cache, batch) for batch in _batches([jobs[position] for position in fresh])]
        made = (result for batch in workspace.map(run_jobs, batches, label) for result in batch)
        for position, result in zip(fresh, made, strict=True):
            found[position] = result
    if on_fresh:
        on_fresh(fresh)
    return found


def run_jobs(batch: tuple[Cache, Sequence[Job[Result]]]) -> list[Result]:
    """All jobs take each step before any takes the next, so the processor keeps that step's code at hand."""
    cache, jobs = batch
    made: list[Any] = [None] * len(jobs)
    going = dict(enumerate(job.steps(cache) for job in jobs))
    while going:
        for position, steps in list(going.items()):
            try:
                next(steps)
            except StopIteration as end:
                made[position] = end.value
                del going[position]
    for job, result in zip(jobs, made, strict=True):
        cache.put_small(job.key, result)
    return made


def _batches(jobs: Sequence[Job[Result]]) -> Iterator[list[Job[Result]]]:
    """The last batches of a long job are smaller, so that the workers finish together."""
    batch: list[Job[Result]] = []
    seconds, left = 0.0, (total := sum(job.seconds for job in jobs))
    smallest = _BATCH_SECONDS / 4 if total > MANY_BATCHES * _BATCH_SECONDS else _BATCH_SECONDS
    for job in jobs:
        batch.append(job)
        seconds += job.seconds
        if seconds >= min(_BATCH_SECONDS, max(left / 3, smallest)):
            yield batch
            batch, seconds, left = [], 0.0, left - seconds
    if batch:
        yield batch
