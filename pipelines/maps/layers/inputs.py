"""The quantities that a run maps, and their station values."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.base.catalogue import CHARACTERISTIC_YEARS, QUANTITIES
from loadatlas.pipelines.maps.given import INTERVAL_IN_ERRORS
from loadatlas.pipelines.project.settings.maps import MapSettings, Method, ZoneSettings
from loadatlas.stats.surfaces.surface import Stations, Traits

_COLUMNS = ["station_id", "load", "value", "standard_error"]
_FOLLOWS_FROM = {
    "wind_speed": "wind",
    "ice_weight": "ice",
    "temperature_change_warm": "temperature_warm",
}
"""Quantities whose map would repeat another's. They are mapped on request, or if the other is absent."""
_ALTITUDE_GAINS_PER_KM = {"snow": 1.4, "snow_targeted": 1.4, "wind": 2.0, "wind_targeted": 2.0}
_SNOW_GROWTH_PER_KM = 0.6
"""DBN's altitude factor is 2.4 at 1.5 km, and ln 2.4 / 1.5 ≈ 0.6."""
_LAPSE_C_PER_KM = -6.0
_LAPSE_SPREAD_C_PER_KM = 2.0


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

    @property
    def is_return_level(self) -> bool:
        return not self.load.endswith(("_targeted", "_index", "_cycles"))

    def content(self) -> list[object]:
        """The fields as JSON can hold them, for a key into the cache."""
        places = self.stations.places
        arrays = (
            places.latitude,
            places.longitude,
            places.elevation_m,
            self.stations.value,
            self.stations.standard_error,
        )
        plain = [value for name, value in vars(self).items() if name != "stations"]
        return [*plain, *(array.tolist() for array in arrays)]


def station_values(run: RunTables) -> pd.DataFrame:
    """Every characteristic value and station layer, with its standard error where it has an interval."""
    frames = [pd.DataFrame(columns=_COLUMNS).astype({"value": float, "standard_error": float})]
    if run.has("station_values"):
        fitted = run.table("station_values")
        fitted = fitted[fitted["return_period_years"] == CHARACTERISTIC_YEARS]
        error = (fitted["upper"] - fitted["lower"]).abs() / (2 * INTERVAL_IN_ERRORS)
        frames.append(fitted.assign(standard_error=error.where(np.isfinite(error)))[_COLUMNS])
    if run.has("station_layers"):
        frames.append(run.table("station_layers").assign(standard_error=np.nan)[_COLUMNS])
    return pd.concat(frames, ignore_index=True)


def chosen_loads(settings: MapSettings, values: pd.DataFrame) -> list[str]:
    if settings.loads is not None:
        return list(dict.fromkeys(settings.loads))
    present = set(values["load"])
    asked_for = {*settings.zones, *(table.load for table in settings.code_values)}
    return [
        load
        for load in QUANTITIES
        if load in present and (load in asked_for or _FOLLOWS_FROM.get(load) not in present)
    ]


def traits_of(load: str) -> Traits:
    quantity = QUANTITIES[load]
    is_temperature = quantity.unit == "°C"
    # A change of temperature is the difference of two that fall alike with height.
    falls_with_height = is_temperature and "change" not in load
    return Traits(
        is_positive=quantity.is_positive,
        is_minimum=quantity.is_minimum,
        lapse_per_km=_LAPSE_C_PER_KM if falls_with_height else 0.0,
        lapse_spread_per_km=_LAPSE_SPREAD_C_PER_KM if is_temperature else None,
        growth_per_km=_SNOW_GROWTH_PER_KM if load in ("snow", "snow_targeted") else 0.0,
        altitude_gain_per_km=_ALTITUDE_GAINS_PER_KM.get(load, 0.0),
    )
