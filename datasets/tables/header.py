"""Finding the header among titles, notes, smaller tables and rows of units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.sources import MOST_COLUMNS
from loadatlas.datasets.tables.names import heading, unit_in_context
from loadatlas.datasets.tables.numbers import is_missing, written

SAMPLE_ROWS = 300
_DATE = re.compile(r"\d{1,4}[-/. ]+\w{1,9}[-/., ]+\d|[A-Za-z]{3,9}\.? \d{1,2},? \d{4}")
_CLOCK_OR_ANGLE = re.compile(r"[-+]?\d{1,3}([.,]\d+)?[:°]|\d{4}[-/]\d\d?$")
_ROW_NAME = re.compile(
    r"station|station[ _](id|name)|stn|site|name|id|city|year|date|specimen|sample|no|№|value|load|strength"
    r"|станція|метеостанція|назва|місто|рік|дата|зразок|значення|міцність",
    re.I,
)
SUMMARY_WORDS = (
    r"(grand |sub)?totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|std|sd|s\.d|st[d.]? ?dev"
    r"|standard deviation|variance|cov|cv|coefficient of variation|count|characteristic|mittelwert|summe"
    r"|moyenne|średnia|в?сього|усього|разом|сума|середнє|мінімум|максимум|скв|стандартне відхилення"
    r"|коефіцієнт варіації|нормативне|характеристичне|розрахункове|итого|всего|среднее"
    r"|mittel|promedio|průměr|gemiddelde|medelvärde|keskiarvo|x̄|standardabweichung|[eé]cart[- ]type"
)
_SUMMARY = re.compile(rf"({SUMMARY_WORDS})( (value|значення|значение))?\s*[:.]?", re.I)


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Header:
    names: tuple[str, ...]
    last_line: int
    """The data are the rows that start after this line."""


def is_date_like(cell: str) -> bool:
    return written(cell) is None and _DATE.match(cell.strip()) is not None


def is_value(cell: str) -> bool:
    """Whether a cell is a number, a date, a time of day or an angle."""
    return written(cell) is not None or bool(_DATE.match(cell.strip()) or _CLOCK_OR_ANGLE.match(cell.strip()))


def _is_text(cell: str) -> bool:
    return not is_missing(cell) and not is_value(cell)


def _filled(row: Row) -> set[int]:
    return {k for k, cell in enumerate(row.cells) if cell.strip()}


def find_header(
    rows: Sequence[Row], source: str, header_row: int | None, *, has_groups: bool = True
) -> Header:
    """The header of a table, from its first rows that are not empty.

    Without ``has_groups``, the words of a sentence above the header are not taken for groups of columns.
    """
    if max(len(row.cells) for row in rows) > MOST_COLUMNS:
        line = next(row.line for row in rows if len(row.cells) > MOST_COLUMNS)
        raise InputError.at(
            source, f"over the limit of {MOST_COLUMNS:,} columns. Split the table.", line=line
        )
    if header_row is None:
        rows = rows[_main_block(rows) :]
        position = _header_position(rows[: max(8, 20_000 // len(rows[-1].cells))])
    else:
        position = next((k for k, row in enumerate(rows) if row.line == header_row), None)
        if position is None and header_row:
            raise InputError.at(source, "header_row names a line that holds nothing.", line=header_row)
    if position is None:
        start = next((row for row in rows if any(map(is_value, row.cells))), rows[0])
        return Header(_named([""] * len(start.cells)), start.line - 1)
    names = [" ".join(cell.split()) for cell in rows[position].cells]
    names[0] = names[0].removeprefix("# ")
    above = rows[position - 1]
    if position and above.line == rows[position].line - 1 and (has_groups or len(above.cells) == len(names)):
        names = _with_groups(names, rows[position - 1].cells)
    if position + 1 < len(rows) and is_units(rows[position + 1]):
        position += 1
        names = _with_units(names, rows[position], source)
    return Header(_named(names), rows[position].line)


def _main_block(rows: Sequence[Row]) -> int:
    """Where the dated table starts, if a smaller one of other columns, such as its stations, comes first."""
    for k in range(len(rows) - 2, 0, -1):
        cells, below = rows[k].cells, rows[k + 1].cells
        if (
            rows[k].line > rows[k - 1].line + 1
            and len(cells) == len(below) > 1
            and len(cells) != len(rows[k - 1].cells)
            and not any(map(is_value, cells))
            and any(map(is_date_like, below))
            and len(rows) - k >= k
            and sum(any(map(is_date_like, row.cells)) for row in rows[:k]) < 3
        ):
            return k
    return 0


def _header_position(rows: Sequence[Row]) -> int | None:
    """The row with the most words in the columns that hold numbers or dates further down."""
    # pandas numbers the columns that have no name, and leaves the corner above its index empty.
    if rows[0].cells[1:] and rows[0].cells == ["", *map(str, range(len(rows[0].cells) - 1))]:
        return 0
    body = rows[len(rows) // 2 :][-30:]
    used = set().union(*map(_filled, body))
    columns = {k: [row.cells[k] for row in body if k < len(row.cells)] for k in used}
    valued = [
        k for k, cells in columns.items() if sum(map(is_value, cells)) >= max(1, sum(map(_is_text, cells)))
    ]
    full = [k for k, row in enumerate(rows) if _could_be_header(row, used)]
    if not valued:
        return full[0] if full else 0
    best, best_score, data_rows = None, 0, 0
    for k in full:
        cells = [rows[k].cells[j] for j in valued if j < len(rows[k].cells)]
        score = sum(map(_is_text, cells))
        data_rows = data_rows + 1 if score == 0 else 0
        # Notes above a table may hold a row of numbers; more than that is a table of its own.
        if data_rows > (4 if best is None else 1):
            break
        if best is None:
            best, best_score = (
                (k, score) if score and _heads(rows, full, k, score == len(cells)) else (None, 0)
            )
        elif not is_units(rows[k]) and score >= best_score and _displaces(rows, k, best, score - best_score):
            best, best_score = k, score
    if best is None and full and any(_ROW_NAME.fullmatch(cell.strip()) for cell in rows[full[0]].cells):
        return full[0]
    return best


def _could_be_header(row: Row, used: set[int]) -> bool:
    named = _filled(row) & used
    # Data frames are saved with no name over their first column.
    return 2 * len(named) > len(used) or (bool(named) and named == used - {min(used)})


def _heads(rows: Sequence[Row], full: list[int], k: int, all_words: bool) -> bool:
    """A row below others is a header only if a gap or its own words set it apart from a bad row of data."""
    return k == full[0] or rows[k].line > rows[k - 1].line + 1 or (all_words and len(rows[k].cells) > 2)


def _displaces(rows: Sequence[Row], later: int, earlier: int, gain: int) -> bool:
    """Whether the later of two rows of words is the header, rather than a bad row of data."""
    if gain or _is_title(rows[earlier]):
        return True
    if any(is_value(cell) for cell in rows[later].cells) or rows[later].cells == rows[earlier].cells:
        return False
    after_gap = rows[later].line > rows[later - 1].line + 1
    if not after_gap and _is_like_those_below(rows, later):
        return False
    # Of two rows that are equally full, the first stays the header if it names or measures anything.
    fewest = len(_filled(rows[earlier])) + _has_name_or_unit(rows[earlier])
    return after_gap or _has_name_or_unit(rows[later]) or len(_filled(rows[later])) >= max(3, fewest)


def _has_name_or_unit(row: Row) -> bool:
    return any(
        _ROW_NAME.fullmatch(cell.strip()) or (heading(cell).unit and not re.search(r"\d ", cell))
        for cell in row.cells
    )


def _is_like_those_below(rows: Sequence[Row], k: int) -> bool:
    """Whether a row has a text, such as S1, that the next rows have too, but for its digits."""
    own, *below = ([re.sub(r"\d+", "0", cell.strip()) for cell in row.cells] for row in rows[k : k + 4])
    return any(
        cell == other and _is_text(cell)
        for row in below
        if row != own or any(map(is_value, row))
        for cell, other in zip(own, row, strict=False)
    )


def _is_title(row: Row) -> bool:
    first = row.cells[0].strip()
    return first.startswith("# ") or first.endswith(":")


def _unit_text(cell: str) -> str:
    return cell.strip().strip("()[]")


def is_units(row: Row) -> bool:
    cells = [_unit_text(cell) for cell in row.cells if cell.strip(" -–—")]
    units = [cell for cell in cells if cell != "M" and unit_in_context(cell, "") and not cell[0].isdigit()]
    units += [cell for cell in cells if cell[:2] == "0." and unit_in_context(cell, "")]
    return 2 * len(units) >= len(cells) and not any(map(is_value, set(cells) - set(units)))


def _with_units(names: list[str], units: Row, source: str) -> list[str]:
    result = list(names)
    for k, (name, cell) in enumerate(zip(names, units.cells, strict=False)):
        unit, stated = unit_in_context(_unit_text(cell), name), heading(name).unit
        if unit and stated and unit != stated:
            cause = f'the row of units has "{cell}" under "{name}", which states {stated}.'
            raise InputError.at(source, f"{cause} Correct one of them.", line=units.line)
        if unit and not stated:
            result[k] = f"{name} ({unit})"
    return result


def _with_groups(names: list[str], above: list[str]) -> list[str]:
    """Complete names such as "min" and "max" from the merged cell above them."""
    if sum(bool(cell.strip()) for cell in above) < 2 or above[0].strip().endswith(":"):
        return names
    result, group = [], ""
    for name, cell in zip(names, [*above, *[""] * len(names)], strict=False):
        group = " ".join(cell.split()) or group
        incomplete = names.count(name) > 1 or _SUMMARY.fullmatch(name) or unit_in_context(name, "")
        result.append(cell.strip() if not name else f"{group}, {name}" if incomplete and group else name)
    return result


def _named(names: list[str]) -> tuple[str, ...]:
    return tuple(name or unnamed(k) for k, name in enumerate(names))


def unnamed(position: int) -> str:
    """What a column without a name is called."""
    return f"column {position + 1}"
