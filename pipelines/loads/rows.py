"""One station's rows of a table, as plain arrays that are cheap to make, cache and send between processes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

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
