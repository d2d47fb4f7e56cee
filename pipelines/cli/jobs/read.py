"""``loadatlas read``."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loadatlas.pipelines.base.console import warn
from loadatlas.pipelines.base.wording import printable
from loadatlas.pipelines.cli.flags import with_record_options
from loadatlas.pipelines.cli.printing import print_csv

if TYPE_CHECKING:
    from loadatlas.datasets.records import RecordSpec


@with_record_options
def read(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A publisher's archive or your own table.")],
    explain: Annotated[
        bool, typer.Option("--explain", help="Say what is taken for what, in place of the records.")
    ] = False,
    *,
    spec: "RecordSpec",
) -> None:
    """Print a file's records as CSV in fixed units, or a publisher's station list."""
    import pyarrow as pa

    from loadatlas.datasets.records import read_record_file
    from loadatlas.datasets.stations import sites_frame
    from loadatlas.datasets.tables.times import all_midnight
    from loadatlas.outputs.csv_text import write_csv
    from loadatlas.pipelines.reading.observations import explanation, observations

    found = read_record_file(file, spec)
    for note in found.notes:
        warn(note)
    if explain:
        print("\n".join(map(printable, explanation(found))))
        return
    if found.is_station_list:
        warn(f"{file} is a list of stations, with no records.")
        print_csv(sites_frame(found.sites))
        return
    table = observations(found, file)
    if all(all_midnight(series.time) for series in (*found.series, *found.other_winds)):
        table = table.set_column(1, "time", table["time"].cast(pa.date32()))
    write_csv(table, sys.stdout.buffer)
    sys.stdout.buffer.flush()


COMMANDS = (read,)
