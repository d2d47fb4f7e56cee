"""The extent of a sheet. One stray cell far away makes the library fill the memory with empty ones."""

import io
import re
import zipfile

from loadatlas.datasets.sources import Source

MOST_CELLS = 50_000_000
_SMALL_CELLS = 100_000
_MOST_SPARSE_CELLS = 3_500_000
_SPARSE_RATIO = 20

_PLACE = re.compile(rb'<(?:\w+:)?c\b[^>]*?\br="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>')
_CELL = re.compile(rb"<((?:\w+:)?c)\b([^>]*)(?<!/)>((?:(?!<(?:\w+:)?c\b).)*?)</\1>", re.S)
_SHARED = re.compile(rb"<(?:\w+:)?si\b[^>]*>((?:(?!<(?:\w+:)?si\b).)*)", re.S)
_TAG = re.compile(rb"<[^<>]*>")


def without_far_blanks(source: Source) -> bytes:
    """The workbook without the cells of mere spaces that stretch a sheet. One still too vast is refused."""
    if not source.data.startswith(b"PK"):
        return source.data
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        trimmed = {}
        for part in (name for name in archive.namelist() if name.startswith("xl/worksheets/")):
            cells, filled, corner = _extent(sheet := archive.read(part))
            if cells > max(_SMALL_CELLS, _SPARSE_RATIO * filled):
                trimmed[part] = _without_blanks(sheet, _blank_strings(archive))
                cells, filled, corner = _extent(trimmed[part])
            if cells > (most := max(_MOST_SPARSE_CELLS, min(_SPARSE_RATIO * filled, MOST_CELLS))):
                cause = f"a sheet reaches to {corner}, and so spans over {most:,} cells, the limit."
                raise source.error(f"{cause} Delete stray cells far from the table, or save it as CSV.")
        if not trimmed:
            return source.data
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as target:
            for name in dict.fromkeys(archive.namelist()):
                target.writestr(name, trimmed.get(name) or archive.read(name))
    return copy.getvalue()


def _extent(sheet: bytes) -> tuple[int, int, str]:
    """The number of cells up to the last row and column, of those that are filled, and the corner's name."""
    places = _PLACE.findall(sheet)
    letters = max((column for column, _ in places), key=lambda name: (len(name), name), default=b"")
    columns = sum((letter - 64) * 26**k for k, letter in enumerate(reversed(letters)))
    rows = max((int(row) for _, row in places), default=0)
    return columns * rows, len(places), f"{letters.decode()}{rows}"


def _blank_strings(archive: zipfile.ZipFile) -> set[bytes]:
    """The numbers of the shared strings that hold only spaces."""
    parts = (archive.read(name) for name in archive.namelist() if name.lower() == "xl/sharedstrings.xml")
    strings = _SHARED.findall(next(parts, b""))
    return {b"%d" % number for number, each in enumerate(strings) if not _text(each)}


def _without_blanks(sheet: bytes, blank_strings: set[bytes]) -> bytes:
    def kept(cell: re.Match[bytes]) -> bytes:
        text, is_shared = _text(cell[3]), re.search(rb'\bt="s"', cell[2])
        return b"" if not text or (is_shared and text.encode() in blank_strings) else cell[0]

    return _CELL.sub(kept, sheet)


def _text(xml: bytes) -> str:
    return _TAG.sub(b"", xml).decode(errors="replace").strip()
