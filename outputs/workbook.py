"""An Excel workbook of tables.

The sheets are built column by column with Arrow's string kernels, because a cell-by-cell library
would take longer than the rest of a large run (benchmarks/workbook.py). Text is written as shared
strings, which Excel never evaluates.
"""

import zipfile
from collections.abc import Iterator, Mapping
from io import BytesIO

import pyarrow as pa
import pyarrow.compute as pc

_MOST_ROWS = 1_048_575
_ROWS_AT_ONCE = 10_000
_MOST_CHARACTERS = 32_767
_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_CONTENT = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_STYLES = (
    f'<styleSheet xmlns="{_MAIN}"><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2">'
    '<fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>'
    '<cellXfs count="2"><xf xfId="0"/><xf xfId="0" fontId="1" applyFont="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)

_Texts = dict[str, int]
"""The number of each distinct text of a workbook."""


def workbook(tables: Mapping[str, pa.Table]) -> bytes:
    """An .xlsx file with one sheet per table; a table too long for a sheet goes on in the next."""
    sheets = {
        name if start == 0 else f"{name}_{start // _MOST_ROWS + 1}": table.slice(start, _MOST_ROWS)
        for name, table in tables.items()
        for start in range(0, max(len(table), 1), _MOST_ROWS)
    }
    parts = {f"worksheets/sheet{k}.xml": "worksheet" for k in range(1, len(sheets) + 1)}
    parts |= {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}
    listed = "".join(f'<sheet name="{name}" sheetId="{k}" r:id="r{k}"/>' for k, name in enumerate(sheets, 1))
    book = f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}"><sheets>{listed}</sheets></workbook>'
    documents = {
        "[Content_Types].xml": _content_types({"workbook.xml": "sheet.main", **parts}),
        "_rels/.rels": _relationships({"xl/workbook.xml": "officeDocument"}),
        "xl/_rels/workbook.xml.rels": _relationships(parts),
        "xl/workbook.xml": book,
        "xl/styles.xml": _STYLES,
    }
    buffer = BytesIO()
    texts: _Texts = {}
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, document in documents.items():
            archive.writestr(name, _XML + document)
        for k, table in enumerate(sheets.values(), 1):
            with archive.open(f"xl/worksheets/sheet{k}.xml", "w") as file:
                file.writelines(_sheet(table, texts))
        archive.writestr("xl/sharedStrings.xml", _shared_strings(texts))
    return buffer.getvalue()


def _content_types(parts: Mapping[str, str]) -> str:
    links = (
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    )
    items = (
        f'<Override PartName="/xl/{name}" ContentType="{_CONTENT}.{kind}+xml"/>'
        for name, kind in parts.items()
    )
    return f'<Types xmlns="{_PACKAGE}/content-types">{links}{"".join(items)}</Types>'


def _relationships(parts: Mapping[str, str]) -> str:
    items = (
        f'<Relationship Id="r{k}" Type="{_RELATIONS}/{kind}" Target="{name}"/>'
        for k, (name, kind) in enumerate(parts.items(), 1)
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{"".join(items)}</Relationships>'


def _sheet(table: pa.Table, texts: _Texts) -> Iterator[bytes]:
    header = "".join(_text_cells(table.column_names, texts, style=' s="1"'))
    widths = "".join(
        f'<col min="{k}" max="{k}" width="{_width(name, table[name])}" customWidth="1"/>'
        for k, name in enumerate(table.column_names, 1)
    )
    frozen = '<sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView>'
    yield (
        f'{_XML}<worksheet xmlns="{_MAIN}"><sheetViews>{frozen}</sheetViews><cols>{widths}</cols>'
        f"<sheetData><row>{header}</row>"
    ).encode()
    for start in range(0, len(table), _ROWS_AT_ONCE):
        columns = table.slice(start, _ROWS_AT_ONCE).columns
        cells = [_cells(column.combine_chunks(), texts) for column in columns]
        yield _end_to_end(pc.binary_join_element_wise("<row>", *cells, "</row>", ""))
    yield b"</sheetData></worksheet>"


def _end_to_end(pieces: pa.Array) -> bytes:
    return bytes(pc.binary_join(pa.ListArray.from_arrays([0, len(pieces)], pieces), "")[0].as_buffer())


def _width(name: str, column: pa.ChunkedArray) -> int:
    longest = pc.max(pc.utf8_length(column)).as_py() if pa.types.is_string(column.type) else 10
    return int(min(max(len(name), longest or 0) + 3, 70))


def _cells(column: pa.Array, texts: _Texts) -> pa.Array:
    if pa.types.is_floating(column.type):
        column = pc.if_else(pc.is_finite(column), column, None)
    if pa.types.is_boolean(column.type):
        cells = pc.if_else(column, '<c t="b"><v>1</v></c>', '<c t="b"><v>0</v></c>')
    elif pa.types.is_floating(column.type) or pa.types.is_integer(column.type):
        cells = pc.binary_join_element_wise("<c><v>", column.cast(pa.string()), "</v></c>", "")
    else:
        distinct = column.cast(pa.string()).dictionary_encode()
        cells = pa.array(_text_cells(distinct.dictionary.to_pylist(), texts), pa.string()).take(
            distinct.indices
        )
    return cells.fill_null("<c/>")


def _text_cells(cells: list[str], texts: _Texts, style: str = "") -> list[str]:
    return [f'<c t="s"{style}><v>{texts.setdefault(cell, len(texts))}</v></c>' for cell in cells]


def _shared_strings(texts: _Texts) -> str:
    text = pc.utf8_slice_codeunits(pa.array(list(texts), pa.string()), 0, _MOST_CHARACTERS)
    text = pc.replace_substring_regex(text, r"[\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}]", "\ufffd")
    text = pc.replace_substring_regex(text, r"_(x[0-9A-Fa-f]{4}_)", r"_x005F_\1")  # Excel's own escapes.
    for character, entity in (("&", "&amp;"), ("<", "&lt;"), (">", "&gt;")):
        text = pc.replace_substring(text, character, entity)
    items = "".join(f'<si><t xml:space="preserve">{each}</t></si>' for each in text.to_pylist())
    return f'{_XML}<sst xmlns="{_MAIN}">{items}</sst>'
