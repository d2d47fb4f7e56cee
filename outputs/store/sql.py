"""Running one SQL query over the tables of a stored run."""

import re
from pathlib import Path

import duckdb
import pandas as pd
import pyarrow as pa

from loadatlas.outputs.errors import StoreError
from loadatlas.outputs.schema import to_pandas
from loadatlas.outputs.store.reading import StoredRun, open_run

# DuckDB gets the tables from memory and may touch no file, so no statement can change a run.
_SEALED: dict[str, str | bool | int | float | list[str]] = {
    "enable_external_access": False,
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "temp_directory": "",
    "lock_configuration": True,
}
_READING = {"SELECT", "EXPLAIN", "MULTI"}  # DuckDB calls a PIVOT query MULTI.
_ABOUT_ALL_TABLES = re.compile(r"\b(show|information_schema|duckdb_\w+|sqlite_\w+|query|query_table)\b")


def query_run(folder: Path | str, sql: str, *, run_id: str | None = None) -> pd.DataFrame:
    """The result of a read-only DuckDB query. Each table of the run goes by its name."""
    return to_pandas(query_arrow(open_run(folder, run_id), sql))


def query_arrow(run: StoredRun, sql: str) -> pa.Table:
    words = sql.casefold()
    with duckdb.connect(config=_SEALED) as connection:
        try:
            _check_is_one_query(connection, sql)
            for name in run.table_names:
                if name in words or _ABOUT_ALL_TABLES.search(words):
                    connection.register(name, run.arrow(name))
            return pa.table(connection.sql(sql))
        except duckdb.PermissionException:
            raise StoreError(
                f"the query may read no file, only the tables of the run: {_names(run)}"
            ) from None
        except duckdb.CatalogException as error:
            raise StoreError(
                f"{str(error).splitlines()[0]} The tables of this run are: {_names(run)}"
            ) from None
        except (duckdb.Error, pa.ArrowException, OSError) as error:
            raise StoreError(f"the query failed. {error}") from None


def _check_is_one_query(connection: duckdb.DuckDBPyConnection, sql: str) -> None:
    statements = connection.extract_statements(sql)
    if len(statements) != 1:
        raise StoreError(f"the SQL holds {len(statements)} statements. Give exactly one query.")
    if statements[0].type.name not in _READING:
        raise StoreError("runs are read-only. Give a SELECT query; to save its result, add > file.csv.")


def _names(run: StoredRun) -> str:
    return ", ".join(run.table_names) + "."
