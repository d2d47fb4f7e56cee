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
    if not any(isinstance(cell, np.ndarray) for cell in cells):
        return pd.Series(cells).array.repeat(sizes)
    pairs = zip(cells, sizes, strict=True)
    return np.concatenate(
        [cell if np.shape(cell) == (size,) else np.full(size, cell) for cell, size in pairs]
    )
