"""From a file of any supported format to series."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.native import recognise, recognise_resaved
from loadatlas.datasets.native.format import Format, Found, Request
from loadatlas.datasets.readings import Element, Readings, Site
from loadatlas.datasets.records.clock import YEAR_NAMES
from loadatlas.datasets.records.exports import read_export
from loadatlas.datasets.records.layout import Layout, find_layout
from loadatlas.datasets.records.result.account import Account
from loadatlas.datasets.records.result.file import RecordFile, record_file
from loadatlas.datasets.records.result.kinds import combined, unused_winds
from loadatlas.datasets.records.spec import NETCDF, PLAIN_TABLE, RecordSpec, VariableSpec
from loadatlas.datasets.records.tabular import clean_table, table_records
from loadatlas.datasets.records.vocabulary import resembled
from loadatlas.datasets.records.wide import with_times_in_rows
from loadatlas.datasets.series import Series
from loadatlas.datasets.services.finding import export_in, find_export, known_encoding
from loadatlas.datasets.sources import NETCDF_MARKS, Source, open_sources
from loadatlas.datasets.stations import listed_sites, position_columns, station_column
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.decoding import decoded, with_line_feeds
from loadatlas.datasets.tables.names import heading
from loadatlas.datasets.tables.reading import table_of
from loadatlas.datasets.units import canonical, kind_of
from loadatlas.wording import some

_DOCUMENTS = (".html", ".htm", ".pdf", ".md", ".doc", ".docx", ".png", ".jpg", ".xml", ".json")
_DESCRIPTIONS = ("readme", "licen", "metadaten_", "elements.", "sources.", "metadata.", "date_timestamp")
_NOTE_NAME = re.compile("note|info|descr|legend|format|about|terms|beschreib|lisez|опис", re.I)
_DATED_ROW = re.compile(rb"(?<!\d)(1[6-9]|20)\d\d.*[,;\t| ] *-?\d")
NETCDF_SUFFIXES = (".nc", ".nc4", ".cdf")


def read_records(
    path: Path | str, spec: RecordSpec | None = None, only: Collection[str] | None = None
) -> list[Series]:
    """The series in a publisher's file or a user's table. ``only`` limits the variables that are parsed."""
    return read_record_file(path, spec, only).series


def read_record_file(
    path: Path | str, spec: RecordSpec | None = None, only: Collection[str] | None = None
) -> RecordFile:
    """The series in a file or a zip archive of files, with their stations' positions."""
    spec, wanted = spec or RecordSpec(), None if only is None else frozenset(only)
    file = path if isinstance(path, Path) else Path(path)
    if file.name.lower().endswith(NETCDF_SUFFIXES) or spec.format == NETCDF:
        parts = [_read_netcdf(file, spec, wanted)]
    else:
        parts = list(_read_sources(file, spec, wanted))
    if not any(part.accounts for part in parts):
        raise InputError.at(path, "the archive holds only documents, and no records. Check the download.")
    whole = parts[0] if len(parts) == 1 else _merged(parts)
    return whole if spec.station_id is None else _renamed(whole, spec.station_id, path)


def _read_netcdf(path: Path, spec: RecordSpec, only: frozenset[str] | None) -> RecordFile:
    from loadatlas.datasets.netcdf.records import read_netcdf

    return read_netcdf(path, spec, only)


def _read_sources(path: Path, spec: RecordSpec, only: frozenset[str] | None) -> Iterator[RecordFile]:
    for source in _data_sources(path):
        if source.data.startswith(NETCDF_MARKS):
            if source.member or path.suffix == ".gz":
                raise source.error("this is NetCDF, which is read in parts. Unpack it first.")
            yield _read_netcdf(path, spec, only)
            continue
        if spec.box:
            raise source.error("box picks the cells of a NetCDF file, which this is not. Leave it out.")
        try:
            yield read_source(source, spec, only)
        except InputError:
            if not _is_note(source):
                raise
            yield RecordFile([], [], [f"{source.name} is passed over, as it is a note and holds no records."])


