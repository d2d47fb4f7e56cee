"""Telling a station that has no values yet from a server's error message in place of its file."""

from itertools import islice
from pathlib import Path

import pyarrow as pa

from loadatlas.datasets.errors import InputError, NoRowsError
from loadatlas.datasets.native import recognise
from loadatlas.datasets.records.clock import find_clock
from loadatlas.datasets.records.spec import EVERY_COLUMN, RecordSpec
from loadatlas.datasets.records.vocabulary import meaning_of
from loadatlas.datasets.sources import Source, open_sources
from loadatlas.datasets.tables import Table, delimited
from loadatlas.datasets.tables.reading import prepared

_QUOTED_CHARACTERS = 60


def not_a_header(path: Path, spec: RecordSpec, error: NoRowsError) -> str:
    """Why a file without rows is a bad file; empty if it is the header of a table of records."""
    first, *others = islice(open_sources(path), 2)
    if others:  # The archive's other files must not be lost along with the empty one.
        return str(error)
    source = prepared(first, spec.table)
    if source.is_workbook or source.is_parquet or recognise(source) or _names_records(source, spec):
        return ""
    text = " ".join(source.data[: 8 * _QUOTED_CHARACTERS].decode(errors="replace").split())
    cause = f'the file holds no records, only "{text[:_QUOTED_CHARACTERS]}".'
    return str(source.error(f"{cause} Download or export it again."))


def _names_records(source: Source, spec: RecordSpec) -> bool:
    """Whether the header has a column of times, and one of values."""
    names = delimited.sniff(source, spec.table)[1].names
    table = Table(source.path, source.name, names, [pa.nulls(0, pa.string())] * len(names), spec.table)
    columns = [each.column for each in spec.variables if each.column not in (None, EVERY_COLUMN)]
    try:
        clock = find_clock(table, spec.time_column)
        for column in columns:
            table.column(str(column))
    except InputError:
        return False
    others = set(names) - set(clock.columns)
    is_long = table.find("value", "значення") is not None
    return bool(columns) or is_long or any(map(meaning_of, others)) or (bool(spec.variables) and bool(others))
