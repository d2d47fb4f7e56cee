"""A ready table of how long the wind blew: with a column for each speed, or a row for each."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from loadatlas.constants import MONTH_DAYS, YEAR_S
from loadatlas.datasets.errors import InputError
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.header import is_value
from loadatlas.datasets.units import convert
from loadatlas.datasets.values import required
from loadatlas.datasets.values.codes import DURATION
from loadatlas.datasets.values.flags import flag_columns
from loadatlas.datasets.values.row_units import unit_column
from loadatlas.datasets.values.unheeded import unheeded

_HEADING = re.compile(
    r"(seconds|hours)[ _]at[ _]or[ _]above[ _](\d+(?:\.\d+)?)[ _](?:mps|m/s)", re.IGNORECASE
)
_TIME_HEADING = re.compile(r"(seconds|hours)([ _]at[ _]or[ _]above)?(?:[ _]per[ _]year)?", re.IGNORECASE)
_RISING = "a higher speed has the longer time. Each time must include all faster wind."
_SECONDS = {"seconds": 1.0, "hours": 3600.0}
_LEAP_DAY_S = 0.75 * 86400


@dataclass(frozen=True, eq=False)
class Durations:
    """The seconds at or above each speed, with a row for each month or year."""

    speed_mps: NDArray[np.float64]
    above_s: NDArray[np.float64]
    year: NDArray[np.intp] | None = None
    month: NDArray[np.intp] | None = None
    are_class_edges: bool = False
    """The speeds lie between the reported ones, so they need no correction for rounding."""
    notes: tuple[str, ...] = ()
    """Warnings for the user."""


def holds_durations(table: Table) -> bool:
    return bool(_speed_columns(table)) or _time_column(table) is not None


def read_durations(table: Table) -> Durations:
    if not len(table):
        raise InputError.at(table.source, "the table of durations has no rows. Add them.")
    time, notes = _time_column(table), list(table.notes)
    read = _by_period(table, notes) if time is None else _by_speed(table, time, notes)
    remarks = [name for name in table.names if name not in _about(table) and not table.holds_numbers(name)]
    return replace(read, notes=(*notes, *unheeded(table, remarks, ())))


def _own_columns(table: Table) -> list[str]:
    """All but those of flags, units and remarks."""
    if len(table.names) == 2:
        return list(table.names)
    return [name for name in table.names if name not in _about(table) and table.holds(name, _may_be_number)]


def _about(table: Table) -> set[str | None]:
    flags = {name for each in table.names[:4] for name in sum(flag_columns(table.names, each), ())}
    return {*flags, *(unit_column(table.names, each) for each in table.names[:4])}


def _may_be_number(cell: str) -> bool:
    return is_value(cell.strip(" <≤*#"))


def _times(table: Table, name: str, notes: list[str]) -> NDArray[np.float64]:
    """In the unit that starts the column's name, whatever speed ends it."""
    alone = table.without(unit_column(table.names, name))
    return required(alone, name, notes, variable=DURATION).values


def _time_column(table: Table) -> re.Match[str] | None:
    """In a table of two columns, the one with the time at each speed."""
    matches = (_TIME_HEADING.fullmatch(name.strip()) for name in table.names)
    found = next(filter(None, matches), None)
    own = _own_columns(table) if found else []
    return found if found and found.string in map(str.strip, own) and len(own) == 2 else None


