"""From a file of any supported kind to a table."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from loadatlas.datasets.errors import NoRowsError
from loadatlas.datasets.sources import MOST_BYTES, MOST_COLUMNS, Source, open_source
from loadatlas.datasets.tables import delimited
from loadatlas.datasets.tables.decoding import decoded, with_line_feeds
from loadatlas.datasets.tables.header import SAMPLE_ROWS, Header, find_header, unnamed
from loadatlas.datasets.tables.narrow.rows import narrow_columns
from loadatlas.datasets.tables.options import TableOptions
from loadatlas.datasets.tables.summaries import without_summaries
from loadatlas.datasets.tables.table import Table
from loadatlas.datasets.tables.times import iso_stamps

if TYPE_CHECKING:
    from pyarrow.parquet import ParquetFile

_CLEAN_HEADER = re.compile(rb'(?:[^\r\n";\t|#,]*,[^\r\n";\t|]+|"[^\r\n",]*"(?:,"[^\r\n",]+")+)(?=\r?\n)')
_OPENED: "WeakKeyDictionary[Source, ParquetFile]" = WeakKeyDictionary()
"""A file is opened for its names and again for its columns, and its footer is parsed once."""
_CORRUPT_PARQUET = "the Parquet file is cut short or corrupt. Write or copy it again."


def read_table(path: Path | str, options: TableOptions | None = None) -> Table:
    """Read a CSV, TSV, Excel or Parquet file, plain or packed, that has at least one row of data."""
    options = options or TableOptions()
    return table_of(prepared(open_source(path), options), options)


def prepared(source: Source, options: TableOptions) -> Source:
    """Text as UTF-8 with line feeds; a workbook or Parquet file as it is."""
    return with_line_feeds(decoded(source, options.encoding))


def table_of(source: Source, options: TableOptions) -> Table:
    """The table in a prepared source."""
    if source.is_parquet:
        table = _parquet_table(source, options)
    elif source.is_workbook:
        table = _tidied(_sheet_table(source, options))
    else:
        if re.match(rb"\s*(<[!?a-zA-Z]|[\[{]\s*[\[{\"]|%PDF)", source.data):
            raise source.error("this is a web page, XML, JSON or PDF, not a table. Export it as CSV.")
        separator, header = delimited.sniff(source, options)
        table = _tidied(text_table(source, options, separator, header, range(len(header.names))))
    if not table.names or not len(table):
        raise NoRowsError.at(table.source, "there are no rows of data under the header. Check the export.")
    return table


def text_table(
    source: Source, options: TableOptions, separator: str, header: Header, keep: Sequence[int]
) -> Table:
    """Some columns of delimited text whose separator and header are known."""
    columns = delimited.text_columns(source, separator, header, keep)
    names = tuple(header.names[k] for k in keep)
    lines = _line_finder(source, separator, header)
    return _without_repeated_headers(
        Table(source.path, source.name, names, columns, options, lines, separator)
    )


def _without_repeated_headers(table: Table) -> Table:
    """Files that were joined end to end have the header again where each began."""
    first = table.columns[0]
    if not len(table) or not pc.any(again := pc.match_substring(first, table.names[0])).as_py():
        return table
    rows = [
        row
        for row in np.flatnonzero(np.asarray(again)).tolist()
        if all(
            " ".join(column[row].as_py().lstrip("\ufeff# ").split()).strip('"') in (name, "")
            for name, column in zip(table.names, table.columns, strict=True)
        )
    ]
    return table.take(np.setdiff1d(np.arange(len(table)), rows)) if rows else table


def clean_header(source: Source) -> tuple[str, ...] | None:
    """The names of a Parquet file's columns, or those on the first line of what looks like clean CSV."""
    if source.is_parquet:
        return tuple(_parquet_file(source).schema_arrow.names)
    header = None if source.is_workbook else _CLEAN_HEADER.match(source.data)
    return (
        tuple(" ".join(name.strip('"').split()) for name in header[0].decode().split(",")) if header else None
    )


