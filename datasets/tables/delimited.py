"""Tables in text: the separator, the rows, and the refusal of rows that are cut short."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice, pairwise

import pyarrow as pa
import pyarrow.csv

from loadatlas.datasets.sources import MOST_LINE_BYTES, Source
from loadatlas.datasets.tables.header import (
    SAMPLE_ROWS,
    Header,
    Row,
    find_header,
    is_units,
    is_value,
    unnamed,
)
from loadatlas.datasets.tables.names import heading
from loadatlas.datasets.tables.numbers import USUAL_MISSING, is_missing, written
from loadatlas.datasets.tables.options import TableOptions

ONE_COLUMN = "\x1f"
"""A separator that no text holds."""

_EXCEL_HINT = re.compile(rb'"?sep=(.)"?\n', re.I)
_NOT_A_ROW = re.compile(r"# |#$|```|sep=.$|[-=| :+]*[-=]{3}[-=| :+]*$")
_MAY_HOLD_NOTES = re.compile(rb'\n[ \t"]*(?:#(?:[\s"]|$)|```|sep=|[-=| :+"]*[-=]{3})')
_CLOSING = re.compile(
    r"(end( of)?( data| file| report)?|eof|site closed)\W*$|(source|notes?|джерело):|©", re.I
)
_YEAR_FIRST = re.compile(r"(1[6-9]|20)\d\d\b")
_SET_SEPARATOR = 'For two columns set separator = "{0}" (--separator); for one, set decimal (--decimal).'


def rows_of(source: Source, separator: str, *, keep_comments: bool = False) -> Iterator[Row]:
    """The rows that hold anything, each with the line on which it starts."""
    lines = io.TextIOWrapper(io.BytesIO(source.data), encoding="utf-8", newline="\n")
    reader = csv.reader(
        (line.strip() + "\n" for line in lines) if separator == " " else lines,
        delimiter=separator,
        skipinitialspace=True,
        strict=source.data.count(b'"') % 2 == 1,
    )
    line = 1
    try:
        for cells in reader:
            text = separator.join(cells).strip()
            is_note = _NOT_A_ROW.match(text) and not (keep_comments and text.startswith("# "))
            if any(cell.strip(" \t\u00a0") for cell in cells) and not is_note:
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error:
        cause = "a quotation mark is not closed, or a cell is endless: the file is cut short or corrupt."
        raise source.error(f"{cause} Correct the line.", line) from None


def sniff(source: Source, options: TableOptions) -> tuple[str, Header]:
    """The separator and the header."""
    separator = options.separator or _separator(source, options)
    rows = list(
        islice(rows_of(source, separator, keep_comments=True), SAMPLE_ROWS + (options.header_row or 0))
    )
    if not rows:
        raise source.error("the file holds no table. Export it again.")
    rows = _aligned(source, rows) if separator == " " else rows
    return separator, find_header(rows, source.name, options.header_row, has_groups=separator != " ")


def _aligned(source: Source, rows: list[Row]) -> list[Row]:
    """Between runs of spaces, a row of units has no cell for a column without one. Its layout shows which."""
    lines = source.data[: offset_after(source, rows[-1].line)].decode().split("\n")
    for k, (above, row) in enumerate(pairwise(rows), 1):
        if len(row.cells) < len(above.cells) and lines[row.line - 1][:1] == " " and is_units(row):
            centres, own = (
                [sum(word.span()) for word in re.finditer(r"\S+", lines[each.line - 1])]
                for each in (above, row)
            )
            places = [min(range(len(centres)), key=lambda j: abs(centres[j] - centre)) for centre in own]
            cells = dict(zip(places, row.cells, strict=False))
            rows[k] = Row(row.line, [cells.get(j, "") for j in range(len(centres))])
    return rows


def _separator(source: Source, options: TableOptions) -> str:
    if hint := _EXCEL_HINT.match(source.data):
        return hint[1].decode(errors="replace")
    numbered = enumerate(islice(io.BytesIO(source.data), 2 * SAMPLE_ROWS), 1)
    lines = {
        k: text
        for k, line in numbered
        if (text := line.decode().strip(" \n")).strip() and not _NOT_A_ROW.match(text)
    }
    bare = [re.sub(r'"[^"]*"', "x", line) for line in lines.values()]
    tail = bare[len(bare) // 2 :]
    for separator in "\t;|":
        if _splits(tail, separator):
            return separator
    if tail and sum(written(line) is not None for line in tail) > 0.7 * len(tail):
        return _separator_of_numbers(source, lines, options)
    if _splits(tail, ","):
        return ","
    widths = Counter(len(line.split()) for line in tail)
    if tail and 1 not in widths and sum(map(_ends_with_value, tail)) > 0.7 * len(tail):
        return " "
    return next((separator for separator in "\t;," if bare and separator in bare[0]), ONE_COLUMN)


def _ends_with_value(line: str) -> bool:
    *before, last = (word.rstrip("*#") for word in line.split())
    return is_value(last) or (
        (is_value(before[-1]) or is_missing(before[-1]))
        and (is_missing(last) or sum(map(is_value, before)) > 2)
    )


def _splits(lines: Sequence[str], separator: str) -> bool:
    return sum(separator in line for line in lines) > len(lines) / 2


def _separator_of_numbers(source: Source, lines: Mapping[int, str], options: TableOptions) -> str:
    """Tell one column of ``12,5`` or ``1 250`` from two columns of whole numbers."""
    first = next(k for k, line in lines.items() if written(line))
    title = next((line for k, line in reversed(list(lines.items())) if k < first), None)
    numbers = [line for line in lines.values() if written(line)]
    mark = "," if any("," in line for line in numbers) else " "
    split = [mark in line and not line[-1].isalpha() for line in numbers]
    if options.decimal == "," or (title and (mark not in title or title[0] == title[-1] == '"')):
        return ONE_COLUMN
    if mark == "," and all(_YEAR_FIRST.match(line) for line in numbers):
        return ","
    if title and mark == ",":
        one_name = heading(title).unit and heading(title.rpartition(",")[0]).unit is None
        bare_unit = heading(f"x, {title.rpartition(',')[2]}").words == ("x",)
        return ONE_COLUMN if one_name and bare_unit and (", " in title or not all(split)) else ","
    if not all(split) or options.decimal or (title and len(title.split()) != 2):
        return ONE_COLUMN
    remedy = _SET_SEPARATOR.format("space" if mark == " " else mark)
    raise source.error(f'"{lines[first]}" could be one number or two. {remedy}', first)


def offset_after(source: Source, line: int) -> int:
    offset = 0
    for _ in range(line):
        offset = source.data.find(b"\n", offset) + 1 or len(source.data)
    return offset


def parse_in_one_go(
    source: Source, offset: int, separator: str, width: int, types: Mapping[int, pa.DataType]
) -> list[pa.Array] | None:
    """The chosen columns of an even table; None if some row does not fit."""
    data = source.data
    quoted = data.find(b'"', offset) >= 0
    if quoted and (data.count(b'"', offset) % 2 or f'{separator} "'.encode() in data):
        return None
    try:
        parsed = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(data).slice(offset)),
            *_parsing(separator, width, quoted, tuple(types.items())),
        )
    except pa.ArrowInvalid:
        return None
    return arrays(parsed)


@lru_cache(64)
def _parsing(
    separator: str, width: int, quoted: bool, kinds: tuple[tuple[int, pa.DataType], ...]
) -> tuple[object, ...]:
    """Arrow's options, which the files of one network share."""
    types = dict(kinds)
    return (
        pyarrow.csv.ReadOptions(
            column_names=[str(k) for k in range(width)], use_threads=False, block_size=4 * MOST_LINE_BYTES
        ),
        pyarrow.csv.ParseOptions(
            delimiter=separator, quote_char='"' if quoted else False, newlines_in_values=quoted
        ),
        pyarrow.csv.ConvertOptions(
            check_utf8=False,
            column_types={str(k): kind for k, kind in types.items()},
            include_columns=[str(k) for k in types],
            null_values=USUAL_MISSING,
        ),
    )


