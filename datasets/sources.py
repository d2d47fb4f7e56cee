"""A file's bytes, unpacked from gzip or zip within stated limits."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path, PurePath, PurePosixPath
from typing import IO

from loadatlas.datasets.errors import InputError

MOST_BYTES = 2 * 10**9
MOST_LINE_BYTES = 2**20
MOST_COLUMNS = 20_000
MOST_PACKING_RATIO = 300
"""Weather archives pack about 5 to 50 times. The limit applies from 64 MB of unpacked data on."""

LONG_LINE = f"the line is over the limit of {MOST_LINE_BYTES // 2**20} MB. Check that the file is a table."
NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n")

_RATIO_FROM_BYTES = 64 * 10**6
_CHUNK_BYTES = 2**22
_GZIP, _ZIP = b"\x1f\x8b", b"PK\x03\x04"
_NOT_TEXT = (_GZIP, _ZIP, b"\xd0\xcf\x11\xe0", b"PAR1", *NETCDF_MARKS)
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
        return file_stem(PurePosixPath(self.member) if self.member else self.path)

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
    path = path if isinstance(path, Path) else Path(path)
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


def text_blocks(path: Path) -> Iterator[bytes]:
    """The text in a plain or gzipped file of any size, in blocks; nothing if it is not text."""
    with _opened(path) as file:
        is_packed, size = file.read(len(_GZIP)) == _GZIP, path.stat().st_size
        file.seek(0)
        unpacked = 0
        for block in _gzip_blocks(file, str(path)) if is_packed else _blocks(file, str(path)):
            if not unpacked and (block.startswith(_NOT_TEXT) or b"\0" in block):
                return
            _check_ratio(path, unpacked := unpacked + len(block), size)
            yield block


def _file_bytes(path: Path) -> bytes:
    with _opened(path) as file:
        size = path.stat().st_size
        _check_size(path, size, size)
        # A pipe has no size.
        return (
            file.read(size)
            if 0 < size <= _CHUNK_BYTES
            else _gathered(_blocks(file, str(path)), path, MOST_BYTES)
        )


@contextmanager
def _opened(path: Path) -> Iterator[IO[bytes]]:
    try:
        with path.open("rb") as file:
            yield file
    except FileNotFoundError:
        raise InputError.at(path, "there is no such file. Check the path.") from None
    except OSError as error:
        cause = "this is a folder. Name a file" if path.is_dir() else f"{error.strerror}. Check the path"
        raise InputError.at(path, f"{cause}.") from None


def _blocks(file: IO[bytes] | gzip.GzipFile, name: str) -> Iterator[bytes]:
    """A file's content in blocks. An endless line is refused before it can fill the memory."""
    line, is_text = 1, None
    while block := file.read(_CHUNK_BYTES):
        is_text = not block.startswith(_NOT_TEXT) if is_text is None else is_text
        if is_text and len(block) == _CHUNK_BYTES and b"\n" not in block and b"\r" not in block:
            raise InputError.at(name, LONG_LINE, line=line)
        line += block.count(b"\n") if is_text else 0
        yield block


def _gzip_blocks(file: IO[bytes], name: str) -> Iterator[bytes]:
    with gzip.GzipFile(fileobj=file) as packed:
        try:
            yield from _blocks(packed, name)
        except (EOFError, OSError, zlib.error) as error:
            cause = "cut short (truncated)" if isinstance(error, EOFError) else "corrupt"
            raise InputError.at(name, f"the gzip file is {cause}. {_AGAIN}", line=_last_line(file)) from None


def _last_line(file: IO[bytes]) -> int:
    """The line at which a damaged gzip file gives out."""
    line = 1
    file.seek(0)
    with gzip.GzipFile(fileobj=file) as packed, suppress(EOFError, OSError, zlib.error):
        while block := packed.read1(_CHUNK_BYTES):
            line += block.count(b"\n")
    return line


def _gathered(blocks: Iterator[bytes], name: Path | str, packed: int) -> bytes:
    whole = io.BytesIO()
    for block in blocks:
        whole.write(block)
        _check_size(name, whole.tell(), packed)
    return whole.getvalue()


def _check_size(name: Path | str, unpacked: int, packed: int) -> None:
    if unpacked > MOST_BYTES:
        raise InputError.at(name, f"over the limit of {MOST_BYTES / 1e9:g} GB unpacked. Split the file.")
    _check_ratio(name, unpacked, packed)


def _check_ratio(name: Path | str, unpacked: int, packed: int) -> None:
    if unpacked > max(_RATIO_FROM_BYTES, MOST_PACKING_RATIO * packed):
        cause = f"unpacks to over {MOST_PACKING_RATIO} times its size, which is the limit."
        raise InputError.at(name, f"{cause} If the file is sound, unpack it first.")


def _gunzipped(source: Source) -> Source:
    if not source.data.startswith(_GZIP):
        return source
    blocks = _gzip_blocks(io.BytesIO(source.data), source.name)
    return Source(source.path, _gathered(blocks, source.name, len(source.data)), source.member)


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
                name = Source(source.path, b"", entry.filename).name
                with archive.open(entry) as file:
                    data = _gathered(_blocks(file, name), name, MOST_BYTES)
                yield _gunzipped(Source(source.path, data, entry.filename))
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError):
        raise source.error(f"the zip archive or workbook is cut short or corrupt. {_AGAIN}") from None
    except RuntimeError:
        raise source.error("the zip archive is encrypted or packed in a rare way. Unpack it first.") from None


def _is_content(entry: zipfile.ZipInfo) -> bool:
    hidden = any(part.startswith((".", "__MACOSX")) for part in PurePosixPath(entry.filename).parts)
    return not entry.is_dir() and not hidden


def file_stem(path: PurePath) -> str:
    """The station that a file's name gives."""
    return Path(path.stem).stem if path.suffix.lower() == ".gz" else path.stem
