"""Rows of totals, means and deviations, which people put under their data and between its groups."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from loadatlas.datasets.tables.header import SUMMARY_WORDS, is_value
from loadatlas.datasets.tables.numbers import Written, written
from loadatlas.datasets.tables.table import Table

# "Mean", "Mean value, MPa", "Average of 3", "Mean P1"; but not "Mean Creek".
_LABEL = (
    rf"^\s*({SUMMARY_WORDS})( (value|значення|значение))?"
    r"(\s*[:.]|\s*[,(:].{1,24}| (of|for|по|за|для) .{1,24}| \S*\d\S*)?\s*$"
)
_MOST_DERIVED = 6
"""How many rows under a closing mean may hold what was worked out from it."""
_LONGEST_GROUP = 400


def without_summaries(table: Table) -> Table:
    """The table without such rows, and with a note that names them."""
    if not all(pa.types.is_string(column.type) and not column.null_count for column in table.columns):
        return table
    labels: dict[int, str] = {}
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
        names = ", ".join(f'"{label}"' for label in list(dict.fromkeys(labels.values()))[:6])
        notes.append(
            f"{table.source}: left out, as a summary of other rows: {names} ({table.lines([*labels])})."
        )
        table = table.take(np.setdiff1d(np.arange(len(table)), [*labels]))
    return replace(table, notes=tuple(notes)) if notes else table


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
    """Whether the label is the row's only text, units apart."""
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
            step = 10.0 ** -len(stated.digits.partition(stated.marks[0])[2])
            if len(set(above)) > 1 and any(
                abs(each - _number(stated)) <= 0.51 * step for each in (np.mean(above), np.sum(above))
            ):
                return True
    return False


def _number(number: Written) -> float:
    return number.value(number.marks[0])