def arrays(table: pa.Table) -> list[pa.Array]:
    return [
        column.chunk(0) if column.num_chunks == 1 else column.combine_chunks() for column in table.columns
    ]


def text_columns(source: Source, separator: str, header: Header, keep: Sequence[int]) -> list[pa.Array]:
    """The chosen columns as text, without empty rows and comments."""
    offset, width = offset_after(source, header.last_line), len(header.names)
    source = _without_closing_lines(_without_empty_end(source, separator), offset, separator, width)
    if separator != " " and not _has_odd_lines(source, offset, separator):
        # Some publishers end each row, but not the header, with a separator.
        closed = source.data[offset : source.data.find(b"\n", offset)].endswith(separator.encode())
        for extra in range(1 + closed):
            types = dict.fromkeys([*keep, *range(width, width + extra)], pa.string())
            columns = parse_in_one_go(source, offset, separator, width + extra, types)
            if columns and (not extra or columns.pop().unique().to_pylist() == [""]):
                return columns
    rows = data_rows(source, separator, header)
    return [pa.array([row.cells[k] for row in rows], pa.string()) for k in keep]


def _without_empty_end(source: Source, separator: str) -> Source:
    """Spreadsheets leave rows of bare separators under the data."""
    end = source.data.find(b"\n", len(source.data.rstrip(f" \n{separator}".encode()))) + 1
    return replace(source, data=source.data[:end]) if 0 < end < len(source.data) else source


