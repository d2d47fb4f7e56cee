"""Running one SQL query over the tables of a stored run, or of all runs."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.dataset as ds
import pyarrow.fs

from loadatlas.outputs.errors import StoreError
from loadatlas.outputs.schema import to_pandas
from loadatlas.outputs.store.history import list_runs
from loadatlas.outputs.store.reading import StoredRun, open_run

# Arrow scans the tables for DuckDB, which may touch no file, so no statement can change a run.
_SEALED: dict[str, str | bool | int | float | list[str]] = {
    "enable_external_access": False,
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "temp_directory": "",
    "lock_configuration": True,
}
_READING = {"SELECT", "EXPLAIN", "MULTI"}  # DuckDB calls a PIVOT query MULTI.
_ABOUT_ALL_TABLES = re.compile(r"\b(show|information_schema|duckdb_\w+|sqlite_\w+|query|query_table)\b")
_BATCH_ROWS = 20_000
_RUN_ID = "run_id"


def query_run(
    folder: Path | str, sql: str, *, run_id: str | None = None, all_runs: bool = False
) -> pd.DataFrame:
    """The result of a read-only DuckDB query. Each table of the run goes by its name.

    With ``all_runs`` each table holds the rows of every run under a ``run_id``, and ``runs`` lists the runs.
    """
    with query_pieces(folder, sql, run_id=run_id, all_runs=all_runs) as pieces:
        return to_pandas(pa.concat_tables(pieces, promote_options="permissive"))


@contextmanager
def query_pieces(
    folder: Path | str, sql: str, *, run_id: str | None = None, all_runs: bool = False
) -> Iterator[Iterator[pa.Table]]:
    """The result as it is computed, in one piece or more."""
    if all_runs and run_id is not None:
        raise StoreError("one run and all runs are both asked for. Leave out --run or --all-runs.")
    listed = list_runs(folder) if all_runs else None
    runs = [open_run(folder, each) for each in ([run_id] if listed is None else listed["run_id"])]
    names = list(dict.fromkeys(name for run in runs for name in run.table_names))
    words = sql.casefold()
    with duckdb.connect(config=_SEALED) as connection:
        with _explained(names):
            _check_is_one_query(connection, sql)
            for name in names:
                if name in words or _ABOUT_ALL_TABLES.search(words):
                    connection.register(name, _dataset(runs, name, with_ids=all_runs))
            if listed is not None:
                connection.register("runs", pa.table(listed))
            reader = connection.sql(sql).to_arrow_reader(_BATCH_ROWS)
        yield _pieces(reader, names)


def _pieces(reader: pa.RecordBatchReader, names: Sequence[str]) -> Iterator[pa.Table]:
    is_empty = True
    with _explained(names):
        for batch in reader:
            is_empty = False
            yield _with_plain_numbers(pa.table(batch))
    if is_empty:
        yield _with_plain_numbers(reader.schema.empty_table())


def _dataset(runs: Sequence[StoredRun], name: str, *, with_ids: bool) -> ds.Dataset:
    """One table of several runs. A column that a run lacks is empty in its rows."""
    runs = [run for run in runs if run.has(name)]
    schemas = [run.schema(name) for run in reversed(runs)]
    checked = ds.ParquetFragmentScanOptions(page_checksum_verification=True, pre_buffer=False)
    return ds.FileSystemDataset.from_paths(
        [str((run.folder / f"{name}.parquet").absolute()) for run in runs],
        pa.unify_schemas([pa.schema({_RUN_ID: pa.string()}), *schemas] if with_ids else schemas),
        ds.ParquetFileFormat(default_fragment_scan_options=checked),
        pyarrow.fs.LocalFileSystem(),
        [ds.field(_RUN_ID) == run.run_id for run in runs] if with_ids else None,
    )


def _with_plain_numbers(table: pa.Table) -> pa.Table:
    """DuckDB gives sums of integers, and literals such as 1.5, as decimals."""
    for position, field in enumerate(table.schema):
        if pa.types.is_decimal(field.type):
            table = table.set_column(position, field.name, _plain_numbers(table.column(position)))
    return table


def _plain_numbers(decimals: pa.ChunkedArray) -> pa.ChunkedArray:
    try:
        if decimals.type.scale == 0:
            return decimals.cast(pa.int64())
    except pa.ArrowInvalid:
        pass
    return decimals.cast(pa.string()).cast(pa.float64())  # By way of text, 0.1 stays 0.1.


@contextmanager
def _explained(names: Sequence[str]) -> Iterator[None]:
    known = ", ".join(names) + "."
    try:
        yield
    except duckdb.PermissionException:
        raise StoreError(f"the query may read no file, only the tables of the run: {known}") from None
    except duckdb.CatalogException as error:
        raise StoreError(f"{str(error).splitlines()[0]} The tables of this run are: {known}") from None
    except (duckdb.Error, pa.ArrowException, OSError) as error:
        if "checksum" in str(error):
            raise StoreError("a table's file is damaged. Run the project again.") from None
        raise StoreError(f"the query failed. {error}") from None


def _check_is_one_query(connection: duckdb.DuckDBPyConnection, sql: str) -> None:
    statements = connection.extract_statements(sql)
    if len(statements) != 1:
        raise StoreError(f"the SQL holds {len(statements)} statements. Give exactly one query.")
    if statements[0].type.name not in _READING:
        raise StoreError("runs are read-only. Give a SELECT query; to save its result, add > file.csv.")
