"""The rows of an Excel or OpenDocument sheet, as text."""

import io
import re
import zipfile
import zlib
from datetime import timedelta

from python_calamine import CalamineError, CalamineWorkbook

from loadatlas.datasets.errors import suggestion
from loadatlas.datasets.sources import Source
from loadatlas.datasets.tables.header import Row, is_value

MOST_CELLS = 50_000_000


class Copied(str):
    """The text of a merged cell, in a row below its first."""

    __slots__ = ()


def sheet_rows(source: Source, sheet: str | int | None) -> tuple[str, list[Row]]:
    """The name and the rows of the chosen sheet, or of the only one that holds numbers."""
    try:
        _check_extent(source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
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


def _check_extent(source: Source) -> None:
    """One stray cell in a far corner would make the library fill the memory with empty ones."""
    if not source.data.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        for part in (name for name in archive.namelist() if name.startswith("xl/worksheets/")):
            places = re.findall(rb'<c r="([A-Z]{2,3}|A)(\d{1,9})"[^>/]*>', archive.read(part))
            letters = max((column for column, _ in places), key=lambda name: (len(name), name), default=b"")
            columns = sum((letter - 64) * 26**k for k, letter in enumerate(reversed(letters)))
            if columns * max((int(row) for _, row in places), default=0) > MOST_CELLS:
                raise source.error(f"a sheet spans over {MOST_CELLS:,} cells, the limit. Save it as CSV.")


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
    rows = [
        Row(line, [_text(cell) for cell in cells]) for line, cells in enumerate(sheet.to_python(), top + 1)
    ]
    filled = [row for row in rows if any(cell.strip() for cell in row.cells)]
    for (first, column), (last, _) in sheet.merged_cell_ranges or ():
        if first >= top and column >= left:
            _fill_down(rows[first - top : last - top + 1], column - left)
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
