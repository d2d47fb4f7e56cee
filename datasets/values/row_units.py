"""The unit of a column of values: as set, as its header states, or as a column of units gives it by row."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.series import VARIABLE_UNITS
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.names import companions, unit_in_context
from loadatlas.datasets.tables.numbers import is_missing
from loadatlas.datasets.units import canonical, convert, kind_of, to_variable
from loadatlas.datasets.values.codes import Floats, without_codes

UNIT_NAMES = (
    *("unit", "units", "uom", "одиниця", "одиниці", "одиниця виміру", "од вим", "ед изм", "einheit"),
    *("maßeinheit", "unité", "unidad", "unità", "eenheid", "enhet", "yksikkö", "jednostka", "jednotka"),
)


@lru_cache(maxsize=1024)
def unit_column(names: Sequence[str], column: str) -> str | None:
    """A column's own column of units, such as ``yield_unit``, or else the table's."""
    return next(iter(companions(names, column, UNIT_NAMES)), None)


def in_one_unit(
    table: Table,
    column: str,
    values: Floats,
    units_said: tuple[str | None, str | None, str | None],
    variable: str | None,
    notes: list[str],
) -> tuple[Floats, str | None]:
    """The values without codes, and their unit. A row's own unit outranks one set for the whole file.

    ``units_said`` are the one that is set, the one in the header, and one of the expected kind.
    """
    given, stated, expected = units_said
    place, unit = f'{table.source}: "{column}"', given or stated
    by_unit = _rows_by_unit(
        table, column, values, unit or expected, variable, notes, is_set=bool(given) and not expected
    )
    if not by_unit:
        notes += without_codes(values, unit, variable, place)
        return values, unit
    units = sorted(each for each in by_unit if each)
    source = unit_column(table.names, column)
    if stated and not given and (other := next((each for each in units if each != stated), None)):
        cause = f'contradicts the header "{column}". Correct one of them.'
        raise table.cell_error(str(source), int(by_unit[other][0]), cause)
    if "" in by_unit and not unit and len(units) > 1:
        raise table.error(int(by_unit[""][0]), f'the value has no unit. Fill in the column "{source}".')
    target = unit or _common_unit(units, variable)
    for own, rows in by_unit.items():
        part = values[rows]
        notes += [each for each in without_codes(part, own or target, variable, place) if each not in notes]
        try:
            values[rows] = _converted(part, own or target, target, variable)
        except InputError as error:
            raise table.error(int(rows[0]), f"{error} Give the rows one kind of unit.") from None
    if units != [canonical(target, kind_of(units[0]))]:
        notes.append(f'{place} is converted to {target} from {" and ".join(units)}, as "{source}" has it.')
    return values, target


def _rows_by_unit(
    table: Table,
    column: str,
    values: Floats,
    unit: str | None,
    variable: str | None,
    notes: list[str],
    *,
    is_set: bool,
) -> dict[str, NDArray[np.intp]]:
    """The rows with a value, by their unit (``""`` for none). Empty if no column gives this one's units."""
    if (source := unit_column(table.names, column)) is None:
        return {}
    texts, codes = table.labels(source)
    used = [
        k for k in np.unique(codes[~np.isnan(values)]).tolist() if texts[k] == "m" or not is_missing(texts[k])
    ]
    known = {k: found for k in used if (found := unit_in_context(texts[k], f"{variable or ''} {column}"))}
    if not known:
        if used:
            notes.append(f'{table.source}: "{source}" is not used, as "{texts[used[0]]}" is no known unit.')
        return {}
    expected = unit or VARIABLE_UNITS.get(variable or "")
    is_shared = companions((source,), "", UNIT_NAMES) and column.casefold() != "value"
    if is_shared and expected and not any(_fits(each, expected, variable) for each in known.values()):
        if is_set:
            says = f'"{source}" says {texts[used[0]]}'
            notes.append(f'{table.source}: "{column}" is read in {unit}, as set, though {says}.')
        return {}
    if unknown := [k for k in used if k not in known]:
        raise table.cell_error(source, int(np.argmax(codes == unknown[0])), "is no known unit. Correct it.")
    spelled = np.array([known.get(k, "") for k in range(len(texts))])[codes]
    has_value = ~np.isnan(values)
    return {
        str(each): np.flatnonzero((spelled == each) & has_value) for each in np.unique(spelled[has_value])
    }


def _fits(unit: str, other: str, variable: str | None) -> bool:
    try:
        _converted(np.zeros(1), unit, other, variable)
    except InputError:
        return False
    return True


def _converted(values: Floats, unit: str, target: str, variable: str | None) -> Floats:
    if variable == "snow_water_equivalent" and kind_of(unit) != kind_of(target):
        return np.asarray(to_variable(values, unit, variable) / to_variable(1, target, variable))
    return convert(values, unit, target)


def _common_unit(units: list[str], variable: str | None) -> str:
    if len(units) == 1:
        return units[0]
    if variable:
        return VARIABLE_UNITS[variable]
    is_stress = all(kind_of(each) == "pressure" and convert(1, each, "Pa") > 5000 for each in units)
    metric = ("MPa", "kPa", "Pa", "m/s", "°C", "mm", "cm", "m", "kN", "kg/m³")
    return "MPa" if is_stress else next((each for each in metric if each in units), units[0])
