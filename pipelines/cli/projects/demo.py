"""The ``demo`` command."""

from pathlib import Path
from typing import Annotated

import typer

from loadatlas.pipelines.base.wording import printable
from loadatlas.pipelines.cli.arguments import DirectFlag, VerboseFlag
from loadatlas.pipelines.run.summary import print_summary


def demo(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for inputs and results.")] = Path(
        "loadatlas-demo"
    ),
    direct: DirectFlag = False,
    verbose: VerboseFlag = False,
) -> None:
    """Run everything once, offline, on printed examples and a simulated network over Ukraine."""
    from loadatlas.pipelines.entry.demo import run_demo

    print_summary(run_demo(out, direct=direct, progress=True))
    print(printable(f"Open {out / 'latest' / 'report.html'}, or try:"))
    print(printable(f"  loadatlas site {out} --lat 50.45 --lon 30.52"))


COMMANDS = (demo,)
