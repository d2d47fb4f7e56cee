"""A column's numbers in one unit, without the values that are codes or that a flag rejects."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.names import heading
from loadatlas.datasets.tables.numbers import written
from loadatlas.datasets.units import canonical, kind_of
from loadatlas.datasets.values.codes import is_amount, without_codes
from loadatlas.datasets.values.flags import flag_columns, flags_of, unused_flags
from loadatlas.datasets.values.marks import marked_numbers
from loadatlas.datasets.values.row_units import in_one_unit, unit_column
from loadatlas.datasets.values.unheeded import unheeded
from loadatlas.wording import some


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
    a record keeps it, with its flag, and its reader looks at the unused columns once for all variables.
    """
    column = table.column(column)
    if keep_flagged and rows is None and unit and _is_plain(table, column, unit):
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
    if keep_flagged:
        return Measured(values, found, flag, tuple(notes))
    notes += unheeded(table, _others(table, column), [found])
    return _without_flagged(table, column, Measured(values, found, flag, tuple(notes)))


def required(
    table: Table,
    column: str,
    notes: list[str],
    unit: str | None = None,
    *,
    variable: str | None = None,
    expected: str | None = None,
) -> Measured:
    """For a table whose every row counts, such as one of towers: a flagged value or a code is refused.

    To leave it out would drop the row, or put a default in its place. The warnings are added to ``notes``.
    """
    found = measured(table, column, unit, variable, expected=expected, keep_flagged=True)
    if found.flag is not None:
        row = int(np.argmax(found.flag != ""))
        remedy = "Correct or delete the row, or list the flag under good_flags (--good-flag)."
        raise table.error(row, f'"{column}" is flagged {found.flag[row]}. {remedy}')
    if (is_empty := np.isnan(found.values)).any():
        texts, codes = table.labels(column)
        is_code = np.array([written(text) is not None for text in texts])[codes] & is_empty
        if (is_code := is_code & ~table.equals(column, table.options.missing)).any():
            remedy = "If it is one, list it under missing (--missing). If not, change its last digit."
            cause = f"looks like a code for no value. {remedy}"
            raise table.cell_error(column, int(np.argmax(is_code)), cause)
    notes += [note for note in found.notes if note not in notes]
    return found


def _others(table: Table, column: str) -> list[str]:
    flags, grades = flag_columns(table.names, column)
    heeded = {column, *flags, *grades, unit_column(table.names, column)}
    return [name for name in table.names if name not in heeded]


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
        f"out, as flagged {some(flags, 6)} ({table.lines(rows)}). If a flag means no fault, list it "
        "under good_flags (--good-flag)."
    )
    return replace(found, values=np.where(found.flag != "", np.nan, found.values), notes=(*found.notes, note))
