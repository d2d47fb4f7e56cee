"""A calculation sheet in the terminal."""

from itertools import groupby
from typing import TYPE_CHECKING

from loadatlas.pipelines.base.wording import printable, shown
from loadatlas.pipelines.cli.printing import print_rows

if TYPE_CHECKING:
    from loadatlas.design.calculation import Calculation


def print_calculation(title: str, calculation: "Calculation", verdict: str) -> None:
    """The inputs and steps under their headings, then the limit states, the notes and the verdict."""
    from loadatlas.pipelines.base.sheets.blocks import limit_state_grid, sheet_of

    sheet, grid = sheet_of(title, calculation, verdict), limit_state_grid(calculation)
    print(printable(title))
    for is_heading, steps in groupby(sheet.steps, key=lambda step: step.value == ""):
        if is_heading:
            print(printable("".join(f"\n{step.quantity}" for step in steps)))
            continue
        print_rows(
            [
                (
                    f"  {s.quantity}",
                    f"{shown(s.value)} {s.unit}",
                    "; ".join(filter(None, (s.formula, s.clause))),
                )
                for s in steps
            ]
        )
    print()
    # The formula and its source share the last column, so that a long one pushes nothing aside.
    print_rows([(*row[:-2], "; ".join(filter(None, row[-2:]))) for row in (grid.header, *grid.rows)])
    print(printable("\n".join(["", *sheet.notes, *([""] if sheet.notes else []), sheet.verdict])))
