"""Columns of flags: which of them speaks of a column of values, and which of its texts reject a value."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.names import companions
from loadatlas.datasets.tables.numbers import is_missing

_NO_FAULT = frozenset({"ok", "good", "valid"})
_YES, _NO = frozenset({"1", "1.0", "true", "yes", "y"}), frozenset({"0", "0.0", "false"})
_FLAG = ("flag", "flags", "qflag", "q flag", "qc flag", "quality flag", "прапорець")
# A 1 may as well mean "checked" as "faulty" here, so these are only pointed out.
_QUALITY = (
    *("quality", "qc", "qa", "quality code", "qc code", "data quality", "validity", "rejected", "suspect"),
    *("якість", "kvalitet", "qualität", "qualité", "calidad", "jakość"),
)


@lru_cache(maxsize=1024)
def flag_columns(names: Sequence[str], column: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The columns that flag a column's values, and those that may grade them."""
    return companions(names, column, _FLAG), companions(names, column, _QUALITY)


def _columns(table: Table, column: str) -> tuple[str, ...]:
    named = table.options.flag_column
    return (table.column(named),) if named else flag_columns(table.names, column)[0]


def _faults(table: Table, column: str) -> tuple[list[str], NDArray[np.intp]]:
    texts, codes = table.labels(column)
    good = _NO_FAULT.union(each.casefold() for each in table.options.good_flags)
    # In a column where the user says that a yes is good, a no is not.
    good |= frozenset() if table.options.flag_column and good & _YES else _NO
    # M means "missing" in a column of numbers, but it is also one of NOAA's flags.
    return ["" if t.casefold() in good or (is_missing(t) and t != "M") else t for t in texts], codes


def flags_of(table: Table, column: str) -> NDArray[np.str_] | None:
    """For each row, the text that rejects its value, else ``""``; None if no value is rejected."""
    result = None
    for texts, codes in (_faults(table, name) for name in _columns(table, column)):
        if any(texts):
            flags = np.array(texts, dtype=np.str_)[codes]
            result = flags if result is None else np.where(result == "", flags, result)
    return result


def how_to_flag(name: str) -> str:
    return (
        f'To leave values out by it, set flag_column = "{name}" (--flag-column), and list its good codes '
        "under good_flags (--good-flag)."
    )


def unused_flags(table: Table, column: str) -> list[str]:
    """A warning for each column that may grade the values, and says more than that all is well."""
    graded = () if table.options.flag_column else flag_columns(table.names, column)[1]
    return [
        f'{table.source}: "{name}" may grade the values, but is not used. {how_to_flag(name)}'
        for name in graded
        if any(_faults(table, name)[0])
    ]
