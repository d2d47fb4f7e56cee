"""How commands print: results to stdout, warnings to stderr, and users' text never as markup."""

import json
import sys
from collections.abc import Container, Iterable, Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from loadatlas.pipelines.base.wording import plain, printable, shown

if TYPE_CHECKING:
    import pandas as pd

JsonFlag = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def print_json(value: Any) -> None:
    print(json.dumps(plain(value), indent=2, ensure_ascii=False))


def print_csv(frame: "pd.DataFrame") -> None:
    import pyarrow as pa

    from loadatlas.outputs.csv_text import write_csv

    sys.stdout.flush()
    write_csv(pa.Table.from_pandas(frame, preserve_index=False), sys.stdout.buffer)
    sys.stdout.buffer.flush()


def print_rows(rows: Iterable[Sequence[str]], to_the_right: Container[int] = ()) -> None:
    """Aligned columns; those at the given positions stand to the right."""
    columns = []
    for position, cells in enumerate(zip(*rows, strict=True)):
        align, width = str.rjust if position in to_the_right else str.ljust, max(map(len, cells))
        columns.append([align(cell, width) for cell in cells])
    for row in zip(*columns, strict=True):
        print(printable("  ".join(row).rstrip()))


def print_table(frame: "pd.DataFrame") -> None:
    """Numbers stand to the right."""
    rows = (tuple(frame.columns), *frame.itertuples(index=False, name=None))
    numbers = {position for position, dtype in enumerate(frame.dtypes) if dtype.kind in "fiu"}
    print_rows(([shown(cell) for cell in row] for row in rows), numbers)


def print_fields(fields: Iterable[tuple[str, Any]]) -> None:
    """One labelled value to a line."""
    print_rows((label, shown(value)) for label, value in fields)
