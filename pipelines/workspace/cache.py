"""Results kept between runs, under keys made from content."""

import io
import json
import math
import os
import pickle
import re
import uuid
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace
from typing import Any, BinaryIO

import xxhash

import loadatlas.datasets
import loadatlas.design
import loadatlas.outputs
import loadatlas.pipelines
import loadatlas.stats

_LIBRARIES = (
    "loadatlas",
    "numpy",
    "scipy",
    "pandas",
    "pyarrow",
    "statsmodels",
    "shapely",
    "pyproj",
    "prefect",
)
_CHECKSUM_BYTES = 16
_SMALL_BYTES = 2**22
_OVERWRITE = os.O_WRONLY | os.O_CREAT | getattr(os, "O_BINARY", 0)
_ENTRY_NAME = re.compile(r"[0-9a-f]{32}(\.partial)?")
_as_json = json.JSONEncoder(default=str).encode


def file_digest(path: Path) -> str:
    """The XXH3-128 hash of a file's content."""
    with path.open("rb") as file:
        return _digest_of_rest(file).hexdigest()


def _digest_of_rest(file: BinaryIO) -> xxhash.xxh3_128:
    digest = xxhash.xxh3_128()
    while chunk := file.read(2**20):
        digest.update(chunk)
    return digest


def pickled_digest(value: object, file: BinaryIO | None = None) -> bytes:
    """The hash of a pickle that passes piece by piece to the file, if any, and is never held whole."""
    digest = xxhash.xxh3_128()

    def write(piece: bytes | pickle.PickleBuffer) -> None:
        content = piece.raw() if isinstance(piece, pickle.PickleBuffer) else piece
        digest.update(content)
        if file is not None:
            file.write(content)

    pickle.dump(value, SimpleNamespace(write=write), protocol=5)
    return digest.digest()


@cache
def library_versions() -> dict[str, str]:
    return {name: version(name) for name in _LIBRARIES}


@cache
def code_version() -> str:
    """A hash of loadatlas's own files and the versions of the libraries that it computes with."""
    digest = xxhash.xxh3_128(json.dumps(library_versions()).encode())
    digest.update(b"geotiff" if find_spec("rasterio") else b"")  # With it, a run writes more files.
    layers = (loadatlas.datasets, loadatlas.stats, loadatlas.design, loadatlas.outputs, loadatlas.pipelines)
    # Once installed, the top folder holds the layers too, so only its own files are taken.
    paths = sorted(Path(loadatlas.__path__[0]).glob("*.py"))
    for layer in layers:
        for folder, inner, names in os.walk(layer.__path__[0]):
            inner[:] = sorted(set(inner) - {"__pycache__"})
            paths += [Path(folder, name) for name in sorted(names)]
    for path in paths:
        digest.update(path.read_bytes())
    return digest.hexdigest()


@dataclass(frozen=True)
class Cache:
    """A folder of checksummed pickles. It can be sent to worker processes.

    A damaged entry reads as a missing one. The folder must be trusted as much as the code itself.
    """

    folder: Path
    code: str

    def key(self, *parts: object) -> str:
        """A key from the code version and parts that JSON can hold: digests, dumped settings, names."""
        return xxhash.xxh3_128_hexdigest(_as_json([self.code, *parts]).encode())

    def get(self, key: str) -> Any | None:
        try:
            with open(self._path(key), "rb", buffering=0) as file:  # noqa: PTH123
                checksum = file.read(_CHECKSUM_BYTES)
                if os.fstat(file.fileno()).st_size <= _SMALL_BYTES:
                    content = file.readall()
                    found = pickle.loads(content) if xxhash.xxh3_128_digest(content) == checksum else None
                elif _digest_of_rest(file).digest() == checksum:
                    file.seek(_CHECKSUM_BYTES)
                    found = pickle.load(io.BufferedReader(file))
                else:
                    return None
        except OSError:
            return None
        self.keep(key)
        return found

    def keep(self, key: str) -> None:
        """Mark an entry as in use, so that ``sweep`` leaves it."""
        with suppress(OSError):
            os.utime(self._path(key))

    def _path(self, key: str) -> str:
        return f"{self.folder}{os.sep}{key}"  # A Path would take longer to make than a small entry to read.

    def put_small(self, key: str, value: object) -> None:
        """A quicker ``put``, for a value that can be held twice. Until it is whole it reads as missing."""
        content = pickle.dumps(value, protocol=5)
        if len(content) > _SMALL_BYTES:
            return self.put(key, value)
        try:
            # Not emptied first: another process may be reading an entry with the same key and content.
            with open(os.open(self._path(key), _OVERWRITE, 0o666), "wb") as file:  # noqa: PTH123
                size = file.write(xxhash.xxh3_128_digest(content) + content)
                if os.fstat(file.fileno()).st_size > size:
                    file.truncate()
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(self.folder)) from None

    def put(self, key: str, value: object) -> None:
        partial = self.folder / f"{uuid.uuid4().hex}.partial"
        try:
            with partial.open("wb") as file:
                file.seek(_CHECKSUM_BYTES)
                checksum = pickled_digest(value, file)
                file.seek(0)
                file.write(checksum)
            partial.replace(self.folder / key)
        except OSError as error:
            partial.unlink(missing_ok=True)
            raise OSError(error.errno, error.strerror, str(self.folder)) from None

    def sweep(self, *, before: float = -math.inf, after: float = math.inf) -> None:
        """Delete the entries that were last used before one time, or after another."""
        for entry in os.scandir(self.folder):
            with suppress(OSError):
                # The folder may have been the user's own before, so only names of ours are deleted.
                if _ENTRY_NAME.fullmatch(entry.name) and not before <= entry.stat().st_mtime <= after:
                    Path(entry.path).unlink()
