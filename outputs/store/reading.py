"""Opening a stored run."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from loadatlas.outputs.errors import StoreError
from loadatlas.outputs.schema import to_pandas

FORMAT_VERSION = 2
MANIFEST = "manifest.json"
APPROVED = "approved"
PUBLISHED = "published.txt"
"""Names the run that ``latest`` points to, as archives and copies often lose a link."""
RUN_ID_GLOB = "[0-9]" * 8 + "-" + "[0-9]" * 6


class RunTables(Protocol):
    """The tables of a run, stored or still being made."""

    def has(self, name: str) -> bool: ...

    def table(self, name: str) -> pd.DataFrame: ...


@dataclass(frozen=True)
class StoredRun:
    """One finished run. It stays the same run when ``latest`` moves on."""

    folder: Path
    manifest: dict[str, Any]

    @property
    def run_id(self) -> str:
        return str(self.manifest["run_id"])

    @property
    def table_names(self) -> list[str]:
        return list(self.manifest["tables"])

    @property
    def is_held(self) -> bool:
        """Whether the run has never been published, and waits for approval."""
        return bool(self.manifest.get("held")) and not (self.folder / APPROVED).exists()

    def has(self, name: str) -> bool:
        return name in self.manifest["tables"]

    def table(self, name: str) -> pd.DataFrame:
        """One table of the run as a DataFrame."""
        return to_pandas(self.arrow(name))

    def arrow(self, name: str) -> pa.Table:
        """One table of the run as an Arrow table."""
        with self._file(name) as file:
            return file.read()

    def schema(self, name: str) -> pa.Schema:
        """The columns that a table was stored with."""
        with self._file(name) as file:
            return file.schema_arrow

    def batches(self, name: str) -> Iterator[pa.RecordBatch]:
        """One table of the run a piece at a time, for one too large to hold."""
        with self._file(name) as file:
            yield from file.iter_batches()

    @contextmanager
    def _file(self, name: str) -> Iterator[pq.ParquetFile]:
        if not self.has(name):
            known = ", ".join(self.table_names)
            raise StoreError(f'{self.folder}: this run has no table "{name}". It has: {known}.')
        path = self.folder / f"{name}.parquet"
        try:
            with pq.ParquetFile(path, page_checksum_verification=True) as file:
                yield file
        except (OSError, pa.ArrowException) as error:
            raise StoreError(f"{path}: the file is missing or damaged. Run the project again.") from error


def open_run(folder: Path | str, run_id: str | None = None) -> StoredRun:
    """Open a run: the latest of a results folder, the one named by ``run_id``, or a run's own folder."""
    folder = Path(folder)
    if run_id is not None:
        known = run_ids(folder)
        if run_id not in known:
            raise StoreError(f'{folder}: there is no run "{run_id}". "loadatlas runs" lists the runs.')
        return _opened(folder / "runs" / run_id)
    for candidate in (folder, folder / "latest"):
        if (candidate / MANIFEST).is_file():
            return _opened(candidate.resolve())
    if (recorded := recorded_id(folder)) is not None:
        return _opened(folder / "runs" / recorded)
    raise StoreError(f'{folder}: no published run here. Give the folder that "loadatlas run" wrote to.')


def run_ids(root: Path) -> list[str]:
    """The finished runs of a results folder, oldest first."""
    return sorted(path.parent.name for path in root.glob(f"runs/{RUN_ID_GLOB}/{MANIFEST}"))


def recorded_id(root: Path) -> str | None:
    """The published run, as far as it is known without the ``latest`` link."""
    known = run_ids(root)
    with suppress(FileNotFoundError, NotADirectoryError):
        run_id = (root / PUBLISHED).read_text(encoding="utf-8", errors="replace").strip()
        return run_id if run_id in known else None
    # The first release kept no record, and published every run that it did not hold.
    for run_id in reversed(known):
        with suppress(StoreError):
            if not _opened(root / "runs" / run_id).is_held:
                return run_id
    return None


def _opened(folder: Path) -> StoredRun:
    path = folder / MANIFEST
    try:
        manifest = json.loads(path.read_text(encoding="utf-8"))
        version = int(manifest["format_version"])
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise StoreError(f"{path}: not the manifest of a run, or damaged. Run the project again.") from error
    if version > FORMAT_VERSION:
        raise StoreError(f"{path}: format version {version} is newer than this release. Upgrade loadatlas.")
    return StoredRun(folder, manifest)
