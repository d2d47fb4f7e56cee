"""What a stage works with. All that it reads and makes passes through here, so it can be replayed."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import pandas as pd
import pyarrow as pa

from loadatlas.datasets.errors import InputError
from loadatlas.outputs.schema import TableSchema, to_pandas
from loadatlas.outputs.sections import Section
from loadatlas.pipelines.workspace.cache import Cache
from loadatlas.pipelines.workspace.inputs import Inputs, matching_files

if TYPE_CHECKING:  # Workers load this module too, and need few of the project's tables.
    from loadatlas.pipelines.project.model import Project

Batch = TypeVar("Batch")
Result = TypeVar("Result")
BatchMap = Callable[[Callable[[Any], Any], Sequence[Any], str], list[Any]]


@dataclass
class StageRecord:
    """What one stage read and what it made."""

    settings_read: set[str] = field(default_factory=set)
    tables_read: set[str] = field(default_factory=set)
    patterns: dict[Path, list[Path]] = field(default_factory=dict)
    inputs: dict[Path, str] = field(default_factory=dict)

    tables: dict[str, pa.Table] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)
    sections: list[Section] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    skipped_files: dict[Path, str] = field(default_factory=dict)
    recomputed_stations: list[str] = field(default_factory=list)


def _one_by_one(function: Callable[[Any], Any], batches: Sequence[Any], label: str) -> list[Any]:
    return [function(batch) for batch in batches]


@dataclass
class Workspace:
    project: "Project"
    project_file: Path
    cache: Cache
    batch_map: BatchMap = _one_by_one
    inputs: Inputs = field(default_factory=Inputs)
    records: list[StageRecord] = field(default_factory=lambda: [StageRecord()])
    """One per stage so far; the last belongs to the stage that is running."""

    @property
    def _record(self) -> StageRecord:
        return self.records[-1]

    def has(self, name: str) -> bool:
        self._record.tables_read.add(name)
        return any(name in record.tables for record in self.records)

    def table(self, name: str) -> pd.DataFrame:
        """The rows that the stages so far have added to a table."""
        return to_pandas(self.arrow(name))

    def arrow(self, name: str) -> pa.Table:
        self._record.tables_read.add(name)
        return self._joined(name)

    def all_tables(self) -> dict[str, pa.Table]:
        """For storing the run. A stage must not use it, as it does not count as reading."""
        names = dict.fromkeys(name for record in self.records for name in record.tables)
        return {name: self._joined(name) for name in names}

    def _joined(self, name: str) -> pa.Table:
        return pa.concat_tables(record.tables[name] for record in self.records if name in record.tables)

    def files(self, pattern: Path) -> list[Path]:
        """The input files that a path or glob pattern names; at least one."""
        found = self._record.patterns[pattern] = matching_files(pattern)
        if not found:
            remedy = "Paths are relative to the project file; for a folder, write folder/*.csv."
            raise InputError.at(self.project_file, f"no file matches {pattern}. {remedy}")
        self.digests(found)
        return found

    def digests(self, paths: Sequence[Path]) -> list[str]:
        """Content hashes of input files. Asking for one lists the file among the run's inputs."""
        self._record.inputs.update(zip(paths, found := self.inputs.digests(paths), strict=True))
        return found

    @cached_property
    def _home(self) -> str:
        return f"{self.project_file.parent}{os.sep}"

    def relative(self, path: Path) -> str:
        """A path as a run stores it: relative to the project file, so that moving both changes nothing."""
        home, text = self._home, str(path)
        if text.startswith(home) and os.pardir not in text:  # Most are, and ``relpath`` is slow.
            return text.removeprefix(home).replace(os.sep, "/")
        try:
            return Path(os.path.relpath(path, self.project_file.parent)).as_posix()
        except ValueError:  # Another drive, on Windows.
            return path.as_posix()

    def track(self, path: Path) -> Path:
        """List one file among the run's inputs, and return it."""
        self.digests([path])
        return path

    def map(self, function: Callable[[Batch], Result], batches: Sequence[Batch], label: str) -> list[Result]:
        """Run a module-level function on each batch, on other cores or machines. Batches hold paths."""
        return self.batch_map(function, batches, label)

    def add(self, schema: TableSchema, frame: pd.DataFrame) -> None:
        """Append rows to a table of the run."""
        tables = self._record.tables
        rows = schema.to_arrow(frame)
        tables[schema.name] = pa.concat_tables([tables[schema.name], rows]) if schema.name in tables else rows

    def add_file(self, name: str, content: bytes) -> None:
        """Add a file to the run's folder, such as ``maps/snow.png``. The name must not be a user's text."""
        self._record.files[name] = content

    def add_section(self, section: Section) -> None:
        self._record.sections.append(section)

    def warn(self, message: str) -> None:
        """A warning for the summary, the manifest and the report."""
        self._record.warnings.append(message)

    def note_skipped(self, path: Path, reason: str) -> None:
        self._record.skipped_files[path] = reason

    def note_recomputed(self, station_ids: Sequence[str]) -> None:
        """Name the stations whose records were worked on afresh, not taken from the cache."""
        self._record.recomputed_stations.extend(station_ids)
