"""The quantities that a run maps, and their station values."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from loadatlas.datasets.geography.districts import District
from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, QUANTITIES
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.maps.given import INTERVAL_IN_ERRORS
from loadatlas.pipelines.project.settings.maps import MapSettings, Method, ZoneSettings
from loadatlas.pipelines.workspace.cache import pickled_digest
from loadatlas.stats.surfaces.surface import Stations, Traits

_COLUMNS = ["station_id", "load", "value", "standard_error", "shared_error"]
_LEAST_OWN_SHARE = 0.1


@dataclass(frozen=True)
class LayerInput:
    """All that one map depends on, but for the ground."""

    load: str
    station_ids: list[str]
    stations: Stations
    method: Method
    probability: float
    zones: ZoneSettings | None
    project_name: str
    simulated: bool
    minimum: float | None = None
    most_code_zones: int = 0
    districts: tuple[District, ...] = ()
    n_modelled: int = 0
    """How many of the stations are a model's cells or points."""

    @property
    def is_return_level(self) -> bool:
        return QUANTITIES[self.load].is_return_level

    def content(self) -> list[object]:
        """The fields as JSON can hold them, for a key into the cache."""
        places = self.stations.places
        arrays = (
            places.latitude,
            places.longitude,
            places.elevation_m,
            self.stations.value,
            self.stations.standard_error,
            np.zeros(0) if self.stations.shared_error is None else self.stations.shared_error,
        )
        plain = [value for name, value in vars(self).items() if name not in ("stations", "districts")]
        plain += [(each.name, each.shape.wkb_hex) for each in self.districts]
        predictors = pickled_digest(self.stations.predictors).hex()
        return [*plain, predictors, *(array.tolist() for array in arrays)]


def station_values(run: RunTables) -> pd.DataFrame:
    """Every characteristic value and station layer, with its own and its shared error where known."""
    frames = [pd.DataFrame(columns=_COLUMNS).astype(dict.fromkeys(_COLUMNS[2:], float))]
    if run.has("station_values"):
        fitted = run.table("station_values")
        fitted = fitted[fitted["return_period_years"] == CHARACTERISTIC_YEARS]
        error = (fitted["upper"] - fitted["lower"]).abs() / (2 * INTERVAL_IN_ERRORS)
        # The interval holds the shared error too, which says nothing of how to weigh one station.
        shared = fitted.reindex(columns=["shared_error"])["shared_error"].astype(float).fillna(0)
        own = ((error**2 - shared**2).clip(lower=(_LEAST_OWN_SHARE * error) ** 2) ** 0.5).where(
            np.isfinite(error)
        )
        frames.append(fitted.assign(standard_error=own, shared_error=shared)[_COLUMNS])
    if run.has("station_layers"):
        frames.append(run.table("station_layers").assign(standard_error=np.nan, shared_error=0.0)[_COLUMNS])
    return pd.concat(frames, ignore_index=True)


def chosen_loads(settings: MapSettings, values: pd.DataFrame) -> list[str]:
    if settings.loads is not None:
        return list(dict.fromkeys(settings.loads))
    present = set(values["load"])
    asked_for = {*settings.zones, *(table.load for table in settings.code_values)}
    return [
        load
        for load, quantity in QUANTITIES.items()
        if load in present and (load in asked_for or quantity.repeats_map_of not in present)
    ]


def traits_of(load: str) -> Traits:
    quantity = QUANTITIES[load]
    return Traits(quantity.is_positive, quantity.is_minimum, **vars(quantity.altitude))
