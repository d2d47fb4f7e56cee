"""The ``explain`` command."""

import textwrap
from typing import TYPE_CHECKING, Annotated

import typer

from loadatlas.pipelines.base.wording import printable, shown
from loadatlas.pipelines.cli.arguments import ResultsArgument, RunOption
from loadatlas.pipelines.cli.printing import JsonFlag, print_json, print_rows

if TYPE_CHECKING:
    from loadatlas.pipelines.explain.steps import Step

_MOST_ROWS = 12
_MOST_COLUMNS_OF_ONE_ROW = 7


def explain(
    folder: ResultsArgument,
    station: Annotated[str | None, typer.Option(metavar="ID", help="A station's id or name.")] = None,
    lat: Annotated[float | None, typer.Option(metavar="DEG", help="Latitude, north positive.")] = None,
    lon: Annotated[float | None, typer.Option(metavar="DEG", help="Longitude, east positive.")] = None,
    elevation: Annotated[
        float | None, typer.Option(metavar="M", help="Height above sea level; by default the map's terrain.")
    ] = None,
    load: Annotated[str | None, typer.Option(metavar="NAME", help="The load; by default all.")] = None,
    run: RunOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Trace a design value back through the map, the fit and the maxima to its files."""
    from loadatlas.pipelines.explain.tracing import explain_value

    found = explain_value(
        folder, load, station=station, latitude=lat, longitude=lon, elevation_m=elevation, run_id=run
    )
    if as_json:
        print_json(found)
        return
    print(printable(f"Run {found.run_id}{' (simulated data)' if found.simulated else ''}, {found.place}"))
    if found.held:
        print(printable(textwrap.fill(" ".join(("This run is held, and not published.", *found.held)), 110)))
    heading = ""
    for step in found.steps:
        if heading != (own := f"{step.load} at station {step.station_id}" if step.station_id else step.load):
            print(printable(f"\n== {(heading := own)} =="))
        _print_step(step)
    if found.not_recorded:
        print("\nThis run is from an earlier release, which did not record:")
        print("\n".join(f"  {each}" for each in found.not_recorded))


def _print_step(step: "Step") -> None:
    print(printable(f"\n{step.title}"))
    for note in step.notes:
        print(printable(textwrap.fill(note, 110, initial_indent="  ", subsequent_indent="  ")))
    rows = step.rows.head(_MOST_ROWS)
    columns = {str(name): [shown(cell).removesuffix(" 00:00:00") for cell in rows[name]] for name in rows}
    columns = {name: cells for name, cells in columns.items() if any(cells)}
    if len(rows) == 1 and len(columns) > _MOST_COLUMNS_OF_ONE_ROW:
        print_rows(("", name, cell) for name, (cell,) in columns.items())
    elif len(rows):
        numbers = {k for k, name in enumerate(columns, 1) if rows[name].dtype.kind in "fiu"}
        print_rows((("", *row) for row in (tuple(columns), *zip(*columns.values(), strict=True))), numbers)
    if len(step.rows) > len(rows):
        print(f"  and {len(step.rows) - len(rows):,} more rows, which --json gives")


COMMANDS = (explain,)
