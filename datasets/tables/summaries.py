"""Rows of totals, means and deviations, which people put under their data and between its groups."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from loadatlas.datasets.tables.header import SUMMARY_WORDS, is_value
from loadatlas.datasets.tables.numbers import Written, written
from loadatlas.datasets.tables.table import Table
from loadatlas.wording import some

# "Mean", "Mean value, MPa", "Average of 3", "Mean P1"; but not "Mean Creek".
_LABEL = (
    rf"^\s*({SUMMARY_WORDS})( (value|значення|значение))?"
    r"(\s*[:.]|\s*[,(:].{1,24}| (of|for|по|за|для) .{1,24}| \S*\d\S*)?\s*$"
)
_NUMBERED_MARK = re.compile(r"\S+ [^\s(]*\d\S*")
"""Such as "SD 2", which is as often the mark of a member or a specimen."""
_MOST_DERIVED = 6
"""How many rows under a closing mean may hold what was worked out from it."""
_LONGEST_GROUP, _FEWEST_AVERAGED = 400, 3


def without_summaries(table: Table) -> Table:
    """The table without such rows, and with a note that names them."""
    if not all(pa.types.is_string(column.type) and not column.null_count for column in table.columns):
        return table
    labels = _unnamed_means(table)
    notes = list(table.notes)
    for k, column in enumerate(table.columns):
        distinct = column.unique()
        found = distinct.filter(pc.match_substring_regex(distinct, _LABEL, ignore_case=True))
        if not len(found):
            continue
        rows = np.flatnonzero(np.asarray(pc.is_in(column, found))).tolist()
        # In a column that is mostly such words, they say what kind of value each row holds.
        if 2 * len(rows) > len(table) + 2 * _MOST_DERIVED or len(rows) > len(table) - 2:
            continue
        cells: list[str] = [cell.strip() for cell in column.to_pylist()]
        certain = _summary_rows(table, k, cells, rows)
        labels |= {row: cells[row] for row in certain}
        others = [cell for row, cell in enumerate(cells) if row not in certain]
        if (doubtful := [row for row in rows if row not in certain]) and len(set(others)) > len(others) / 2:
            notes.append(
                f'{table.source}: "{cells[doubtful[0]]}" ({table.lines(doubtful)}) is read as data. '
                "If it sums up other rows, delete it."
            )
    if labels:
        distinct = list(dict.fromkeys(label for _, label in sorted(labels.items())))
        names = some([f'"{label}"' if label else "no label" for label in distinct], 6)
        notes.append(
            f"{table.source}: left out, as a summary of other rows: {names} ({table.lines([*labels])})."
        )
        table = table.take(np.setdiff1d(np.arange(len(table)), [*labels]))
    return replace(table, notes=tuple(notes)) if notes else table


def _unnamed_means(table: Table) -> dict[int, str]:
    """Among numbered rows: those with any other label, or none, whose every number is the mean of the above.

    Under the last of them, the few rows that close the table without a number are taken to follow from it.
    """
    if len(table.columns) < 2 or not _FEWEST_AVERAGED < len(table) <= 5 * _LONGEST_GROUP:
        return {}
    odd = np.flatnonzero(~np.asarray(pc.match_substring_regex(table.columns[0], r"\d"))).tolist()
    if not odd or 2 * len(odd) > len(table):
        return {}
    cells: list[str] = [cell.strip() for cell in table.columns[0].to_pylist()]
    closing = next(row + 1 for row in reversed(range(len(cells))) if row not in odd)
    found, start = [], 0
    # An empty label between others may only repeat the one above it.
    for row in (row for row in odd if cells[row] or (row >= closing and "" not in cells[:closing])):
        if row - start >= _FEWEST_AVERAGED and _is_mean(table, start, row):
            found.append(row)
            start = row + 1
    if found and found[-1] >= closing and len(cells) - start <= _MOST_DERIVED:
        found += range(start, len(cells))
    return {row: cells[row] for row in found}


def _is_mean(table: Table, start: int, row: int) -> bool:
    varies = False
    for column in table.columns[1:]:
        above = [_number(n) for cell in column[start:row].to_pylist() if (n := written(cell))]
        if above and (stated := written(column[row].as_py())):
            if not _agrees(stated, float(np.mean(above))):
                return False
            varies |= len(set(above)) > 1
    return varies


def _summary_rows(table: Table, column: int, cells: list[str], labelled: list[int]) -> set[int]:
    """A grade can be "average" and a town "Max", so a label needs support from the numbers or its place."""
    is_labelled = set(labelled)
    data = [cell for row, cell in enumerate(cells[:200]) if row not in is_labelled and cell]
    if data and all(map(is_value, data[:-_MOST_DERIVED] or data[:1])):
        certain = set(labelled)
    else:
        certain, start = set(), 0
        for row in labelled:
            if row - 1 in certain or _sums_up(table, column, start, row):
                certain.add(row)
                start = row + 1
        row = len(cells) - 1
        while row in is_labelled and cells.index(cells[row]) == row and _is_bare(table, column, row):
            certain.add(row)
            row -= 1
    tail = range(max(certain, default=len(cells)) + 1, len(cells))
    above = cells[: tail.start]
    is_numbered = sum(bool(re.search(r"\d", cell)) for cell in above) >= len(above) / 2
    if len(tail) <= _MOST_DERIVED and all(
        _is_caption(cells[row], is_numbered) and cells[row] not in above for row in tail
    ):
        certain.update(tail)
    return certain


def _is_caption(cell: str, among_numbered: bool) -> bool:
    return bool(cell) and not is_value(cell) and (" " in cell or (among_numbered and not cell[-1].isdigit()))


def _is_bare(table: Table, label_column: int, row: int) -> bool:
    """Whether the label is the row's only text, units apart, and is no numbered mark."""
    if _NUMBERED_MARK.fullmatch(table.columns[label_column][row].as_py().strip()):
        return False
    cells = (column[row].as_py().strip() for k, column in enumerate(table.columns) if k != label_column)
    return all(len(cell) < 2 or written(cell) or not re.search(r"\w{4}|\d", cell) for cell in cells)


def _sums_up(table: Table, label_column: int, start: int, row: int) -> bool:
    """Whether a number in the row is the mean or sum of those above it, from ``start`` or from the top."""
    for first in {start, 0}:
        if not 2 <= row - first <= _LONGEST_GROUP:
            continue
        for k, column in enumerate(table.columns):
            if k == label_column or (stated := written(column[row].as_py())) is None:
                continue
            above = [_number(n) for cell in column[first:row].to_pylist() if (n := written(cell))]
            if len(set(above)) > 1 and any(_agrees(stated, sum(above) / n) for n in (len(above), 1)):
                return True
    return False


def _agrees(stated: Written, exact: float) -> bool:
    step: float = 10.0 ** -len(stated.digits.partition(stated.marks[0])[2])
    return abs(exact - _number(stated)) <= 0.51 * step


def _number(number: Written) -> float:
    return number.value(number.marks[0])
