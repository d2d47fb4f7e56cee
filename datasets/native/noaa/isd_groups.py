"""The optional groups of fixed-width ISD reports, found in the file's bytes without a pass over each line."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from loadatlas.datasets.native.fixed import Lines, Rows, places_of

_FREE_TEXT = (b"REM", b"EQD", b"QNN")
"""What follows any of these may look like a group, but is none."""


class Tails:
    """What the reports have after their first ``width`` characters."""

    def __init__(self, lines: Lines, width: int) -> None:
        self._raw = np.frombuffer(lines.source.data, np.uint8)
        self._starts, self._width = lines.starts, width
        self._found: dict[bytes, Rows] = {}
        self._ends = lines.starts + lines.lengths
        self._free_text = self._ends.copy()
        for tag in _FREE_TEXT:
            at, rows = self._find(tag, self._ends)
            np.minimum.at(self._free_text, rows, at)

    def _find(self, tag: bytes, ends: Rows) -> tuple[Rows, Rows]:
        """Where a tag starts, and in which reports."""
        at = self._places(tag)
        rows = np.searchsorted(self._starts, at, "right") - 1
        is_inside = (rows >= 0) & (at >= self._starts[rows] + self._width) & (at < ends[rows])
        return at[is_inside], rows[is_inside]

    def _places(self, tag: bytes) -> Rows:
        """Tags that start alike, as most do, share the search for that start."""
        if tag not in self._found:
            if len(tag) == 1:
                self._found[tag] = places_of(self._raw, tag[0])
            else:
                at = self._places(tag[:-1])
                self._found[tag] = at[self._raw.take(at + len(tag) - 1, mode="clip") == tag[-1]]
        return self._found[tag]

    def group(self, tag: str, length: int, pattern: str) -> pa.Array | None:
        """For each report, the first fitting characters after the tag; None if no report has the tag."""
        at, rows = self._find(tag.encode(), self._free_text - len(tag) - length + 1)
        if not len(at):
            return None
        characters = self._raw[at[:, None] + np.arange(len(tag), len(tag) + length)]
        texts = as_texts(np.where(characters < 128, characters, np.uint8(0)))
        fitting = np.flatnonzero(np.asarray(pc.match_substring_regex(texts, f"^{pattern}$")))[::-1]
        chosen = np.full(len(self._starts), -1)
        chosen[rows[fitting]] = fitting
        return texts.take(pa.array(chosen, mask=chosen < 0))

    def rows_with(self, text: bytes) -> Rows:
        return np.unique(self._find(text, self._ends)[1])


def as_texts(characters: NDArray[np.uint8]) -> pa.Array:
    """Each row of a matrix of ASCII bytes as a text."""
    count, length = characters.shape
    offsets = np.arange(count + 1, dtype=np.int64) * length
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(np.ascontiguousarray(characters))]
    return pa.Array.from_buffers(pa.large_string(), count, buffers)
