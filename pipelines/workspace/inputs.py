"""Finding a run's input files, hashing each of them once, and noticing when one is written to."""

import glob
import os
import time
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from loadatlas.pipelines.workspace.cache import file_digest

_READERS = min(4, os.cpu_count() or 1)
_WHILE_LOADING_S = 0.6


class Stamp(NamedTuple):
    size: int
    written_ns: int
    touched: tuple[int, int]
    """Moves even if a writer restores the file's time, but also for a new owner or link."""


Hashed = dict[tuple[str, Stamp | None], str]
"""Hashes, by the path and the stamp that the file had just before it was read."""


def matching_files(pattern: Path) -> list[Path]:
    """The files that a path or glob pattern names, sorted."""
    # The folders that exist are taken literally: "data [2024]" is a name, not a pattern.
    base = next(folder for folder in (pattern, *pattern.parents) if folder.exists())
    if base == pattern:
        return [pattern] if pattern.is_file() else []
    found = glob.glob(str(pattern.relative_to(base)), root_dir=base, recursive=True)  # noqa: PTH207
    return [path for name in sorted(found) if (path := base / name).is_file()]


def _stamp(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return Stamp(status.st_size, status.st_mtime_ns, (status.st_ctime_ns, status.st_ino))


def hash_ahead(patterns: Sequence[Path]) -> Hashed:
    """As many of the files as a worker can hash while the run is still loading its libraries."""
    hashed, end = {}, time.monotonic() + _WHILE_LOADING_S
    for path in (path for pattern in patterns for path in matching_files(pattern)):
        if time.monotonic() > end:
            break
        with suppress(OSError):  # The run meets the fault itself, and reports it.
            key = str(path), _stamp(path)
            hashed[key] = file_digest(path)
    return hashed


@dataclass
class Inputs:
    ahead: Future[Hashed] | None = None
    """What ``hash_ahead`` gives. It is never waited for."""
    _digests: dict[Path, str] = field(default_factory=dict)
    _stamps: dict[Path, Stamp | None] = field(default_factory=dict)

    def digests(self, paths: Sequence[Path]) -> list[str]:
        """The hash of each file's content, as it was when it was first asked for."""
        if new := [path for path in paths if path not in self._digests]:
            self._stamps.update((path, _stamp(path)) for path in new)
            shares = [new[k::_READERS] for k in range(_READERS)]
            with ThreadPoolExecutor(_READERS) as pool:
                for found in pool.map(self._hash, shares):
                    self._digests.update(found)
        return [self._digests[path] for path in paths]

    def _hash(self, paths: Sequence[Path]) -> dict[Path, str]:
        ahead = self.ahead
        known = ahead.result() if ahead and ahead.done() and not ahead.exception() else {}
        return {path: known.get((str(path), self._stamps[path])) or file_digest(path) for path in paths}

    def changed(self) -> list[Path]:
        """The files that were written to after they were hashed."""
        return [path for path, stamp in self._stamps.items() if self._has_changed(path, stamp)]

    def _has_changed(self, path: Path, before: Stamp | None) -> bool:
        if (now := _stamp(path)) == before:
            return False
        if now and before and now._replace(touched=before.touched) == before:
            with suppress(OSError):
                return file_digest(path) != self._digests.get(path)
        return True
