"""Reading test results: choosing rows, grouping them, and finding their units and outcomes."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.names import companions, heading
from loadatlas.datasets.units import canonical
from loadatlas.datasets.values import measured
from loadatlas.datasets.values.row_units import UNIT_NAMES

_OUTCOME_COLUMNS = ("run_out", "runout", "censored", "event", "outcome", "failed", "failure", "status")
_SURVIVED = re.compile(
    r"run ?-?_?outs?|ro|censor\w*|right|suspen\w+|surviv\w+|working|unbroken|no failure|не зруйн\w+"
)
_FAILED = re.compile(r"fail\w*|f|event|broken?|fractured?|cracked|зруйн\w+|відмова")
_PLAINLY_SURVIVED = re.compile(r"run ?-?_?out|censored|suspended|survived|unbroken|no failure|не зруйн")
_YES, _NO = ("1", "1.0", "true", "yes", "y", "x", "так"), ("0", "0.0", "false", "no", "n", "", "ні")


@dataclass(frozen=True, eq=False)
class Specimens:
    """One group's complete results: a row of ``values`` for each entry of ``rows``."""

    table: Table
    group: str
    rows: NDArray[np.intp]
    values: NDArray[np.float64]
    notes: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    """Of each column of ``values``; ``""`` where none is stated."""

    def lines(self, positions: Sequence[int] | NDArray[np.intp]) -> str:
        return self.table.lines(self.rows[positions])

    def without(self, positions: Sequence[int]) -> "Specimens":
        return replace(
            self, rows=np.delete(self.rows, positions), values=np.delete(self.values, positions, 0)
        )


def read_groups(
    table: Table,
    columns: Sequence[Sequence[str]],
    group_by: Sequence[str] = (),
    where: Mapping[str, str | float] | None = None,
    *,
    unit: str | None = None,
    in_unit: Collection[int] = (0,),
    outcome: str | None = None,
) -> list[Specimens]:
    """The groups in order of appearance. Each entry of ``columns`` is one set of paired columns.

    ``unit``, and a plain column of units, speak of the columns at the positions ``in_unit`` of each set.
    ``outcome`` is the column of run-outs, whose words are no flags.
    """
    notes = list(table.notes)
    chosen = np.flatnonzero(_matching(table, where or {}, notes))
    if not len(chosen):
        raise InputError.at(table.source, "there are no results to work on. Check the file, and any filter.")
    labels = [table.text(name) for name in group_by]
    keys = {table.column(name) for name in (*group_by, *(where or ()), *filter(None, [outcome]))}
    with_units = table.without(
        *keys - {name for paired in columns for name in paired} - {*_shared_units(table)}
    )
    numbers = np.full((len(table), len(columns), len(columns[0])), np.nan)
    stated: list[set[str | None]] = [set() for _ in columns[0]]
    for j, paired in enumerate(columns):
        for k, name in enumerate(map(table.column, paired)):
            own = with_units if k in in_unit else with_units.without(*_shared_units(table))
            # A unit that is set completes a header, and cannot overrule it.
            found = measured(own, name, unit if k in in_unit and not table.unit(name) else None, rows=chosen)
            numbers[chosen, j, k] = found.values
            stated[k].add(found.unit)
            notes += [note for note in found.notes if note not in notes]
    units = tuple(_one_unit(table, each) for each in stated)
    members: dict[str, list[int]] = {}
    for row in _without_copies(table, chosen, [name for paired in columns for name in paired], notes):
        members.setdefault(" / ".join(each[row] or "(empty)" for each in labels), []).append(row)
    first, *others = (
        replace(_complete(table, g, np.array(rows), numbers), units=units) for g, rows in members.items()
    )
    general = (note.removeprefix(f"{table.source}: ") for note in notes)
    return [replace(first, notes=(*general, *first.notes)), *others]


def _shared_units(table: Table) -> tuple[str, ...]:
    return companions(table.names, "", UNIT_NAMES)


def _without_copies(table: Table, rows: NDArray[np.intp], columns: list[str], notes: list[str]) -> list[int]:
    """A result in a merged cell is one result, however many rows it spans."""
    copies = [
        row
        for row in (rows.tolist() if table.copied else ())
        if all((table.line(row), table.column(name)) in table.copied for name in columns)
    ]
    if copies:
        notes.append(f"a result in a merged cell counts once, and not again on {table.lines(copies)}.")
    return [row for row in rows.tolist() if row not in copies]


