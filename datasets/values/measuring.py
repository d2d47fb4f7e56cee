"""A column's numbers in one unit, without the values that are codes or that a flag rejects."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.names import heading
from loadatlas.datasets.units import canonical, kind_of
from loadatlas.datasets.values.codes import is_amount, without_codes
from loadatlas.datasets.values.flags import flag_columns, flags_of, unused_flags
from loadatlas.datasets.values.marks import marked_numbers
from loadatlas.datasets.values.row_units import in_one_unit, unit_column


@dataclass(frozen=True, eq=False)
class Measured:
    values: NDArray[np.float64]
    """One for each row; NaN where there is none."""
    unit: str | None
    flag: NDArray[np.str_] | None = None
    """Why a value is rejected, else ``""``. None: no value is."""
    notes: tuple[str, ...] = ()
    """Warnings for the user."""


def measured(
    table: Table,
    column: str,
    unit: str | None = None,
    variable: str | None = None,
    *,
    rows: NDArray[np.intp] | None = None,
    expected: str | None = None,
    keep_flagged: bool = False,
) -> Measured:
    """The values of a column, or of some of its rows.

    ``unit`` is the one that the user set. ``variable`` is the weather variable, where that is known: it tells
    which numbers can only be codes. ``expected`` is a unit of the column's kind, which tells whether a
    table's one column of units speaks of it. A rejected value becomes NaN, unless ``keep_flagged``:
    a record keeps it, with its flag.
    """
    column = table.column(column)
    if rows is None and unit and _is_plain(table, column, unit):
        values = table.numbers(column)
        return Measured(
            values, unit, None, tuple(without_codes(values, unit, variable, f'{table.source}: "{column}"'))
        )
    table = table if rows is None else table.take(rows)
    notes: list[str] = []
    stated = table.unit(column)
    if variable and stated == "s":  # The mark of a suspect value, and not a unit.
        stated = None
    values, marks = marked_numbers(table, column, is_amount(variable), unit or stated, notes)
    if table.options.zero and is_amount(variable) is not False:
        values[table.equals(column, table.options.zero)] = 0.0
    values, found = in_one_unit(table, column, values, (unit, stated, expected), variable, notes)
    flag = flags_of(table, column)
    if marks is not None:
        flag = marks if flag is None else np.where(flag == "", marks, flag)
    notes += unused_flags(table, column)
    if unit and stated and canonical(unit, kind_of(stated)) != stated and not keep_flagged:
        notes.append(f'{table.source}: "{column}" is read in {unit}, as set, though the file says {stated}.')
    result = Measured(values, found, flag, tuple(notes))
    return result if keep_flagged else _without_flagged(table, column, result)


def _is_plain(table: Table, column: str, unit: str) -> bool:
    """Typed numbers of which no other column and no setting says anything: the usual case."""
    return (
        not (table.options.zero or table.options.flag_column)
        and _stands_alone(table.names, column, unit)
        and table.is_numeric(column)
    )


@lru_cache(maxsize=1024)
def _stands_alone(names: tuple[str, ...], column: str, unit: str) -> bool:
    return heading(column).unit == unit and not (
        any(flag_columns(names, column)) or unit_column(names, column)
    )


def _without_flagged(table: Table, column: str, found: Measured) -> Measured:
    if found.flag is None or not len(rows := np.flatnonzero((found.flag != "") & ~np.isnan(found.values))):
        return found
    flags = np.unique(found.flag[rows]).tolist()
    note = (
        f'{table.source}: {len(rows)} of the values of "{column}" {"is" if len(rows) == 1 else "are"} left '
        f"out, as flagged {', '.join(flags[:6])} ({table.lines(rows)}). If a flag means no fault, list it "
        "under good_flags (--good-flag)."
    )
    return replace(found, values=np.where(found.flag != "", np.nan, found.values), notes=(*found.notes, note))