def _is_note(source: Source) -> bool:
    """Whether a file of an archive that could not be read is prose, by its name or by its want of numbers."""
    if source.member is None or source.is_workbook or source.is_parquet:
        return False
    lines = [line for line in source.data[: 2**16].splitlines() if line.strip()]
    dated = sum(_DATED_ROW.search(line) is not None for line in lines)
    is_prose = len(lines) > 1 and sum(len(line.split()) > 3 for line in lines) > len(lines) / 2
    return dated <= 0.2 * len(lines) and (is_prose or _NOTE_NAME.search(source.stem) is not None)


def _data_sources(path: Path) -> Iterator[Source]:
    """Publishers pack descriptions with their records. Those that give positions are read too."""
    for source in open_sources(path):
        name = Path(source.member).name.lower() if source.member else ""
        if "geographie" in name or not (name.endswith(_DOCUMENTS) or name.startswith(_DESCRIPTIONS)):
            yield source


def read_source(source: Source, spec: RecordSpec, only: frozenset[str] | None) -> RecordFile:
    """The series in one file, or in one piece of a long one."""
    source = decoded(source, spec.table.encoding or known_encoding(source))
    may_be_table = spec.format in (None, PLAIN_TABLE)
    if may_be_table and not _accepted(recognise(source), spec) and (clean := clean_table(source, spec, only)):
        return _read_table(*clean, source, spec, only)
    source = with_line_feeds(source)
    if native := _accepted(recognise(source), spec):
        return _read_native(native, Request(source, (), spec.table), spec, only)
    if export := find_export(source, spec.format, spec.table):
        return read_export(export, spec, only)
    table = table_of(source, spec.table)
    if native := _accepted(recognise_resaved(table), spec):
        return _read_native(native, Request(source, (), spec.table, table), spec, only)
    if export := export_in(table, source, spec.format):
        return read_export(export, spec, only)
    if not may_be_table:
        raise source.error(f'it is not in the format "{spec.format}". Leave out format (--format).')
    table, spec = with_times_in_rows(table, spec, source.stem)
    try:
        layout = find_layout(table, spec, only)
    except InputError:
        if not _lists_stations(table, spec):
            raise
        account = Account(table.source, PLAIN_TABLE, (), {"position": position_columns(table)}, table.names)
        notes = _unread_numbers(table)
        return RecordFile([], listed_sites(table, notes), notes, is_station_list=True, accounts=(account,))
    return _read_table(table, layout, source, spec, only)


def _unread_numbers(table: Table) -> list[str]:
    used = (station_column(table), *position_columns(table))
    if not (names := [name for name in table.names[:50] if name not in used and table.holds_numbers(name)]):
        return []
    remedy = "Ready-made loads go under [[station_values]]."
    return [f"{table.source} has no dates, so only its stations are read, and not {some(names)}. {remedy}"]


def _lists_stations(table: Table, spec: RecordSpec) -> bool:
    """A row for each station, with its position and nothing that could be a load."""
    if spec.variables or not position_columns(table) or (column := station_column(table)) is None:
        return False
    if any(kind_of(unit) in ("pressure", "speed") for name in table.names if (unit := heading(name).unit)):
        return False
    is_dated = table.find(*YEAR_NAMES, "date", "time") is not None
    return (
        not is_dated and not any(map(resembled, table.names)) and len(table.labels(column)[0]) == len(table)
    )


def _read_table(
    table: Table, layout: Layout, source: Source, spec: RecordSpec, only: frozenset[str] | None
) -> RecordFile:
    readings, sites, notes = table_records(table, layout, source.stem, spec, only)
    roles = {
        "time": layout.clock.columns,
        "stations" if layout.stations_in_columns else "station": [layout.station] if layout.station else [],
        "position": layout.position,
        "values": layout.long or (),
        "flags and units": layout.heeded(table.options.flag_column),
    }
    account = Account(table.source, PLAIN_TABLE, (), roles, layout.columns, table.separator)
    file = record_file(readings, sites, notes, account)
    if not layout.station:
        return file
    named = {name for each in readings for name in each.stations.ids}
    return replace(
        file, without_values=tuple(sorted(named - {each.station_id for each in file.series} - {""}))
    )


