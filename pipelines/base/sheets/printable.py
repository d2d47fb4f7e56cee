"""A calculation as the blocks of a sheet that stands alone, to be printed and signed."""

from collections.abc import Iterable, Iterator, Sequence
from importlib.metadata import version
from itertools import groupby
from pathlib import Path
from typing import cast, get_args

from loadatlas.datasets.errors import InputError
from loadatlas.design.calculation import Calculation, LimitState, Line
from loadatlas.design.formulas import printed
from loadatlas.design.phrases import fixed, joined, phrase
from loadatlas.outputs.sheets.document import (
    Block,
    Equation,
    Equations,
    Heading,
    Paragraph,
    Table,
    render_sheet,
)
from loadatlas.outputs.sheets.language import Language, LanguageCode, Maths, Verbatim
from loadatlas.pipelines.base.sheets.blocks import VERDICTS

_STATES = {True: "passes", False: "fails", None: "open"}


def language_named(code: str) -> Language:
    if code not in get_args(LanguageCode):
        raise InputError(
            f'the language "{code}" is not known. Choose from: {", ".join(get_args(LanguageCode))}.'
        )
    return Language(cast(LanguageCode, code))


def check_destination(path: Path | None, suffix: str) -> None:
    """Before any work is done, so that no file is written unless all can be."""
    if path and path.suffix.lower() != suffix:
        raise InputError.at(path, f"this will be a {suffix} file. Give it that ending.")
    if path and (path.is_dir() or not path.parent.is_dir()):
        raise InputError.at(path, "a file cannot be written here. Name a file in a folder that exists.")


def sheet_page(title: str, blocks: Sequence[Block], language: Language, *, simulated: bool = False) -> str:
    subtitle = phrase("Calculation sheet, made with {program}", program=f"loadatlas {version('loadatlas')}")
    warning = [Paragraph("The site's data are simulated. Do not design with this sheet.", "warning")]
    return render_sheet(title, subtitle, [*warning * simulated, *blocks], language)


def calculation_blocks(calculation: Calculation, verdict: str, level: int = 2) -> Iterator[Block]:
    """The verdict first, then all that it rests on."""
    if verdict:
        yield Paragraph(verdict, _STATES[calculation.passes])
    yield from (Paragraph(warning, "warning") for warning in calculation.warnings)
    yield from (Heading("Inputs", level), equations(calculation.inputs))
    if calculation.lines:
        yield Heading("Calculation", level)
        yield from step_blocks(calculation.lines, level + 1)
    if states := tuple(_limit_states(calculation)):
        header = (
            "Limit state",
            "Condition",
            "Demand",
            "Capacity",
            "Unit",
            "Utilisation",
            "Verdict",
            "Source",
        )
        yield from (Heading("Limit states", level), Table(header, states))
    if calculation.exemptions:
        rows = tuple((each.name, each.reason, each.clause) for each in calculation.exemptions)
        yield from (
            Heading("Limit states that do not apply", level),
            Table(("Limit state", "Reason", "Source"), rows),
        )
    if calculation.notes:
        yield Heading("Notes", level)
        yield from map(Paragraph, calculation.notes)


def step_blocks(lines: Iterable[Line], level: int = 3) -> Iterator[Block]:
    for part, own in groupby(lines, key=lambda line: line.part):
        if part:
            yield Heading(part, level)
        yield equations(own)


def equations(lines: Iterable[Line]) -> Equations:
    return Equations(tuple(map(_equation, lines)))


def _equation(line: Line) -> Equation:
    """A level keeps its millimetres, however high above the datum it lies."""
    value = line.value
    if isinstance(value, str):
        value = Verbatim(value) if line.key.endswith("name") or value.startswith("[") else value
    else:
        is_level = line.unit == "m" and "level" in line.quantity.lower()
        value = Maths(f"{value:.3f}" if is_level else printed(value, 5 if abs(value) >= 1000 else 4))
    numbers = line.numbers
    terms = dict.fromkeys(map(Maths, filter(None, (line.symbol, line.formula if numbers else "", numbers))))
    terms.pop(Maths(value), None)
    source = _marked(line.clause, line.reconstructed, line.unchecked)
    return Equation(line.quantity, (*terms, value), line.unit, "" if numbers else line.formula, source)


def _marked(clause: str, reconstructed: bool, unchecked: bool = False) -> str:
    marks = ("reconstructed" * reconstructed, "unchecked" * (unchecked and "unchecked" not in clause))
    return joined(filter(None, (clause, *marks)), ", ")


def _limit_states(calculation: Calculation) -> Iterator[tuple[str, ...]]:
    for state in calculation.limit_states:
        is_compared = state.capacity is not None
        yield (
            state.name,
            _condition(state),
            Maths(printed(state.demand)),
            Maths("" if state.capacity is None else printed(state.capacity)),
            state.unit,
            Maths(state.printed_utilisation if is_compared else ""),
            VERDICTS[state.passes] if is_compared else "needed",
            _marked(state.clause, state.reconstructed),
        )
    for gap in calculation.gaps:
        yield (gap.name, fixed(gap.reason), "", "", "", "", "NOT CHECKED", "")


def _condition(state: LimitState) -> str:
    return Maths(f"{state.formula}: {state.numbers}") if state.numbers else state.formula
