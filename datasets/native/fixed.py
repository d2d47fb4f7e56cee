"""Fixed-width text as a matrix of bytes, so that whole columns are decoded at once."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from loadatlas.datasets.errors import InputError, NoRowsError
from loadatlas.datasets.native.format import CUT_SHORT
from loadatlas.datasets.readings import Stations
from loadatlas.datasets.sources import Source
from loadatlas.datasets.tables.times import Times, compose

Bytes = NDArray[np.uint8]
Integers = NDArray[np.int32]
Rows = NDArray[np.intp]

_SPACE, _PLUS, _MINUS, _POINT, _ZERO, _NEWLINE = b" +-.0\n"
_BLOCK = 2**18
"""Bytes that are searched at a time, so that the work stays in the processor's cache."""


def places_of(raw: Bytes, byte: int) -> Rows:
    blocks = range(0, len(raw) or 1, _BLOCK)
    return np.concatenate([at + np.flatnonzero(raw[at : at + _BLOCK] == byte) for at in blocks])


def _spans(data: bytes, shortest: int, header: bytes) -> tuple[Rows, Rows, Rows]:
    """The number, start and length of each line that is neither blank nor a header."""
    raw = np.frombuffer(data, np.uint8)
    breaks = places_of(raw, _NEWLINE)
    ends = breaks if data.endswith(b"\n") else np.append(breaks, len(raw))
    starts = np.concatenate(([0], ends[:-1] + 1))
    keep = np.ones(len(starts), dtype=bool)
    for k in np.flatnonzero((ends - starts < shortest) | (raw[starts] == (header or b"\0")[0])):
        line = data[starts[k] : ends[k]]
        keep[k] = bool(line.strip()) and not (header and line.startswith(header))
    return np.flatnonzero(keep) + 1, starts[keep], (ends - starts)[keep]


def _matrix(data: bytes, starts: Rows, lengths: Rows, width: int) -> Bytes:
    if (lengths == width).all() and (np.diff(starts) == width + 1).all():
        return sliding_window_view(np.frombuffer(data, np.uint8), width)[
            starts[0] : starts[-1] + 1 : width + 1
        ]
    matrix: Bytes = sliding_window_view(np.frombuffer(data + b" " * width, np.uint8), width)[starts]
    if lengths.min() < width:
        matrix[np.arange(width) >= lengths[:, None]] = _SPACE
    return matrix


class Lines:
    """The first ``width`` bytes of each line that is not blank. Columns count from 1."""

    def __init__(
        self, source: Source, width: int, *, shortest: int | None = None, header: bytes = b""
    ) -> None:
        """Lines down to ``shortest`` have only lost trailing blanks. ``header`` starts lines to skip."""
        self.source = source
        self.numbers, self.starts, self.lengths = _spans(source.data, shortest or width, header)
        if not len(self.starts):
            raise NoRowsError.at(source.name, f"there is nothing under the header: {CUT_SHORT}")
        too_short = self.lengths < (shortest or width)
        if not source.data.endswith(b"\n") and (self.lengths[:-1] >= width).all():
            too_short[-1] = self.lengths[-1] < width
        self.check(~too_short, f"the line is shorter than {width} characters")
        self.bytes = _matrix(source.data, self.starts, self.lengths, width)

    def error(self, row: int, cause: str) -> InputError:
        return self.source.error(f"{cause}: {CUT_SHORT}", int(self.numbers[row]))

    def check(self, sound: NDArray[np.bool_], cause: str, rows: Rows | None = None) -> None:
        """Refuse the file at the first line that is not sound. ``rows`` says which lines were looked at."""
        if not sound.all():
            first = int(np.argmin(sound.reshape(len(sound), -1).all(axis=1)))
            raise self.error(first if rows is None else int(rows[first]), cause)

    def check_no_longer_than(self, width: int) -> None:
        for row in np.flatnonzero(self.lengths > width):
            if self.source.data[self.starts[row] + width : self.starts[row] + self.lengths[row]].strip():
                raise self.error(int(row), f"the line is longer than {width} characters")

    def text(self, first: int, last: int) -> NDArray[np.bytes_]:
        return np.ascontiguousarray(self.bytes[:, first - 1 : last]).view(f"S{last - first + 1}")[:, 0]

    def integers(self, first: int, last: int) -> Integers:
        return self.parsed(self.bytes[:, first - 1 : last], f"columns {first} to {last} are not a number")

    def tenths(self, first: int, last: int) -> NDArray[np.float64]:
        """A number with one decimal."""
        cause = f"columns {first} to {last} are not a number"
        self.check(self.bytes[:, last - 2] == _POINT, cause)
        return self.parsed(np.delete(self.bytes[:, first - 1 : last], -2, axis=1), cause) / 10

    def parsed(self, fields: Bytes, cause: str, rows: Rows | None = None) -> Integers:
        """Right-aligned whole numbers, whose characters run along the last axis."""
        value = np.zeros(fields.shape[:-1], np.int32)
        negative, begun, sound = (np.full(value.shape, start) for start in (False, False, True))
        for characters in np.ascontiguousarray(np.moveaxis(fields, -1, 0)):
            digit = characters - np.uint8(_ZERO)
            is_digit, is_blank, is_minus = digit < 10, characters == _SPACE, characters == _MINUS
            sound &= is_digit | (~begun & (is_blank | is_minus | (characters == _PLUS)))
            begun |= ~is_blank
            negative |= is_minus
            value *= 10
            value += digit * is_digit
        self.check(sound & is_digit, cause, rows)
        return value * (1 - 2 * negative.view(np.int8))

    def times(self, *parts: ArrayLike) -> Times:
        """Times from the year, month, day and so on."""
        time = compose(*parts)
        self.check(~np.isnat(time), "the date does not exist")
        return time

    def stations(self, *spans: tuple[int, int]) -> Stations:
        """Ids from one or more spans of columns, joined by hyphens."""
        offset = spans[0][0]
        keys = self.text(offset, spans[-1][1])
        changes = np.flatnonzero(np.concatenate(([True], keys[1:] != keys[:-1])))
        distinct, runs = np.unique(keys[changes], return_inverse=True)
        codes = np.repeat(runs, np.diff(changes, append=len(keys)))
        parts = [[key[first - offset : last - offset + 1] for first, last in spans] for key in distinct]
        is_sound = np.array([all(part.translate(None, b"-_").isalnum() for part in each) for each in parts])
        self.check(is_sound[codes], "the station id is garbled")
        return Stations([b"-".join(each).decode() for each in parts], codes)