def _without_closing_lines(source: Source, offset: int, separator: str, width: int) -> Source:
    """Publishers end a table with "end data", a licence or the date of the export."""
    data, end = source.data, len(source.data)
    while width > 1 and (start := data.rfind(b"\n", 0, end - 1) + 1) > offset:
        line = data[start:end].decode().strip(f" \n{separator}")
        text = line.strip('"') if re.fullmatch(r'"[^"]*"', line) else line
        is_one_cell = separator == " " or text != line or not re.search(rf"{re.escape(separator)}\S", line)
        # A line that was cut short starts as the one above it does.
        above = data[data.rfind(b"\n", 0, start - 1) + 1 : start].decode().lstrip(' "')
        if not is_one_cell or not is_closing(text) or above.startswith(text[:8]):
            break
        end = start
    return source if end == len(data) else replace(source, data=data[:end])


def is_closing(text: str) -> bool:
    words = text.split()
    is_sentence = len(words) >= 4 and sum(word.isalpha() for word in words) >= 0.4 * len(words)
    is_sentence &= len(words) >= 7 or re.search("[.,:(]", text) is not None
    return bool(_CLOSING.match(text)) or (is_sentence and words[0][0].isalpha() and not is_value(words[-1]))


def _has_odd_lines(source: Source, offset: int, separator: str) -> bool:
    data, start = (source.data, offset - 1) if offset else (b"\n" + source.data, 0)
    blank = re.compile(rb'\n[ \t"\xc2\xa0%s]+(?:\n|$)' % re.escape(separator.encode()))
    return bool(_MAY_HOLD_NOTES.search(data, start) or blank.search(data, start))


def data_rows(source: Source, separator: str, header: Header) -> list[Row]:
    """The rows under the header, each as wide as the header."""
    rows = [row for row in rows_of(source, separator) if row.line > header.last_line]
    width = len(header.names)
    needed = max(k for k, name in enumerate(header.names) if k == 0 or not name.startswith("column ")) + 1
    needed = width if header.names[0].startswith("column ") else needed
    # Past a column with no name and no values lies the margin, whose notes end when they end.
    gaps = (k for k in range(2, needed) if header.names[k] == unnamed(k) and header.names[0] != unnamed(0))
    needed = next((k for k in gaps if not any(row.cells[k : k + 1] > [""] for row in rows)), needed)
    del rows[footnotes_start(rows, width) :]
    for line, cells in rows:
        if len(cells) < needed:
            raise source.error(_too_few(rows, line, len(cells), width), line)
        if any(cell.strip() for cell in cells[width:]) and not _is_margin(cells, width, separator):
            cause = f"{len(cells)} cells where {width} are expected."
            remedy = "Put text and decimal commas in quotes, or set separator or header_row (--separator)."
            raise source.error(f"{cause} {remedy}", line)
        cells.extend([""] * (width - len(cells)))
    return rows


def _is_margin(cells: list[str], width: int, separator: str) -> bool:
    """Whether the cells past the table are a remark, and not values that a stray separator pushed there."""
    if any(map(is_value, cells[width:])):
        return False
    if separator != " ":
        return not cells[width].strip()
    return not any(map(is_missing, cells[width:])) and not any(cell.isalpha() for cell in cells[:width])


def _too_few(rows: Sequence[Row], line: int, count: int, width: int) -> str:
    if sum(len(row.cells) == count for row in rows) == 1:
        remedy = "Correct the line, or get the file again."
        if line == rows[-1].line and any(map(is_value, rows[-1].cells)):
            return f"only {count} of {width} cells: the file is cut short or corrupt. {remedy}"
        return f"only {count} of {width} cells: the line is cut short, or is not a row of the table. {remedy}"
    return (
        f"this and other rows have {count} cells, but the header has {width}. Fill in the rows with "
        "separators, or set header_row (--header-row) to the line that names their columns."
    )


def footnotes_start(rows: Sequence[Row], width: int) -> int:
    """Where the notes under a table begin: sentences of one cell each, most often below an empty line."""
    start = len(rows)
    for k in range(len(rows) - 1, 0, -1):
        filled = [cell for cell in rows[k].cells if cell.strip()]
        if len(filled) != 1 or is_value(filled[0]) or len(filled[0].split()) < (2 if width > 1 else 3):
            break
        if rows[k].line > rows[k - 1].line + 1 or (
            width > 2 and len(rows[k].cells) > 1 and is_closing(filled[0])
        ):
            start = k
    return start
