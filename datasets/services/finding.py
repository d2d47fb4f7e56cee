"""Finding a service's header in a file, and the lines above it."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from loadatlas.datasets.services import service_with, services
from loadatlas.datasets.services.description import Service
from loadatlas.datasets.sources import MOST_COLUMNS, Source
from loadatlas.datasets.tables import Table, TableOptions
from loadatlas.datasets.tables.header import Header, unnamed
from loadatlas.datasets.tables.reading import table_of, text_table

_HEAD_BYTES, _HEAD_LINES = 2**18, 1000
_NUMBER_CELL = re.compile(r'(^|[,;\t|])[ "]*-?\d[\d.:/ -]*"?([,;\t|]|$)')


@dataclass(frozen=True)
class Export:
    service: Service
    source: Source
    names: tuple[str, ...]
    """As the file has them, so some may repeat."""
    preamble: str
    read: Callable[[Sequence[int]], Table]
    """Gives the columns at some positions."""


def known_encoding(source: Source) -> str | None:
    """The code page of a service whose rows are told by their shape, unless the file is UTF-8."""
    if not source.data[1:9].isdigit() or (service := _by_first_row(source)) is None:
        return None
    try:
        source.data.decode()
    except UnicodeError:
        return service.encoding
    return None


def _by_first_row(source: Source) -> Service | None:
    first = source.data[:2000].partition(b"\n")[0]
    if (separator := _separator(first.decode(errors="ignore")).encode()) != b",":
        first = first.replace(b",", b".").replace(separator, b",")
    shapes = (each for each in services() if each.first_row)
    return next((each for each in shapes if re.match(each.first_row, first)), None)


def _separator(row: str) -> str:
    """A spreadsheet saves the row again with semicolons or tabs, and with decimal commas."""
    return next((each for each in ";\t" if each in row), ",")


def find_export(source: Source, wanted: str | None, options: TableOptions) -> Export | None:
    """The export in prepared text. ``wanted`` is the format that the user insists on."""
    if source.is_workbook or source.is_parquet:
        return None
    lines = source.data[:_HEAD_BYTES].decode(errors="ignore").split("\n")[:_HEAD_LINES]
    if (service := _by_first_row(source)) and wanted in (None, service.name):
        width = len(_cells(lines[0], separator := _separator(lines[0])))
        names = (*service.names[:width], *map(unnamed, range(len(service.names), width)))
        return _export(service, source, options, separator, Header(names, 0), "")
    for k, separator, cells in _rows_of_words(lines, options):
        preamble = "\n".join(_joined(line, separator) for line in lines[:k]) if "time" in cells[:2] else ""
        if (service := service_with(cells, preamble)) and wanted in (None, service.name):
            header = Header(tuple(name or unnamed(j) for j, name in enumerate(cells)), k + 1)
            header = _stacked(lines, k, separator) if service.has_stacked_header else header
            preamble = "\n".join(_joined(line, separator) for line in lines[:k])
            return _export(service, source, options, separator, header, preamble)
    return None


def _export(
    service: Service, source: Source, options: TableOptions, separator: str, header: Header, preamble: str
) -> Export:
    if separator == " ":
        table = table_of(source, replace(options, separator=" ", header_row=header.last_line))
        return Export(service, source, table.names, preamble, _columns_of(table))
    return Export(
        service,
        source,
        header.names,
        preamble,
        lambda keep: text_table(source, options, separator, header, keep),
    )


def export_in(table: Table, source: Source, wanted: str | None) -> Export | None:
    """The export in a workbook or a Parquet file."""
    if (service := service_with(table.names)) is None or wanted not in (None, service.name):
        return None
    preamble = ""
    if source.is_workbook and (service.preamble or service.legend):
        from loadatlas.datasets.tables.workbooks.rows import sheet_rows

        above = (row for row in islice(sheet_rows(source, table.options.sheet)[1], _HEAD_LINES))
        preamble = "\n".join("|".join(row.cells).rstrip("|") for row in above if row.line < table.line(0))
    return Export(service, source, table.names, preamble, _columns_of(table))


def _columns_of(table: Table) -> Callable[[Sequence[int]], Table]:
    return lambda keep: replace(
        table, names=tuple(table.names[k] for k in keep), columns=[table.columns[k] for k in keep]
    )


def _rows_of_words(lines: list[str], options: TableOptions) -> Iterator[tuple[int, str, tuple[str, ...]]]:
    """The lines that could be a header, each with its separator and its cells."""
    for k, line in enumerate(lines):
        if options.header_row not in (None, k + 1) or _NUMBER_CELL.search(line):
            continue
        separator = options.separator or max(";\t,|", key=line.count)
        separator = " " if separator not in line and "  " in line.strip() else separator
        if 1 < len(cells := _cells(line.lstrip("# "), separator)) <= MOST_COLUMNS:
            yield k, separator, cells


def _cells(line: str, separator: str) -> tuple[str, ...]:
    try:
        cells = line.split() if separator == " " else next(csv.reader([line], delimiter=separator), [])
    except csv.Error:
        return ()
    return tuple(" ".join(cell.split()) for cell in cells)


def _joined(line: str, separator: str) -> str:
    is_parted = separator != " " and separator in line
    return "|".join(_cells(line, separator)).rstrip("|") if is_parted else " ".join(line.split()).strip('"')


def _stacked(lines: list[str], k: int, separator: str) -> Header:
    """Names such as ``Tokyo, wind speed (m/s) direction quality``."""
    rows, last = [_cells(lines[k], separator)], k + 1
    while last < len(lines) and lines[last].lstrip('"').startswith(separator):
        rows.append(_cells(lines[last], separator))
        last += 1
    names = [" ".join(row[j] for row in rows if row[j : j + 1] > ("",)) for j in range(len(rows[0]))]
    if k and len(stations := _cells(lines[k - 1], separator)) == len(names):
        names = [
            f"{station}, {name}" if station else name for station, name in zip(stations, names, strict=True)
        ]
    return Header(tuple(names), last)
