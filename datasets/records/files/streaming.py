"""Reading a long table of many stations in pieces, so that only one piece or one station is in memory."""

import pickle
import re
import tempfile
from array import array
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import IO

import pyarrow as pa

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.native import recognise
from loadatlas.datasets.readings import Element, Site, joined
from loadatlas.datasets.records.reading import read_record_file, read_source
from loadatlas.datasets.records.result.file import RecordFile
from loadatlas.datasets.records.spec import PLAIN_TABLE, RecordSpec
from loadatlas.datasets.series import Series
from loadatlas.datasets.sources import Source, text_blocks
from loadatlas.datasets.tables import delimited
from loadatlas.datasets.tables.reading import prepared

PIECE_BYTES = 8 * 2**20
_PACKING_RATIO = 10
_SAMPLE_BYTES = 2**21
_MOST_READ_AGAIN_BYTES = 100 * 2**20


class _NotInPiecesError(Exception):
    """The file can be understood only as a whole."""


@dataclass(frozen=True)
class _Piece:
    source: Source
    """The file's header, and some of its rows."""
    skipped_lines: int

    def read(self, spec: RecordSpec) -> RecordFile:
        try:
            file = read_source(self.source, spec, None)
        except InputError as error:
            raise InputError(self._renumbered(str(error))) from None
        return replace(file, notes=list(map(self._renumbered, file.notes)))

    def _renumbered(self, message: str) -> str:
        """With the lines counted as in the whole file."""
        name, found, rest = message.partition(self.source.name)
        rest = re.sub(r"(?<=\bline )\d+", lambda line: str(int(line[0]) + self.skipped_lines), rest)
        return name + found + rest


def read_in_parts(path: Path, spec: RecordSpec, scratch: Path) -> Iterator[RecordFile]:
    """What ``read_record_file`` gives, in parts that share no station. Most files are one part.

    The values of a long table pass through a temporary file in ``scratch``, so its rows may be in any order.
    """
    size = path.stat().st_size * (_PACKING_RATIO if path.suffix.lower() == ".gz" else 1)
    if size > 2 * PIECE_BYTES and spec.station_id is None and not spec.box:
        with tempfile.TemporaryFile(dir=scratch) as spool:
            try:
                yield from _by_station(_alike(piece.read(spec) for piece in _pieces(path, spec)), spool)
                return
            except _NotInPiecesError:
                pass
            except InputError:
                # The whole file may settle what a piece leaves open, such as the order of day and month.
                if size > _MOST_READ_AGAIN_BYTES:
                    raise
    yield read_record_file(path, spec)


def _pieces(path: Path, spec: RecordSpec) -> Iterator[_Piece]:
    """Nothing, unless the file is delimited text with a header."""
    blocks = _whole_lines(text_blocks(path))
    first = next(blocks, b"")
    sample = Source(path, first[: first.rfind(b"\n", 0, _SAMPLE_BYTES) + 1])
    try:
        text = prepared(sample, spec.table)
        header_lines = 0 if recognise(text) else delimited.sniff(text, spec.table)[1].last_line
    except InputError:
        return
    if not header_lines or text.data.count(b"\n") != sample.data.count(b"\n"):
        return
    header = first[: delimited.offset_after(sample, header_lines)]
    skipped = first.count(b"\n") - header_lines
    yield _Piece(Source(path, first), 0)
    for block in blocks:
        yield _Piece(Source(path, header + block), skipped)
        skipped += block.count(b"\n")


def _whole_lines(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Runs of whole rows. None is short, since a few rows may not show how their dates are written."""
    held = bytearray()
    for block in blocks:
        held += block
        while len(held) > 1.5 * PIECE_BYTES and (end := _end_of_row(held)):
            yield bytes(memoryview(held)[:end])
            del held[:end]
    if held:
        yield bytes(held)


def _end_of_row(text: bytearray) -> int:
    """A line's end near the size of a piece, and if possible outside quotes."""
    first = end = text.find(b"\n", PIECE_BYTES) + 1 or text.find(b"\r", PIECE_BYTES) + 1
    quotes = text.count(b'"', 0, end) if b'"' in text else 0
    while quotes % 2 and (later := text.find(b"\n", end, first + _SAMPLE_BYTES) + 1):
        quotes, end = quotes + text.count(b'"', end, later), later
    return first if quotes % 2 else end


def _alike(files: Iterator[RecordFile]) -> Iterator[RecordFile]:
    """The pieces of a plain table with a column of stations, each of which was understood in the same way."""
    roles = None
    elements: dict[str, Element] = {}
    for file in files:
        for account in file.accounts:
            roles = roles or account.roles
            is_same = all(elements.setdefault(each.variable, each) == each for each in account.elements)
            if not (
                account.format == PLAIN_TABLE and roles.get("station") and account.roles == roles and is_same
            ):
                raise _NotInPiecesError
        yield file
    if roles is None:
        raise _NotInPiecesError


def _by_station(files: Iterator[RecordFile], spool: IO[bytes]) -> Iterator[RecordFile]:
    offsets: dict[str, array[int]] = defaultdict(lambda: array("q"))
    sites: dict[str, Site] = {}
    kinds: dict[tuple[str, str], float | None] = {}
    notes, named = [], set[str]()
    for file in files:
        for series in file.series:
            if (
                kinds.setdefault((series.station_id, series.variable), series.averaging_s)
                != series.averaging_s
            ):
                raise _NotInPiecesError
            offsets[series.station_id].append(spool.tell())
            pickle.dump(series, spool, protocol=5)
        sites |= {site.station_id: site for site in file.sites}
        named.update(file.without_values)
        notes.append(file.notes)
    pa.default_memory_pool().release_unused()
    for positions in offsets.values():
        yield RecordFile(_loaded(spool, positions), [], [])
    yield RecordFile(
        [], list(sites.values()), _once(notes), without_values=tuple(sorted(named - set(offsets)))
    )


def _loaded(spool: IO[bytes], offsets: "array[int]") -> list[Series]:
    """One station's series, each joined from its pieces."""
    variables: dict[str, list[Series]] = defaultdict(list)
    for offset in offsets:
        spool.seek(offset)
        series = pickle.load(spool)
        variables[series.variable].append(series)
    return [joined(first, *more) if more else first for first, *more in variables.values()]


def _once(notes: list[list[str]]) -> list[str]:
    """The pieces' warnings, with one for all that differ only in their figures."""
    alike: dict[str, list[str]] = defaultdict(list)
    for note in chain.from_iterable(notes):
        alike[re.sub(r"\d[\d,]*", "", note)].append(note)
    more = "{} The file is read in {} pieces, and the like holds in {} of them."
    return [
        found[0] if len(found) == 1 else more.format(found[0], len(notes), len(found))
        for found in alike.values()
    ]
