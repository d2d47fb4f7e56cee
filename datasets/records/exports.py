"""Records from a weather service's export, by the description of that service."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.errors import InputError, NoRowsError, suggestion
from loadatlas.datasets.native.columns import as_direction, check_scale, sites_of
from loadatlas.datasets.readings import DAY_S, GUST_S, MODELLED_NOTE, Element, Readings, Site, Stations
from loadatlas.datasets.records.clock import clock_of, find_clock, read_clock
from loadatlas.datasets.records.layout import Layout, conflicts
from loadatlas.datasets.records.leftovers import unread_loads
from loadatlas.datasets.records.result.account import Account
from loadatlas.datasets.records.result.file import RecordFile, record_file
from loadatlas.datasets.records.spec import RecordSpec, VariableSpec, how_to_set
from loadatlas.datasets.records.tabular import check_placed, values_of
from loadatlas.datasets.records.vocabulary import meaning_of
from loadatlas.datasets.services.columns import Heading, first, headings, quality_of, sites_above
from loadatlas.datasets.services.description import HOUR_S, MISSING, ZERO, Column, Service
from loadatlas.datasets.services.finding import Export
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.names import heading, matching, unit_in_context
from loadatlas.datasets.tables.summaries import without_summaries
from loadatlas.datasets.tables.times import Floats, Times, all_midnight, compose
from loadatlas.datasets.units import convert
from loadatlas.datasets.values import measured
from loadatlas.datasets.values.codes import is_amount

_SHORTEST_DAILY_STEP_S = 6 * 3600
Pick = tuple[Heading, Column, str | None]
"""A column of the file, its meaning, and the unit that the user set."""


@dataclass(frozen=True)
class _Rows:
    """An export's table, with what all its columns share."""

    service: Service
    found: list[Heading]
    table: Table
    layout: Layout
    time: Times
    stations: Stations
    is_daily: bool


def read_export(export: Export, spec: RecordSpec, only: frozenset[str] | None) -> RecordFile:
    service, source = export.service, export.source
    found = headings(service, export.names, export.preamble)
    picks = [each for each in _picks(export, found, spec) if only is None or each[1].variable in only]
    above = sites_above(service, export.preamble)
    rows = _rows(export, found, picks, spec, next(iter(above), "") or source.stem)
    picks, notes, readings, failures = _meant(picks, rows.is_daily), list(rows.table.notes), [], []
    for pick in picks:
        try:
            readings.append(_readings(rows, pick, _unit(rows, pick), notes))
        except _NoUnitError as error:
            failures.append(error)
    if failures and (spec.variables or not readings):
        raise InputError(str(failures[0]))
    notes += [f"not read: {each}" for each in failures[:3]] + _cautions(rows, picks, spec)
    flags = [each.name for pick in picks if (each := quality_of(service, found, pick[0]))]
    site = [each.name if (each := first(found, pattern)) else "" for pattern in service.site]
    roles = {
        "time": rows.layout.clock.columns,
        "station": [name for name in (rows.layout.station, site[0]) if name],
        "position": [name for name in site[1:] if name],
        "flags": flags,
    }
    account = Account(source.name, service.name, (), roles, [each.name for each in found])
    file = record_file(
        readings, _sites(rows, site, above), list(dict.fromkeys(notes)), account, spec.variables
    )
    empty = (
        {*rows.stations.ids} - {each.station_id for each in file.series} - {""} if rows.layout.station else ()
    )
    return replace(file, without_values=tuple(sorted(empty)))


class _NoUnitError(InputError):
    pass


def _picks(export: Export, found: list[Heading], spec: RecordSpec) -> list[Pick]:
    described = [(each, column) for column in export.service.columns for each in found if each.fits(column)]
    described += _added(found, described)
    if not spec.variables:
        return [(each, column, None) for each, column in described]
    picks: list[Pick] = []
    names = [each.name for each in found]
    for wanted in spec.variables:
        named = matching(names, wanted.column) if wanted.column else names
        own = [(e, c) for e, c in described if e.name in named and c.variable == wanted.variable]
        if wanted.column and not named:
            raise export.source.error(
                f'there is no column "{wanted.column}". {suggestion(wanted.column, names)}'
            )
        if wanted.column and not own:
            each = found[names.index(named[0])]
            usual = next((column for e, column in described if e is each), Column("", wanted.variable))
            own = [(each, replace(usual, variable=wanted.variable, daily=None, flag=""))]
        picks += [(each, column, wanted.unit) for each, column in own]
    return picks


