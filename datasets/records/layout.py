"""Which columns of a user's table hold the times, the stations and each variable."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from pathlib import PurePath

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.records.clock import Clock, find_clock
from loadatlas.datasets.records.leftovers import may_name_stations, unread_loads
from loadatlas.datasets.records.spec import EVERY_COLUMN, RecordSpec, VariableSpec, how_to_name, how_to_set
from loadatlas.datasets.records.vocabulary import meaning_of
from loadatlas.datasets.stations import position_columns, station_column
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.names import heading
from loadatlas.datasets.units import to_variable
from loadatlas.datasets.values.flags import flag_columns
from loadatlas.datasets.values.row_units import unit_column
from loadatlas.wording import some

VARIABLE_NAMES = ("variable", "element", "parameter", "показник", "елемент", "змінна", "параметр")
_MOST_VARIABLES = 50


@dataclass(frozen=True)
class Layout:
    clock: Clock
    station: str | None
    position: tuple[str, ...]
    """The columns of latitude, longitude and elevation, if the table has them."""
    variables: tuple[VariableSpec, ...] = ()
    """Each with its column and unit."""
    stations_in_columns: bool = False
    long: tuple[str, str] | None = None
    """The columns of variable names and of values, if each row is one value."""
    about_values: tuple[str, ...] = ()
    """The columns of flags and of units."""
    notes: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    """All that the table has."""

    def heeded(self, flag_column: str | None) -> tuple[str, ...]:
        """The columns of flags and of units, without the grades of quality that are only pointed out."""
        if flag_column or not self.about_values:
            return self.about_values
        values = self.long[1:] if self.long else [str(each.column) for each in self.variables]
        grades = {name for each in values[:_MOST_VARIABLES] for name in flag_columns(self.columns, each)[1]}
        return tuple(name for name in self.about_values if name not in grades)

    def unused(self, names: Iterable[str]) -> list[str]:
        taken = {*self.clock.columns, self.station, *self.position, *self.about_values, *(self.long or ())}
        taken.update(each.column for each in self.variables)
        return [name for name in names if name not in taken]


def find_layout(table: Table, spec: RecordSpec, only: Collection[str] | None) -> Layout:
    layout = _layout(table, spec, only)
    values = layout.long[1:] if layout.long else [str(each.column) for each in layout.variables]
    about = [name for each in values[:_MOST_VARIABLES] for name in _about(table, each)]
    return replace(
        layout, about_values=tuple(dict.fromkeys((*layout.about_values, *about))), columns=table.names
    )


def _about(table: Table, column: str) -> list[str]:
    flags, grades = flag_columns(table.names, column)
    return [name for name in (*flags, *grades, unit_column(table.names, column)) if name]


def _station_column(table: Table, spec: RecordSpec) -> str | None:
    """A column with a less usual name is taken where leaving it would merge stations."""
    if spec.station_column:
        return table.column(spec.station_column)
    named = (name for name in table.names[:50] if may_name_stations(name) and table.names.count(name) == 1)
    several = (name for name in named if 1 < len(table.labels(name)[0]) < len(table))
    return station_column(table) or (None if spec.station_id else next(several, None))


def _layout(table: Table, spec: RecordSpec, only: Collection[str] | None) -> Layout:
    clock, flag = find_clock(table, spec.time_column), table.options.flag_column
    about = (*_about(table, ""), *([table.column(flag)] if flag else []))
    layout = Layout(clock, _station_column(table, spec), position_columns(table), about_values=about)
    label, value = table.find(*VARIABLE_NAMES), table.find("value", "значення")
    if label and value:
        return replace(layout, long=(label, value))
    free = layout.unused(table.names)
    wanted = [each for each in spec.variables if only is None or each.variable in only]
    if spec.variables and all(each.column != EVERY_COLUMN for each in spec.variables):
        alone = len(spec.variables) == 1
        return replace(layout, variables=tuple(_located(table, each, free, alone) for each in wanted))
    if spec.variables:
        return _by_station(table, layout, spec.variables, free)
    if any(map(meaning_of, free)):
        return _by_header(table, layout, free, only)
    return _by_file_name(table, layout, free)


def _columns_of(variable: str, names: Iterable[str]) -> list[str]:
    return [name for name in names if (meaning := meaning_of(name)) and meaning.variable == variable]


def _located(table: Table, wanted: VariableSpec, free: list[str], alone: bool) -> VariableSpec:
    if wanted.column is not None:
        return with_unit(table, wanted, table.column(wanted.column))
    found = _columns_of(wanted.variable, free)
    if not found and alone:
        found = [name for name in free if meaning_of(name) is None and table.holds_numbers(name)]
    if len(found) == 1:
        return with_unit(table, wanted, found[0])
    cause = f"{'several columns could' if found else 'no column is known to'} hold {wanted.variable}."
    remedy = how_to_set(wanted.variable, "…", wanted.unit)
    stations = ' If each station has a column, give the column as "*".' if found else ""
    raise InputError.at(table.source, f"{cause} {remedy} {suggestion('', found or free)}{stations}")


def with_unit(table: Table, wanted: VariableSpec, column: str) -> VariableSpec:
    """The variable at a column, in the unit that the user or else the header gives."""
    stated = table.unit(column)
    if not wanted.unit and unit_column(table.names, column):
        return replace(wanted, column=column)
    unit = wanted.unit or stated or ("deg" if wanted.variable == "wind_direction" else None)
    if unit is None:
        remedy = how_to_set(wanted.variable, wanted.column or column)
        raise InputError.at(table.source, f'the column "{column}" states no unit. {remedy}')
    try:
        return replace(wanted, column=column, unit=unit)
    except InputError as error:
        remedy = how_to_set(wanted.variable, wanted.column or column)
        raise InputError.at(table.source, f'column "{column}": {error} {remedy}') from None


def conflicts(table: Table, variables: Iterable[VariableSpec]) -> list[str]:
    """Warnings for columns whose header states another unit or kind of snow than the one that was set."""
    notes = []
    for each in variables:
        meaning = meaning_of(each.column or "")
        if meaning and {meaning.variable, each.variable} == {"snow_depth", "snow_water_equivalent"}:
            notes.append(
                f'{table.source}: "{each.column}" names {meaning.variable}, but is read as {each.variable} '
                "as set."
            )
        stated = heading(each.column or "").unit
        if stated and each.unit and stated != each.unit and not _same_unit(stated, each.unit, each.variable):
            notes.append(
                f'{table.source}: "{each.column}" states {stated}, but is read in {each.unit} as set.'
            )
    return notes


def _same_unit(one: str, other: str, variable: str) -> bool:
    try:
        return bool(to_variable(1, one, variable) == to_variable(1, other, variable))
    except InputError:
        return False


def _by_header(table: Table, layout: Layout, free: list[str], only: Collection[str] | None) -> Layout:
    named = dict.fromkeys(meaning.variable for name in free if (meaning := meaning_of(name)))
    variables, failures = [], []
    for variable in (each for each in named if only is None or each in only):
        try:
            variables.append(_located(table, VariableSpec(variable), free, alone=False))
        except InputError as error:
            failures.append(error)
    if failures and not variables:
        raise failures[0]
    notes = [f"not read: {each}" for each in failures]
    notes += unread_loads(table.source, [name for name in free if meaning_of(name) is None], named)
    return replace(layout, variables=tuple(variables), notes=tuple(notes))


def _by_station(table: Table, layout: Layout, wanted: tuple[VariableSpec, ...], free: list[str]) -> Layout:
    if len(wanted) > 1:
        raise InputError.at(table.source, 'a table with column = "*" holds one variable. Remove the others.')
    columns = [name for name in free if table.holds_numbers(name)]
    if not columns:
        raise InputError.at(table.source, "no column beside the dates holds numbers. Check the export.")
    variables = tuple(with_unit(table, wanted[0], name) for name in columns)
    unread = some(sorted(set(free) - set(columns)), 12)
    notes = (f"{table.source}: not read as stations, as they hold no numbers: {unread}.",) if unread else ()
    return replace(
        layout, station=None, position=(), variables=variables, stations_in_columns=True, notes=notes
    )


def _by_file_name(table: Table, layout: Layout, free: list[str]) -> Layout:
    """A file called ``snow_depth_cm.csv`` says what its columns, one for each station, hold."""
    stem = PurePath(table.path.name.removesuffix(".gz")).stem
    meaning, unit = meaning_of(stem), heading(stem).unit
    if meaning and unit and layout.station is None and len(free) > 1:
        return _by_station(table, layout, (VariableSpec(meaning.variable, EVERY_COLUMN, unit),), free)
    numeric = [name for name in free[:50] if table.holds_numbers(name)] or ["…"]
    cause = f"no variable is recognised among the columns {some(table.names, 12)}."
    remedy = how_to_name(numeric[0]).replace("Set", "Name each, as in", 1)
    raise InputError.at(
        table.source, f'{cause} {remedy} If each station has a column, give the column as "*".'
    )
