"""The command that looks up the loads at a site."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.base.console import warn
from loadatlas.pipelines.cli.flags import with_table_options
from loadatlas.pipelines.cli.printing import JsonFlag

if TYPE_CHECKING:
    from loadatlas.datasets.tables import TableOptions


@with_table_options
def site(
    folder: Annotated[
        Path | None,
        typer.Argument(
            metavar="[DIR]", help="The results folder, or one run's folder. A city of the DBN needs none."
        ),
    ] = None,
    lat: Annotated[float | None, typer.Option(metavar="DEG", help="Latitude, north positive.")] = None,
    lon: Annotated[float | None, typer.Option(metavar="DEG", help="Longitude, east positive.")] = None,
    elevation: Annotated[
        float | None, typer.Option(metavar="M", help="Height above sea level; by default the map's terrain.")
    ] = None,
    town: Annotated[
        str | None,
        typer.Option(metavar="NAME", help='A town, as "Львів", "Lviv" or "Springfield, Illinois".'),
    ] = None,
    points: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table of latitude, longitude and elevation_m.")
    ] = None,
    load: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this load. Repeatable.")
    ] = None,
    design_by: Annotated[
        Literal["site", "code_zone", "zone", "estimate"] | None,
        typer.Option(help="The basis of the characteristic value; by default the run's."),
    ] = None,
    as_json: JsonFlag = False,
    *,
    options: "TableOptions",
) -> None:
    """Give the characteristic and design values at a site, or the loads at each point of a table."""
    if town is not None and (lat, lon, points) != (None, None, None):
        raise InputError("--town cannot go with --lat, --lon or --points. Give one site in one way.")
    if town is None and points is None and (lat is None or lon is None):
        raise InputError("which site? Give --lat and --lon, a --town, or a table of sites with --points.")
    if points is not None and (lat, lon, elevation) != (None, None, None):
        raise InputError("--points cannot go with --lat, --lon or --elevation. Put those in the table.")
    if folder is None:
        if town is None or design_by is not None:
            raise InputError(
                "this needs the maps of a run. Give its results folder, or a --town of the DBN alone."
            )
        from loadatlas.pipelines.cli.runs.town_printing import print_town

        print_town(town, elevation, load, as_json)
        return
    import pandas as pd

    from loadatlas.outputs.store.reading import open_run
    from loadatlas.pipelines.cli.runs import site_printing

    run = open_run(folder)
    if run.is_held:
        warn(f"run {run.run_id} is held, and not published. Its report says why.")
    if town is not None:
        from loadatlas.pipelines.maps.towns import town_site
        from loadatlas.pipelines.structures.towns import code_values_beside

        place = town_site(run, town)
        place = place if elevation is None else place.assign(elevation_m=elevation)
        site_printing.print_site(run, place, load, design_by, as_json, code_values_beside(run, town))
    elif points is None:
        place = pd.DataFrame({"latitude": [lat], "longitude": [lon], "elevation_m": [elevation]})
        site_printing.print_site(run, place, load, design_by, as_json)
    else:
        from loadatlas.datasets.stations import read_points

        notes: list[str] = []
        places = read_points(points, options, notes)
        for note in notes:
            warn(note)
        site_printing.print_points(run, places, load, design_by, as_json)


COMMANDS = (site,)
