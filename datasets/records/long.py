"""Tables with one value to a row, such as the output of ``loadatlas read``."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.readings import Readings, Stations
from loadatlas.datasets.records.spec import WIND_SPEEDS, RecordSpec, VariableSpec, how_to_name, how_to_set
from loadatlas.datasets.records.vocabulary import meaning_of
from loadatlas.datasets.series import VARIABLE_UNITS
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.names import heading, matching
from loadatlas.datasets.tables.numbers import is_missing, written
from loadatlas.datasets.values import Measured, measured
from loadatlas.datasets.values.flags import flag_columns
from loadatlas.datasets.values.row_units import unit_column
from loadatlas.wording import some


def long_groups(
    table: Table, label: str, value: str, spec: RecordSpec, only: Collection[str] | None, notes: list[str]
) -> Iterator[tuple[VariableSpec, NDArray[np.intp], Measured]]:
    """The rows that share a variable and a kind of wind, with their values."""
    names = table.labels(label)[0]
    known = _known_labels(table, names, spec)
    if unknown := [name for name in names if name not in known and not spec.variables]:
        notes.append(f"{table.source}: not read, as they are not known variables: {some(unknown, 12)}.")
    narrow = _of_values(table, value)
    for (name, *about), rows in _alike_rows(
        table, [label, table.find("averaging_s"), table.find("is_daily_peak")]
    ):
        if name in known and (only is None or known[name].variable in only):
            wanted = known[name]
            found = measured(
                narrow,
                value,
                wanted.unit or heading(name).unit,
                wanted.variable,
                rows=rows,
                keep_flagged=True,
            )
            if np.isnan(found.values).all():
                found = replace(found, unit=VARIABLE_UNITS[wanted.variable])
            try:
                yield _completed(wanted, found.unit, *about), rows, found
            except InputError as error:
                raise table.error(int(rows[0]), str(error)) from None


def _of_values(table: Table, value: str) -> Table:
    """Only the values and what is said of them, as each group takes a copy of its rows."""
    flags, grades = flag_columns(table.names, value)
    named = table.options.flag_column and table.column(table.options.flag_column)
    wanted = {value, *flags, *grades, unit_column(table.names, value), named}
    return table.without(*set(table.names) - wanted)


def with_own_kinds(
    readings: Readings, table: Table, rows: NDArray[np.intp] | None, wanted: VariableSpec
) -> Readings:
    """With what the output of ``loadatlas read`` says of winds that are the highest of a day's reports."""
    if wanted.variable != "wind_speed" or (column := table.find("report_step_s")) is None:
        return readings
    steps = table.numbers(column)[rows]
    return readings if np.isnan(steps).any() else replace(readings, report_step_s=steps)


def _known_labels(table: Table, names: list[str], spec: RecordSpec) -> dict[str, VariableSpec]:
    recognised = {name: VariableSpec(each.variable, name) for name in names if (each := meaning_of(name))}
    known = {} if spec.variables else recognised
    for wanted in spec.variables:
        same = [name for name, each in recognised.items() if each.variable == wanted.variable]
        found = matching(names, wanted.column) if wanted.column else same
        if not found:
            given = wanted.column or wanted.variable
            raise InputError.at(table.source, f'no row holds "{given}". {suggestion(given, names)}')
        known |= {name: replace(wanted, column=name) for name in found}
    if not known:
        cause = f"no variable is recognised among {some(names, 12)}."
        raise InputError.at(table.source, f"{cause} {how_to_name(names[0])}")
    return known


def _alike_rows(table: Table, columns: list[str | None]) -> Iterator[tuple[list[str], NDArray[np.intp]]]:
    labels = [table.labels(name) if name else ([""], np.zeros(len(table), np.intp)) for name in columns]
    key = np.zeros(len(table), np.intp)
    for texts, codes in labels:
        key = key * len(texts) + codes
    distinct, groups = np.unique(key, return_inverse=True)
    for _, rows in Stations([""] * len(distinct), groups).rows():
        positions = np.arange(len(table))[rows] if isinstance(rows, slice) else rows
        yield [texts[codes[positions[0]]] for texts, codes in labels], positions


def _completed(wanted: VariableSpec, unit: str | None, averaging: str, peak: str) -> VariableSpec:
    """What the user left open, filled in from the rows."""
    label = str(wanted.column)
    if not unit and wanted.variable != "wind_direction":
        raise InputError(f'"{label}" has no unit. {how_to_set(wanted.variable, label)}')
    wanted = replace(wanted, unit=unit or "deg")
    if wanted.variable not in WIND_SPEEDS:
        return wanted
    if wanted.averaging_s is None and not is_missing(averaging):
        if (seconds := written(averaging)) is None:
            raise InputError(f'averaging_s is "{averaging}". Give it in seconds.')
        wanted = replace(wanted, averaging_s=seconds.value(seconds.marks[0]))
    if wanted.is_daily_peak is None and not is_missing(peak):
        wanted = replace(wanted, is_daily_peak=peak.casefold() in ("true", "1", "yes", "так", "істина"))
    return wanted
