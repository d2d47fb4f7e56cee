"""The ``reliability`` command."""

from pathlib import Path
from typing import Annotated

import typer

from loadatlas.pipelines.base.console import warn
from loadatlas.pipelines.cli.printing import JsonFlag, print_fields, print_json, print_table


def reliability(
    file: Annotated[Path, typer.Argument(metavar="FILE.toml", help="A member, system, limit state or wall.")],
    json: JsonFlag = False,
) -> None:
    """The failure probability and reliability index over a service life."""
    import pandas as pd

    from loadatlas.design.reliability.sheet import METHODS
    from loadatlas.pipelines.reliability import wording
    from loadatlas.pipelines.reliability.problems import assess_reliability_file

    result = assess_reliability_file(file)
    for message in result.warnings:
        warn(message)
    if json:
        print_json(result)
        return
    print(wording.verdict(result), end="\n\n")
    estimates = pd.DataFrame(map(vars, result.estimates))
    compared = [wording.against_best(each, result) for each in result.estimates]
    print_table(estimates.replace({"method": METHODS}).assign(comparison=compared))
    if result.inputs:
        print()
        print_table(pd.DataFrame(map(vars, result.inputs)).replace("", None).dropna(axis=1, how="all"))
    if result.by_year:
        print()
        print_table(pd.DataFrame(map(vars, wording.some_years(result))))
    if figures := wording.further_figures(result):
        print()
        print_fields(figures)


COMMANDS = (reliability,)
