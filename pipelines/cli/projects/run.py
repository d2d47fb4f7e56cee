"""The commands that start a project and run it, once or on a schedule."""

from pathlib import Path
from typing import Annotated

import typer

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.base.wording import printable
from loadatlas.pipelines.cli.arguments import DirectFlag, OutOption, ProjectArgument, VerboseFlag
from loadatlas.pipelines.run.summary import print_summary


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The new project's folder.")],
    country: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Map this country, by ISO code or name, from NOAA's records."),
    ] = None,
) -> None:
    """Write a commented project file to start from."""
    from loadatlas.pipelines.project.template import init_project

    path = printable(str(init_project(folder, country=country)))
    first = "Point it at your files" if country is None else f"Get the records with: loadatlas fetch {path}"
    print(f"Wrote {path}. {first}, then: loadatlas run {path}")


def run(
    project: ProjectArgument, out: OutOption = None, direct: DirectFlag = False, verbose: VerboseFlag = False
) -> None:
    """Run a project and publish its tables, maps and report."""
    from loadatlas.pipelines.entry.project import run_project

    print_summary(summary := run_project(project, out, direct=direct, progress=True))
    if summary.failure:
        raise InputError.at(project, summary.failure)


def schedule(
    project: ProjectArgument,
    cron: Annotated[str, typer.Option(help='When to run: "0 3 * * 1" is 03:00 on Mondays.')],
    out: OutOption = None,
    timezone: Annotated[str, typer.Option(help="The time zone of --cron, such as Europe/Kyiv.")] = "UTC",
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="The local Prefect server's port; 0 takes a free one.")
    ] = 0,
    verbose: VerboseFlag = False,
) -> None:
    """Fetch, recompute and publish on a schedule, as a Prefect deployment, until interrupted."""
    from loadatlas.pipelines.flows.scheduled import schedule_project

    schedule_project(project, cron, out, timezone=timezone, port=port)


COMMANDS = (init, run, schedule)
