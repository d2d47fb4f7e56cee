"""CSV that spreadsheets open safely."""

from typing import BinaryIO

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

_FORMULA_START = r"^\s*[=+\-@]|^[\t\r]"
_PLAIN_NUMBER = r"^[+-]?\d+(\.\d+)?$"
_ROWS_AT_ONCE = 8192


def defuse(text: pa.Array) -> pa.Array:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if not _holds(text, _FORMULA_START):
        return text
    risky = pc.and_not(*(pc.match_substring_regex(text, each) for each in (_FORMULA_START, _PLAIN_NUMBER)))
    return pc.if_else(risky, pc.replace_substring_regex(text, r"(?s)^(.)", r"'\1"), text)


def _holds(text: pa.Array, pattern: str) -> bool:
    """Most columns of text repeat a few values, so only the distinct ones are searched."""
    return bool(pc.any(pc.match_substring_regex(text.unique(), pattern)).as_py())


def write_csv(table: pa.Table, sink: BinaryIO, *, with_header: bool = True) -> None:
    """Write UTF-8 CSV with a header. Text is quoted only when some of it needs quotes."""
    names = defuse(pa.array(table.column_names, pa.string()))
    columns = [_printable(column) for column in table.columns]
    texts = [names, *(column for column in columns if pa.types.is_string(column.type))]
    quoted = any(_holds(text, '[",\r\n]') for text in texts)
    style = "needed" if quoted else "none"
    header = ('"' + n.replace('"', '""') + '"' if set(n) & set('",\r\n') else n for n in names.to_pylist())
    if with_header:
        sink.write((",".join(header) + "\n").encode())
    options = pyarrow.csv.WriteOptions(include_header=False, batch_size=_ROWS_AT_ONCE, quoting_style=style)
    printable = pa.table(columns, names=names.to_pylist())
    with pyarrow.csv.CSVWriter(sink, printable.schema, write_options=options) as writer:
        # For an empty chunk, Arrow would write whatever its buffer happens to hold.
        for batch in filter(len, printable.to_batches()):
            writer.write_batch(batch)


def _printable(column: pa.ChunkedArray) -> pa.ChunkedArray:
    kind = column.type
    if pa.types.is_string(kind) or pa.types.is_large_string(kind) or pa.types.is_dictionary(kind):
        return defuse(column.cast(pa.string()))
    if pa.types.is_timestamp(kind) and kind.tz is None:
        return column.cast(pa.timestamp("s"), safe=False)
    if pa.types.is_nested(kind) or pa.types.is_interval(kind) or pa.types.is_binary(kind):
        return defuse(pa.array([None if v is None else str(v) for v in column.to_pylist()], pa.string()))
    return column
