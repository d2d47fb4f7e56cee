"""The fitted models of a run, ready to give any level or probability."""

from dataclasses import dataclass, replace

import numpy as np

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.outputs.store.reading import RunTables
from loadatlas.stats.extremes import rare
from loadatlas.stats.extremes.models import Fits
from loadatlas.stats.extremes.names import OK

_NUMBERS = ("location", "scale", "shape", "zero_share", "blocks_per_year")


@dataclass(frozen=True, eq=False)
class StoredFits:
    """One load's models, in the order of ``station_ids``. ``models.ok`` marks the stations that have one."""

    load: str
    unit: str
    station_ids: tuple[str, ...]
    models: Fits
    methods: tuple[str, ...] = ()
    """Each station's own, as one with too few snowy winters has another than the rest."""

    def station(self, station_id: str) -> Fits:
        """The model of one station, as a batch of one."""
        if station_id not in self.station_ids:
            remedy = suggestion(station_id, self.station_ids)
            raise InputError(f'the run has no {self.load} fit for a station "{station_id}". {remedy}')
        model = self.models.take(row := self.station_ids.index(station_id))
        if model.status[0] != OK:
            raise InputError(
                f'station "{station_id}" has no {self.load} fit: {model.status[0]}. Name another.'
            )
        return replace(model, method=self.methods[row]) if self.methods else model


def fitted_loads(tables: RunTables) -> list[str]:
    """The loads that the run has fitted."""
    return list(tables.table("fit_parameters")["load"].unique()) if tables.has("fit_parameters") else []


def stored_fits(tables: RunTables, load: str) -> StoredFits:
    """The models in a run's ``fit_parameters`` for one load."""
    if load not in (known := fitted_loads(tables)):
        raise InputError(f'the run has no fitted load "{load}". {suggestion(load, known)}')
    table = tables.table("fit_parameters")
    rows = table[table["load"] == load]
    first = rows.iloc[(rows["method"] != rare.METHOD).to_numpy().argmax()]
    models = Fits(
        distribution=first["distribution"],
        method=first["method"],
        status=rows["status"].to_numpy(dtype=object),
        n=rows["n_blocks"].to_numpy(dtype=np.intp),
        sample=np.empty((len(rows), 0)),
        is_minimum=bool(first["is_minimum"]),
        **{name: rows[name].to_numpy(dtype=float) for name in _NUMBERS},
    )
    return StoredFits(load, first["unit"], tuple(rows["station_id"]), models, tuple(rows["method"]))
