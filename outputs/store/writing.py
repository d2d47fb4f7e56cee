"""What the writers of a results folder share: its lock, the names of runs, and files that last."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import BinaryIO

from filelock import FileLock, Timeout

from loadatlas.outputs.errors import BusyError
from loadatlas.outputs.store.reading import RUN_ID_GLOB, run_ids

_ID_FORMAT = "%Y%m%d-%H%M%S"


@contextmanager
def writing_to(root: Path) -> Iterator[None]:
    """Hold a results folder for one writer, and clear away what a killed one left."""
    (root / "runs").mkdir(parents=True, exist_ok=True)
    lock = FileLock(root / ".lock", timeout=0)
    try:
        lock.acquire()
    except Timeout:
        remedy = "Wait for it to finish, or choose another folder with --out."
        raise BusyError(f"{root}: another run is writing to this folder. {remedy}") from None
    try:
        for leftover in root.glob(f"runs/.{RUN_ID_GLOB}.partial"):
            shutil.rmtree(leftover, ignore_errors=True)
        yield
    finally:
        lock.release()


def new_run_id(root: Path) -> str:
    """The time in UTC, moved on where needed so that ids always sort in the order of the runs."""
    moment = datetime.now(UTC).replace(tzinfo=None)
    for taken in run_ids(root):
        with suppress(ValueError):
            moment = max(moment, datetime.strptime(taken, _ID_FORMAT) + timedelta(seconds=1))
    return moment.strftime(_ID_FORMAT)


def hidden_name(folder: Path) -> Path:
    """Where a run's folder stands while it is being written or deleted."""
    return folder.with_name(f".{folder.name}.partial")


@contextmanager
def durable(path: Path) -> Iterator[BinaryIO]:
    """A new file, which is on the disk when the block ends."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with path.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        error.filename = error.filename or str(path)
        raise
