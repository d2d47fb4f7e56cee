"""What a printed map shows."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry


@dataclass(frozen=True)
class Zone:
    number: int
    value: float
    area_km2: float
    colour: str
    shape: shapely.MultiPolygon
    is_numbered: bool = False
    """The map shows the zone's number in place of its value."""
    beyond: float | None = None
    """The zone is printed as lying beyond this value, as the stations cannot support its own."""

    @property
    def label(self) -> str:
        value = self.value if self.beyond is None else self.beyond
        digits = f"{value:,.10g}" if abs(value) >= 10_000 else f"{value:g}"
        side = "" if self.beyond is None else ">\u202f" if self.value > self.beyond else "<\u202f"
        return side + digits.replace(",", "\u202f").replace("-", "−")


@dataclass(frozen=True)
class MapContent:
    title: str
    subtitle: str
    unit: str
    notes: str
    """The method and its validation, for the foot of the sheet."""
    simulated: bool
    region: BaseGeometry
    zones: tuple[Zone, ...]
    station_longitude: NDArray[np.float64]
    station_latitude: NDArray[np.float64]
    station_is_unsafe: NDArray[np.bool_]
    grid_longitudes: NDArray[np.float64]
    grid_latitudes: NDArray[np.float64]
    extrapolated: NDArray[np.float64]
    """A raster of 1 for yes, 0 for no and NaN away from the region."""
    towns: pd.DataFrame | None = None
    """Their name, latitude, longitude and population. The main ones are drawn."""
