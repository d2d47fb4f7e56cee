"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from loadatlas.pipelines.base.log import show_log

ProjectArgument = Annotated[Path, typer.Argument(metavar="PROJECT.toml", help="The project file.")]
ResultsArgument = Annotated[Path, typer.Argument(metavar="DIR", help="A results folder.")]
OutOption = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="The results folder; by default results/ beside the project file."),
]
RunOption = Annotated[str | None, typer.Option(metavar="ID", help="A run other than the latest.")]
DirectFlag = Annotated[bool, typer.Option("--direct", help="Compute the same tables without Prefect.")]
ReportOption = Annotated[
    Path | None, typer.Option(metavar="FILE.html", help="Write a calculation sheet to print and sign.")
]
LanguageOption = Annotated[str, typer.Option(metavar="en|uk", help="The language of that sheet.")]


def _verbose(is_wanted: bool) -> None:
    if is_wanted:
        show_log(True)


VerboseFlag = Annotated[
    bool, typer.Option("--verbose", "-v", callback=_verbose, help="Print the log of each step on stderr.")
]
