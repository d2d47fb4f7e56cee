"""The ``query`` command."""

import sys
from typing import Annotated

import typer

from loadatlas.pipelines.cli.arguments import ResultsArgument, RunOption
from loadatlas.pipelines.cli.printing import JsonFlag, print_json, print_table


def query(
    folder: ResultsArgument,
    sql: Annotated[
        str, typer.Argument(metavar="SQL", help='A DuckDB query; "show tables" lists the tables.')
    ],
    run: RunOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Query the tables of a run with SQL. Prints CSV when piped."""
    from loadatlas.outputs.csv_text import write_csv
    from loadatlas.outputs.schema import to_pandas
    from loadatlas.outputs.store.reading import open_run
    from loadatlas.outputs.store.sql import query_arrow

    result = query_arrow(open_run(folder, run), sql)
    if as_json:
        print_json(result.to_pylist())
    elif sys.stdout.isatty():
        print_table(to_pandas(result))
    else:
        write_csv(result, sys.stdout.buffer)


COMMANDS = (query,)
