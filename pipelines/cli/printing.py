"""How commands print: results to stdout, warnings to stderr, and users' text never as markup."""

import json
import sys
from collections.abc import Iterable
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


def print_table(frame: "pd.DataFrame") -> None:
    """Aligned columns, numbers to the right."""
    columns = []
    for position, name in enumerate(frame.columns):
        values = frame.iloc[:, position]
        cells = [shown(name), *map(shown, values)]
        width = max(map(len, cells))
        columns.append(
            [cell.rjust(width) if values.dtype.kind in "fiu" else cell.ljust(width) for cell in cells]
        )
    for row in zip(*columns, strict=True):
        print("  ".join(row).rstrip())


def print_fields(fields: Iterable[tuple[str, Any]]) -> None:
    """One labelled value to a line."""
    fields = list(fields)
    width = max((len(label) for label, _ in fields), default=0)
    for label, value in fields:
        print(f"{printable(label).ljust(width)}  {shown(value)}".rstrip())
