"""Running batches on all the cores of this machine."""

import os
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cache, lru_cache
from importlib import import_module
from queue import SimpleQueue
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

from loadatlas.pipelines.base.memory import loading
from loadatlas.pipelines.base.worker import Worker

_PATIENCE_S = 0.3
MANY_BATCHES = 8
_LARGE_BLOCK_BYTES = 8 * 2**20

Result = TypeVar("Result")


def run_batch(function: Callable[[Any], Any], batch: Any) -> Any:
    # One thread each: the workers fill the cores, and sums then round the same way wherever they run.
    _keep_freed_memory()
    with _thread_pools(len(sys.modules)).limit(limits=1):
        return function(batch)


@lru_cache(1)
def _thread_pools(module_count: int) -> ThreadpoolController:
    """Finding them is slow, and only an import can add one."""
    return ThreadpoolController()


@cache
def _keep_freed_memory() -> None:
    """Once it has freed one large block, glibc stops giving each station's arrays back to the system."""
    bytes(_LARGE_BLOCK_BYTES)


def _load(module: str) -> None:
    with loading():
        import_module(module)


class Cores:
    """This process works as one of the workers. The others join as they finish starting, so that a
    small job never waits for them."""

    def __init__(self, workers: int | None = None) -> None:
        import loky  # It knows a container's share of the cores. The workers need not load it.

        self.workers: int = workers or loky.cpu_count()
        self._idle: SimpleQueue[Worker | None] = SimpleQueue()
        self._idle.put(None)
        self._processes: list[Worker] = []
        self._lock = threading.Lock()
        self._closed = False
        self._chores: list[Callable[[], object]] = []

    def __enter__(self) -> "Cores":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """End the other workers, which frees their memory. No batch may follow."""
        with self._lock:
            self._closed = True
            processes, self._processes = self._processes, []
        for process in processes:
            process.close()

    def expect(self, function: Callable[[Any], Any], batch_count: int) -> threading.Timer:
        """Start workers for these batches shortly, unless the returned timer is cancelled first."""
        wait_s = 0 if batch_count >= MANY_BATCHES else _PATIENCE_S
        timer = threading.Timer(wait_s, self._grow, (min(self.workers, batch_count) - 1, function.__module__))
        timer.daemon = True
        timer.start()
        return timer

    def head_start(self, module: str, errand: Callable[[], Result]) -> Future[Result] | None:
        """Start one worker now, if there may be one. It runs an errand, and then loads a module."""
        with self._lock, suppress(OSError):
            if self.workers > 1:
                return self._start(errand, module)
        return None

    def meanwhile(self, chore: Callable[[], object]) -> None:
        """Have this process do a chore before its next batch, if other workers can go on without it."""
        self._chores.append(chore)

    def run(self, function: Callable[[Any], Any], batch: Any) -> Any:
        """Run one batch on the first idle worker. Many threads may call this at once."""
        worker = self._idle.get()
        try:
            if worker is None:
                while self._chores and self._processes:
                    with loading():
                        self._chores.pop()()
                return run_batch(function, batch)
            return worker.call(run_batch, function, batch)
        finally:
            self._idle.put(worker)

    def map(self, function: Callable[[Any], Any], batches: Sequence[Any]) -> Iterator[Any]:
        timer = self.expect(function, len(batches))
        threads = ThreadPoolExecutor(self.workers)
        try:
            yield from threads.map(lambda batch: self.run(function, batch), batches)
        finally:
            timer.cancel()
            threads.shutdown(cancel_futures=True)

    def _grow(self, count: int, module: str) -> None:
        # A worker that cannot start leaves its share of the batches to the others.
        with self._lock, suppress(OSError):
            while not self._closed and len(self._processes) < count:
                self._start(os.getpid, module)

    def _start(self, errand: Callable[[], Result], module: str) -> Future[Result]:
        """A new worker, which is free for batches once it has run the errand and loaded the module."""
        self._processes.append(worker := Worker())
        result: Future[Result] = Future()

        def prepare() -> None:
            try:
                result.set_result(worker.call(errand))
            except Exception as error:
                result.set_exception(error)
            with suppress(Exception):  # This process takes the batches, and meets any lasting fault itself.
                worker.call(_load, module)
                self._idle.put(worker)

        threading.Thread(target=prepare, daemon=True).start()
        return result
