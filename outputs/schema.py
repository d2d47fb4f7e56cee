"""Declared table layouts: the names, types, units and meaning of columns."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd
import pyarrow as pa

ColumnType = Literal["string", "integer", "number", "boolean", "datetime"]

_ARROW_TYPES = {
    "string": pa.string(),
    "integer": pa.int64(),
    "number": pa.float64(),
    "boolean": pa.bool_(),
    "datetime": pa.timestamp("ms"),
}


@dataclass(frozen=True)
class Column:
    name: str
    type: ColumnType
    meaning: str
    unit: str = ""


@dataclass(frozen=True)
class TableSchema:
    name: str
    meaning: str
    columns: tuple[Column, ...]

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def to_arrow(self, frame: pd.DataFrame) -> pa.Table:
        """The frame in the declared order and types. A missing or undeclared column is a bug."""
        if len(frame.columns) == 0:
            frame = pd.DataFrame(columns=self.names)
        if mismatch := set(frame.columns) ^ set(self.names):
            raise KeyError(f"table {self.name} and its schema differ in {sorted(mismatch)}")
        return pa.table({c.name: _typed(frame[c.name], _ARROW_TYPES[c.type]) for c in self.columns})


def _typed(values: pd.Series, arrow_type: pa.DataType) -> pa.Array:
    if values.isna().all():
        return pa.nulls(len(values), arrow_type)
    return pa.array(values, from_pandas=True).cast(arrow_type)


def to_pandas(table: pa.Table) -> pd.DataFrame:
    """A stored table as a frame. Integer and boolean columns with gaps keep their type."""
    frame: pd.DataFrame = table.to_pandas()
    for field in table.schema:
        if table[field.name].null_count and (nullable := _NULLABLE.get(field.type)):
            frame[field.name] = frame[field.name].astype(nullable)
    return frame


_NULLABLE = {pa.int64(): pd.Int64Dtype(), pa.bool_(): pd.BooleanDtype()}

STATION_ID = Column("station_id", "string", "The station's identifier, as text.")
LOAD = Column("load", "string", "The quantity, such as snow, wind or temperature_cold.")
UNIT = Column("unit", "string", "The unit of the values in this row.")
STATUS = Column("status", "string", "ok, or the reason why the row has no value.")
