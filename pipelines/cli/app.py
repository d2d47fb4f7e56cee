"""The ``loadatlas`` program: gathers the commands and turns errors into exit codes."""

import atexit
import gc
import io
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from loadatlas.pipelines.base.errors import describe_failure
from loadatlas.pipelines.base.log import show_log
from loadatlas.pipelines.base.memory import collect_seldom
from loadatlas.pipelines.base.wording import printable
from loadatlas.pipelines.cli.arguments import VerboseFlag

# In the order of the help page.
_MODULES = (
    *("projects.demo", "projects.run", "projects.fetch"),
    *("runs.site", "runs.explain", "runs.query", "runs.grid", "runs.serve", "runs.history"),
    *("jobs.read", "jobs.fit", "jobs.material", "jobs.reliability", "jobs.tower", "jobs.check"),
    "jobs.structure",
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"loadatlas {version('loadatlas')}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
    verbose: VerboseFlag = False,
) -> None:
    """Design loads, strengths and reliability from weather records and material tests."""


def build_app() -> typer.Typer:
    """Each module lists its ``COMMANDS``, which import their libraries only when run."""
    app = typer.Typer(
        callback=_options,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for module in _MODULES:
        for command in import_module(f"loadatlas.pipelines.cli.{module}").COMMANDS:
            app.command(short_help=(command.__doc__ or "").partition("\n")[0])(command)
    return app


def _collect_less_garbage() -> None:
    """Imports make many lasting objects, which the collector would search again and again, and at exit."""
    collect_seldom()
    atexit.register(gc.freeze)


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:  # Otherwise the process is a caller's.
        _collect_less_garbage()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    show_log(False)
    try:
        build_app()(arguments, prog_name="loadatlas")
    except Exception as error:
        if isinstance(error.__cause__ or error.__context__, KeyboardInterrupt):
            raise KeyboardInterrupt from None  # A library that is stopped while it loads raises ImportError.
        if os.environ.get("LOADATLAS_DEBUG"):
            raise
        code, message = describe_failure(error)
        print(f"error: {printable(message)}", file=sys.stderr)
        sys.exit(code)