def unit_of(specimens: Specimens, given: str | None, position: int = 0) -> str:
    """The unit of the file, or else the given one; ``""`` if neither says."""
    return _one_unit(specimens.table, {specimens.units[position], given})


def _one_unit(table: Table, said: Collection[str | None]) -> str:
    units = sorted({canonical(unit) or unit for unit in said if unit})
    if len(units) > 1:
        raise InputError.at(
            table.source, f"the results are said to be in {' and in '.join(units)}. Use one unit."
        )
    return units[0] if units else ""


def outcome_column(table: Table, column: str | None) -> str | None:
    """The named column, one with a usual name, or one whose name or cells speak of run-outs."""
    if column is not None:
        return table.column(column)
    texts = {name: table.labels(name)[0] for name in table.names if table.names.count(name) == 1}
    by_name = (
        name
        for name, cells in texts.items()
        if _is_run_out(name) is not None
        and {each.casefold() for each in cells} <= {*_YES, *_NO}
        and any(cells)
    )
    by_cells = (
        name
        for name, cells in texts.items()
        if any(_PLAINLY_SURVIVED.search(each.casefold()) for each in cells)
    )
    return table.find(*_OUTCOME_COLUMNS) or next(by_name, None) or next(by_cells, None)


def _is_run_out(name: str) -> bool | None:
    """What a yes in a column means, by its name; None if the name does not say."""
    words = " ".join(word for word in heading(name).words if word not in ("is", "has", "y", "yes", "no", "n"))
    if heading(name).stem in ("nofailure", "nofracture") or (len(words) > 1 and _SURVIVED.fullmatch(words)):
        return True
    return False if len(words) > 1 and _FAILED.fullmatch(words) else None


def run_outs(table: Table, column: str | None) -> NDArray[np.bool_]:
    """Which rows had not failed when their test ended, by the named column or one with a usual name."""
    if (name := outcome_column(table, column)) is None:
        return np.zeros(len(table), dtype=bool)
    yes_is_run_out, (texts, codes) = _is_run_out(name), table.labels(name)
    # A 1 is a run-out or a failure according to the column's name, and is not guessed otherwise.
    takes_flags = yes_is_run_out is not None
    marks_only_run_outs = all(_SURVIVED.fullmatch(text.casefold()) for text in texts if text) and any(texts)
    survived = []
    for code, text in enumerate(each.casefold() for each in texts):
        if _SURVIVED.fullmatch(text) or _FAILED.fullmatch(text):
            survived.append(bool(_SURVIVED.fullmatch(text)))
        elif takes_flags and text in (*_YES, *_NO) and (text or yes_is_run_out):
            survived.append((text in _YES) == yes_is_run_out)
        elif marks_only_run_outs:
            survived.append(False)
        else:
            remedy = 'Write "failed" or "run-out", or 1 and 0 in a column named run_out.'
            raise table.cell_error(name, int(np.argmax(codes == code)), f"is not an outcome. {remedy}")
    return np.array(survived, dtype=bool)[codes]


def _matching(table: Table, where: Mapping[str, str | float], notes: list[str]) -> NDArray[np.bool_]:
    keep = np.ones(len(table), dtype=bool)
    for name, wanted in where.items():
        found = table.text(name) == str(wanted)
        if table.holds_numbers(name) and re.fullmatch(r"-?\d+(\.\d+)?", str(wanted)):
            found |= table.numbers(name) == float(wanted)
        if not found.any():
            known = suggestion(str(wanted), table.labels(name)[0])
            raise InputError.at(table.source, f'no row has "{wanted}" in column "{name}". {known}')
        if len(empty := np.flatnonzero(keep & (table.text(name) == "") & ~found)):
            notes.append(f'rows with nothing in "{name}" are left out by the filter ({table.lines(empty)}).')
        keep &= found
    return keep


def _complete(table: Table, group: str, rows: NDArray[np.intp], numbers: NDArray[np.float64]) -> Specimens:
    values, owners = numbers[rows].reshape(-1, numbers.shape[2]), np.repeat(rows, numbers.shape[1])
    empty = np.isnan(values).any(axis=1)
    notes = (
        f"{empty.sum()} of {len(values)} results are empty and left out ({table.lines(owners[empty])}).",
    )
    return Specimens(table, group, owners[~empty], values[~empty], notes if empty.any() else ())
