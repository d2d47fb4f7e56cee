"""Places on the globe and the distances between them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from loadatlas.constants import EARTH_RADIUS_KM
from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray

EQUATOR_RADIUS_KM = 6378.137
ECCENTRICITY_SQUARED = 0.00669437999014
KM_PER_DEGREE = EARTH_RADIUS_KM * np.pi / 180


@dataclass(frozen=True)
class Places:
    """WGS 84 positions in degrees. An unknown elevation is NaN."""

    latitude: FloatArray
    longitude: FloatArray
    elevation_m: FloatArray

    def __len__(self) -> int:
        return len(self.latitude)

    def __getitem__(self, chosen: IntArray | BoolArray | slice) -> "Places":
        return Places(self.latitude[chosen], self.longitude[chosen], self.elevation_m[chosen])

    @cached_property
    def xyz_km(self) -> FloatArray:
        """Earth-centred coordinates on the ellipsoid, in which the date line and the poles are no edges."""
        latitude, longitude = np.radians(self.latitude), np.radians(self.longitude)
        normal_km = EQUATOR_RADIUS_KM / np.sqrt(1 - ECCENTRICITY_SQUARED * np.sin(latitude) ** 2)
        from_axis_km = normal_km * np.cos(latitude)
        north_km = normal_km * (1 - ECCENTRICITY_SQUARED) * np.sin(latitude)
        return np.column_stack([from_axis_km * np.cos(longitude), from_axis_km * np.sin(longitude), north_km])


def arc_km(chord_km: FloatArray) -> FloatArray:
    """The distance along the ground between two places, from the straight one through the globe."""
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord_km / (2 * EARTH_RADIUS_KM), 1)))


def wrapped(longitude: FloatArray, west: float = -180.0) -> FloatArray:
    """The same meridians, numbered from ``west`` up to 360° further east."""
    return np.asarray(longitude - 360 * np.floor((longitude - west) / 360))


def is_on_earth(latitude: FloatArray, longitude: FloatArray) -> BoolArray:
    return (np.abs(latitude) <= 90) & (longitude >= -180) & (longitude <= 360)
