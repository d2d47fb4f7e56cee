"""A calculation as the blocks of a report or of the terminal."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from loadatlas.design.calculation import Calculation, LimitState, Line
from loadatlas.design.formulas import printed
from loadatlas.outputs.sections import Block, Grid, Sheet, Step, Text

VERDICTS = {True: "passes", False: "FAILS", None: "no verdict"}
_HEADER = ("limit state", "demand", "capacity", "unit", "utilisation", "verdict", "formula", "source")


def sheet_blocks(title: str, calculation: Calculation, verdict: str | None = None) -> list[Block]:
    """The sheet, its limit states and its warnings. ``verdict`` replaces the calculation's own words."""
    grid = limit_state_grid(calculation, f"Limit states of {title}")
    return [
        sheet_of(title, calculation, verdict),
        *([grid] if grid.rows else []),
        *(Text(warning, is_warning=True) for warning in calculation.warnings),
    ]


def sheet_of(title: str, calculation: Calculation, verdict: str | None = None) -> Sheet:
    words = calculation.verdict if verdict is None else verdict
    return Sheet(title, tuple(_steps(calculation)), str(words), calculation.passes, tuple(calculation.notes))


def _steps(calculation: Calculation) -> Iterator[Step]:
    if calculation.inputs:
        yield Step("Inputs", "")
        yield from map(_step, calculation.inputs)
    for part, lines in groupby(calculation.lines, key=lambda line: line.part):
        if part or calculation.inputs:
            yield Step(part or "Calculation", "")
        yield from map(_step, lines)


def _step(line: Line) -> Step:
    """A level keeps its millimetres, however high above the datum it lies."""
    is_level = line.unit == "m" and "level" in line.quantity.lower() and not isinstance(line.value, str)
    if line.numbers:
        formula = " = ".join(filter(None, (line.symbol, line.formula, line.numbers)))
    else:
        formula = ": ".join(filter(None, (line.symbol, line.formula)))
    source = _marked(line.clause, line.reconstructed, line.unchecked)
    return Step(line.quantity, f"{line.value:.3f}" if is_level else line.value, line.unit, formula, source)


def _marked(clause: str, reconstructed: bool, unchecked: bool = False) -> str:
    marks = ("reconstructed" * reconstructed, "unchecked" * (unchecked and "unchecked" not in clause))
    return ", ".join(filter(None, (clause, *marks)))


def limit_state_grid(calculation: Calculation, caption: str = "") -> Grid:
    """Every limit state: those that were computed, those that do not apply and those that are open."""
    blank = ("",) * 4
    rows = (
        *map(_row, calculation.limit_states),
        *((each.name, *blank, "does not apply", each.reason, each.clause) for each in calculation.exemptions),
        *((each.name, *blank, "NOT CHECKED", each.reason, "") for each in calculation.gaps),
    )
    return Grid(_HEADER, rows, caption)


def _row(state: LimitState) -> tuple[str, ...]:
    is_compared = state.capacity is not None
    return (
        state.name,
        printed(state.demand),
        "" if state.capacity is None else printed(state.capacity),
        state.unit,
        state.printed_utilisation if is_compared else "",
        VERDICTS[state.passes] if is_compared else "needed",
        ": ".join(filter(None, (state.formula, state.numbers))),
        _marked(state.clause, state.reconstructed),
    )


def limit_state_row(state: LimitState) -> dict[str, Any]:
    """For JSON and tables."""
    return {
        "limit_state": state.name,
        "demand": state.demand,
        "capacity": state.capacity,
        "unit": state.unit,
        "utilisation": state.utilisation,
        "passes": state.passes,
        "formula": state.formula,
        "numbers": state.numbers,
        "clause": state.clause,
        "reconstructed": state.reconstructed,
    }
