"""Another Python process that calls functions for this one, over its standard input and output.

A library's pool would start helper processes to look after its semaphores, and pass each message through
threads of its own. On two cores that costs a large run some 4 % of its time.
"""

import os
import pickle
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import IO, TypeVar

from loadatlas.pipelines.base.errors import RunError
from loadatlas.pipelines.base.memory import collect_seldom
from loadatlas.pipelines.base.watchdog import exit_with

LOST_WORKER = (
    "a worker process was lost, most often for lack of memory. Published results are unharmed. "
    "Run again, with fewer workers under [compute] if it recurs."
)
_START = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve(int(sys.argv[1]))"
_READY = b"The loadatlas worker is ready.\n"
_SIZE_BYTES = 8

Result = TypeVar("Result")


class Worker:
    """It never runs the caller's script again, and it ends with the caller, even if that is killed."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, str(os.getpid()), *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            # In a group of its own, it leaves Ctrl-C to the caller.
            process_group=0,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self._process.stdin
        assert self._process.stdout
        self._requests, self._replies = self._process.stdin, self._process.stdout
        self._turn = threading.Lock()
        self._is_ready = False

    def call(self, function: Callable[..., Result], *arguments: object) -> Result:
        """The function's result, or its error."""
        import cloudpickle  # Most workers need not load it.

        request = cloudpickle.dumps((function, arguments))
        with self._turn:
            try:
                # Whatever the environment prints when Python starts comes first.
                self._is_ready = self._is_ready or any(line.endswith(_READY) for line in self._replies)
                _send(self._requests, request)
                reply = _receive(self._replies)
            except (EOFError, OSError, ValueError):  # The last is for a pipe that is closed.
                raise RunError(LOST_WORKER) from None
        outcome: tuple[Result, Exception | None] = pickle.loads(reply)
        if outcome[1] is not None:
            raise outcome[1]
        return outcome[0]

    def close(self) -> None:
        self._process.kill()
        with self._turn, suppress(OSError), self._process:  # Leaving it closes the pipes, and waits.
            pass


def serve(caller_pid: int) -> None:
    """What the worker itself runs."""
    exit_with(caller_pid)
    collect_seldom()
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for standard in (0, 1):  # Nothing that a library prints may pass for a reply.
        os.dup2(os.open(os.devnull, os.O_RDWR), standard)
    try:
        replies.write(_READY)
        replies.flush()
        while True:
            _send(replies, _answer(_receive(requests)))
    finally:
        os._exit(1)  # With no traceback, as it is mostly the caller that has gone.


def _answer(request: bytes) -> bytes:
    try:
        function, arguments = pickle.loads(request)
        return pickle.dumps((function(*arguments), None), protocol=5)
    except Exception as error:
        error.add_note(f"In a worker process:\n{traceback.format_exc()}")
        return pickle.dumps((None, error))


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.writelines([len(message).to_bytes(_SIZE_BYTES), message])
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    size = int.from_bytes(pipe.read(_SIZE_BYTES))
    if not size or len(message := pipe.read(size)) < size:
        raise EOFError
    return message
