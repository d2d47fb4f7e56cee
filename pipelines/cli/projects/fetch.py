"""The command that downloads records."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.base.wording import printable

if TYPE_CHECKING:
    import pandas as pd


def fetch(
    project: Annotated[
        Path | None,
        typer.Argument(metavar="[PROJECT.toml]", help="A project file that says what to fetch."),
    ] = None,
    source: Annotated[
        str | None, typer.Option(metavar="NAME", help="ghcn-daily (the default), ghcn-hourly or isd-lite.")
    ] = None,
    country: Annotated[
        list[str] | None, typer.Option(metavar="CODE", help="A name, or a FIPS code: UP is Ukraine.")
    ] = None,
    box: Annotated[
        str | None, typer.Option(metavar="W,S,E,N", help="The edges of a box, in degrees.")
    ] = None,
    station: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="A station; may be repeated.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="The folder; by default noaa/.")] = None,
    base_url: Annotated[str | None, typer.Option(metavar="URL", help="A mirror of NOAA's server.")] = None,
) -> None:
    """Download station records from NOAA, for a project or by country, box or station."""
    from loadatlas.pipelines.base.toml_file import validated
    from loadatlas.pipelines.project.settings.records import FetchSettings
    from loadatlas.pipelines.records.downloads import fetch_project, fetch_records

    options: dict[str, Any] = {"source": source, "country": country, "stations": station}
    options |= {"box": box and box.split(","), "folder": out, "base_url": base_url}
    given = {key: value for key, value in options.items() if value}
    if project is None:
        _report(fetch_records([validated(given, FetchSettings, Path("loadatlas fetch"))], progress=True))
    elif given:
        raise InputError("give a project file or options, not both. In a project, they go under [[fetch]].")
    else:
        _report(fetch_project(project, progress=True))


def _report(files: "pd.DataFrame") -> None:
    for source, rows in files.groupby("source", sort=False):
        counts = rows["status"].value_counts()
        tally = ", ".join(
            f"{counts.get(status, 0):,} {status}" for status in ("downloaded", "unchanged", "absent")
        )
        stations = rows.loc[rows["status"] != "absent", "station_id"].nunique()
        print(printable(f"{source}: {stations:,} stations in {rows['path'].iloc[0].parent} (files: {tally})"))


COMMANDS = (fetch,)
