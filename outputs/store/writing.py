"""Writing a run so that it appears whole or not at all."""

import json
import os
import shutil
import sys
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, BinaryIO

import pyarrow as pa
import pyarrow.parquet as pq
from filelock import FileLock, Timeout

from loadatlas.outputs.csv_text import write_csv
from loadatlas.outputs.errors import BusyError
from loadatlas.outputs.store.datapackage import datapackage
from loadatlas.outputs.store.reading import MANIFEST, RUN_ID_GLOB, run_ids

_ID_FORMAT = "%Y%m%d-%H%M%S"
_WRITERS = 2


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


def write_run(
    root: Path,
    manifest: Mapping[str, Any],
    tables: Mapping[str, pa.Table],
    files: Mapping[str, bytes | Callable[[], bytes]],
) -> Path:
    """Write a run under a hidden name, flush it to disk, and only then give it its real one.

    A file that is given as a function is made while the tables are being written.
    """
    folder: Path = root / "runs" / manifest["run_id"]
    draft = hidden_name(folder)
    documents = {"datapackage.json": datapackage(manifest, list(tables)), MANIFEST: manifest}
    try:
        with ThreadPoolExecutor(_WRITERS) as pool:
            written = pool.map(lambda name: _write_table(tables[name], draft, name), tables)
            for name, content in {**files, **{name: _json(each) for name, each in documents.items()}}.items():
                with durable(draft / name) as file:
                    file.write(content if isinstance(content, bytes) else content())
            list(written)
        for each in (*draft.glob("*/"), draft):
            _flush_folder(each)
        draft.rename(folder)
    except BaseException:
        shutil.rmtree(draft, ignore_errors=True)
        raise
    _flush_folder(folder.parent)
    return folder


def _write_table(table: pa.Table, folder: Path, name: str) -> None:
    with durable(folder / f"{name}.parquet") as file:
        pq.write_table(table, file, compression="zstd", write_page_checksum=True)
    with durable(folder / f"{name}.csv") as file:
        write_csv(table, file)


def hidden_name(folder: Path) -> Path:
    """Where a run's folder stands while it is being written or deleted."""
    return folder.with_name(f".{folder.name}.partial")


def _json(document: Mapping[str, Any]) -> bytes:
    return (json.dumps(document, indent=2, ensure_ascii=False) + "\n").encode(errors="replace")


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


def _flush_folder(folder: Path) -> None:
    if sys.platform != "win32":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
