"""A table whose columns are read as numbers, text or times on request."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.tables.names import first_matching, heading, unit_in_context
from loadatlas.datasets.tables.numbers import (
    CellError,
    careful_numbers,
    is_missing,
    plain_numbers,
    proven_marks,
    written,
)
from loadatlas.datasets.tables.options import TableOptions
from loadatlas.datasets.tables.times import Times, parse_times, typed_times

_MISSING_CODES = (-999.0, -999.9, -9999.0, -9999.9, -99999.0, -32768.0)
_SAMPLE_ROWS = 200
_MOST_LINES = 6
_FEWEST_SUMMED = 5
"""Among fewer values, the last may well be the sum of the others by chance."""
_LABEL = re.compile(
    r"(water|winter|hydro)?(year|yr|season)|winter|wy|month|day|date|time|#|no|nr|n|n .*|number"
    r"|index|row|(.* )?id"
    r"|station|stn|site|batch|lot|specimen|sample|test|(specimen|sample|test) (no|number)|unnamed.*"
    r"|(water|winter) year|lat|lon|latitude|longitude"
    r"|рік|роки|зима|сезон|місяць|день|дата|час|no [зп] п|номер.*|станція|партія|зразок|no зразка"
)


def _tidy_texts(texts: pa.Array) -> pa.Array:
    """One spelling for texts that look alike, and 249 for the 249.0 that a data frame makes of an id."""
    if not pc.all(pc.string_is_ascii(texts)).as_py():
        texts = pc.replace_substring(pc.utf8_normalize(texts, "NFC"), "\u00a0", " ")
        texts = pc.replace_substring_regex(texts, "[\u200b\ufeff]", "")
    texts = pc.utf8_trim_whitespace(texts)
    if (
        pc.any(pc.ends_with(texts, ".0")).as_py()
        and pc.all(pc.match_substring_regex(texts, r"^(\d+\.0)?$")).as_py()
    ):
        return pc.replace_substring(texts, ".0", "")
    return texts


def _as_code(text: str) -> float | str:
    return number.value(number.marks[0]) if (number := written(text)) else text.strip()


@dataclass(frozen=True, eq=False)
class Table:
    """Columns are named as in the header; letter case, spacing and a missing unit do not matter."""

    path: Path
    source: str
    """The file, with its sheet or archive member, for messages."""
    names: tuple[str, ...]
    columns: Sequence[pa.Array] = field(repr=False)
    options: TableOptions
    find_lines: Callable[[], Sequence[int]] | None = field(default=None, repr=False)
    """Gives each row's line in the file, which is only worked out when needed. None: there are no lines."""
    separator: str = ","
    notes: tuple[str, ...] = ()
    """Warnings for the user, such as of rows that were left out."""
    copied: frozenset[tuple[int, str]] = field(default=frozenset(), repr=False)
    """The line and the column of each cell that only repeats a merged cell above it."""

    def __len__(self) -> int:
        return len(self.columns[0])

    @cached_property
    def _lines(self) -> Sequence[int]:
        return self.find_lines() if self.find_lines else range(1, len(self) + 1)

    @cached_property
    def _positions(self) -> dict[str, int]:
        counts = Counter(self.names)
        return {name: k for k, name in enumerate(self.names) if counts[name] == 1}

    def line(self, row: int) -> int:
        """The line of the file on which a row, counted from 0, starts."""
        return self._lines[row]

    def lines(self, rows: Sequence[int] | NDArray[np.intp]) -> str:
        """Rows in words, as in "lines 4, 9"."""
        distinct = np.unique(rows)
        shown = ", ".join(str(self.line(int(row))) for row in distinct[:_MOST_LINES])
        return f"line{'s' * (len(distinct) > 1)} {shown}{', …' * (len(distinct) > _MOST_LINES)}"

    def take(self, rows: NDArray[np.intp]) -> "Table":
        """Some of the rows, which keep their lines."""
        columns = [column.take(rows) for column in self.columns]
        return replace(self, columns=columns, find_lines=lambda: [self.line(row) for row in rows.tolist()])

    def without(self, *names: str | None) -> "Table":
        kept = [k for k, name in enumerate(self.names) if name not in names]
        return replace(
            self, names=tuple(self.names[k] for k in kept), columns=[self.columns[k] for k in kept]
        )

    def with_column(self, name: str, cells: pa.Array) -> "Table":
        columns = [cells if each == name else old for each, old in zip(self.names, self.columns, strict=True)]
        return replace(self, columns=columns)

    def error(self, row: int, message: str) -> InputError:
        if self.find_lines is None:
            return InputError.at(f"{self.source}, row {row + 1}", message)
        return InputError.at(self.source, message, line=self.line(row))

    def find(self, *synonyms: str) -> str | None:
        """The column that matches the earliest synonym, or None."""
        found = first_matching(self.names, synonyms)
        if len(found) > 1:
            cause = f'the columns "{found[0]}" and "{found[1]}" cannot be told apart.'
            raise InputError.at(self.source, f"{cause} Rename one of them.")
        return found[0] if found else None

    def column(self, name: str) -> str:
        """The column's name as the header has it."""
        if (found := name if name in self._positions else self.find(name)) is None:
            raise InputError.at(self.source, f'there is no column "{name}". {suggestion(name, self.names)}')
        return found

    def _array(self, name: str) -> pa.Array:
        return self.columns[self._positions[name if name in self._positions else self.column(name)]]

    def cells(self, name: str) -> pa.Array:
        """The column as Arrow text, exactly as written."""
        array = self._array(name)
        if pa.types.is_floating(array.type):
            array = pc.if_else(pc.is_nan(array), None, array)
        try:
            text = array.cast(pa.string())
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
            cause = f'the column "{name}" holds {array.type}, not numbers, text or times.'
            raise InputError.at(self.source, f"{cause} Name another column.") from None
        return text.fill_null("") if text.null_count else text

    def labels(self, name: str) -> tuple[list[str], NDArray[np.intp]]:
        """The distinct texts of a column, and for each row the position of its text among them."""
        encoded = self.cells(name).dictionary_encode()
        texts = _tidy_texts(encoded.dictionary).dictionary_encode()
        codes = texts.indices.to_numpy().astype(np.intp)[encoded.indices.to_numpy()]
        return texts.dictionary.to_pylist(), codes

    def text(self, name: str) -> NDArray[np.str_]:
        """Trimmed text; ``""`` for an empty cell."""
        texts, codes = self.labels(name)
        return np.array(texts, dtype=np.str_)[codes]

    def numbers(self, name: str) -> NDArray[np.float64]:
        """Finite numbers; NaN for an empty cell and for codes such as -9999."""
        array = self._array(name)
        if pa.types.is_float64(array.type) or pa.types.is_integer(array.type):
            values = np.asarray(array.to_numpy(zero_copy_only=False, writable=True), dtype=np.float64)
        else:
            values = self._parsed_numbers(name)
        lowest, highest = np.fmin.reduce(values, initial=0.0), np.fmax.reduce(values, initial=0.0)
        if np.isinf(lowest) or np.isinf(highest):
            raise self.cell_error(name, int(np.argmax(np.isinf(values))), "is not finite. Correct it.")
        if lowest <= _MISSING_CODES[0] or self.options.missing:
            own = [n.value(n.marks[0]) for text in self.options.missing if (n := written(text))]
            values[np.isin(values, [*_MISSING_CODES, *own])] = np.nan
        return values

    def equals(self, name: str, codes: Sequence[str]) -> NDArray[np.bool_]:
        """The rows that hold one of some texts or numbers, however the number is written."""
        wanted = {_as_code(code) for code in codes}
        texts, positions = self.labels(name)
        return np.array([_as_code(text) in wanted for text in texts], dtype=bool)[positions]

    def _without_missing(self, name: str) -> pa.Array:
        cells = self.cells(name)
        if not self.options.missing:
            return cells
        return pc.if_else(pc.is_in(pc.utf8_trim_whitespace(cells), pa.array(self.options.missing)), "", cells)

    def _parsed_numbers(self, name: str) -> NDArray[np.float64]:
        cells, decimal = self._without_missing(name), self.options.decimal
        values = plain_numbers(cells, decimal=decimal, trust_points=self.separator == ",")
        if values is not None:
            return values.copy()
        unit = self.unit(name)
        try:
            return careful_numbers(
                cells,
                decimal=decimal,
                is_unit=lambda spelling: unit_in_context(spelling, name) == unit,
                usual_mark=self._usual_mark,
                commas_are_decimal=self.separator == ";",
            )
        except CellError as error:
            raise self.cell_error(name, error.row, str(error)) from None

    def _usual_mark(self) -> str | None:
        texts = (array for array in self.columns if pa.types.is_string(array.type))
        marks = proven_marks(cell or "" for array in texts for cell in array[:_SAMPLE_ROWS].to_pylist())
        return marks.pop() if len(marks) == 1 else None

    def times(self, name: str) -> Times:
        """``datetime64[s]``; NaT for an empty cell."""
        array, options = self._array(name), self.options
        if pa.types.is_timestamp(array.type) or pa.types.is_date(array.type):
            return typed_times(array)
        try:
            cells = self._without_missing(name)
            return parse_times(cells, day_first=options.day_first, date_format=options.date_format)
        except CellError as error:
            raise self.cell_error(name, error.row, str(error)) from None

    def cell_error(self, name: str, row: int, cause: str) -> InputError:
        """An error that quotes a cell; ``cause`` goes on from there, as in "is not a number."."""
        cell = self.cells(name)[row].as_py().strip()
        shown = cell if len(cell) <= 40 else f"{cell[:40]}…"
        if (
            row == 0
            and self.find_lines
            and re.fullmatch(r"(?!inf)\w\D+", cell)
            and self.options.header_row is None
        ):
            cause += f" If this line holds the column names, set header_row = {self.line(0)} (--header-row)."
        return self.error(row, f'"{shown}" in column "{self.column(name)}" {cause}')

    def _sample(self, name: str) -> list[str]:
        """Some distinct cells that are not empty. A station's column may be empty for decades."""
        for array in (self._array(name)[: 5 * _SAMPLE_ROWS], self._array(name)):
            cells = replace(self, names=(name,), columns=[array])._without_missing(name)
            if sample := [cell for cell in cells.unique()[:_SAMPLE_ROWS].to_pylist() if not is_missing(cell)]:
                return sample
        return []

    def unit(self, name: str) -> str | None:
        """The unit that the header states, or else the one typed beside the numbers."""
        name = self.column(name)
        unit = heading(name).unit or (unit_in_context(name, name) if len(name) > 1 else None)
        if unit or not pa.types.is_string(self._array(name).type):
            return unit
        typed = next((number.unit for cell in self._sample(name) if (number := written(cell))), None)
        return unit_in_context(typed, name) if typed else None

    def is_numeric(self, name: str) -> bool:
        """Whether the file itself gives the column a numeric type."""
        kind = self._array(name).type
        return bool(pa.types.is_floating(kind) or pa.types.is_integer(kind))

    def is_text(self, name: str) -> bool:
        """Whether a column is untyped text, as all are in a workbook or a CSV file that is read in full."""
        kind = self._array(name).type
        kind = kind.value_type if pa.types.is_dictionary(kind) else kind
        return bool(pa.types.is_string(kind) or pa.types.is_large_string(kind))

    def holds_numbers(self, name: str) -> bool:
        return self.holds(name, lambda cell: written(cell.strip(" <≤*#")) is not None)

    def holds(self, name: str, is_wanted: Callable[[str], bool]) -> bool:
        """Whether at least half of what is written in a column passes a test."""
        if self.names.count(name) > 1:
            return False
        if pa.types.is_nested(self._array(name).type) or pa.types.is_binary(self._array(name).type):
            return False
        sample = self._sample(name)
        return bool(sample) and 2 * sum(map(is_wanted, sample)) >= len(sample)

    def value_column(self, name: str | None = None) -> str:
        """The named column, or else the only one that holds numbers and is not a year, id or row number."""
        column = self._measured_column() if name is None else self.column(name)
        try:
            values = self.numbers(column)
        except InputError:
            return column  # Whoever reads the values knows their marks, or names the cell.
        rows = np.flatnonzero(np.nan_to_num(values))
        if len(rows) > _FEWEST_SUMMED and math.isclose(values[rows[:-1]].sum(), values[rows[-1]]):
            raise self.cell_error(
                column, int(rows[-1]), "is the sum of the values above it. Delete the total."
            )
        return column

    def _measured_column(self) -> str:
        if len(self.names) == 1 and not self.find("year", "water year", "date", "рік", "дата"):
            return self.names[0]
        numeric = [each for each in self.names if self.holds_numbers(each)]
        plausible = [each for each in numeric if not self._is_label(each)]
        if len(plausible) == 1:
            return plausible[0]
        cause = "several columns hold numbers" if plausible else "no column holds measured numbers"
        choices = suggestion("", plausible or self.names)
        raise InputError.at(self.source, f"{cause}. Name one with column (--column). {choices}")

    def _is_label(self, name: str) -> bool:
        if heading(name).unit:
            return False
        if _LABEL.fullmatch(" ".join(heading(name).words)):
            return True
        cells = self._sample(name)
        if len(cells) < 4 or not all(cell.strip().isdecimal() and len(cell) < 10 for cell in cells):
            return False
        return bool(np.mean(np.abs(np.diff([int(cell) for cell in cells])) == 1) >= 0.8)
