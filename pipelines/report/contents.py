"""The tables of a run as the report needs them: read once, and empty where the run has none."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, QUANTITIES, Quantity
from loadatlas.outputs.schema import TableSchema, to_pandas
from loadatlas.outputs.store.reading import RunTables
from loadatlas.outputs.tables.fits import STATION_VALUES
from loadatlas.outputs.tables.maps import MAP_LAYERS, STATION_LAYERS

METHOD_TITLES = {"gaussian_process": "Gaussian process", "smoothing": "Exponential smoothing"}


@dataclass(frozen=True)
class Contents:
    tables: RunTables
    _read: dict[str, pd.DataFrame] = field(default_factory=dict)

    def __getitem__(self, schema: TableSchema) -> pd.DataFrame:
        name = schema.name
        if name not in self._read:
            has = self.tables.has(name)
            self._read[name] = self.tables.table(name) if has else to_pandas(schema.to_arrow(pd.DataFrame()))
        return self._read[name]

    @cached_property
    def characteristic(self) -> pd.DataFrame:
        """The one value that stands for each station and quantity."""
        levels, layers = self[STATION_VALUES], self[STATION_LAYERS]
        columns = ["station_id", "load", "value", "lower", "upper", "unit", "status"]
        parts = (
            levels[levels["return_period_years"] == CHARACTERISTIC_YEARS],
            layers.assign(lower=np.nan, upper=np.nan, status="ok"),
        )
        return pd.concat([part[columns] for part in parts], ignore_index=True)

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        """Those that the run has values or a map of, in the catalogue's order."""
        rows = pd.concat([each[["load", "unit"]] for each in (self.characteristic, self[MAP_LAYERS])])
        units = dict(rows.drop_duplicates("load").to_numpy().tolist())
        others = {load: Quantity(load, str(unit)) for load, unit in units.items() if load not in QUANTITIES}
        return {load: quantity for load, quantity in QUANTITIES.items() if load in units} | others

    def title(self, load: str) -> str:
        return self.quantities[load].title if load in self.quantities else load
