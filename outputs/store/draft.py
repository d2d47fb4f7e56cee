"""Writing a run so that it appears whole or not at all."""

import json
import os
import shutil
import sys
from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from loadatlas.outputs.csv_text import write_csv
from loadatlas.outputs.store.datapackage import datapackage
from loadatlas.outputs.store.reading import MANIFEST
from loadatlas.outputs.store.writing import durable, hidden_name, new_run_id

_WRITERS = 2


class Draft:
    """A run under a hidden name. Unless it is finished within its ``with`` block, nothing is left of it."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._folder = hidden_name(root / "runs" / new_run_id(root))
        self._writers = ThreadPoolExecutor(_WRITERS)
        self._written: dict[str, tuple[int, Future[None]]] = {}

    def __enter__(self) -> "Draft":
        return self

    def __exit__(self, *_: object) -> None:
        self._writers.shutdown(cancel_futures=True)
        shutil.rmtree(self._folder, ignore_errors=True)

    def write_ahead(self, tables: Mapping[str, pa.Table]) -> None:
        """Write tables in the background. One may come again with rows added, but not with rows changed."""
        for name, table in tables.items():
            rows, earlier = self._written.get(name, (None, None))
            if rows != len(table):
                self._written[name] = len(table), self._writers.submit(self._write, name, table, earlier)

    def finish(
        self,
        manifest: Mapping[str, Any],
        tables: Mapping[str, pa.Table],
        files: Mapping[str, bytes | Callable[[], bytes]],
    ) -> Path:
        """Write the rest, flush it all to disk, and only then give the run its real name.

        A file that is given as a function is made while the tables are being written.
        """
        self.write_ahead(tables)
        documents = {"datapackage.json": datapackage(manifest, list(tables)), MANIFEST: manifest}
        for name, content in {**{name: _json(each) for name, each in documents.items()}, **files}.items():
            with durable(self._folder / name) as file:
                file.write(content if isinstance(content, bytes) else content())
        for _, written in self._written.values():
            written.result()
        for each in (*self._folder.glob("*/"), self._folder):
            _flush_folder(each)
        folder: Path = self._folder.rename(self._folder.with_name(manifest["run_id"]))
        _flush_folder(folder.parent)
        return folder

    def _write(self, name: str, table: pa.Table, earlier: Future[None] | None) -> None:
        if earlier:
            earlier.result()
        with durable(self._folder / f"{name}.parquet") as file:
            pq.write_table(table, file, compression="zstd", write_page_checksum=True)
        with durable(self._folder / f"{name}.csv") as file:
            write_csv(table, file)


def _json(document: Mapping[str, Any]) -> bytes:
    return (json.dumps(document, indent=2, ensure_ascii=False) + "\n").encode(errors="replace")


def _flush_folder(folder: Path) -> None:
    if sys.platform != "win32":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