def _by_speed(table: Table, time: re.Match[str], notes: list[str]) -> Durations:
    """One year: the time at or above each speed, or in the class of speeds that is centred on it."""
    time_name, name = sorted(_own_columns(table), key=lambda each: each.strip() != time.string)
    found = required(table, name, notes, expected="m/s")
    if (unit := found.unit) is None:
        raise InputError.at(table.source, f'column "{name}" states no unit. If it is m/s, name it speed_mps.')
    try:
        speed = convert(found.values, unit, "m/s")
    except InputError as error:
        raise InputError.at(table.source, f'column "{name}": {error}') from None
    seconds = _times(table, time_name, notes) * _SECONDS[time[1].lower()]
    faults = {
        "a speed or a time is empty or negative. Correct it.": ~((speed >= 0) & (seconds >= 0)),
        "the speeds must rise from row to row. Sort them.": np.diff(speed, prepend=-1) <= 0,
    }
    if time[2]:
        faults[_RISING] = np.diff(seconds, prepend=np.inf) > 0
        faults["the time is longer than a year. Give that of one year."] = seconds > YEAR_S + _LEAP_DAY_S
    _refuse_first(table, faults)
    if time[2]:
        return Durations(speed, seconds[None])
    if len(speed) < 2 or not 0.95 <= seconds.sum() / YEAR_S <= 1.01:
        raise InputError.at(
            table.source,
            f"the classes of speed add up to {seconds.sum() / 3600:,.0f} hours, not a year's 8,766. "
            "List all of them, calms too. If each time includes all faster wind, "
            f"name the column {time[1]}_at_or_above.",
        )
    middles = (speed[:-1] + speed[1:]) / 2
    edges = np.concatenate([[max(2 * speed[0] - middles[0], 0)], middles, [2 * speed[-1] - middles[-1]]])
    above_s = np.append(np.cumsum(seconds[::-1])[::-1], 0) * YEAR_S / seconds.sum()
    if edges[0] > 0:
        edges, above_s = np.append(0, edges), np.append(YEAR_S, above_s)
    return Durations(edges, above_s[None], are_class_edges=True)


def _speed_columns(table: Table) -> dict[float, tuple[str, float]]:
    """For each speed, its column and the seconds in that column's unit. Empty for any other table."""
    matches = (match for name in table.names if (match := _HEADING.fullmatch(name.strip())))
    return dict(sorted((float(m[2]), (m.string, _SECONDS[m[1].lower()])) for m in matches))


def _by_period(table: Table, notes: list[str]) -> Durations:
    """Each row is a month, or a whole year where there is no ``month`` column."""
    columns = _speed_columns(table)
    above_s = np.column_stack([_times(table, name, notes) * seconds for name, seconds in columns.values()])
    year, month = _whole_numbers(table, "year", 1800, 2200), _whole_numbers(table, "month", 1, 12)
    _check_rows(table, above_s, year, month)
    return Durations(np.array(list(columns)), above_s, year, month)


def _whole_numbers(table: Table, name: str, lowest: int, highest: int) -> NDArray[np.intp] | None:
    if table.find(name) is None:
        return None
    values = table.numbers(name)
    if (bad := ~np.isin(values, np.arange(lowest, highest + 1))).any():
        raise table.cell_error(name, int(bad.argmax()), f"is not a whole number from {lowest} to {highest}.")
    return values.astype(np.intp)


def _check_rows(
    table: Table, above_s: NDArray[np.float64], year: NDArray[np.intp] | None, month: NDArray[np.intp] | None
) -> None:
    period = 12 * (0 if year is None else year) + (0 if month is None else month) + np.zeros(len(table))
    is_repeat = ~np.isin(np.arange(len(table)), np.unique(period, return_index=True)[1])
    longest_s = (YEAR_S if month is None else 86400.0 * np.take(MONTH_DAYS, month - 1)) + _LEAP_DAY_S
    faults = {
        "a duration is empty or negative. Write 0 where the wind never blew so hard.": ~(above_s >= 0).all(1),
        _RISING: (np.diff(above_s, axis=1) > 0).any(1),
        "a duration is longer than the row's month or year. Check the unit.": above_s[:, 0] > longest_s,
        "this row repeats a period. Give each row its own month, year or both.": is_repeat,
    }
    _refuse_first(table, faults)


def _refuse_first(table: Table, faults: Mapping[str, NDArray[np.bool_] | np.bool_]) -> None:
    for message, rows in faults.items():
        if rows.any():
            raise table.error(int(rows.argmax()), message)
