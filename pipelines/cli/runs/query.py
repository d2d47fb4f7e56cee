"""The ``query`` command."""

import json
import sys
from collections.abc import Iterable
from typing import Annotated, Any

import typer

from loadatlas.pipelines.base.wording import plain
from loadatlas.pipelines.cli.arguments import ResultsArgument, RunOption
from loadatlas.pipelines.cli.printing import JsonFlag, print_table


def query(
    folder: ResultsArgument,
    sql: Annotated[
        str, typer.Argument(metavar="SQL", help='A DuckDB query; "show tables" lists the tables.')
    ],
    run: RunOption = None,
    all_runs: Annotated[
        bool, typer.Option("--all-runs", help="Query every run; each table gets the column run_id.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Query the tables of a run with SQL. Prints CSV when piped."""
    from loadatlas.outputs.csv_text import write_csv
    from loadatlas.outputs.schema import to_pandas
    from loadatlas.outputs.store.sql import query_pieces

    with query_pieces(folder, sql, run_id=run, all_runs=all_runs) as pieces:
        if as_json:
            _print_list(piece.to_pylist() for piece in pieces)
        elif sys.stdout.isatty():
            for piece in pieces:
                print_table(to_pandas(piece))
        else:
            for position, piece in enumerate(pieces):
                write_csv(piece, sys.stdout.buffer, with_header=position == 0)


def _print_list(pieces: Iterable[list[Any]]) -> None:
    """One JSON list, from its pieces."""
    opening = "["
    for rows in filter(None, pieces):
        text = json.dumps(plain(rows), indent=2, ensure_ascii=False)
        print(opening + text.removeprefix("[").removesuffix("\n]"), end="")
        opening = ","
    print("[]" if opening == "[" else "\n]")


COMMANDS = (query,)
