"""Numbers with a mark, such as ``<31``, ``12s`` and ``4.5*``, and ``T`` for a trace."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.numbers import written

_MARKED = re.compile(
    r"((?P<below>[<≤]=?) ?|(?P<above>[>≥]=?) ?)?(?P<number>[-+−]?[\d.,]*\d)(?: ?(?P<mark>[s?*#Ee)\]]))?"
)
_SUSPECT = ("s", "?")
_TRACE = ("t", "tr", "trace")
_BELOW = "is a limit, not a result. Replace it, or list it under missing (--missing) or zero (--zero)."
_ABOVE = (
    "is a limit, not a result. Replace it with your best estimate: without it, the highest value is lost."
)


def marked_numbers(
    table: Table, column: str, is_amount: bool | None, unit: str | None, notes: list[str]
) -> tuple[NDArray[np.float64], NDArray[np.str_] | None]:
    """The numbers, and "suspect" for those marked so.

    Snow, ice or wind below what is reported counts as observed, and as zero. Any other limit is refused.
    """
    if table.is_numeric(column):
        return table.numbers(column), None
    try:
        if unit == "s" or table.unit(column) != "s":
            return table.numbers(column), None
    except InputError:
        pass
    texts, codes = table.labels(column)
    plain, flags = list(texts), [""] * len(texts)
    below, footnoted = [], []
    for k, text in enumerate(texts):
        found = _MARKED.fullmatch(text)
        if text in table.options.missing or text in table.options.zero:
            plain[k] = "" if text in table.options.missing else "0"
        elif is_amount and (text.casefold() in _TRACE or (found and found["below"])):
            plain[k] = "0"
            below.append(text)
        elif found and (found["below"] or found["above"]):
            raise table.cell_error(column, int(np.argmax(codes == k)), _BELOW if found["below"] else _ABOVE)
        elif found and found["mark"] and written(found["number"]) and (found["mark"], unit) != ("s", "s"):
            plain[k] = found["number"]
            if found["mark"] in _SUSPECT:
                flags[k] = "suspect"
            else:
                footnoted.append(found["mark"])
    values = table.with_column(column, pc.take(pa.array(plain), codes)).numbers(column)
    place = f'{table.source}: in "{column}",'
    if below:
        _check_limits(table, column, below, values)
        verbs = ("count", "are") if below[1:] else ("counts", "is")
        shown = " and ".join(sorted(below)[:3])
        notes.append(f"{place} {shown} {verbs[0]} as observed, and {verbs[1]} read as 0.")
    if footnoted:
        notes.append(f"{place} values marked {' or '.join(sorted(set(footnoted)))} are read like the others.")
    return values, np.array(flags)[codes] if any(flags) else None


def _check_limits(table: Table, column: str, limits: list[str], values: NDArray[np.float64]) -> None:
    """A limit may stand for zero only where it cannot hide a high value, which is so if most lie above it."""
    usual = np.median(values[values > 0]) if (values > 0).any() else np.inf
    for text in limits:
        limit = written(found["number"]) if (found := _MARKED.fullmatch(text)) else None
        if limit and limit.value(limit.marks[0]) > usual:
            raise table.cell_error(column, int(np.argmax(table.equals(column, [text]))), _BELOW)
