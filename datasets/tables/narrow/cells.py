"""Short decimal numbers from text, with each cell held in one 64-bit word.

The first byte of a cell is in the word's lowest bits. The digits make a whole number that is divided by a
power of ten. Both are exact in a float, so the result is rounded once, as by any correct parser.
"""

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.tables.numbers import USUAL_MISSING

Words = NDArray[np.uint64]

WORD_BYTES = 8
_ZEROS = int.from_bytes(b"0" * WORD_BYTES)
_POINT, _MINUS = b".-"
_MISSING = np.array([int.from_bytes(text.encode(), "little") for text in USUAL_MISSING], np.uint64)
_DIVISORS = np.repeat([float(10 ** (WORD_BYTES - digits)) for digits in range(WORD_BYTES)], 8)
"""By the number of bits before the decimal point."""


def cell_masks(words: Words, end: int) -> Words | None:
    """The bits of each word before its first byte ``end``; None if some word lacks that byte."""
    marks = _marks(words, end)
    if not marks.min():
        return None
    marks &= -marks
    marks -= 1
    return marks


def short_numbers(words: Words, masks: Words) -> NDArray[np.float64] | None:
    """NaN for the usual marks of a missing value; None if any other cell is not like ``-12.5``."""
    cells = words & masks
    numbers, is_number = _unsigned(cells, masks)
    if not is_number.all():
        (odd,) = (~is_number).nonzero()
        is_negative = cells[odd] & 0xFF == _MINUS
        negative, missing = odd[is_negative], odd[~is_negative]
        if not (cells[missing] == _MISSING[:, None]).any(axis=0).all():
            return None
        numbers[missing] = np.nan
        if len(negative):
            sizes, is_number = _unsigned(cells[negative] >> 8, masks[negative] >> 8)
            numbers[negative] = -sizes
            return numbers if is_number.all() else None
    return numbers


def _marks(words: Words, byte: int) -> Words:
    """1 in each byte that equals the given one, and 0 in the others."""
    return np.equal(words.view(np.uint8), byte).view(np.uint64)


def _unsigned(cells: Words, masks: Words) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """The numbers, and which cells are digits with at most one point among them."""
    point = _marks(cells, _POINT)
    from_point = -point
    from_point |= point
    digits = masks & _ZEROS
    digits ^= cells
    # The digits after the first point move up into its place.
    moved = digits >> 8
    moved ^= digits
    moved &= from_point
    digits ^= moved
    is_number = (digits.view(np.uint8) > 9).view(np.uint64) == 0
    is_number &= cells > _POINT
    # Neighbours join into numbers of two, then four, then eight digits.
    for lanes, bits in ((digits.view(np.uint16), 8), (digits.view(np.uint32), 16), (digits, 32)):
        lanes *= (10 ** (bits // 8) << bits) + 1
        lanes >>= bits
    from_point &= masks
    from_point ^= masks
    numbers = digits.view(np.int64).astype(np.float64)
    numbers /= _DIVISORS.take(np.bitwise_count(from_point, out=moved.view(np.int64)), mode="clip")
    return numbers, is_number