def _added(found: list[Heading], described: list[tuple[Heading, Column]]) -> list[tuple[Heading, Column]]:
    """Columns of a user's own, beside the service's, whose names say what they hold and in which unit."""
    taken, given = {each for each, _ in described}, {column.variable for _, column in described}
    own = ((each, meaning_of(each.name)) for each in found if each not in taken and heading(each.name).unit)
    return [
        (each, Column("", meaning.variable, averaging_s=meaning.averaging_s))
        for each, meaning in own
        if meaning and meaning.variable not in given
    ]


def _meant(picks: list[Pick], is_daily: bool) -> list[Pick]:
    """Each column once for a family of variables, by the first meaning that fits the table's step."""
    chosen: dict[tuple[int, str], Pick] = {}
    for pick in (pick for pick in picks if pick[1].daily in (None, is_daily)):
        chosen.setdefault((pick[0].position, pick[1].variable.partition("_")[0]), pick)
    return list(chosen.values())


def _rows(export: Export, found: list[Heading], picks: list[Pick], spec: RecordSpec, own_id: str) -> _Rows:
    service = export.service
    table = _table(export, found, picks, spec)
    ways = ([first(found, pattern) for pattern in way] for way in service.clock)
    named = next(([each.name for each in way if each] for way in ways if all(way)), None)
    clock = clock_of(named) if named and not spec.time_column else find_clock(table, spec.time_column)
    if service.is_monthly and named:
        time = compose(table.numbers(named[0]), table.numbers(named[1]), 1)
    else:
        time = read_clock(table, clock)
    steps = np.diff(np.unique(time[~np.isnat(time)])) if service.stamps_days else None
    if steps is not None and len(steps) and np.median(steps.astype(np.int64)) >= _SHORTEST_DAILY_STEP_S:
        time = _days(time)
    station = table.column(spec.station_column) if spec.station_column else None
    station = station or (each.name if (each := first(found, service.station)) else None)
    ids, codes = table.labels(station) if station else ([own_id], None)
    stations = Stations([each.zfill(service.id_digits) if each.isdecimal() else each for each in ids], codes)
    layout = Layout(clock, station, ())
    return _Rows(service, found, table, layout, time, stations, all_midnight(time[~np.isnat(time)]))


def _table(export: Export, found: list[Heading], picks: list[Pick], spec: RecordSpec) -> Table:
    """Only the columns that are needed, under distinct names."""
    service = export.service
    patterns = [service.station, *service.site, *(pattern for way in service.clock for pattern in way)]
    patterns += [text for _, column, _ in picks for text in (column.times, column.hours)]
    patterns += [*(system[0] for system in service.unit_systems), *(service.superseded or ())[:1]]
    needed = [first(found, pattern) for pattern in patterns]
    needed += [each for values, _, _ in picks for each in (values, quality_of(service, found, values))]
    is_named = spec.time_column or spec.station_column or spec.table.flag_column
    keep = range(len(found)) if is_named else sorted({0, *(each.position for each in needed if each)})
    table = export.read(keep)
    if not len(table):
        raise NoRowsError.at(table.source, "there are no rows of data under the header. Check the export.")
    options = replace(
        table.options,
        missing=(*table.options.missing, *service.missing),
        zero=(*table.options.zero, *service.zero),
    )
    table = without_summaries(replace(table, names=tuple(found[k].name for k in keep), options=options))
    if service.superseded and (version := first(found, service.superseded[0])):
        is_old = table.equals(version.name, service.superseded[1:])
        table = table.take(np.flatnonzero(~is_old)) if is_old.any() and not is_old.all() else table
    return table


def _days(time: Times) -> Times:
    return time.astype("datetime64[D]").astype("datetime64[s]")


def _unit(rows: _Rows, pick: Pick) -> str:
    """As the user sets it, the header or the legend states it, or the service has it."""
    each, column, given = pick
    if column.variable == "wind_direction":
        stated = heading(each.name).unit
        return given or (stated if stated in ("deg", "10 deg") else column.unit or "deg")
    stated = heading(each.name).unit or unit_in_context(each.legend_unit, column.variable)
    usual = "" if each.legend_unit else column.unit or _unit_by_system(rows, column.variable)
    if unit := given or stated or usual:
        return unit
    remedy = how_to_set(column.variable, each.name)
    raise _NoUnitError.at(rows.table.source, f'the column "{each.name}" states no unit. {remedy}')


def _unit_by_system(rows: _Rows, variable: str) -> str:
    for pattern, low, high, units in rows.service.unit_systems:
        if (each := first(rows.found, pattern)) is not None:
            values = measured(rows.table, each.name).values
            if not np.isnan(values).all() and low <= np.nanmedian(values) <= high:
                return units.get(variable.partition("_")[0], "")
    return ""


