"""Delimited text whose header and separator the format fixes."""

import csv
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.errors import NoRowsError
from loadatlas.datasets.native.format import CUT_SHORT, Request
from loadatlas.datasets.readings import Element, Site, Stations
from loadatlas.datasets.sources import Source
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.header import Header
from loadatlas.datasets.tables.reading import text_table
from loadatlas.datasets.tables.times import Floats, Times, compose

_ROWS_COMPARED = 50


def header_at(source: Source, start: re.Pattern[bytes], separator: str) -> Header:
    """The names on the line where the format's ``start`` ends."""
    match = start.match(source.data)
    end = match.end() if match else 0
    line_end = source.data.find(b"\n", end)
    line = source.data[source.data.rfind(b"\n", 0, end) + 1 : line_end if line_end >= 0 else None].decode()
    names = next(csv.reader([line.lstrip("#").rstrip(separator)], delimiter=separator))
    return Header(tuple(name.strip() for name in names), source.line_at(end))


def read_columns(request: Request, header: Header | re.Pattern[bytes], separator: str, *others: str) -> Table:
    """The first column, the wanted elements and the other named columns, as far as the file has them.

    ``header`` may be the format's ``start``.
    """
    wanted = {name.casefold(): name for name in (*others, *(element.name for element in request.elements))}
    if request.table is not None:
        names = tuple(wanted.get(name.casefold(), name) for name in request.table.names)
        return replace(request.table, names=names)
    header = header if isinstance(header, Header) else header_at(request.source, header, separator)
    keep = [k for k, name in enumerate(header.names) if k == 0 or name.casefold() in wanted]
    options = request.options if separator == ";" else replace(request.options, decimal=".")
    table = text_table(request.source, options, separator, header, keep)
    if not len(table):
        raise NoRowsError.at(
            table.source, f"there is nothing under the header: {CUT_SHORT}", line=header.last_line
        )
    _check_last_cell(request.source, separator, len(table))
    return replace(
        table, names=tuple(wanted.get(name.casefold(), name) for name in table.names), separator=","
    )


def _check_last_cell(source: Source, separator: str, rows: int) -> None:
    """A file cut inside its last cell has the right number of cells, but that one is oddly narrow."""
    if source.data.endswith(b"\n") or rows < 3:
        return
    lines = source.data[-(2**16) :].split(b"\n")[-min(rows, _ROWS_COMPARED) :]
    *before, last = (len(line.rpartition(separator.encode())[2]) for line in lines)
    if len(set(before)) == 1 and last < before[0]:
        raise source.error(f"the last line is incomplete: {CUT_SHORT}", source.line_at(len(source.data)))


def present(request: Request, table: Table) -> list[Element]:
    return [element for element in request.elements if element.name in table.names]


def times_in(table: Table, *columns: str) -> Times:
    """The times in one column, or in columns of year, month and so on. Every row must have one."""
    time = table.times(columns[0]) if len(columns) == 1 else compose(*map(table.numbers, columns))
    if (lacking := np.isnat(time)).any():
        raise table.error(int(np.argmax(lacking)), f"the date is missing or does not exist: {CUT_SHORT}")
    return time


def stations_in(table: Table, column: str, spelled: Callable[[str], str] = str) -> Stations:
    ids, codes = table.labels(column)
    for k, station in enumerate(ids):
        if not re.fullmatch(r"[\w:-]+", station, re.ASCII):
            raise table.error(int(np.argmax(codes == k)), f"the station id is garbled: {CUT_SHORT}")
    return Stations([spelled(each) for each in ids], codes)


def mapped(table: Table, column: str, meaning: Callable[[str], str]) -> NDArray[np.str_] | None:
    """A text for each row, worked out once for each distinct cell; None if the column is not there."""
    if column not in table.names:
        return None
    texts, codes = table.labels(column)
    meanings = [meaning(text) for text in texts]
    return np.array(meanings, dtype=np.str_)[codes] if any(meanings) else None


def numbers_without(table: Table, column: str, missing: Collection[str]) -> Floats:
    """Numbers, with NaN for the publisher's own codes."""
    return replace(table, options=replace(table.options, missing=(*table.options.missing, *missing))).numbers(
        column
    )


def values_of(table: Table, element: Element) -> Floats:
    values = table.numbers(element.name)
    check_scale(table, element, values)
    return as_direction(values) if element.variable == "wind_direction" else values


def check_scale(table: Table, element: Element, values: Floats) -> None:
    """Decimals among tenths show that somebody has converted them already."""
    if element.unit.startswith("0.1 ") and (converted := values % 1 > 0).any():
        remedy = f'If it is converted, set variables.{element.variable} = {{ unit = "…" }} (--variable).'
        cause = f"is not a whole number of {element.unit}, as the format has it. {remedy}"
        raise table.cell_error(element.name, int(np.argmax(converted)), cause)


def as_direction(degrees: Floats) -> Floats:
    """Publishers write north as 360, and a calm or variable wind as 0 or as a code above 360."""
    return np.where((degrees > 0) & (degrees <= 360), degrees, np.nan)


def placed(station_id: str, name: str, latitude: float, longitude: float, elevation_m: float) -> Site:
    """A site without the dummy positions that publishers give to mobile and unsurveyed stations."""
    if abs(latitude) > 90 or abs(longitude) > 180 or latitude == longitude == 0:
        return Site(station_id, name)
    return Site(station_id, name, latitude, longitude, elevation_m if -500 < elevation_m < 9000 else np.nan)


def sites_of(table: Table, stations: Stations, name: str, *position: str) -> Iterator[Site]:
    """Each station's latest name, latitude, longitude and elevation, if the file has those columns."""
    if not {*position[:2]} <= {*table.names}:
        return
    numbers = [
        table.numbers(each) if each in table.names else np.full(len(table), np.nan) for each in position
    ]
    names = table.cells(name) if name in table.names else None
    for station_id, row in stations.last_rows():
        label = "" if names is None else names[row].as_py().strip()
        yield placed(station_id, label, *(float(values[row]) for values in numbers))
