"""The ``grid`` command."""

from pathlib import Path
from typing import Annotated

import typer

from loadatlas.pipelines.cli.arguments import ResultsArgument, RunOption


def grid(
    folder: ResultsArgument,
    file: Annotated[Path, typer.Argument(metavar="FILE.nc", help="The file to write.")],
    run: RunOption = None,
) -> None:
    """Write the grid of a run's maps as CF NetCDF."""
    from loadatlas.pipelines.maps.export import export_grid

    print(export_grid(folder, file, run))


COMMANDS = (grid,)
