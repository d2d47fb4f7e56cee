"""A file's bytes, unpacked from gzip or zip within stated limits."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from loadatlas.datasets.errors import InputError

MOST_BYTES = 2 * 10**9
MOST_LINE_BYTES = 2**20
MOST_COLUMNS = 20_000
MOST_PACKING_RATIO = 300
"""Weather archives pack about 5 to 50 times. The limit applies from 64 MB of unpacked data on."""

NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n")

_RATIO_FROM_BYTES = 64 * 10**6
_CHUNK_BYTES = 2**22
_GZIP, _ZIP = b"\x1f\x8b", b"PK\x03\x04"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_AGAIN = "Download or copy it again."


@dataclass(frozen=True, eq=False)
class Source:
    """The content of a file, or of one member of a zip archive."""

    path: Path
    data: bytes
    member: str | None = None

    @property
    def name(self) -> str:
        return str(self.path) if self.member is None else f"{self.path} ({self.member})"

    @property
    def stem(self) -> str:
        """The file's name without its folder and extensions."""
        name = PurePosixPath(self.member or self.path.name)
        return PurePosixPath(name.stem).stem if name.suffix.lower() == ".gz" else name.stem

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith((_ZIP, b"\xd0\xcf\x11\xe0"))

    @property
    def is_parquet(self) -> bool:
        return self.data.startswith(b"PAR1\x15")

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError.at(self.name, message, line=line)

    def line_at(self, offset: int) -> int:
        return self.data.count(b"\n", 0, offset) + 1


def open_sources(path: Path | str) -> Iterator[Source]:
    """The file itself, or each file in it if it is a zip archive."""
    path = Path(path)
    source = Source(path, _file_bytes(path))
    if source.data.startswith(_ZIP):
        yield from _members(source)
    else:
        yield _gunzipped(source)


def open_source(path: Path | str) -> Source:
    """The one file at a path, which may be packed."""
    sources = open_sources(path)
    first = next(sources)
    if (second := next(sources, None)) is not None:
        names = f"{first.member}, {second.member}"
        raise InputError.at(path, f"the archive holds several files ({names}). Unpack it and name one.")
    return first


def _file_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            size = path.stat().st_size
            _check_size(path, size, size)
            # A pipe has no size, so the read itself is bounded.
            data = file.read(size or MOST_BYTES + 1)
    except FileNotFoundError:
        raise InputError.at(path, "there is no such file. Check the path.") from None
    except OSError as error:
        cause = "this is a folder. Name a file" if path.is_dir() else f"{error.strerror}. Check the path"
        raise InputError.at(path, f"{cause}.") from None
    _check_size(path, len(data), len(data))
    return data


def _check_size(name: Path | str, unpacked: int, packed: int) -> None:
    if unpacked > MOST_BYTES:
        raise InputError.at(name, f"over the limit of {MOST_BYTES / 1e9:g} GB unpacked. Split the file.")
    if unpacked > max(_RATIO_FROM_BYTES, MOST_PACKING_RATIO * packed):
        cause = f"unpacks to over {MOST_PACKING_RATIO} times its size, which is the limit."
        raise InputError.at(name, f"{cause} If the file is sound, unpack it first.")


def _gunzipped(source: Source) -> Source:
    if not source.data.startswith(_GZIP):
        return source
    unpacked = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(source.data)) as file:
            while chunk := file.read1(_CHUNK_BYTES):
                unpacked.write(chunk)
                _check_size(source.name, unpacked.tell(), len(source.data))
    except (EOFError, OSError, zlib.error) as error:
        cause = "cut short (truncated)" if isinstance(error, EOFError) else "corrupt"
        line = unpacked.getvalue().count(b"\n") + 1
        raise source.error(f"the gzip file is {cause}. {_AGAIN}", line) from None
    return Source(source.path, unpacked.getvalue(), source.member)


def _members(source: Source) -> Iterator[Source]:
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            entries = [entry for entry in archive.infolist() if _is_content(entry)]
            _check_size(source.name, sum(entry.file_size for entry in entries), len(source.data))
            if _WORKBOOK_PARTS & set(archive.namelist()):
                yield source
                return
            if not entries:
                raise source.error(f"the zip archive is empty. {_AGAIN}")
            for entry in entries:
                with archive.open(entry) as file:
                    data = file.read(entry.file_size + 1)
                yield _gunzipped(Source(source.path, data, entry.filename))
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError):
        raise source.error(f"the zip archive or workbook is cut short or corrupt. {_AGAIN}") from None
    except RuntimeError:
        raise source.error("the zip archive is encrypted or packed in a rare way. Unpack it first.") from None


def _is_content(entry: zipfile.ZipInfo) -> bool:
    hidden = any(part.startswith((".", "__MACOSX")) for part in PurePosixPath(entry.filename).parts)
    return not entry.is_dir() and not hidden


def file_stem(path: Path) -> str:
    """The station that a file's name gives."""
    return Path(path.stem).stem if path.suffix.lower() == ".gz" else path.stem
