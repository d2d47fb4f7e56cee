"""The rows of an Excel or OpenDocument sheet, as text."""

import io
import zipfile
import zlib
from bisect import bisect_right
from datetime import timedelta

from python_calamine import CalamineError, CalamineWorkbook

from loadatlas.datasets.errors import suggestion
from loadatlas.datasets.sources import Source
from loadatlas.datasets.tables.header import Row, is_value
from loadatlas.datasets.tables.workbooks.extent import without_far_blanks


class Copied(str):
    """The text of a merged cell, in a row below its first."""

    __slots__ = ()


def sheet_rows(source: Source, sheet: str | int | None) -> tuple[str, list[Row]]:
    """The name and the rows of the chosen sheet, or of the only one that holds numbers."""
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(without_far_blanks(source)))
        names = book.sheet_names if sheet is None else [_named_sheet(source, book.sheet_names, sheet)]
        sheets = {name: rows for name in names if (rows := _rows(book, name))}
    except (CalamineError, zipfile.BadZipFile, zlib.error, OSError):
        raise source.error("the workbook is corrupt or locked by a password. Save it again.") from None
    tables = [name for name, rows in sheets.items() if _holds_numbers(rows)] or list(sheets)
    if not tables:
        raise source.error("the sheet is empty. Check the file, or set sheet (--sheet).")
    if len(tables) > 1:
        raise source.error(f"several sheets hold tables. Set sheet (--sheet). {suggestion('', tables)}")
    return tables[0], sheets[tables[0]]


def _named_sheet(source: Source, names: list[str], sheet: str | int) -> str:
    for name in names:
        if name.strip().casefold() == str(sheet).strip().casefold():
            return name
    if str(sheet).isdecimal() and 1 <= int(sheet) <= len(names):
        return names[int(sheet) - 1]
    raise source.error(f'there is no sheet "{sheet}". {suggestion(str(sheet), names)}')


def _rows(book: CalamineWorkbook, name: str) -> list[Row]:
    sheet = book.get_sheet_by_name(name)
    # The library starts at the sheet's first cell that holds anything.
    top, left = sheet.start or (0, 0)
    rows = (
        Row(line, [_text(cell) for cell in cells])
        for line, cells in enumerate(sheet.to_python(), top + 1)
        if cells.count("") < len(cells)
    )
    filled = [row for row in rows if any(cell.strip() for cell in row.cells)]
    lines = [row.line for row in filled]
    for (first, column), (last, _) in sheet.merged_cell_ranges or ():
        merged = filled[bisect_right(lines, first) : bisect_right(lines, last + 1)]
        if merged and merged[0].line == first + 1 and column >= left:
            _fill_down(merged, column - left)
    return filled


def _fill_down(rows: list[Row], column: int) -> None:
    """A merged cell belongs to each of its rows of data. In a header it names its column once."""
    if len(rows) > 1 and column < len(rows[0].cells):
        for row in (row for row in rows[1:] if any(map(is_value, row.cells))):
            row.cells[column] = Copied(rows[0].cells[column])


def _text(cell: object) -> str:
    if isinstance(cell, float):
        text = f"{cell:.15g}"
        # A fourth decimal tells a true 1.234 from text in which the point might group thousands.
        return f"{text}0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(cell, timedelta):
        return f"{cell // timedelta(hours=1)}:{cell.seconds // 60 % 60:02}"
    return str(cell)


def _holds_numbers(rows: list[Row]) -> bool:
    return sum(any(map(is_value, row.cells)) for row in rows[:500]) >= 2
