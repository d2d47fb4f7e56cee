"""The commands that compare, list, approve and delete stored runs."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from loadatlas.pipelines.base.console import warn
from loadatlas.pipelines.base.wording import printable
from loadatlas.pipelines.cli.arguments import ResultsArgument
from loadatlas.pipelines.cli.printing import JsonFlag, print_csv, print_json, print_table


def diff(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="A results folder, or the older run's folder.")
    ],
    runs: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[OLD] [NEW]",
            help="Run ids or folders; by default the newest run and the one published before it.",
        ),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Show which stations and how much area changed between two runs, and why. Prints CSV when piped."""
    from loadatlas.pipelines.changes.comparison import compare, pick_runs
    from loadatlas.pipelines.changes.wording import loss_sentences, summary_sentences, whole_losses

    if runs and len(runs) > 2:
        raise typer.BadParameter("give at most two runs.")
    comparison = compare(*pick_runs(folder, *(runs or [])))
    lost = (*whole_losses(comparison.losses), *loss_sentences(comparison.losses))
    print(printable("\n".join((*summary_sentences(comparison), *lost))), file=sys.stderr)
    changes = comparison.changes
    if as_json:
        print_json(changes)
    elif not sys.stdout.isatty():
        print_csv(changes)
    elif len(changes):
        print_table(changes.dropna(axis="columns", how="all"))


def runs(folder: ResultsArgument, as_json: JsonFlag = False) -> None:
    """List the runs of a results folder."""
    from loadatlas.outputs.store.history import list_runs

    (print_json if as_json else print_table)(list_runs(folder))


def approve(
    folder: ResultsArgument,
    run: Annotated[
        str | None, typer.Argument(metavar="[ID]", help="By default the run that is held.")
    ] = None,
) -> None:
    """Make a held run the latest, or go back to an earlier one."""
    from loadatlas.outputs.store.history import approve_run
    from loadatlas.outputs.store.latest import latest_id
    from loadatlas.outputs.store.reading import open_run

    before, now = latest_id(folder), approve_run(folder, run)
    print(f"Run {now} is now the latest.")
    for loss in open_run(folder, now).manifest.get("lost", ()):
        warn(loss)
    if before is not None and before > now:
        warn(f"it replaces the newer run {before}. To undo this, approve that one.")


def prune(
    folder: ResultsArgument, keep: Annotated[int, typer.Option(help="How many of the newest runs stay.")]
) -> None:
    """Delete old runs. The latest always stays."""
    from loadatlas.outputs.store.history import prune_runs

    deleted = prune_runs(folder, keep=keep)
    print(f"Deleted {', '.join(deleted)}." if deleted else "Nothing to delete.")


COMMANDS = (diff, runs, approve, prune)
