"""Reading test results: choosing rows, grouping them, and finding their units and outcomes."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.tables import Table
from loadatlas.datasets.units import canonical
from loadatlas.wording import some

_MOST_LINES = 6
_OUTCOME_COLUMNS = ("run_out", "runout", "censored", "event", "outcome", "failed", "failure", "status")
_SURVIVED = re.compile(
    r"run ?-?_?outs?|ro|censor\w*|right|suspen\w+|surviv\w+|working|unbroken|no failure|не зруйн\w+"
)
_FAILED = re.compile(r"fail\w*|f|event|broken?|fractured?|cracked|зруйн\w+|відмова")
_YES, _NO = ("1", "1.0", "true", "yes", "y", "x", "так"), ("0", "0.0", "false", "no", "n", "", "ні")


@dataclass(frozen=True, eq=False)
class Specimens:
    """One group's complete results: a row of ``values`` for each entry of ``rows``."""

    table: Table
    group: str
    rows: NDArray[np.intp]
    values: NDArray[np.float64]
    notes: tuple[str, ...] = ()

    def lines(self, positions: Sequence[int] | NDArray[np.intp]) -> str:
        return _lines(self.table, self.rows[positions])

    def without(self, positions: Sequence[int]) -> "Specimens":
        return replace(
            self, rows=np.delete(self.rows, positions), values=np.delete(self.values, positions, 0)
        )


def read_groups(
    table: Table,
    columns: Sequence[Sequence[str]],
    group_by: Sequence[str] = (),
    where: Mapping[str, str | float] | None = None,
) -> list[Specimens]:
    """The groups in order of appearance. Each entry of ``columns`` is one set of paired columns."""
    chosen = np.flatnonzero(_matching(table, where or {}))
    if not len(chosen):
        raise InputError.at(table.source, "there are no results to work on. Check the file, and any filter.")
    numbers = np.stack(
        [np.column_stack([table.numbers(name) for name in paired]) for paired in columns], axis=1
    )
    labels = [table.text(name) for name in group_by]
    members: dict[str, list[int]] = {}
    for row in chosen.tolist():
        members.setdefault(" / ".join(each[row] or "(empty)" for each in labels), []).append(row)
    return [_complete(table, group, np.array(rows), numbers) for group, rows in members.items()]


def unit_of(table: Table, columns: Sequence[str], given: str | None) -> str:
    """The unit of the headers, or else the given one; ``""`` if neither says."""
    stated = {table.unit(name) for name in columns} | {given and (canonical(given) or given)}
    units = sorted(unit for unit in stated if unit)
    if len(units) > 1:
        raise InputError.at(
            table.source, f"the results are said to be in {' and in '.join(units)}. Use one unit."
        )
    return units[0] if units else ""


def run_outs(table: Table, column: str | None) -> NDArray[np.bool_]:
    """Which rows had not failed when their test ended, by the named column or one with a usual name."""
    name = table.find(*_OUTCOME_COLUMNS) if column is None else table.column(column)
    if name is None:
        return np.zeros(len(table), dtype=bool)
    heading, (texts, codes) = name.casefold(), table.labels(name)
    yes_is_run_out = bool(_SURVIVED.fullmatch(heading))
    # A 1 is a run-out or a failure according to the column's name, and is not guessed otherwise.
    takes_flags = yes_is_run_out or _FAILED.fullmatch(heading)
    survived = []
    for code, text in enumerate(each.casefold() for each in texts):
        if _SURVIVED.fullmatch(text) or _FAILED.fullmatch(text):
            survived.append(bool(_SURVIVED.fullmatch(text)))
        elif takes_flags and text in (*_YES, *_NO) and (text or yes_is_run_out):
            survived.append((text in _YES) == yes_is_run_out)
        else:
            remedy = 'Write "failed" or "run-out", or 1 and 0 in a column named run_out.'
            raise table.cell_error(name, int(np.argmax(codes == code)), f"is not an outcome. {remedy}")
    return np.array(survived, dtype=bool)[codes]


def _matching(table: Table, where: Mapping[str, str | float]) -> NDArray[np.bool_]:
    keep = np.ones(len(table), dtype=bool)
    for name, wanted in where.items():
        found = table.text(name) == str(wanted)
        if table.holds_numbers(name) and re.fullmatch(r"-?\d+(\.\d+)?", str(wanted)):
            found |= table.numbers(name) == float(wanted)
        if not found.any():
            known = suggestion(str(wanted), table.labels(name)[0])
            raise InputError.at(table.source, f'no row has "{wanted}" in column "{name}". {known}')
        keep &= found
    return keep


def _complete(table: Table, group: str, rows: NDArray[np.intp], numbers: NDArray[np.float64]) -> Specimens:
    values, owners = numbers[rows].reshape(-1, numbers.shape[2]), np.repeat(rows, numbers.shape[1])
    empty = np.isnan(values).any(axis=1)
    notes = (
        f"{empty.sum()} of {len(values)} results are empty and left out ({_lines(table, owners[empty])}).",
    )
    return Specimens(table, group, owners[~empty], values[~empty], notes if empty.any() else ())


def _lines(table: Table, rows: NDArray[np.intp]) -> str:
    distinct = np.unique(rows)
    return f"line{'s' * (len(distinct) > 1)} {some([table.line(int(row)) for row in distinct], _MOST_LINES)}"
