"""One station's rows of a table, as plain arrays that are cheap to make, cache and send between processes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from loadatlas.outputs.schema import TableSchema


@dataclass(frozen=True)
class Rows:
    table: str
    size: int
    columns: dict[str, Any]
    """Every column but the station's id: an array, or one value for all rows."""

    def __reduce__(self) -> tuple[Any, ...]:
        # NumPy takes several times as long to pickle a short array as to give its bytes.
        plain = {
            name: (cells.tobytes(), cells.dtype.str)
            for name, cells in self.columns.items()
            if isinstance(cells, np.ndarray) and cells.ndim == 1 and cells.dtype.kind in "biufM"
        }
        return _unpickled, (self.table, self.size, self.columns | dict.fromkeys(plain), plain)


def _unpickled(table: str, size: int, columns: dict[str, Any], plain: dict[str, tuple[bytes, str]]) -> Rows:
    return Rows(table, size, columns | {name: np.frombuffer(*each) for name, each in plain.items()})


def rows_of(schema: TableSchema, size: int, **columns: Any) -> Rows:
    return Rows(schema.name, size, columns)


def joined(parts: Sequence[tuple[str, Rows]]) -> pd.DataFrame:
    """The rows of one table, each part with its station's id, as a frame."""
    sizes = [rows.size for _, rows in parts]
    columns = {"station_id": _column([station_id for station_id, _ in parts], sizes)}
    for name in parts[0][1].columns:
        columns[name] = _column([rows.columns[name] for _, rows in parts], sizes)
    return pd.DataFrame(columns)


def _column(cells: list[Any], sizes: list[int]) -> Any:
    if np.ndarray not in set(map(type, cells)):
        return pd.Series(cells).array.take(np.repeat(np.arange(len(cells)), sizes))
    pairs = zip(cells, sizes, strict=True)
    return np.concatenate(
        [cell if getattr(cell, "shape", None) == (size,) else np.full(size, cell) for cell, size in pairs]
    )