def typed_table(
    source: Source, options: TableOptions, names: Sequence[str], types: Mapping[str, pa.DataType]
) -> Table | None:
    """The quick way to some columns under a clean header; None if any cell of CSV is not of its type."""
    if source.is_parquet:
        table = _parquet_table(source, options, list(types))
        return table if len(table) else None
    times = [k for k, kind in enumerate(types.values()) if pa.types.is_timestamp(kind)]
    chosen = {names.index(name): pa.string() if k in times else types[name] for k, name in enumerate(types)}
    offset, width = delimited.offset_after(source, 1), len(names)
    columns = narrow_columns(source.data, offset, width, chosen)
    columns = columns or delimited.parse_in_one_go(source, offset, ",", width, chosen)
    if not columns or not len(columns[0]):
        return None
    for k in times:
        if (stamps := iso_stamps(columns[k])) is None:
            return None
        columns[k] = stamps
    lines = _line_finder(source, ",", Header(tuple(names), 1))
    return Table(source.path, source.name, tuple(types), columns, options, lines)


def _line_finder(source: Source, separator: str, header: Header) -> Callable[[], list[int]]:
    def lines() -> list[int]:
        rows = delimited.rows_of(with_line_feeds(source), separator)
        return [row.line for row in rows if row.line > header.last_line]

    return lines


def _sheet_table(source: Source, options: TableOptions) -> Table:
    from loadatlas.datasets.tables.workbooks.rows import Copied, sheet_rows

    sheet, rows = sheet_rows(source, options.sheet)
    name = f'{source.name}, sheet "{sheet}"'
    header = find_header(
        list(islice(rows, SAMPLE_ROWS + (options.header_row or 0))), name, options.header_row
    )
    rows = [row for row in rows if row.line > header.last_line]
    del rows[delimited.footnotes_start(rows, len(header.names)) :]
    columns = [pa.array([row.cells[k] for row in rows], pa.string()) for k in range(len(header.names))]
    table = Table(source.path, name, header.names, columns, options, lambda: [row.line for row in rows])
    copied = {
        (row.line, name)
        for row in rows
        for name, cell in zip(header.names, row.cells, strict=False)
        if isinstance(cell, Copied)
    }
    return _without_repeated_headers(replace(table, copied=frozenset(copied)))


def _parquet_file(source: Source) -> "ParquetFile":
    from pyarrow.parquet import ParquetFile

    if source in _OPENED:
        return _OPENED[source]
    try:
        file = ParquetFile(pa.BufferReader(source.data), page_checksum_verification=True)
    except (pa.ArrowException, OSError, UnicodeError):
        raise source.error(_CORRUPT_PARQUET) from None
    about = file.metadata
    if about.num_columns > MOST_COLUMNS or 8 * about.num_rows * about.num_columns > MOST_BYTES:
        raise source.error(
            f"over the limit of {MOST_COLUMNS:,} columns or {MOST_BYTES / 1e9:g} GB unpacked. Split it."
        )
    _OPENED[source] = file
    return file


def _parquet_table(source: Source, options: TableOptions, names: list[str] | None = None) -> Table:
    try:
        parsed = _parquet_file(source).read(names, use_threads=False)
        parsed.validate(full=True)
    except (pa.ArrowException, OSError):
        raise source.error(_CORRUPT_PARQUET) from None
    return Table(source.path, source.name, tuple(parsed.column_names), delimited.arrays(parsed), options)


def _tidied(table: Table) -> Table:
    """Without rows of totals and means, and without columns that have neither a name nor a value."""
    kept = [
        (name, column)
        for k, (name, column) in enumerate(zip(table.names, table.columns, strict=True))
        if name != unnamed(k) or any(cell.strip() for cell in column.unique().to_pylist())
    ]
    table = replace(table, names=tuple(name for name, _ in kept), columns=[column for _, column in kept])
    return without_summaries(table) if kept else table
