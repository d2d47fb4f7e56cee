"""Running batches on all the cores of this machine."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from importlib import import_module
from multiprocessing import resource_tracker
from queue import SimpleQueue
from typing import Any, TypeVar

import loky
from threadpoolctl import ThreadpoolController

from loadatlas.pipelines.base.errors import RunError
from loadatlas.pipelines.base.memory import loading
from loadatlas.pipelines.base.watchdog import exit_with

LOST_WORKER = (
    "a worker process was lost, most often for lack of memory. Published results are unharmed. "
    "Run again, with fewer workers under [compute] if it recurs."
)
_PATIENCE_S = 0.3
MANY_BATCHES = 8
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
_LARGE_BLOCK_BYTES = 8 * 2**20
# A worker lasts one run. loky would take its libraries and its maps for a leak, restart it and warn.
_WORKER_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "LOKY_MAX_MEMORY_LEAK_SIZE": "1e15"}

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


def _start_worker(parent_pid: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    exit_with(parent_pid)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A worker that starts meanwhile inherits this, or Ctrl-C would end its start in a traceback."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # Its own start would let Ctrl-C through again.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _load(module: str) -> None:
    with loading():
        import_module(module)


class Cores:
    """This process works as one of the workers. The others join as they finish starting, so that a
    small job never waits for them."""

    def __init__(self, workers: int | None = None) -> None:
        self.workers: int = workers or loky.cpu_count()
        self._idle: SimpleQueue[Any] = SimpleQueue()
        self._idle.put(None)
        self._processes: list[Any] = []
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
            process.shutdown(kill_workers=True)
        # These free loky's semaphores as they end. Cut short by the program's exit, they cause a warning.
        for thread in threading.enumerate():
            if processes and thread.name == "QueueFeederThread":
                thread.join(_PATIENCE_S)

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
            return worker.submit(run_batch, function, batch).result()
        except BrokenExecutor:
            raise RunError(LOST_WORKER) from None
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
        process = loky.ProcessPoolExecutor(
            1, initializer=_start_worker, initargs=(os.getpid(),), env=_WORKER_ENVIRONMENT
        )
        self._processes.append(process)
        with _ctrl_c_held_back():
            result: Future[Result] = process.submit(errand)
            process.submit(_load, module).add_done_callback(lambda _: self._idle.put(process))
        return result