def _accepted(native: Format | None, spec: RecordSpec) -> Format | None:
    """A publisher's table from which the user picks other columns is read as any table is."""
    if native is None or spec.format not in (None, native.name):
        return None
    picks_others = any(each.column and not _named(native, each) for each in spec.variables)
    return None if native.resaved and picks_others and spec.format is None else native


def _read_native(
    native: Format, request: Request, spec: RecordSpec, only: frozenset[str] | None
) -> RecordFile:
    source = request.source
    elements = [each for each in _elements(source, native, spec) if only is None or each.variable in only]
    sites: list[Site] = []
    readings = _apart_from_sites(native.read(replace(request, elements=elements)), sites)
    notes = [f"{source.name}: {note}" for each in spec.variables if (note := _unit_conflict(native, each))]
    file = record_file(readings, sites, notes, Account(source.name, native.name), spec.variables)
    series = list(map(native.review, file.series)) if native.review else file.series
    return replace(file, series=series, is_station_list=not native.elements)


def _apart_from_sites(found: Found, sites: list[Site]) -> Iterator[Readings]:
    """One at a time, so that the raw values of a file of many stations are never all in memory."""
    for each in found:
        if isinstance(each, Site):
            sites.append(each)
        else:
            yield each


def _unit_conflict(native: Format, wanted: VariableSpec) -> str | None:
    for element in _named(native, wanted):
        if wanted.unit and element.unit not in ("", canonical(wanted.unit, "speed")):
            return f"the format has {element.name} in {element.unit}, but it is read in {wanted.unit} as set."
    return None


def _named(native: Format, wanted: VariableSpec) -> list[Element]:
    """The elements that a user's setting picks."""
    if wanted.column is None:
        return [each for each in native.elements if each.variable == wanted.variable]
    named = [each for each in native.elements if each.name.casefold() == wanted.column.casefold()]
    return [each for each in named if each.variable == wanted.variable] or named


def _elements(source: Source, native: Format, spec: RecordSpec) -> Sequence[Element]:
    if not spec.variables or not native.elements:
        return native.elements
    elements = []
    for wanted in spec.variables:
        if not (named := _named(native, wanted)) and wanted.column:
            choices = suggestion(wanted.column, [each.name for each in native.elements], most=20)
            raise source.error(f'the format "{native.name}" has no element "{wanted.column}". {choices}')
        elements += [replace(each, variable=wanted.variable, unit=wanted.unit or each.unit) for each in named]
    return elements


def _merged(parts: Sequence[RecordFile]) -> RecordFile:
    series, others = combined((each for part in parts for each in part.series), are_rivals=False)
    sites = {site.station_id: site for part in parts for site in part.sites}
    return RecordFile(
        series,
        list(sites.values()),
        [note for part in parts for note in part.notes] + unused_winds(series, others),
        other_winds=(*others, *(each for part in parts for each in part.other_winds)),
        accounts=tuple(account for part in parts for account in part.accounts),
    )


def _renamed(file: RecordFile, station_id: str, path: Path | str) -> RecordFile:
    if len(ids := {series.station_id for series in file.series}) > 1:
        raise InputError.at(path, f"station_id is set, but the file holds {len(ids)} stations. Leave it out.")
    sites = [replace(site, station_id=station_id) for site in file.sites if site.station_id in ids]
    series = [replace(each, station_id=station_id) for each in file.series]
    others = tuple(replace(each, station_id=station_id) for each in file.other_winds)
    return replace(file, series=series, sites=sites, without_values=(), other_winds=others)
