"""Finding the cells from the line ends alone, as the times are all of one length.

That saves some 40 % of the time that Arrow's parser takes (benchmarks/reading.py). Any other text is left to
that parser.
"""

import re
import sys
from collections.abc import Mapping

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from loadatlas.datasets.tables.narrow.cells import WORD_BYTES, cell_masks, short_numbers
from loadatlas.datasets.tables.numbers import USUAL_MISSING

_COMMA, _RETURN, _LINE_FEED = b",\r\n"
_MOST_BYTES = 2**21
"""Beyond this the arrays outgrow the processor's cache, and Arrow is the quicker."""
_FIRST_ROW = re.compile(
    rf"([-:\d TZ]{{8,20}})(?:,(?:[-.\d]{{1,7}}|{'|'.join(USUAL_MISSING)})){{1,3}}(\r?\n)".encode()
)


def narrow_columns(
    data: bytes, offset: int, width: int, types: Mapping[int, pa.DataType]
) -> list[pa.Array] | None:
    """What Arrow parses from the decoded text after a header, but with NaN for null; None for other text.

    The first column can be had as text, and the others as floats.
    """
    first = _FIRST_ROW.match(data, offset)
    is_typed = all(kind == (pa.float64() if k else pa.string()) for k, kind in types.items())
    if not (first and is_typed and len(data) <= _MOST_BYTES and sys.byteorder == "little"):
        return None
    size, line_end = len(first[1]), first[2]
    padded = b"".join([data, b"" if data.endswith(b"\n") else line_end, bytes(size + 1 + WORD_BYTES)])
    if (starts := _row_starts(padded, offset, width, line_end, size)) is None:
        return None
    head = np.dtype([("time", f"V{size}"), ("comma", np.uint8), ("word", np.uint64)])
    heads = _pieces(padded, offset, head.itemsize)[starts].view(head)
    if not (heads["comma"] == _COMMA).all():
        return None
    ends = np.arange(0, size * len(starts) + 1, size, dtype=np.int32)
    columns = {0: _array(pa.string(), len(starts), ends, heads["time"].copy())}
    words = heads["word"].copy()
    # With the commas counted, the rows are even once each is seen to have its share.
    last = max(*types, width - 2)
    for k in range(1, last + 1):
        masks = cell_masks(words, _COMMA if k < width - 1 else line_end[0])
        if masks is None or (numbers := short_numbers(words, masks)) is None:
            return None
        columns[k] = _array(pa.float64(), len(starts), numbers)
        if k < last:
            starts += np.bitwise_count(masks) // 8 + 1
            words = _pieces(padded, offset + size + 1, WORD_BYTES)[starts].view(np.uint64)
    return [columns[k] for k in types]


def _row_starts(data: bytes, offset: int, width: int, line_end: bytes, size: int) -> NDArray[np.intp] | None:
    """None unless each row is longer than ``size`` and has this end, and the text has enough commas."""
    if data.find(b'"', offset) >= 0 or (line_end == b"\n" and data.find(b"\r", offset) >= 0):
        return None
    text = np.frombuffer(data, np.uint8, (len(data) - offset) // WORD_BYTES * WORD_BYTES, offset)
    is_end = text == _LINE_FEED
    # To search words is quicker than to search bytes.
    marks = is_end.view(np.uint64)
    (words,) = (marks != 0).nonzero()
    ends = words * WORD_BYTES + (np.bitwise_count(marks.take(words) - 1) >> 3)
    starts = np.concatenate([[0], ends[:-1] + 1])
    count = len(ends)
    if np.count_nonzero(is_end) != count or (ends - starts).min() <= size:
        return None
    if line_end != b"\n" and (
        np.count_nonzero(text == _RETURN) != count or (text.take(ends - 1) != _RETURN).any()
    ):
        return None
    return starts if np.count_nonzero(text == _COMMA) == count * (width - 1) else None


def _pieces(data: bytes, offset: int, size: int) -> NDArray[np.void]:
    """The piece of this size that starts at each byte."""
    return np.ndarray(len(data) - offset - size + 1, f"V{size}", data, offset, (1,))


def _array(kind: pa.DataType, count: int, *buffers: NDArray[np.generic]) -> pa.Array:
    return pa.Array.from_buffers(kind, count, [None, *map(pa.py_buffer, buffers)])