def _readings(rows: _Rows, pick: Pick, unit: str, notes: list[str]) -> Readings:
    each, column, _ = pick
    table, quality = rows.table, quality_of(rows.service, rows.found, each)
    # The service's own codes are read by its description, and not by the rules for users' flags.
    kept = {each.name, table.options.flag_column and table.column(table.options.flag_column)}
    alone = table.without(*set(table.names) - kept)
    found = values_of(alone, VariableSpec(column.variable, each.name, unit))
    values, flag = found.values, found.flag
    notes += found.notes if column.variable != "wind_direction" else ()
    check_scale(table, Element(each.name, column.variable, unit), values)
    if quality:
        flag = _apply_codes(rows, quality, column.variable, values, flag)
    if column.variable == "wind_direction":
        values[np.isnan(as_direction(convert(values, unit, "deg")))] = np.nan
    if depths := first(rows.found, column.times):
        depth = table.numbers(depths.name)
        values = np.where((depth > 0) & (values == 0), np.nan, depth * values)
    if column.flag:
        flag = np.full(len(values), column.flag)
    check_placed(table, rows.layout, rows.time, rows.stations, None, values)
    is_gust = column.variable == "wind_gust"
    is_peak = column.is_peak or (is_gust and (rows.is_daily or column.sums_up_day))
    hours = first(rows.found, column.hours)
    return Readings(
        Element(each.name, column.variable, unit, GUST_S if is_gust else column.averaging_s, is_peak),
        Stations([each.station]) if each.station else rows.stations,
        _days(rows.time) if column.sums_up_day else rows.time,
        values,
        flag,
        _averaging_s(table.numbers(hours.name), values) if hours else None,
    )


def _averaging_s(hours: Floats, values: Floats) -> Floats:
    """A table may have daily means among its hourly ones. They are dropped, in place, as they hide peaks."""
    seconds = np.where(hours > 0, hours * HOUR_S, np.nan)
    if (seconds < DAY_S).any():
        values[seconds >= DAY_S] = np.nan
    return seconds


def _apply_codes(
    rows: _Rows, quality: Heading, variable: str, values: Floats, flag: NDArray[np.str_] | None
) -> NDArray[np.str_] | None:
    """Set the values that the codes call missing or zero, in place, and give the flags of the doubted."""
    texts, codes = rows.table.labels(quality.name)
    known, good = rows.service.codes, rows.table.options.good_flags
    said = [next((m for code, m in known.items() if re.fullmatch(code, text)), "") for text in texts]
    said = [
        "" if meaning in good or text in good else meaning for text, meaning in zip(texts, said, strict=True)
    ]
    meanings = np.array(said)[codes]
    values[meanings == MISSING] = np.nan
    if is_amount(variable):
        values[(meanings == ZERO) & np.isnan(values)] = 0.0
    doubts = np.where(np.isin(meanings, (MISSING, ZERO)), "", meanings)
    return doubts if flag is None else np.where(doubts == "", flag, doubts)


def _cautions(rows: _Rows, picks: list[Pick], spec: RecordSpec) -> list[str]:
    source, service = rows.table.source, rows.service
    notes = conflicts(rows.table, [VariableSpec(c.variable, e.name, unit) for e, c, unit in picks if unit])
    notes += [
        f"{source}: each value is {column.flag}, so a run sets it aside."
        for _, column, _ in picks
        if column.flag
    ]
    notes += [f"{source}: {MODELLED_NOTE}"] * service.is_modelled
    if spec.variables:
        return notes
    unknown = [each for each in rows.found if not any(each.fits(column) for column in service.columns)]
    read = {column.variable for _, column, _ in picks}
    return notes + unread_loads(source, [each.name for each in unknown], read, by_family=True)


def _sites(rows: _Rows, columns: list[str], above: dict[str, Site]) -> list[Site]:
    if sites := list(sites_of(rows.table, rows.stations, *columns) if all(columns[1:3]) else ()):
        return sites
    if "" in above and len(rows.stations.ids) == 1:
        return [replace(above[""], station_id=rows.stations.ids[0])]
    return [site for site in above.values() if site.station_id] or list(_names(rows, columns[0]))


def _names(rows: _Rows, column: str) -> Iterator[Site]:
    for station_id, row in rows.stations.last_rows() if column else ():
        yield Site(station_id, str(rows.table.cells(column)[row].as_py()).strip())
